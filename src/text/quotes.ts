import { isUueLine } from "./uudecode.ts";

const LONGEST_PREFIX = 80;
const LONGEST_SMALL_INITIALS = 3;

/** The length of the `AB>` that starts a text; 0 for `x>5`, `2>/dev/null`, `>= 1` or `mysql>`. */
function markLength(text: string, isFirst: boolean): number {
  // At the top of the file, patterns with Unicode classes would delay the first screen.
  const pattern = isFirst
    ? /^([ \t]{0,40})((?:[\p{L}\p{N}][\p{L}\p{N}.@_-]{0,11})?)(?<!-)(>+)/u
    : /^( ?)(\p{L}{0,3})(>+)/u;
  const [mark, blanks, initials] = pattern.exec(text) ?? [];
  if (mark === undefined) return 0;
  const after = text[mark.length] ?? " ";
  if (after === "=") return 0;
  if (initials === "" || /[\p{Lu}\p{Lo}]/u.test(initials)) return mark.length;
  const standsApart = after === " " || (blanks !== "" && isFirst);
  return standsApart && initials.length <= LONGEST_SMALL_INITIALS ? mark.length : 0;
}

/**
 * The ` AB>> ` that a quoted line starts with, or "" if it is no quote. `earlier` are the lines
 * above it, the nearest first; they tell UUE with blanks in it from a quote in capitals.
 */
export function quotePrefix(line: string, earlier?: Iterable<string>): string {
  let end = markLength(line.slice(0, LONGEST_PREFIX), true);
  if (end === 0 || isUueLine(line, earlier)) return "";
  while (end < LONGEST_PREFIX && !isUueLine(line.slice(end + 1))) {
    const length = markLength(line.slice(end, LONGEST_PREFIX + 1), false);
    if (length === 0) break;
    end += length;
  }
  return line.slice(0, line[end] === " " ? end + 1 : end);
}

export function quoteDepth(line: string, earlier?: Iterable<string>): number {
  return quotePrefix(line, earlier).split(">").length - 1;
}
