// A message as it is written to a file, printed or piped.

import type { Area } from "../areas/area.ts";
import { blankDraft } from "../drafts/draft.ts";
import { asPlainText, type ExportLayout, wrappedText } from "../export/plain_text.ts";
import type { MailSystem } from "../mail_system.ts";
import { contentOf } from "../message/content.ts";
import type { Message } from "../message/message.ts";
import { readOptionalText } from "../user_text.ts";
import { expandGoldedTemplate, isGoldedTemplate, shapesExports } from "./golded_template.ts";
import { languageOf } from "../drafts/language.ts";

/** Returns what words an area's messages: by the template's lines for exports, if it has any. */
export function exporterFor(
  system: MailSystem,
  area: Area,
  layout: ExportLayout,
): (message: Message) => string {
  const path = area.profile.exportTemplate ?? area.profile.template;
  const text = path && readOptionalText(system, path);
  if (!path || !text || !isGoldedTemplate(text) || !shapesExports(text)) {
    return (message) => asPlainText(message, area, layout);
  }
  const template = { path, text, language: languageOf(system, area) };
  const blank = blankDraft(area);
  return (message) => {
    const { from, fromAddress = area.address, to, toAddress, subject } = message;
    const attributes = [...message.attributes];
    const draft = { ...blank, from, fromAddress, to, toAddress, subject, attributes };
    const { lines } = expandGoldedTemplate(
      { ...template, originalLines: wrappedText(contentOf(message), layout) },
      { system, draft, mode: "export", source: { area, message } },
    );
    return lines.map((line) => `${line.text}\n`).join("");
  };
}
