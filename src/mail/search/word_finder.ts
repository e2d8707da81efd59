// Finds where a word may be in stored bytes, in any charset and case, without decoding them.

import type { FindInChunk } from "../../../bases/message_base.ts";
import { type Charset, encodeUtf8 } from "../../../maps/charset.ts";
import { formsOf } from "./letter_forms.ts";

/** For each position of a word, the bytes that may stand there. */
type WordBytes = readonly (readonly number[])[];

/** For each letter of a word, the characters that may stand there. */
type Forms = readonly (readonly string[])[];

export const MAX_LENGTH = 24;
const MAX_UTF8_SPELLINGS = 16;
const SHORT_CHUNK = 64;
const MAY_END = 0x80;
const IS_FILLER = 1 << MAX_LENGTH;
/** Soft returns, their line feeds and NULs vanish when a text is decoded, even inside a word. */
export const FILLERS: readonly number[] = [0x8d, 0x0a, 0x00];

/** The most bytes that a hit can have, fillers included. */
export const FINDER_OVERLAP = MAX_LENGTH * 4;

/** A letter's forms may differ in length, and each choice of lengths is a spelling of its own. */
function utf8Spellings(word: Forms): WordBytes[] {
  let spellings: WordBytes[] = [[]];
  for (const letter of word) {
    const choices = [...Map.groupBy(letter.map(encodeUtf8), (form) => form.length).values()]
      .map((forms) => Array.from(forms[0], (_, at) => forms.map((form) => form[at])));
    if (spellings.length * choices.length > MAX_UTF8_SPELLINGS) break;
    // No more bytes are compared than the word has in a code page.
    spellings = spellings.flatMap((start) =>
      start.length >= word.length ? [start] : choices.map((choice) => [...start, ...choice])
    );
  }
  return spellings;
}

function bytesOf(character: string, table: readonly string[]): number[] {
  const bytes = [];
  for (let byte = -1; (byte = table.indexOf(character, byte + 1)) >= 0;) bytes.push(byte);
  return bytes;
}

function spellingsOf(word: Forms, charsets: readonly Charset[]): WordBytes[] {
  const cases = word.slice(0, MAX_LENGTH);
  const spellings = charsets.flatMap(({ table }): WordBytes[] =>
    table
      ? [cases.map((forms) => forms.flatMap((form) => bytesOf(form, table)))]
      : utf8Spellings(cases)
  ).filter((spelling) => spelling.every((bytes) => bytes.length > 0));
  return [...new Map(spellings.map((spelling) => [spelling.join(";"), spelling])).values()];
}

/** Horspool's shift table, indexed by byte pairs. `MAY_END` marks pairs that can end the word. */
function shiftsOf(spellings: readonly WordBytes[], length: number): Uint8Array {
  const shifts = new Uint8Array(0x10000).fill(length - 1);
  const lower = (firsts: readonly number[], seconds: readonly number[], shift: number): void => {
    for (const first of firsts) {
      for (const second of seconds) {
        const old = shifts[first | second << 8];
        shifts[first | second << 8] = shift
          ? old & MAY_END | Math.min(old & ~MAY_END, shift)
          : old | MAY_END;
      }
    }
  };
  for (const spelling of spellings) {
    for (let at = 1; at < length; at++) {
      lower([...spelling[at - 1], ...FILLERS], spelling[at], length - 1 - at);
      lower(spelling[at - 1], FILLERS, length - at);
    }
  }
  lower(FILLERS, FILLERS, 1);
  return shifts;
}

/**
 * Adds to `ends` the places from `at` to `limit` where the word's last two bytes are, and returns
 * the new count.
 */
function walk(
  view: DataView,
  shifts: Uint8Array,
  at: number,
  limit: number,
  ends: Int32Array,
  count: number,
): number {
  while (at < limit) {
    const shift = shifts[view.getUint16(at - 1, true)];
    if (shift & MAY_END) ends[count++] = at;
    at += shift & ~MAY_END;
  }
  return count;
}

