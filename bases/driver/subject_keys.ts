// Reduces a subject to numbers as it lies in the base, so that grouping mail by subject decodes
// almost none of it.

import { lowerAscii, toByteString } from "../io/bytes.ts";
import type { ThreadKeys } from "../message_base.ts";

/** What answers put before the subject of their original. */
export const SUBJECT_PREFIXES =
  /^(?:\s*(?:re|aw|antw|sv|отв|ответ) ?(?:\^?\d+|\[\d+\]|\(\d+\))? ?:)+/i;
/** The shape is that of so many characters. No program cuts a subject shorter. */
export const SHAPE_LENGTH = 12;

const [SPACE, COLON, EQUALS, QUESTION_MARK, LETTER_E, LETTER_H, LETTER_R] = Array.from(
  " :=?ehr",
  (character) => character.charCodeAt(0),
);
/** The colon of a prefix is within this many bytes, even in UTF-8. */
const PREFIX_BYTES = 12;
const ANY_LETTER = 0x80;
const FNV_START = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

function pastBlanks(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] === SPACE) at++;
  return at;
}

/** A character that the end cuts off is allowed. */
function isUtf8(bytes: Uint8Array, at: number, end: number): boolean {
  for (let missing = 0; at < end; at++) {
    const byte = bytes[at];
    if ((missing > 0) !== (byte >> 6 === 2)) return false;
    missing = missing > 0
      ? missing - 1
      : byte >= 0xf0
      ? 3
      : byte >= 0xe0
      ? 2
      : Number(byte >= 0xc0);
  }
  return true;
}

/** Records the prefixes, and returns where the subject proper starts. */
function notePrefixes(keys: ThreadKeys, bytes: Uint8Array, from: number, end: number): number {
  let start = pastBlanks(bytes, from, end);
  // The usual prefix is spared the making of a string.
  while (lowerAscii(bytes[start]) === LETTER_R && lowerAscii(bytes[start + 1]) === LETTER_E) {
    if (start + 2 >= end || bytes[start + 2] !== COLON) break;
    keys.prefix = "some";
    start = pastBlanks(bytes, start + 3, end);
  }
  for (let at = start, isAscii = true; at < Math.min(end, start + PREFIX_BYTES); at++) {
    isAscii &&= bytes[at] < 0x80;
    if (bytes[at] !== COLON) continue;
    const [prefixes] = SUBJECT_PREFIXES.exec(toByteString(bytes.subarray(start, end))) ?? [];
    if (prefixes) keys.prefix = "some";
    else if (!isAscii) keys.prefix = "unknown";
    return pastBlanks(bytes, start + (prefixes?.length ?? 0), end);
  }
  return start;
}

/** Records `subject`, `shape` and `prefix`. The subject ends at a NUL, or at `limit`. */
export function noteSubject(
  keys: ThreadKeys,
  bytes: Uint8Array,
  from: number,
  limit: number,
): void {
  let end = from;
  while (end < limit && bytes[end] !== 0) end++;
  while (end > from && bytes[end - 1] === SPACE) end--;
  const start = notePrefixes(keys, bytes, from, end);
  let [sum, shape, length] = [FNV_START, FNV_START, 0];
  let isWide: boolean | undefined;
  for (let at = start; at < end; at++) {
    const byte = lowerAscii(bytes[at]);
    if (byte === SPACE && bytes[at - 1] === SPACE) continue;
    if (byte === QUESTION_MARK && bytes[at - 1] === EQUALS) keys.prefix = "unknown";
    sum = Math.imul(sum ^ byte, FNV_PRIME);
    if (length === SHAPE_LENGTH || (byte >> 6 === 2 && (isWide ??= isUtf8(bytes, start, end)))) {
      continue;
    }
    // Russian mail often has a Latin H for its Н.
    shape = Math.imul(shape ^ (byte >= 0x80 || byte === LETTER_H ? ANY_LETTER : byte), FNV_PRIME);
    length++;
  }
  if (start === end) return;
  keys.subject = sum || 1;
  keys.shape = shape;
}
