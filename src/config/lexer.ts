// The lines of msged.cfg, and of the tosser files that share its syntax.

/** A line of a file, or with line 0 the file as a whole. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface Problem extends Place {
  readonly cause: string;
}

/** `file:line: cause`. */
export function formatProblem({ file, line, cause }: Problem): string {
  return `${file}${line ? `:${line}` : ""}: ${cause}`;
}

/** Replaces `%NAME%` by the variable's value, or by nothing, and `%%` by `%`. */
export function expandVariables(line: string, env: (name: string) => string | undefined): string {
  if (!line.includes("%")) return line;
  return line.replace(/%(\w*)%/g, (_, name: string) => name === "" ? "%" : env(name) ?? "");
}

const BEFORE_COMMENT = /^(?:[^";]+|"[^"]*"|")*/;

/** Splits a line into its first word and the rest, without the comment. Undefined if it is empty. */
export function splitLine(line: string): { keyword: string; value: string } | undefined {
  const code = (line.includes(";") ? BEFORE_COMMENT.exec(line)?.[0] ?? "" : line).trim();
  if (code === "") return undefined;
  const end = code.search(/\s|$/);
  return { keyword: code.slice(0, end), value: code.slice(end).trim() };
}

/** The start of an unknown keyword, which is safe to show: a password may be joined to it. */
export function leadingWord(keyword: string): string {
  return /^.[\p{L}\p{N}_.-]{0,39}/u.exec(keyword)?.[0] ?? "";
}

/** Splits at blanks and commas; text in quotes is one word. */
export function splitWords(value: string): string[] {
  return (value.match(/"[^"]*"?|[^\s,]+/g) ?? [])
    .map((word) => word[0] === '"' ? word.slice(1, word.endsWith('"') ? -1 : undefined) : word);
}

/** Drops everything from a `#` that stands between blanks and outside quotes. */
export function withoutRemark(value: string): string {
  const remark = value.matchAll(/"[^"]*"|\s#(?:\s|$)/g).find(([text]) => text[0] !== '"');
  return remark ? value.slice(0, remark.index).trimEnd() : value;
}

/** Takes off a pair of quotes that encloses the whole value. */
export function unquote(value: string): string {
  return value[0] === '"' ? /^"([^"]*)"$/.exec(value)?.[1] ?? value : value;
}

/** Decimal, `0x` hexadecimal, or octal with a leading 0. */
export function parseNumber(text: string): number | undefined {
  if (/^0[0-7]+$/.test(text)) return parseInt(text, 8);
  return /^(?:0x[\da-f]+|\d+)$/i.test(text) ? Number(text) : undefined;
}
