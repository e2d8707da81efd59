// Cuts a long text into parts: between paragraphs, else between lines, else between words.

import { type SizeOf, startWithin } from "./graphemes.ts";
import { dataLinesOf, type UueBlock, uueBlocksOf } from "./uue_blocks.ts";
import { inSections } from "./uuencode.ts";

/** What is never cut. */
interface Uncut {
  readonly text: string;
  readonly size: number;
  /** How good a cut before it is: 2 at a paragraph, 1 at a line, 0 within one. */
  readonly rank: number;
}

/** A section of UUE leaves this share of a part for its heading, a greeting and a signature. */
const SPARE_SHARE = 0.2;
/** Parts are evened out to within this share of their mean size. */
const SLACK_SHARE = 0.15;

/** Cuts a line that no part can hold at its blanks, and likewise a word between its characters. */
function* wordsOf(line: string, room: number, sizeOf: SizeOf): Generator<string> {
  for (let word of line.split(/(?<= )(?=\S)/)) {
    while (word.length > room || sizeOf(word) > room) {
      const start = startWithin(word.slice(0, room), room / 4, sizeOf) ||
        String.fromCodePoint(word.codePointAt(0)!);
      yield start;
      word = word.slice(start.length);
    }
    yield word;
  }
}

function* piecesOfProse(text: string, room: number, sizeOf: SizeOf): Generator<Uncut> {
  let rank = 2;
  for (const [line] of text.matchAll(/[^\n]*\n|[^\n]+/g)) {
    for (const text of sizeOf(line) > room ? wordsOf(line, room, sizeOf) : [line]) {
      yield { text, size: sizeOf(text), rank };
      rank = 0;
    }
    rank = line.trim() === "" ? 2 : 1;
  }
}

/** A file that is too large becomes sections, which decoders join. One that is a section stays. */
function textsOfUue(text: string, block: UueBlock, room: number): string[] {
  const { start, end, dataEnd, name, hasEnd, total = 1 } = block;
  if (end - start <= room || !name || !hasEnd || total > 1) return [text.slice(start, end)];
  const lines = dataLinesOf(text, block);
  const count = Math.ceil((end - start) / (room * (1 - SPARE_SHARE)));
  const sections = inSections(name, lines, Math.ceil(lines.length / count));
  // The checks of the whole file stay, and each section has a new one.
  const sums = text.slice(dataEnd, end).replace(/\n(?:.*\bsection\b.*)?$/gim, "");
  return sections.map((section, at) => section + (at < sections.length - 1 ? "\n\n" : sums));
}

function* piecesOf(text: string, room: number, sizeOf: SizeOf): Generator<Uncut> {
  let end = 0;
  for (const block of uueBlocksOf(text)) {
    yield* piecesOfProse(text.slice(end, block.start), room, sizeOf);
    for (const uue of textsOfUue(text, block, room)) {
      yield { text: uue, size: sizeOf(uue), rank: 2 };
    }
    end = block.end;
  }
  yield* piecesOfProse(text.slice(end), room, sizeOf);
}

/** The index of the piece that starts the next part: the best cut that leaves this one half full. */
function endOfPart(pieces: readonly Uncut[], start: number, room: number): number {
  let best = start + 1;
  let bestRank = -1;
  for (let at = start + 1, size = pieces[start].size; at < pieces.length; at++) {
    const rank = size < room / 2 ? -1 : pieces[at].rank;
    if (rank >= bestRank) [best, bestRank] = [at, rank];
    if ((size += pieces[at].size) > room) return best;
  }
  return pieces.length;
}

function fill(pieces: readonly Uncut[], room: number): string[] {
  const parts = [];
  for (let start = 0, end; start < pieces.length; start = end) {
    end = endOfPart(pieces, start, room);
    const part = pieces.slice(start, end).map(({ text }) => text).join("");
    if (part.trim() !== "") parts.push(part.replace(/^\n+/, "").trimEnd());
  }
  return parts;
}

/**
 * Returns parts of at most `room` bytes, except where a section of UUE is larger. Only the white
 * space at a cut is lost.
 */
export function splitText(text: string, room: number, sizeOf: SizeOf): string[] {
  const pieces = [...piecesOf(text, room, sizeOf)];
  const full = fill(pieces, room);
  // Full parts could leave only the signature for the last.
  const mean = pieces.reduce((sum, { size }) => sum + size, 0) / full.length;
  const even = fill(pieces, Math.min(room, mean * (1 + SLACK_SHARE)));
  return even.length === full.length ? even : full;
}
