// Reads text that should be UTF-8, but has parts in a code page, or characters that were cut.

import { fromByteString, toByteString } from "../bases/io/bytes.ts";
import { type Charset, isValidUtf8, UTF8 } from "./charset.ts";
import { CP437 } from "./charsets.ts";
import { detectCharset, type DetectionOptions } from "./detect_charset.ts";
import { eightBitLines, isTelling, MAX_MIXED_LINES, quotePrefixEnd } from "./utf8_lines.ts";

// All patterns but the last are for byte strings.
const CHARACTER = [
  /[\xc2-\xdf][\x80-\xbf]/,
  /(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]/,
  /(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/,
].map(({ source }) => source).join("|");
const CHARACTERS = new RegExp(CHARACTER, "g");
const STRETCHES = new RegExp(`(?:${CHARACTER})+`, "g");
const ONE_CHARACTER = new RegExp(`^(?:${CHARACTER})$`);
const HEAD = /[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2}/.source;
/** The start of a character, at the end of a word. */
const CUT_HEAD = new RegExp(`^(?:${HEAD})(?![\\x80-\\xff])`);
const WRAPPED_CHARACTER = new RegExp(`(${HEAD})(\\r\\n?|\\n)([\\x80-\\xbf]{1,3})`, "g");
/** No word of a code page ends so, but many characters of UTF-8 start so. */
const LONE_HEAD =
  /(?<![\x80-\xff])(?:[\xc2\xc3\xd0\xd1]|(?<=[a-z])[\xc4\xc5]|\xe2[\x80-\x9f]?|\xf0\x9f[\x80-\xbf]?)$/;
/** No program cuts a field or a line shorter. */
const SHORTEST_CUT = 24;
/** Greek, Hebrew and Arabic letters, which a DOS page would read as a frame beside a letter. */
const OTHER_SCRIPT = /^[\xcd-\xda][\x80-\xaf]/;
/** Lone bytes say too little to give a line a code page of its own. */
const WORD = /[\x80-\xff][A-Za-z\x80-\xff]|[A-Za-z][\x80-\xff]/;
const ONLY_CYRILLIC = /^[\0-\x7fА-яЁё]*$/;

/** Only this much of a text is taken apart, and only so many lines are detected one by one. */
const MAX_BROKEN_BYTES = 1024 * 1024;
const MAX_DETECTED_LINES = 200;

/** A part of a line. Parts that are not UTF-8 are ASCII or in a code page. */
interface LinePart {
  readonly bytes: string;
  readonly isUtf8: boolean;
}

function evidenceOf(line: Uint8Array, stretch: string, start: number): number {
  return stretch.matchAll(CHARACTERS).filter(({ 0: character, index }) =>
    OTHER_SCRIPT.test(character) || isTelling(line, start + index, character.length)
  ).take(2).toArray().length;
}

/** Takes a line or a quote prefix apart. What is left of a cut character is dropped. */
function splitPart(part: Uint8Array): LinePart[] {
  const whole = toByteString(part);
  const text = whole.length < SHORTEST_CUT ? whole : whole.replace(LONE_HEAD, "");
  const stretches = Array.from(text.matchAll(STRETCHES), ({ 0: stretch, index: start }) => {
    const end = start + stretch.length;
    const [head = ""] = CUT_HEAD.exec(text.slice(end, end + 4)) ?? [];
    const [, tail = ""] = start < 8 && /^ *([\x80-\xbf]{1,3})$/.exec(text.slice(0, start)) || [];
    const isAlone = !(part[start - 1] > 0x7f) && !(end < text.length && part[end] > 0x7f);
    const isCut = !(part[start - 1] > 0x7f) && LONE_HEAD.test(head);
    const isSure = evidenceOf(part, stretch, start) >= (isAlone || isCut ? 1 : 2);
    return { stretch, from: start - tail.length, to: end + head.length, isAlone, isSure };
  });
  const hasUtf8 = stretches.some(({ isSure }) => isSure);
  const pieces = [];
  let done = 0;
  for (const { stretch, from, to, isAlone, isSure } of stretches) {
    if (!isSure && !(isAlone && hasUtf8)) continue;
    pieces.push({ bytes: text.slice(done, from), isUtf8: false }, { bytes: stretch, isUtf8: true });
    done = to;
  }
  return [...pieces, { bytes: text.slice(done), isUtf8: false }];
}

/** Another program wrote a quote's initials, so they say nothing about its words. */
function splitLine(line: Uint8Array): LinePart[] {
  const start = quotePrefixEnd(line, 0, line.length);
  return [...splitPart(line.subarray(0, start)), ...splitPart(line.subarray(start))];
}

/** The line with blanks for its UTF-8. */
function strayBytes(pieces: readonly LinePart[]): Uint8Array {
  return fromByteString(pieces.map(({ bytes, isUtf8 }) => isUtf8 ? " " : bytes).join(""));
}

/** The lines that are not evidently UTF-8, up to the limits. */
function* doubtfulLines(bytes: Uint8Array): Generator<{ start: number; line: Uint8Array }> {
  let room = MAX_BROKEN_BYTES;
  for (const { lineStart: start, end, evidence } of eightBitLines(bytes).take(MAX_MIXED_LINES)) {
    const line = bytes.subarray(start, end);
    if (evidence > 0 && isValidUtf8(line)) continue;
    if ((room -= line.length) < 0) return;
    yield { start, line };
  }
}

/** Puts a character together again that an editor has wrapped, because it counts bytes. */
function withWholeCharacters(bytes: Uint8Array): Uint8Array {
  if (bytes.length > MAX_BROKEN_BYTES) return bytes;
  const join = (cut: string, head: string, end: string, tail: string, at: number): string => {
    if (!ONE_CHARACTER.test(head + tail)) return cut;
    const start = Math.max(0, at - SHORTEST_CUT);
    const before = toByteString(bytes.subarray(start, at)).replace(/^[\x80-\xbf]{1,3}/, "");
    const joined = fromByteString(before + head + tail);
    const isUtf8 = isValidUtf8(joined) && isTelling(joined, before.length, (head + tail).length);
    return isUtf8 ? head + tail + end : cut;
  };
  return fromByteString(toByteString(bytes).replace(WRAPPED_CHARACTER, join));
}

/** Whether one line is evidently UTF-8, or most lines may be. */
function hasUtf8Lines(bytes: Uint8Array): boolean {
  const scores = Array.from(eightBitLines(bytes).take(MAX_MIXED_LINES), (line) => line.evidence);
  return scores.some((score) => score > 0) ||
    scores.filter((score) => score === 0).length * 2 >= scores.length;
}

/** The code page of all that is not UTF-8 in texts that belong together. */
export function strayCharsetOf(texts: readonly Uint8Array[], options: DetectionOptions): Charset {
  const lines = texts.flatMap((text) =>
    doubtfulLines(text).filter(({ line }) => !isValidUtf8(line)).take(MAX_DETECTED_LINES)
      .map(({ line }) => strayBytes(splitLine(line))).toArray()
  );
  const { charset } = detectCharset(lines, options);
  return charset === UTF8 ? CP437 : charset;
}

/**
 * Reads what is UTF-8 as that, and the rest with `decode`. A line is taken to be in `likely`,
 * unless its own bytes speak for another code page.
 */
export function decodeBrokenUtf8(
  stored: Uint8Array,
  likely: Charset,
  decode: (bytes: Uint8Array, charset: Charset) => string,
): string {
  const bytes = withWholeCharacters(stored);
  const hasUtf8 = hasUtf8Lines(bytes);
  const parts = [];
  let done = 0;
  let count = 0;
  for (const { start, line } of doubtfulLines(bytes)) {
    const isValid = isValidUtf8(line);
    // A short line of a code page can be valid UTF-8 by chance, as `так` is in CP866.
    if (isValid && hasUtf8 && !ONLY_CYRILLIC.test(likely.decode(line))) continue;
    const pieces = splitLine(line);
    const stray = strayBytes(pieces);
    const detected = count++ < MAX_DETECTED_LINES
      ? detectCharset([stray], { hint: () => likely }).charset
      : UTF8;
    if (isValid && detected !== likely) continue;
    const charset = detected !== UTF8 && WORD.test(toByteString(stray)) ? detected : likely;
    parts.push(UTF8.decode(bytes.subarray(done, start)));
    for (const piece of pieces) {
      const part = fromByteString(piece.bytes);
      parts.push(piece.isUtf8 ? UTF8.decode(part) : decode(part, charset));
    }
    done = start + line.length;
  }
  return parts.join("") + UTF8.decode(bytes.subarray(done));
}
