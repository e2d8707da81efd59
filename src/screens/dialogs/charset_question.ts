// The question before mail leaves in UTF-8 that its readers may not be able to show.

import type { CharsetDoubt } from "../../mail/drafts/questions.ts";
import { Cancelled } from "../../mail/mail_error.ts";
import { describeDoubt, outputCharsetLine } from "../../mail/saving/charset_choice.ts";
import { describeCharacter } from "../../mail/saving/outgoing_charset.ts";
import { formatCount } from "../../text/wording.ts";
import type { Button } from "./buttons.ts";
import { ask } from "./question.ts";
import type { Session } from "../session.ts";

const MAX_LISTED = 8;

function describeChanges({ charset, changes }: CharsetDoubt): string {
  const rows = changes.slice(0, MAX_LISTED).map(({ character, spelling = "" }) => {
    const sign = describeCharacter(character);
    if (spelling === "") return `  ${sign} is left out`;
    return spelling === " " ? `  ${sign} becomes a blank` : `  ${sign} becomes ${spelling}`;
  });
  if (changes.length > MAX_LISTED) {
    rows.push(`  Further characters that change: ${formatCount(changes.length - MAX_LISTED)}`);
  }
  return [`To send it in ${charset}:`, ...rows].join("\n");
}

function adviceOn({ system }: Session, { charset, isCustom, changes }: CharsetDoubt): string[] {
  const prefix = system.settings.goldedFolder ? "APP msged " : "";
  const line = isCustom
    ? outputCharsetLine(system, charset)
    : `${prefix}Switch PlainPunctuation On`;
  if (isCustom) return [`The line "${line}" in your configuration makes that the rule.`];
  const isPunctuation = changes.every(({ isPunctuation }) => isPunctuation);
  return isPunctuation ? [`With the line "${line}", msged does so without asking.`] : [];
}

/** Returns whether the user wants the other charset. Throws `Cancelled` for neither. */
export async function askAboutCharset(session: Session, doubt: CharsetDoubt): Promise<boolean> {
  const { charset, changes } = doubt;
  const stuck = changes.find(({ spelling }) => spelling === undefined);
  const details = stuck
    ? [`Nothing in ${charset} can replace ${describeCharacter(stuck.character)}.`]
    : [...changes.length > 0 ? [describeChanges(doubt)] : [], ...adviceOn(session, doubt)];
  const other: Button<"other"> = changes.length > 0
    ? { id: "other", label: `Replace and send in ${charset}`, key: "r" }
    : { id: "other", label: `Send in ${charset}`, key: "s" };
  const back: Button<"back"> = { id: "back", label: "Go back", key: "g" };
  const unicode: Button<"unicode"> = { id: "unicode", label: "UTF-8", key: "u" };
  // Enter must not spell whole words in other letters.
  const isSafe = changes.every(({ character }) => !/\p{L}/u.test(character));
  const buttons = stuck
    ? [back, unicode]
    : isSafe
    ? [other, unicode, back]
    : [back, other, unicode];
  const text = [`${describeDoubt(doubt)}.`, ...details].join("\n\n");
  const answer = await ask(session, "Which charset?", text, buttons);
  if (answer === undefined || answer === "back") throw new Cancelled("Not saved");
  return answer === "other";
}
