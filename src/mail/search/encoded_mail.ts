// Mail whose words are not in its stored bytes. A prefilter must let all of it through.

import { fromByteString, viewOf } from "../../../bases/io/bytes.ts";
import type { FindInChunk } from "../../../bases/message_base.ts";

const FIELDS = ["content-type", "content-tran"].map(fromByteString);
/** Four bytes at every ninth place are enough to meet each name of twelve. */
const STRIDE = 9;
const LOWER_CASE = 0x20202020;
const EQUALS = 0x3d;
const QUESTION_MARK = 0x3f;
const ESCAPE = 0x1b;
const BRACKET = 0x5b;
const PIPE = 0x7c;

function hashOf(fourBytes: number): number {
  return Math.imul(fourBytes | LOWER_CASE, 0x2f0b4c47) >>> 20;
}

/** 1 at the hash of any four bytes of the names. */
const IN_FIELD = new Uint8Array(4096);
for (const field of FIELDS) {
  for (let at = 0; at < STRIDE; at++) IN_FIELD[hashOf(viewOf(field).getInt32(at, true))] = 1;
}

function isFieldAt(chunk: Uint8Array, start: number): boolean {
  return start >= 0 && (chunk[start] | 0x20) === FIELDS[0][0] &&
    FIELDS.some((field) => field.every((byte, at) => (chunk[start + at] | 0x20) === byte));
}

function findFields(chunk: Uint8Array, hits: number[]): void {
  const view = viewOf(chunk);
  for (let at = 0, end = chunk.length - 3; at < end; at += STRIDE) {
    if (IN_FIELD[hashOf(view.getInt32(at, true))] === 0) continue;
    for (let start = at - STRIDE + 1; start <= at; start++) {
      if (isFieldAt(chunk, start)) hits.push(start);
    }
  }
}

/** Has a top bit of a byte set if one of the four is `=`, `|` or ESC. */
function signsIn(fourBytes: number): number {
  const equals = fourBytes ^ 0x3d3d3d3d;
  const pipes = fourBytes ^ 0x7c7c7c7c;
  const escapes = fourBytes ^ 0x1b1b1b1b;
  return (equals - 0x01010101 | 0) & ~equals | (pipes - 0x01010101 | 0) & ~pipes |
    (escapes - 0x01010101 | 0) & ~escapes;
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

function findSignsBetween(chunk: Uint8Array, from: number, to: number, hits: number[]): void {
  for (let at = from; at < to; at++) {
    const byte = chunk[at];
    const isSign = byte === EQUALS && chunk[at + 1] === QUESTION_MARK ||
      byte === ESCAPE && chunk[at + 1] === BRACKET ||
      byte === PIPE && isDigit(chunk[at + 1]) && isDigit(chunk[at + 2]);
    if (isSign) hits.push(at);
  }
}

/** Finds `=?`, `ESC [` and `|07`, and passes over sixteen bytes at once if none starts there. */
function findSigns(chunk: Uint8Array, hits: number[]): void {
  const start = Math.min(chunk.length, -chunk.byteOffset & 3);
  const count = (chunk.length - start) >> 4 << 2;
  findSignsBetween(chunk, 0, start, hits);
  findSignsBetween(chunk, start + 4 * count, chunk.length, hits);
  if (count === 0) return;
  const words = new Int32Array(chunk.buffer, chunk.byteOffset + start, count);
  for (let at = 0; at < count; at += 4) {
    const found = signsIn(words[at]) | signsIn(words[at + 1]) | signsIn(words[at + 2]) |
      signsIn(words[at + 3]);
    if (found & 0x80808080) findSignsBetween(chunk, start + 4 * at, start + 4 * at + 16, hits);
  }
}

/** Makes a prefilter also find the signs of MIME bodies, encoded words and colour codes. */
export function orEncoded(find: FindInChunk): FindInChunk {
  return (chunk) => {
    const hits = find(chunk);
    findFields(chunk, hits);
    findSigns(chunk, hits);
    return hits;
  };
}
