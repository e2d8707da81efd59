// Lending the built-in editor's text to the user's own editor.

import { cleanText } from "../../editor/editor.ts";
import { replaceText } from "../../editor/edits.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import type { Composer } from "./composer.ts";
import { runEditor } from "./external_editor.ts";

function commandOf({ settings, host }: MailSystem): string {
  const command = [settings.editor, host.env("VISUAL"), host.env("EDITOR")]
    .find((command) => command?.trim());
  if (command) return command;
  throw new MailError('No editor is set. Add a line like "Editor nano" to your configuration');
}

/** Only new lines are cleaned, so that cleaning cannot turn received text into a cc: line. */
function cleanNewLines(text: string, before: string): string {
  const known = new Set(before.split("\n"));
  return text.split("\n").map((line) => known.has(line) ? line : cleanText(line)).join("\n");
}

/** Runs the user's editor on the text, and takes the result as a change that can be undone. */
export async function useOwnEditor(composer: Composer): Promise<void> {
  const { session, editor } = composer;
  const { notices } = session;
  const command = commandOf(session.system);
  const draft = composer.collect();
  const before = draft.text;
  const { code, result } = await runEditor(session, command, draft);
  // The joining of lines is a step of its own, so that one undo puts the breaks back.
  for (const text of [result.unjoined ?? draft.text, draft.text]) {
    editor.apply((state) => replaceText(state, cleanNewLines(text, before)));
  }
  composer.store();
  const undo = session.keys.labelOf("editor", "undo");
  if (code !== 0) notices.complain(`"${command}" ended with code ${code}. Check your text`);
  else if (result.kind === "empty") notices.complain("The text came back empty, so yours is kept");
  else if (draft.text === before) notices.show("The text was not changed");
  else if (result.unjoined) notices.show(`Wrapped lines were joined; ${undo} puts the breaks back`);
}
