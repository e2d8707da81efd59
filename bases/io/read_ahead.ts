import { pooledBytes } from "./bytes.ts";
import type { DataFile } from "./file_system.ts";
import { FileWindow } from "./file_window.ts";

/** One screen needs fewer reads than this, so more of them mean a pass over the whole area. */
const READS_BEFORE_BUFFERING = 200;
const MAX_BUFFERED = 32 * 1024;

/**
 * Serves a long run of small reads from large ones. What was read ahead is dropped as
 * soon as the running code returns or awaits, so it is never older than the loop that uses it.
 */
export class ReadAhead {
  #count = 0;
  readonly #windows = new Map<DataFile, FileWindow>();

  read(file: DataFile, position: number, length: number): Uint8Array {
    if (this.#count++ === 0) {
      queueMicrotask(() => {
        this.#count = 0;
        this.#windows.clear();
      });
    }
    // A huge length may come from damage, and `file.read` checks it before allocating.
    if (length > MAX_BUFFERED) return file.read(position, length);
    if (this.#count > READS_BEFORE_BUFFERING) {
      let window = this.#windows.get(file);
      if (!window) this.#windows.set(file, window = new FileWindow(file));
      window.show(position, length);
    }
    return this.peek(file, position, length);
  }

  /** Reads without moving the window, which stays where the pass will go on. */
  peek(file: DataFile, position: number, length: number): Uint8Array {
    const bytes = pooledBytes(length);
    const window = this.#windows.get(file);
    const at = window?.offsetOf(position, length) ?? -1;
    if (!window || at < 0) return file.read(position, length, bytes);
    bytes.set(window.bytes.subarray(at, at + length));
    return bytes;
  }
}
