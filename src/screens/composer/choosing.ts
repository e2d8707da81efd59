// Changing the origin and the tagline of a draft's text.

import { replace } from "../../editor/state.ts";
import { originLine, splitFooter, TAGLINE } from "../../mail/drafts/footer.ts";
import { ORIGIN_LINE, TEAR_LINE } from "../../mail/message/message_lines.ts";
import { askForOrigin, askForTagline } from "../dialogs/draft_pickers.ts";
import type { Composer } from "./composer.ts";

/**
 * Puts `line` in place of the footer's line of that kind. If there is none, it goes above the first
 * line that matches `below`, or else at the end.
 */
function putFooterLine(
  { editor, draft }: Composer,
  line: string,
  kind: RegExp,
  below?: RegExp,
): void {
  const lines = editor.state.text.split("\n");
  const footer = draft.footer ?? [];
  // The footer is the last block of lines, unless the user wrote on below it.
  const start = lines.findLastIndex((text) =>
    text.trim() !== "" && ![TAGLINE, TEAR_LINE, ORIGIN_LINE].some((part) => part.test(text))
  );
  const indexOf = (pattern: RegExp): number =>
    lines.findIndex((text, at) => pattern.test(text) && (at > start || footer.includes(text)));
  const offsetOf = (index: number): number =>
    lines.slice(0, index).reduce((offset, text) => offset + text.length + 1, 0);
  const [old, next] = [indexOf(kind), below ? indexOf(below) : -1];
  const from = old >= 0 ? offsetOf(old) : next >= 0 ? offsetOf(next) : editor.state.text.length;
  const to = old >= 0 ? from + lines[old].length : from;
  const inserted = old >= 0 ? line : next >= 0 ? `${line}\n` : `\n${line}`;
  editor.apply((state) => replace(state, { from, to }, inserted, Math.min(state.cursor, from)));
  // The old line stays known, because undo may bring it back.
  draft.footer = [...footer, line];
}

export async function chooseOrigin(composer: Composer): Promise<void> {
  const { session, area, draft } = composer;
  const text = await askForOrigin(session, area, draft.origin);
  if (text === undefined) return;
  putFooterLine(composer, originLine(session.system, text, draft.fromAddress), ORIGIN_LINE);
}

/** Puts the sender's address into the origin line, as saving will. */
export function readdressOrigin(composer: Composer): void {
  const { session, editor, draft } = composer;
  const lines = editor.state.text.split("\n");
  const { origin } = splitFooter(lines, draft.footer);
  if (origin === undefined || !draft.footer?.some((line) => ORIGIN_LINE.test(line))) return;
  const line = originLine(session.system, origin, draft.fromAddress);
  if (!lines.includes(line)) putFooterLine(composer, line, ORIGIN_LINE);
}

export async function chooseTagline(composer: Composer): Promise<void> {
  const text = await askForTagline(composer.session, composer.area);
  const below = new RegExp(`${TEAR_LINE.source}|${ORIGIN_LINE.source}`);
  if (text !== undefined) putFooterLine(composer, `... ${text}`, TAGLINE, below);
}
