import { NO_BYTES, pooledBytes, viewOf } from "./bytes.ts";
import type { DataFile } from "./file_system.ts";

/** A window of this size stays in the processor's cache between the read and the search. */
export const WINDOW_SIZE = 256 * 1024;
const SMALLEST_READ = 4096;
/** A short pass is quicker with a few more reads than with buffers that must be allocated. */
const READS_BEFORE_GROWING = 12;
const NO_VIEW = viewOf(NO_BYTES);

/** A stretch of a file in a reused buffer, for one pass over many records. */
export class FileWindow {
  /** Where in the file `bytes` begins. */
  start = 0;
  bytes: Uint8Array = NO_BYTES;
  view: DataView = NO_VIEW;
  #buffer = NO_BYTES;
  #readCount = 0;

  constructor(private readonly file: DataFile) {}

  /** The offset of a span in `bytes`, or -1 if it is not loaded. */
  offsetOf(position: number, length: number): number {
    const at = position - this.start;
    return at >= 0 && at + length <= this.bytes.length ? at : -1;
  }

  /** Loads a span and returns its offset in `bytes`, or -1 if the file ends before it does. */
  show(position: number, length: number): number {
    const loaded = this.offsetOf(position, length);
    if (loaded >= 0) return loaded;
    const at = position - this.start;
    // Reading ahead pays only for as long as the records follow each other.
    const isSequential = at >= 0 && at <= this.bytes.length + SMALLEST_READ;
    const grows = isSequential && this.#readCount++ >= READS_BEFORE_GROWING;
    const ahead = grows ? Math.min(this.bytes.length * 2, WINDOW_SIZE) : 0;
    const size = Math.max(length, ahead, SMALLEST_READ);
    if (size > this.#buffer.length) this.#buffer = pooledBytes(size);
    this.bytes = this.file.read(position, size, this.#buffer);
    this.view = viewOf(this.bytes);
    this.start = position;
    return length <= this.bytes.length ? 0 : -1;
  }
}
