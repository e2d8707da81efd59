/** A `>` among the first 13 characters, with nothing but initials before it. */
const QUOTE_START = /^[\p{L}\p{N} :@-]{0,12}(?<!-)>/u;
const MORE_MARKS = /^(?: ?\p{L}{0,3}>)* ?/u;

/** The ` AB>> ` that a quoted line starts with, or "" if it is not a quote. */
export function quotePrefix(line: string): string {
  const start = QUOTE_START.exec(line)?.[0];
  return start ? start + (MORE_MARKS.exec(line.slice(start.length, 40))?.[0] ?? "") : "";
}

export function quoteDepth(line: string): number {
  return quotePrefix(line).split(">").length - 1;
}
