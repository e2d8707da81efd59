// Finds where a word may be in stored bytes, in any charset and case, without decoding them.

import type { FindInChunk } from "../../../bases/message_base.ts";
import { type Charset, encodeUtf8 } from "../../../maps/charset.ts";
import { formsOf } from "./letter_forms.ts";

/** For each position of a word, the bytes that may stand there. */
type Spelling = readonly (readonly number[])[];

const MAX_LENGTH = 24;
const MAX_UTF8_SPELLINGS = 16;
const MAY_END = 0x80;
/** Soft returns, their line feeds and NULs vanish when a text is decoded, even inside a word. */
const FILLERS = [0x8d, 0x0a, 0x00];

/** The most bytes that a hit can have, fillers included. */
export const FINDER_OVERLAP = MAX_LENGTH * 4;

/** A letter's forms may differ in length, and each choice of lengths is a spelling of its own. */
function utf8Spellings(word: readonly string[][]): Spelling[] {
  let spellings: Spelling[] = [[]];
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

function spellingsOf(word: string, charsets: readonly Charset[]): Spelling[] {
  const cases = [...word].slice(0, MAX_LENGTH).map(formsOf);
  const spellings = charsets.flatMap(({ table }): Spelling[] =>
    table
      ? [cases.map((forms) => forms.flatMap((form) => bytesOf(form, table)))]
      : utf8Spellings(cases)
  ).filter((spelling) => spelling.every((bytes) => bytes.length > 0));
  return [...new Map(spellings.map((spelling) => [spelling.join(";"), spelling])).values()];
}

/** Horspool's shift table, indexed by byte pairs. `MAY_END` marks pairs that can end the word. */
function shiftsOf(spellings: readonly Spelling[], length: number): Uint8Array {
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
 * Fills `ends` with the places where the word's last two bytes are, and returns their count. Each
 * step waits for two loads, so the halves of the chunk are walked side by side.
 */
function findEnds(chunk: Uint8Array, shifts: Uint8Array, ends: Int32Array): number {
  const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
  const middle = chunk.length + 1 >> 1;
  let count = 0;
  for (let low = 1, high = Math.max(1, middle); low < middle || high < chunk.length;) {
    // Branch-free, to avoid mispredictions: always store the position, but count only matches.
    if (low < middle) {
      const shift = shifts[view.getUint16(low - 1, true)];
      ends[count] = low;
      count += shift >> 7;
      low += shift & ~MAY_END;
    }
    if (high < chunk.length) {
      const shift = shifts[view.getUint16(high - 1, true)];
      ends[count] = high;
      count += shift >> 7;
      high += shift & ~MAY_END;
    }
  }
  return count;
}

/** 1 for each byte that can be third from the end of a match, allowing for fillers. */
function thirdLastBytes(spellings: readonly Spelling[], length: number): Uint8Array {
  const isPossible = new Uint8Array(256).fill(Number(length < 3));
  const letters = spellings.flatMap((spelling) => spelling.slice(length - 3, length - 1).flat());
  for (const byte of [...FILLERS, ...letters]) isPossible[byte] = 1;
  return isPossible;
}

/** Where the spelling starts if it ends at `end`, or -1. */
function startOf(spelling: Spelling, length: number, chunk: Uint8Array, end: number): number {
  let at = end;
  for (let wanted = length - 1; wanted >= 0; at--) {
    if (spelling[wanted].includes(chunk[at])) wanted--;
    else if (at === end || end - at >= FINDER_OVERLAP || !FILLERS.includes(chunk[at])) return -1;
  }
  return at + 1;
}

/** Returns undefined if the word is too short to help, or a charset's bytes cannot be told. */
export function wordFinder(word: string, charsets: readonly Charset[]): FindInChunk | undefined {
  if (charsets.some(({ table }) => table?.some((entry) => entry.length !== 1))) return undefined;
  const spellings = spellingsOf(word, charsets);
  const length = Math.min(MAX_LENGTH, ...spellings.map((spelling) => spelling.length));
  if (length < 2 || word.includes("\ufffd")) return undefined;
  const shifts = shiftsOf(spellings, length);
  const thirdLast = thirdLastBytes(spellings, length);
  let ends = new Int32Array(0);
  return (chunk) => {
    if (ends.length <= chunk.length) ends = new Int32Array(chunk.length + 1);
    const starts = [];
    for (let at = 0, count = findEnds(chunk, shifts, ends); at < count; at++) {
      if (thirdLast[chunk[ends[at] - 2]] === 0) continue;
      for (const spelling of spellings) {
        const start = startOf(spelling, length, chunk, ends[at]);
        if (start >= 0) starts.push(start);
      }
    }
    return starts;
  };
}
