import { isUueLine } from "./uudecode.ts";

const FIRST_MARK = /^([ \t]{0,40})((?:[\p{L}\p{N}][\p{L}\p{N}.@_-]{0,11})?)(?<!-)(>+)/u;
const NEXT_MARK = /^( ?)(\p{L}{0,3})(>+)/u;
const LONGEST_PREFIX = 80;
const LONGEST_SMALL_INITIALS = 3;

/** The length of the `AB>` that starts a text; 0 for `x>5`, `2>/dev/null`, `>= 1` or `mysql>`. */
function markLength(text: string, pattern: RegExp): number {
  const [mark, blanks, initials] = pattern.exec(text) ?? [];
  if (mark === undefined) return 0;
  const after = text[mark.length] ?? " ";
  if (after === "=") return 0;
  if (initials === "" || /[\p{Lu}\p{Lo}]/u.test(initials)) return mark.length;
  const standsApart = after === " " || (blanks !== "" && pattern === FIRST_MARK);
  return standsApart && initials.length <= LONGEST_SMALL_INITIALS ? mark.length : 0;
}

/**
 * The ` AB>> ` that a quoted line starts with, or "" if it is no quote. `earlier` are the lines
 * above it, the nearest first; they tell UUE with blanks in it from a quote in capitals.
 */
export function quotePrefix(line: string, earlier?: Iterable<string>): string {
  let end = markLength(line.slice(0, LONGEST_PREFIX), FIRST_MARK);
  if (end === 0 || isUueLine(line, earlier)) return "";
  while (end < LONGEST_PREFIX && !isUueLine(line.slice(end + 1))) {
    const length = markLength(line.slice(end, LONGEST_PREFIX + 1), NEXT_MARK);
    if (length === 0) break;
    end += length;
  }
  return line.slice(0, line[end] === " " ? end + 1 : end);
}

export function quoteDepth(line: string, earlier?: Iterable<string>): number {
  return quotePrefix(line, earlier).split(">").length - 1;
}
