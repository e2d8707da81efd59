// Finds where a regular expression may match in stored bytes of any charset, without decoding.

import type { FindInChunk } from "../../../bases/message_base.ts";
import type { Charset } from "../../../maps/charset.ts";
import { rarityOf, type Run } from "./letter_sets.ts";
import { FILLERS, formsFinder, hasPlainTables, MAX_LENGTH } from "./word_finder.ts";

/** The state has one bit for each letter of each run. */
const STATE_BITS = 32;
/** Runs that are less rare than this occur in nearly every message, so they filter nothing. */
const MIN_RARITY = 8;
/** The finder for words skips ahead by their length, and gains nothing on shorter ones. */
const MIN_WORD_LENGTH = 4;

function rarestPart(run: Run, length: number): Run {
  return run.map((_, at) => run.slice(at, at + length))
    .reduce((best, part) => rarityOf([part]) > rarityOf([best]) ? part : best, []);
}

function longestLiteral(run: Run): (readonly string[])[] {
  let best: (readonly string[])[] = [];
  let current: (readonly string[])[] = [];
  for (const { forms } of run) {
    current = forms ? [...current, forms] : [];
    if (current.length > best.length) best = current;
  }
  return best;
}

/** These are the offsets of three tables in one array, each with a mask for every byte. */
const PAGE_LETTERS = 0;
const UTF8_LEADS = 256;
const IS_FILLER = 512;

/**
 * Shift-and: bit n of a state says that the letters up to n have just been seen. One state reads
 * the bytes as any code page, the other as UTF-8.
 */
function findEnds(chunk: Uint8Array, masks: Int32Array, firsts: number, lasts: number): number[] {
  const ends = [];
  let page = 0;
  let utf8 = 0;
  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at];
    const kept = masks[IS_FILLER + byte];
    const isContinuation = ((byte & 0xc0 ^ 0x80) - 1) >> 31;
    const nextPage = (page << 1 | firsts) & masks[PAGE_LETTERS + byte];
    const nextUtf8 = (utf8 << 1 | firsts) & masks[UTF8_LEADS + byte];
    if ((nextPage | nextUtf8) & lasts) ends.push(at);
    page = nextPage | page & kept;
    utf8 = nextUtf8 | utf8 & (kept | isContinuation);
  }
  return ends;
}

function classFinder(runs: readonly Run[], charsets: readonly Charset[]): FindInChunk {
  const masks = new Int32Array(3 * 256);
  for (const byte of FILLERS) masks[IS_FILLER + byte] = -1;
  const tables = charsets.flatMap(({ table }) => table ? [table] : []);
  const characters = [...new Set(tables.flat())];
  let firsts = 0;
  let lasts = 0;
  let bit = 1;
  for (const run of runs) {
    firsts |= bit;
    lasts |= bit << run.length - 1;
    for (const letter of run) {
      const members = new Set(characters.filter(letter.has));
      for (const table of tables) {
        for (let byte = 0; byte < table.length; byte++) {
          if (members.has(table[byte])) masks[PAGE_LETTERS + byte] |= bit;
        }
      }
      for (const byte of letter.leadBytes()) masks[UTF8_LEADS + byte] |= bit;
      bit <<= 1;
    }
  }
  return (chunk) => findEnds(chunk, masks, firsts, lasts);
}

/** Looks for any of the runs. Returns undefined if that would not narrow a search down. */
export function runFinder(
  runs: readonly Run[],
  charsets: readonly Charset[],
): FindInChunk | undefined {
  if (!hasPlainTables(charsets)) return undefined;
  const literals = runs.map(longestLiteral);
  const shortest = Math.min(...literals.map(({ length }) => length));
  const length = Math.min(MAX_LENGTH, Math.floor(STATE_BITS / runs.length));
  if (shortest >= Math.min(MIN_WORD_LENGTH, length + 1)) return formsFinder(literals, charsets);
  const parts = runs.map((run) => rarestPart(run, length));
  return rarityOf(parts) >= MIN_RARITY ? classFinder(parts, charsets) : undefined;
}
