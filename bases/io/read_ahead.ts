import { pooledBytes } from "./bytes.ts";
import type { DataFile } from "./file_system.ts";
import { FileWindow } from "./file_window.ts";

/** More reads without a pause than one screen needs: a pass over the whole area has begun. */
const READS_BEFORE_BUFFERING = 200;

/**
 * Serves a long run of small reads of one file from large ones. What was read ahead is dropped as
 * soon as the running code returns or awaits, so it is never older than the loop that uses it.
 */
export class ReadAhead {
  #count = 0;
  #window?: FileWindow;

  read(file: DataFile, position: number, length: number): Uint8Array {
    if (this.#count++ === 0) {
      queueMicrotask(() => {
        this.#count = 0;
        this.#window = undefined;
      });
    }
    const bytes = pooledBytes(length);
    if (this.#count <= READS_BEFORE_BUFFERING) return file.read(position, length, bytes);
    this.#window ??= new FileWindow(file);
    const at = this.#window.show(position, length);
    if (at < 0) return file.read(position, length, bytes);
    bytes.set(this.#window.bytes.subarray(at, at + length));
    return bytes;
  }
}
