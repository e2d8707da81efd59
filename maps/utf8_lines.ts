// Finds the lines that are UTF-8 in text that may otherwise be in a code page.

import { CR, LF } from "../bases/ftn/control_lines.ts";
import { nextHighByte } from "./charset.ts";

const QUOTE_MARK = 0x3e;
const MAX_QUOTE_PREFIX = 12;

/** Only this many non-ASCII lines are tested for UTF-8, since millions would take seconds. */
export const MAX_MIXED_LINES = 20_000;

/** A line with bytes beyond ASCII. */
export interface EightBitLine {
  readonly lineStart: number;
  /** After the quote prefix, whose initials the quoting editor wrote. */
  readonly start: number;
  readonly end: number;
  readonly firstHigh: number;
  readonly isQuote: boolean;
  /** How many of its UTF-8 sequences a code page would hardly give; -1 if it is not UTF-8. */
  readonly evidence: number;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function isAsciiLetter(byte: number): boolean {
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

/** `так` and `рад` in CP866 are valid UTF-8, as are `─┐` and `█▓`, and `её` in KOI8-R. */
export function isTelling(bytes: Uint8Array, at: number, length: number): boolean {
  const lead = bytes[at];
  const second = bytes[at + 1];
  if (length > 2) return lead !== 0xe0 && (second >> 4 !== 0xa || bytes[at + 2] >> 4 !== 0xa);
  if (lead === 0xd0 || lead === 0xd1 || (lead <= 0xc3 && second < 0xb3)) return true;
  if (lead > 0xc8) return (lead === 0xce || lead === 0xcf) && bytes[at + 2] >> 1 === 0xce >> 1;
  return isAsciiLetter(bytes[at - 1]) || isAsciiLetter(bytes[at + 2]);
}

/** An editor that counts bytes wraps a line inside a character, so either end may be cut. */
function evidenceIn(bytes: Uint8Array, start: number, end: number): number {
  let evidence = 0;
  let cuts = 0;
  let at = start;
  while (at < end && bytes[at] === 0x20) at++;
  if (at < end && isContinuation(bytes[at])) {
    cuts++;
    at++;
  }
  while (at < end) {
    const lead = bytes[at];
    if (lead < 0x80) {
      at++;
      continue;
    }
    if (lead < 0xc2 || lead > 0xf4) return -1;
    const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (let next = at + 1; next < Math.min(at + length, end); next++) {
      if (!isContinuation(bytes[next])) return -1;
    }
    if (at + length > end) cuts++;
    else if (isTelling(bytes, at, length)) evidence++;
    at += length;
  }
  return evidence >= cuts * 2 ? evidence : -1;
}

/** Where the text of a quoted line starts; `start` if it is no quote. */
export function quotePrefixEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === 0x20) at++;
  for (const limit = Math.min(end, at + MAX_QUOTE_PREFIX); at < limit && bytes[at] > 0x20; at++) {
    if (bytes[at] === QUOTE_MARK) return at + 1;
  }
  return start;
}

export function* eightBitLines(bytes: Uint8Array): Generator<EightBitLine> {
  const next = (byte: number, from: number): number => {
    const at = bytes.indexOf(byte, from);
    return at < 0 ? bytes.length : at;
  };
  let nextCr = -1;
  let nextLf = -1;
  for (let at = 0; (at = nextHighByte(bytes, at)) < bytes.length;) {
    const firstHigh = at;
    let lineStart = at;
    while (lineStart > 0 && bytes[lineStart - 1] !== CR && bytes[lineStart - 1] !== LF) lineStart--;
    if (nextCr < at) nextCr = next(CR, at);
    if (nextLf < at) nextLf = next(LF, at);
    const end = at = Math.min(nextCr, nextLf);
    const textStart = quotePrefixEnd(bytes, lineStart, end);
    const isQuote = textStart > lineStart;
    const whole = evidenceIn(bytes, lineStart, end);
    const quoted = whole < 0 && isQuote ? evidenceIn(bytes, textStart, end) : 0;
    yield quoted > 0
      ? { lineStart, start: textStart, end, firstHigh, isQuote, evidence: quoted }
      : { lineStart, start: lineStart, end, firstHigh, isQuote, evidence: whole };
  }
}
