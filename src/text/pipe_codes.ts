// The colour codes of BBS software: |00 to |15 set the text's colour, |16 to |23 the background.

import { TERMINAL_COLORS } from "./span.ts";

const CODE = /\|([01]\d|2[0-3])/g;
/** A code that touches a word or a drawing, as a number in a table seldom does. */
const TOUCHING_CODE = /\|(?:[01]\d|2[0-3])(?:[\p{L}\u2500-\u25ff+*=[<(#_~\\]|[-:./](?!\d))/gu;
const LEADING_ZERO = /\|0\d/;
const OTHER_PIPE = /\|(?![01]\d|2[0-3])/g;
/** `|2026`, `|12:30` and `(07|08)`. */
const NUMBER = /\|\d\d[-:./]?\d|(?<![|\d])\d+\|\d/;
const RESET_AT_END = /\p{L}.{0,80}\|07 {0,9}$/mu;
const PARAGRAPH_END = /((?:\r\n|\r(?!\n)|\n){2,})/;

/** No BBS writes longer mail, and converting a text copies it. */
const MAX_LENGTH = 256 * 1024;
const [PLAIN_TEXT, PLAIN_BACKGROUND] = [7, 16];

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function sequenceOf(code: number): string {
  // Grey on black is how a BBS says "no colour", and would be unreadable on a light terminal.
  if (code === PLAIN_TEXT) return "\x1b[39m";
  if (code === PLAIN_BACKGROUND) return "\x1b[49m";
  return `\x1b[${[30, 90, 40][code >> 3] + TERMINAL_COLORS[code & 7]}m`;
}

/** Whether a paragraph has codes, and is no table or list of numbers. */
function mayHaveCodes(paragraph: string): boolean {
  const coded = paragraph.split(/[\r\n]/).filter((line) => line.search(CODE) >= 0).join("\n");
  const others = count(coded, OTHER_PIPE);
  const isTouching = count(coded, TOUCHING_CODE) > others;
  if (others > 0) return isTouching && LEADING_ZERO.test(coded);
  return isTouching || (coded !== "" && !NUMBER.test(coded));
}

/** Turns pipe codes into ANSI colours if the text evidently uses them so; else returns it as is. */
export function pipeCodesToAnsi(text: string): string {
  if (text.length > MAX_LENGTH || text.search(CODE) < 0) return text;
  const parts = text.split(PARAGRAPH_END);
  const isCoded = parts.map(mayHaveCodes);
  const coded = parts.filter((_, at) => isCoded[at]).join("\n");
  const needed = LEADING_ZERO.test(coded) ? 1 : 2;
  const isEvident = count(coded, CODE) >= 2 &&
    (count(coded, TOUCHING_CODE) >= needed || RESET_AT_END.test(coded));
  if (!isEvident) return text;
  return parts.map((part, at) =>
    isCoded[at] ? part.replace(CODE, (_, code) => sequenceOf(Number(code))) : part
  ).join("");
}
