// The cc:, vc:, bc:, hc: and xc: lines of a draft. Only those that the user wrote may count.

import { quotePrefix } from "../../text/quotes.ts";
import type { Area } from "../areas/area.ts";
import type { Draft } from "./draft.ts";

const COPY_LINE = /^(cc|vc|bc|hc|xc|xp):(.*)$/is;
/** An e-mail gateway reads these lines, like `cc:`, as recipients at the top of a text. */
const GATEWAY_RECIPIENT = /^(?:to|bcc|newsgroups):/i;
const HEADER_LINE = /^ ?[\w-]+:/;
const MAX_MISPLACED = 3;

export interface CopyLine {
  /** The line's keyword, such as `cc`, in lower case and without the colon. `xp` becomes `xc`. */
  readonly prefix: string;
  readonly list: string;
  /** The whole line as typed, and where it starts in the text. */
  readonly text: string;
  readonly offset: number;
}

export function isCopyLine(line: string): boolean {
  return COPY_LINE.test(line);
}

/** Returns undefined for a line that makes no copies in this area. */
function parseCopyLine(
  text: string,
  offset: number,
  { kind, profile }: Area,
): CopyLine | undefined {
  const [, written = "", list] = COPY_LINE.exec(text) ?? [];
  const prefix = written.toLowerCase();
  if (!prefix.startsWith("x")) return prefix ? { prefix, list, text, offset } : undefined;
  const isObeyed = profile.hasGoldedCopies
    ? !profile.ignoresCrossposts
    : prefix === "xc" && kind !== "netmail";
  return isObeyed ? { prefix: "xc", list, text, offset } : undefined;
}

/** The lines that make copies, and the offset of the text below those that are at the top. */
export function copyLinesOf(
  draft: Pick<Draft, "text" | "isVerbatim" | "copiesFromAnyLine" | "foreignCopyLines">,
  area: Area,
): { lines: CopyLine[]; end: number } {
  const { text, isVerbatim, copiesFromAnyLine, foreignCopyLines } = draft;
  const lines: CopyLine[] = [];
  let end = 0;
  if (isVerbatim) return { lines, end };
  for (;;) {
    const lineEnd = text.indexOf("\n", end);
    const line = parseCopyLine(text.slice(end, lineEnd < 0 ? undefined : lineEnd), end, area);
    if (!line) break;
    lines.push(line);
    end = lineEnd < 0 ? text.length : lineEnd + 1;
  }
  const lower = copiesFromAnyLine ? text.slice(end).matchAll(/(?<=\n)(?:cc|x[cp]):[^\n]*/gi) : [];
  for (const { 0: typed, index } of lower) {
    const line = parseCopyLine(typed, end + index, area);
    if (line && !foreignCopyLines?.includes(typed)) lines.push(line);
  }
  return { lines, end };
}

/** Puts a text, with its line ends, in the place of each of a text's copy lines. */
export function replaceCopyLines(
  text: string,
  lines: readonly CopyLine[],
  replacementOf: (line: CopyLine) => string,
): string {
  let [done, end] = ["", 0];
  for (const line of lines) {
    done += text.slice(end, line.offset) + replacementOf(line);
    end = line.offset + line.text.length + 1;
  }
  return done + text.slice(end);
}

/** Returns the first few copy lines that would be sent as text, where `bc:` reveals its names. */
export function misplacedCopyLines(draft: Draft, area: Area): string[] {
  const { isVerbatim, foreignCopyLines } = draft;
  const lines = replaceCopyLines(draft.text, copyLinesOf(draft, area).lines, () => "").split("\n");
  // Older drafts of forwards do not record which lines came from mail, so check only the first.
  if (isVerbatim && !foreignCopyLines) {
    return draft.changes ? [] : lines.slice(0, 1).filter(isCopyLine);
  }
  const foreign = new Set(isVerbatim ? foreignCopyLines : []);
  const { hasGoldedCopies, ignoresCrossposts } = area.profile;
  const isPlainText = (line: string): boolean =>
    hasGoldedCopies ? !!ignoresCrossposts && /^x/i.test(line) : /^xp/i.test(line);
  return lines.filter((line) => isCopyLine(line) && !isPlainText(line) && !foreign.has(line))
    .slice(0, MAX_MISPLACED);
}

/**
 * Every line that comes from mail or from a file enters a draft through here. If it could name a
 * recipient, it gets a blank in front, which keeps it harmless however it is moved or edited later.
 */
export function disarm(line: string, draft: Draft, area: Area): string {
  // Where any line counts, a quote must stay harmless when its prefix is taken off.
  const quoted = draft.copiesFromAnyLine ? line.slice(quotePrefix(line).length) : line;
  if (quoted !== line && isCopyLine(quoted)) (draft.foreignCopyLines ??= []).push(quoted);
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
