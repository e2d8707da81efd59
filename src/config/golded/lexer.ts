// The lines and words of a golded.cfg.

/** The keyword, and the value up to a `;` outside double quotes. Only a letter starts a line. */
const LINE = /^\s*([a-z][^\s,;]*)[\s,]*((?:[^";\\]+|\\"?|"(?:[^"\\]+|\\"?)*"?)*)/i;
const WORD =
  /\s*(?:"((?:[^"\\]+|\\"?)*)"?|'((?:[^'\\]+|\\'?)*)'?|\(([^)]*)\)?|([^\s,]+)),*\s*|\s*,+/y;

export function splitLine(line: string): { keyword: string; value: string } | undefined {
  const parts = LINE.exec(line);
  if (!parts) return undefined;
  return { keyword: parts[1].toUpperCase(), value: parts[2].replaceAll("\t", " ").trimEnd() };
}

/**
 * A word ends at a blank or comma, or is enclosed in quotes or parentheses. With `limit`, the
 * text after that many words is one more.
 */
export function splitWords(value: string, limit = Infinity): string[] {
  const words = [];
  const hasEscapes = value.includes('\\"');
  let end = 0;
  while (words.length < limit) {
    WORD.lastIndex = end;
    const match = WORD.exec(value);
    if (!match) return words;
    end = WORD.lastIndex;
    const word = match[4] ?? match[1] ?? match[2] ?? match[3];
    if (word !== undefined) words.push(hasEscapes ? word.replaceAll('\\"', '"') : word);
  }
  return end < value.length ? [...words, value.slice(end)] : words;
}

/** Splits at blanks and commas only, as lists of masks are. */
export function splitList(value: string): string[] {
  return value.match(/[^\s,]+/g) ?? [];
}

export function stripQuotes(value: string): string {
  return /^["'].*["']$/s.test(value) ? value.slice(1, -1) : value;
}

export type YesNoValue = "yes" | "no" | "always" | "ask";

/** The first letters decide, and an empty value is yes. */
export function answerOf(value: string): YesNoValue {
  if (/^\d/.test(value)) return parseInt(value) === 0 ? "no" : "yes";
  if (/^al/i.test(value)) return "always";
  if (/^as/i.test(value)) return "ask";
  return /^(?:$|[ytam]|on)/i.test(value) ? "yes" : "no";
}

export function isYes(value: string): boolean {
  return answerOf(value) !== "no";
}

export function hasReadOnlyMark(text: string): boolean {
  return /r\/o/i.test(text);
}