/** Like `walk`. Each step waits for two loads, so the chunk's quarters are walked side by side. */
function findEnds(chunk: Uint8Array, shifts: Uint8Array, ends: Int32Array): number {
  const { length } = chunk;
  const view = new DataView(chunk.buffer, chunk.byteOffset, length);
  if (length < SHORT_CHUNK) return walk(view, shifts, 1, length, ends, 0);
  const quarter = length >> 2, half = quarter * 2, lastQuarter = quarter * 3;
  let a = 1, b = quarter, c = half, d = lastQuarter;
  let count = 0;
  while (a < quarter && b < half && c < lastQuarter && d < length) {
    const shiftA = shifts[view.getUint16(a - 1, true)];
    const shiftB = shifts[view.getUint16(b - 1, true)];
    const shiftC = shifts[view.getUint16(c - 1, true)];
    const shiftD = shifts[view.getUint16(d - 1, true)];
    if ((shiftA | shiftB | shiftC | shiftD) & MAY_END) {
      // To avoid branches, every place is stored, but only matches are counted.
      ends[count] = a;
      ends[count += shiftA >> 7] = b;
      ends[count += shiftB >> 7] = c;
      ends[count += shiftC >> 7] = d;
      count += shiftD >> 7;
    }
    a += shiftA & ~MAY_END;
    b += shiftB & ~MAY_END;
    c += shiftC & ~MAY_END;
    d += shiftD & ~MAY_END;
  }
  count = walk(view, shifts, a, quarter, ends, count);
  count = walk(view, shifts, b, half, ends, count);
  count = walk(view, shifts, c, lastQuarter, ends, count);
  return walk(view, shifts, d, length, ends, count);
}

/** Returns a mask for each byte, with a bit for each position where the spelling allows it. */
function masksOf(spelling: WordBytes, length: number): Int32Array {
  const masks = new Int32Array(256);
  for (let at = 0; at < length; at++) for (const byte of spelling[at]) masks[byte] |= 1 << at;
  for (const byte of FILLERS) masks[byte] |= IS_FILLER;
  return masks;
}

/** Where the spelling starts if it ends at `end`, or -1. */
function startOf(masks: Int32Array, length: number, chunk: Uint8Array, end: number): number {
  let at = end;
  for (let wanted = 1 << length - 1; wanted > 0; at--) {
    const mask = at < 0 ? 0 : masks[chunk[at]];
    if (mask & wanted) wanted >>= 1;
    else if (at === end || end - at >= FINDER_OVERLAP || !(mask & IS_FILLER)) return -1;
  }
  return at + 1;
}

/** Whether each byte of each code page stands for one character, as the finders assume. */
export function hasPlainTables(charsets: readonly Charset[]): boolean {
  return !charsets.some(({ table }) => table?.some((entry) => entry.length !== 1));
}

export function longestWord(text: string): string {
  return text.split(/\s+/).reduce((best, word) => word.length > best.length ? word : best);
}

/** Returns undefined if the word is too short to help, or if its bytes cannot be predicted. */
export function wordFinder(word: string, charsets: readonly Charset[]): FindInChunk | undefined {
  if (word.includes("\ufffd") || !hasPlainTables(charsets)) return undefined;
  return formsFinder([[...word].map(formsOf)], charsets);
}

/** Looks for any of several words. Returns undefined if one is too short to help. */
export function formsFinder(
  words: readonly Forms[],
  charsets: readonly Charset[],
): FindInChunk | undefined {
  const spellings = words.flatMap((word) => spellingsOf(word, charsets));
  const length = Math.min(MAX_LENGTH, ...spellings.map((spelling) => spelling.length));
  if (length < 2) return undefined;
  const shifts = shiftsOf(spellings, length);
  const masks = spellings.map((spelling) => masksOf(spelling, length));
  let ends = new Int32Array(0);
  return (chunk) => {
    if (ends.length <= chunk.length) ends = new Int32Array(chunk.length + 1);
    const starts = [];
    for (let at = 0, count = findEnds(chunk, shifts, ends); at < count; at++) {
      for (let spelling = 0; spelling < masks.length; spelling++) {
        const start = startOf(masks[spelling], length, chunk, ends[at]);
        if (start >= 0) starts.push(start);
      }
    }
    return starts;
  };
}
