import { concatBytes } from "../io/bytes.ts";
import { DamageError, FileError } from "../io/errors.ts";
import type { DataFile } from "../io/file_system.ts";
import { MAX_MESSAGE_BYTES } from "../message_base.ts";
import type { FrameContent } from "./message_codec.ts";
import {
  BASE_HEADER,
  FRAME,
  FRAME_SIGNATURE,
  FrameType,
  type SquishBaseHeader,
  type SquishFrame,
  XMSG,
} from "./records.ts";

/** Other programs keep frame offsets in signed 32-bit numbers. */
const MAX_FILE_SIZE = 0x7fffffff;

/** A write looks at no more free frames than this, so that its cost does not grow with the base. */
const FREE_FRAMES_TRIED = 256;

export interface PlacedFrame extends SquishFrame {
  readonly offset: number;
}

/** Returns undefined if no frame starts there. */
export function frameAt(data: DataFile, offset: number): PlacedFrame | undefined {
  const frame = offset >= BASE_HEADER.size ? FRAME.read(data, offset) : undefined;
  if (frame?.signature !== FRAME_SIGNATURE) return undefined;
  // Spelled out, since a check of the whole base makes one of these for every message.
  const { signature, next, previous, capacity, length, controlLength, type } = frame;
  return { signature, next, previous, capacity, length, controlLength, type, offset };
}

export function endOf({ offset, capacity }: PlacedFrame): number {
  return offset + FRAME.size + capacity;
}

/** Whether the parts of a message frame fit into each other. */
export function hasPossibleLengths({ capacity, length, controlLength }: SquishFrame): boolean {
  return XMSG.size + controlLength <= length && length <= capacity &&
    length <= MAX_MESSAGE_BYTES + 2 * XMSG.size;
}

/** Follows `next` from `first` until the chain ends, breaks or loops. */
export function* walkChain(data: DataFile, first: number): Generator<PlacedFrame> {
  const seen = new Set<number>();
  for (let frame = frameAt(data, first); frame; frame = frameAt(data, frame.next)) {
    if (seen.has(frame.offset)) return;
    seen.add(frame.offset);
    yield frame;
  }
}

/** Reads a message's frame, using `prefetched` if that is enough. Only `whole` reads the text. */
export function readContent(
  data: DataFile,
  offset: number,
  prefetched: Uint8Array,
  whole: boolean,
  read: (position: number, length: number) => Uint8Array,
): FrameContent {
  const damage = (reason: string): DamageError =>
    new DamageError(data.path, `The frame at byte ${offset} ${reason}`);
  const frame = prefetched.length >= FRAME.size ? FRAME.decode(prefetched) : undefined;
  if (offset === 0 || frame?.type === FrameType.rewriting) {
    throw new DamageError(data.path, "Another program is writing the message, or died doing so");
  }
  if (frame?.signature !== FRAME_SIGNATURE) throw damage("is missing or has no signature");
  if (frame.type !== FrameType.message) throw damage(`holds no plain message (type ${frame.type})`);
  const { length, controlLength } = frame;
  if (!hasPossibleLengths(frame)) throw damage("has impossible lengths");
  const wanted = whole ? length : XMSG.size + controlLength;
  const bytes = FRAME.size + wanted <= prefetched.length
    ? prefetched.subarray(FRAME.size, FRAME.size + wanted)
    : read(offset + FRAME.size, wanted);
  if (bytes.length < wanted) throw damage("runs past the end of the file");
  return { bytes, controlLength };
}

const CHAIN_ENDS = {
  messages: ["firstFrame", "lastFrame"],
  free: ["firstFree", "lastFree"],
} as const;

type Chain = keyof typeof CHAIN_ENDS;

/** Edits the two chains of a locked .sqd file. `header` changes in memory until it is saved. */
export class Frames {
  constructor(private readonly data: DataFile, readonly header: SquishBaseHeader) {}

  saveHeader(): void {
    const { headerSize: _, ...fields } = this.header;
    BASE_HEADER.update(this.data, 0, { ...fields, highMessage: fields.count });
  }

  /** Makes `next` follow `previous`; 0 stands for the chain's end. */
  join(chain: Chain, previous: number, next: number): void {
    const [first, last] = CHAIN_ENDS[chain];
    if (previous) FRAME.update(this.data, previous, { next });
    else this.header[first] = next;
    if (next) FRAME.update(this.data, next, { previous });
    else this.header[last] = previous;
  }

  /** Returns a message's frame, and throws unless both of its neighbours link back to it. */
  linkedFrame(offset: number): PlacedFrame {
    const { data, header } = this;
    const frame = frameAt(data, offset);
    const isLinked = frame && frame.type !== FrameType.free && endOf(frame) <= header.endFrame &&
      offset === (frame.previous ? frameAt(data, frame.previous)?.next : header.firstFrame) &&
      offset === (frame.next ? frameAt(data, frame.next)?.previous : header.lastFrame);
    if (isLinked) return frame;
    throw new DamageError(data.path, `The message chain is broken at byte ${offset}`);
  }

  /** Returns the first free frames. It throws if the chain is broken among them or at its end. */
  freeFrames(): PlacedFrame[] {
    const { data, header } = this;
    const broken = (offset: number): DamageError =>
      new DamageError(data.path, `The chain of free frames is broken at byte ${offset}`);
    const freeFrameAt = (offset: number): PlacedFrame => {
      const frame = frameAt(data, offset);
      if (frame?.type !== FrameType.free || endOf(frame) > header.endFrame) throw broken(offset);
      return frame;
    };
    const frames: PlacedFrame[] = [];
    let previous = 0;
    let offset = header.firstFree;
    while (offset !== 0) {
      const frame = freeFrameAt(offset);
      if (frame.previous !== previous) throw broken(offset);
      if (frames.length === FREE_FRAMES_TRIED) break;
      frames.push(frame);
      previous = offset;
      offset = frame.next;
    }
    const isClosed = offset
      ? freeFrameAt(header.lastFree).next === 0
      : previous === header.lastFree;
    if (!isClosed) throw broken(header.lastFree);
    return frames;
  }

  /** Writes content into one of `free` or a new frame, which nothing points to yet. */
  store(
    content: FrameContent,
    links: { previous: number; next: number },
    free: readonly PlacedFrame[],
  ): number {
    const { length } = content.bytes;
    // Distrust a capacity that does not end at the next frame: it may overlap a message.
    const reused = free.find((frame) =>
      frame.capacity >= length &&
      (endOf(frame) === this.header.endFrame || frameAt(this.data, endOf(frame)))
    );
    const offset = reused?.offset ?? this.header.endFrame;
    if (reused) {
      this.join("free", reused.previous, reused.next);
      this.saveHeader();
    } else if (offset + FRAME.size + length > MAX_FILE_SIZE) {
      throw new FileError(this.data.path, "The base has reached 2 GB; pack or purge it");
    } else {
      this.header.endFrame += FRAME.size + length;
    }
    const frame = FRAME.encode({
      signature: FRAME_SIGNATURE,
      previous: links.previous,
      next: links.next,
      capacity: reused?.capacity ?? length,
      length,
      controlLength: content.controlLength,
    });
    this.data.write(offset, concatBytes([frame, content.bytes]));
    this.data.flush();
    return offset;
  }

  /** Puts a frame that nothing points to any more at the end of the free chain. */
  release(offset: number): void {
    FRAME.update(this.data, offset, { next: 0, length: 0, controlLength: 0, type: FrameType.free });
    this.join("free", this.header.lastFree, offset);
    this.header.lastFree = offset;
  }
}
