// The answer to netmail that asks for a receipt.

import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import type { AreaMessage } from "../areas/area.ts";
import { isToMe } from "../correspondents.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { disarm } from "../drafts/copy_lines.ts";
import type { Draft } from "../drafts/draft.ts";
import { startDraft } from "../drafts/new_drafts.ts";
import { readOptionalText } from "../user_text.ts";
import { applyTemplate } from "./draft_text.ts";

const DEFAULT_TEXT = `This is a receipt: %fna has opened your message.

Subject: %osu
Written: %ims %tnm
Opened:  %ino %tnn`;

export function draftOfReceipt(system: MailSystem, source: AreaMessage): Draft {
  const { area, message } = source;
  using open = area.open();
  if (area.kind !== "netmail" || !isToMe(system, message, open)) {
    throw new MailError("Only netmail to you can get a receipt");
  }
  const reply = startDraft(system, area, { kind: "reply" }, source);
  const attributes = [
    ...changeAttributes(reply.attributes, { set: ["RRc"], clear: ["Cfm", "RRq"] }),
  ];
  const draft = { ...reply, from: message.to, attributes, isVerbatim: true };
  const path = area.profile.receiptTemplate;
  const own = path && readOptionalText(system, path);
  const template = { path: path ?? "", text: own || DEFAULT_TEXT };
  const { lines } = applyTemplate(system, draft, { kind: "reply" }, source, [], template);
  const texts = lines.map(({ text, isFromMail }) => isFromMail ? disarm(text, draft, area) : text);
  return { ...draft, text: texts.join("\n") };
}
