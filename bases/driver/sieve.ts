// The first pass of a search judges by their raw bytes which messages are worth decoding.

import type { DataFile } from "../io/file_system.ts";
import { FileWindow, WINDOW_SIZE } from "../io/file_window.ts";
import type { FindInChunk, StoredMessage } from "../message_base.ts";
import { countUpTo } from "../sorted_ids.ts";
import { unlessFileError } from "../unless_file_error.ts";
import type { Pass } from "./steps.ts";

/** Picks the ids that may contain a hit, including those of unreadable messages. */
export type Prefilter = Pass<number>;

/** Reads each message whole. Formats use it if their text is not stored in one piece. */
export function prefilterByReading(
  read: (id: number) => StoredMessage | undefined,
  find: FindInChunk,
): Prefilter {
  const mayHold = (id: number): boolean => {
    const message = read(id);
    const parts = message ? [message.from, message.to, message.subject, message.text] : [];
    return parts.some((part) => find(part).length > 0);
  };
  return ({ ids }) => Array.from(ids).filter((id) => unlessFileError(() => mayHold(id)) ?? true);
}

/** Searches a chunk once, and then tells for any span whether a hit starts in it. */
export class Hits {
  readonly #offsets: Uint32Array;

  constructor(readonly chunk: Uint8Array, find: FindInChunk) {
    this.#offsets = new Uint32Array(find(chunk)).sort();
  }

  anyWithin(start: number, end: number): boolean {
    const next = countUpTo(this.#offsets, start - 1);
    return next < this.#offsets.length && this.#offsets[next] < end;
  }
}

/** A window that searches each stretch it shows once, however many messages lie in it. */
export class SearchWindow extends FileWindow {
  #hits?: Hits;

  constructor(
    file: DataFile,
    private readonly find: FindInChunk,
    private readonly overlap: number,
  ) {
    super(file);
  }

  /** Whether a hit starts in the span, or the file ends before the span does. */
  mayHold(position: number, length: number): boolean {
    for (let done = 0; done < length; done += WINDOW_SIZE) {
      const size = Math.min(length - done, WINDOW_SIZE + this.overlap);
      const at = this.show(position + done, size);
      if (at < 0) return true;
      if (this.#hits?.chunk !== this.bytes) this.#hits = new Hits(this.bytes, this.find);
      if (this.#hits.anyWithin(at, at + size)) return true;
    }
    return false;
  }
}
