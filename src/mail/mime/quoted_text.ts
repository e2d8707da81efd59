// Whether a text that is labelled quoted-printable still is. A gate may decode a body and keep the
// label, and decoding it again would turn `?id=42` into `?idB`.

import { isValidUtf8 } from "../../../maps/charset.ts";
import { decodeQuotedPrintable } from "./encodings.ts";

/** The start of a long text tells enough. */
const SAMPLE_LENGTH = 262_144;
/** Encoded text has no bytes beyond ASCII, so each line with some outweighs this many escapes. */
const WEIGHT_OF_8_BITS = 3;

const EIGHT_BIT_LINE = /[\x80-\xff].*/g;
const STRAY_EQUALS = /=(?![\da-f]{2}|[ \t]*$)=*/gim;
/** No encoder escapes a digit or a letter, except the `F` of a `From` that starts a line. */
const NEEDLESS_ESCAPE = /=(?!46rom)(?:3\d|[46][1-9A-F]|[57][\dA])/g;
const ESCAPED_EQUALS = /=3D/g;
const ESCAPED_BLANK = /=(?:20|09|0D)$|=0D=0A/gm;
const BLANK_AFTER_NO_NAME = /(?<![A-Za-z_])=(?:20|09)$/m;
/** An encoder breaks a line that is nearly full, or within a word. */
const SOFT_BREAK = /^(?:.{68,76}[^=\n]|.{50,75} )=$|[a-z]{2}=\n[a-z]| [a-z]+[.!?]?=\n*(?![^])/gim;
const HIGH_ESCAPES = /(?:=[89A-Fa-f][\dA-Fa-f](?:=\n)?)+/;
const WITHIN_WORD = /^[A-Za-z](?:=[C-F][\dA-F])+[g-z]$/;
/** Settings such as `size=80`, `color=FF0000` and `&x=AB` only look like escapes. */
const SETTING = /(?<!=\w)[A-Za-z_]=(?:\d+|[\dA-F]{3,}|[\da-f]{2,})(?![\w=])|[?&]\w+=(?!3D)\w\w/;
const SETTING_OR_ESCAPES = new RegExp(`${SETTING.source}|(${HIGH_ESCAPES.source})`, "g");

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** Yields the weight of each sign of encoding, so that the search can stop once they suffice. */
function* signsOfEncoding(text: string, isUtf8: boolean): Generator<number> {
  yield count(text, ESCAPED_EQUALS);
  for (const { 1: run, index } of text.matchAll(SETTING_OR_ESCAPES)) {
    if (!run) continue;
    const bytes = decodeQuotedPrintable(run);
    // The label may be wrong too, and nothing but an escape stands in the middle of a word.
    const fits = !isUtf8 || bytes.length > 2 || isValidUtf8(bytes) ||
      WITHIN_WORD.test(text.slice(Math.max(0, index - 1), index + run.length + 1));
    if (fits) yield bytes.length;
  }
  yield count(text, SOFT_BREAK);
  // One `width=20` at the end of a line proves nothing.
  const blanks = count(text, ESCAPED_BLANK);
  if (blanks > 1 || BLANK_AFTER_NO_NAME.test(text)) yield blanks;
}

/**
 * Weighs what only an encoder writes against what no encoder writes. In doubt the text stays, since
 * a stray `=20` is easier to read than a lost digit. If `isTrusted`, doubt goes the other way.
 */
export function isQuotedText(body: string, isUtf8: boolean, isTrusted: boolean): boolean {
  const text = body.slice(0, SAMPLE_LENGTH);
  if (!text.includes("=")) return false;
  const against = count(text, EIGHT_BIT_LINE) * WEIGHT_OF_8_BITS + count(text, STRAY_EQUALS) +
    count(text, NEEDLESS_ESCAPE);
  if (isTrusted && against === 0) return true;
  let sum = 0;
  return signsOfEncoding(text, isUtf8).some((weight) => (sum += weight) > against);
}

/** Where the lines beyond ASCII start that a list or a gate has put below the encoded text. */
export function startOfFooter(body: string): number {
  const first = body.search(/[\x80-\xff]/);
  if (first < 0) return body.length;
  const start = body.lastIndexOf("\n", first) + 1;
  return /=[89A-F][\dA-F]|=3D/.test(body.slice(start)) ? body.length : start;
}
