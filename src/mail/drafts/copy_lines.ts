// The cc:, vc:, bc:, hc: and xc: lines of a draft. Only those that the user wrote may count.

import type { Area } from "../areas/area.ts";
import type { Draft } from "./draft.ts";

const COPY_LINE = /^(cc|vc|bc|hc|xc):(.*)$/is;
/** An e-mail gateway reads these lines, like `cc:`, as recipients at the top of a text. */
const GATEWAY_RECIPIENT = /^(?:to|bcc|newsgroups):/i;
const HEADER_LINE = /^ ?[\w-]+:/;
const MAX_MISPLACED = 3;

export interface CopyLine {
  /** The line's keyword, such as `cc`, in lower case and without the colon. */
  readonly prefix: string;
  readonly list: string;
}

export function isCopyLine(line: string): boolean {
  return COPY_LINE.test(line);
}

/** The lines at the top that make copies, and the offset of the text below them. */
export function copyLinesOf(
  { text, isVerbatim }: Pick<Draft, "text" | "isVerbatim">,
  area: Area,
): { lines: CopyLine[]; end: number } {
  const lines: CopyLine[] = [];
  let end = 0;
  while (!isVerbatim) {
    const lineEnd = text.indexOf("\n", end);
    const match = COPY_LINE.exec(text.slice(end, lineEnd < 0 ? undefined : lineEnd));
    const prefix = match?.[1].toLowerCase();
    if (!match || !prefix || (prefix === "xc" && area.kind === "netmail")) break;
    lines.push({ prefix, list: match[2] });
    end = lineEnd < 0 ? text.length : lineEnd + 1;
  }
  return { lines, end };
}

/** Returns the first few copy lines that would be sent as text, where `bc:` reveals its names. */
export function misplacedCopyLines(draft: Draft, area: Area): string[] {
  const { isVerbatim, foreignCopyLines } = draft;
  const lines = draft.text.slice(copyLinesOf(draft, area).end).split("\n");
  // Older drafts of forwards do not record which lines came from mail, so check only the first.
  if (isVerbatim && !foreignCopyLines) {
    return draft.changes ? [] : lines.slice(0, 1).filter(isCopyLine);
  }
  const foreign = new Set(isVerbatim ? foreignCopyLines : []);
  return lines.filter((line) => isCopyLine(line) && !foreign.has(line)).slice(0, MAX_MISPLACED);
}

/**
 * Every line that comes from mail or from a file enters a draft through here. If it could name a
 * recipient, it gets a blank in front, which keeps it harmless however it is moved or edited later.
 */
export function disarm(line: string, draft: Draft, area: Area): string {
  if (!isCopyLine(line) && !(area.hasGateway && GATEWAY_RECIPIENT.test(line))) return line;
  (draft.foreignCopyLines ??= []).push(line);
  return ` ${line}`;
}

/**
 * Takes the blanks of `disarm` out of a text that is about to be stored. An empty line keeps such
 * lines from the top, where a gateway or a later change of the message would obey them.
 */
export function restoreForeignLines(text: string, { foreignCopyLines = [] }: Draft): string {
  if (foreignCopyLines.length === 0) return text;
  const disarmed = new Set(foreignCopyLines.map((line) => ` ${line}`));
  let isAtTop = true;
  return text.split("\n").map((line) => {
    const isForeign = disarmed.has(line);
    const gap = isAtTop && isForeign ? "\n" : "";
    isAtTop &&= !isForeign && HEADER_LINE.test(line);
    return isForeign ? gap + line.slice(1) : line;
  }).join("\n");
}
