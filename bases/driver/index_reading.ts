// Counting or opening an area spends its time on the index file, so this code avoids allocation.

import { pooledBytes, viewOf } from "../io/bytes.ts";
import type { DataFile } from "../io/file_system.ts";
import type { Index } from "../sorted_ids.ts";

/** A multiple of the record size of every index. */
export const PIECE_SIZE = 24 * 1024;

const piece = new Uint8Array(PIECE_SIZE);
const pieceView = viewOf(piece);

/** Passes a stretch of a file to `visit` in pieces. `start` is a piece's offset in the stretch. */
export function readInPieces(
  file: DataFile,
  position: number,
  length: number,
  visit: (view: DataView, length: number, start: number) => void,
): void {
  for (let start = 0; start < length; start += PIECE_SIZE) {
    const bytes = file.read(position + start, Math.min(PIECE_SIZE, length - start), piece);
    visit(bytes.buffer === piece.buffer ? pieceView : viewOf(bytes), bytes.length, start);
    if (bytes.length < PIECE_SIZE) return;
  }
}

/** Room for an index, of which the first `count` entries are filled. */
export class IndexBuilder {
  readonly ids: Uint32Array;
  readonly places: Uint32Array;
  count = 0;

  constructor(capacity: number) {
    const { buffer, byteOffset } = pooledBytes(capacity * 8);
    this.ids = new Uint32Array(buffer, byteOffset, capacity);
    this.places = new Uint32Array(buffer, byteOffset + capacity * 4, capacity);
  }

  finish(): Index {
    return { ids: this.ids.subarray(0, this.count), places: this.places.subarray(0, this.count) };
  }
}
