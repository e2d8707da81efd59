import { AttributeBits, FTS_BITS } from "../ftn/attributes.ts";
import { lowerAscii } from "../io/bytes.ts";
import type { DataFile } from "../io/file_system.ts";
import { readAroundLock } from "../io/locking.ts";
import { address, cText, Layout, type RecordOf, repeated, u16, u32 } from "../io/record.ts";

/** The start of the .sqd file. */
export const BASE_HEADER = new Layout(256, {
  headerSize: u16(0),
  count: u32(4),
  highMessage: u32(8),
  skipCount: u32(12),
  highWater: u32(16),
  nextId: u32(20),
  firstFrame: u32(104),
  lastFrame: u32(108),
  firstFree: u32(112),
  lastFree: u32(116),
  endFrame: u32(120),
  maxCount: u32(124),
  frameHeaderSize: u16(130),
});
export type SquishBaseHeader = RecordOf<typeof BASE_HEADER>;

/** This header precedes each message and each stretch of free space. */
export const FRAME = new Layout(28, {
  signature: u32(0),
  next: u32(4),
  previous: u32(8),
  capacity: u32(12),
  length: u32(16),
  controlLength: u32(20),
  type: u16(24),
});
export type SquishFrame = RecordOf<typeof FRAME>;

/** The header of a base with no messages. */
export const BLANK_HEADER = BASE_HEADER.encode({
  headerSize: BASE_HEADER.size,
  nextId: 1,
  endFrame: BASE_HEADER.size,
  frameHeaderSize: FRAME.size,
});

/** Returns undefined if the file is missing, or does not start with a usable header. */
export function readBaseHeader(data: DataFile | undefined): SquishBaseHeader | undefined {
  const header = data && readAroundLock(BASE_HEADER, data);
  const isUsable = header?.frameHeaderSize === FRAME.size && header.endFrame >= BASE_HEADER.size;
  return isUsable ? header : undefined;
}

export const FRAME_SIGNATURE = 0xafae4453;
export const FrameType = { message: 0, free: 1, compressed: 2, rewriting: 3 } as const;

export const MAX_REPLIES = 9;

/** The message header, which follows the frame header. */
export const XMSG = new Layout(238, {
  attributes: u32(0),
  from: cText(4, 36),
  to: cText(40, 36),
  subject: cText(76, 72),
  origin: address(148),
  destination: address(156),
  written: u32(164),
  arrived: u32(168),
  replyTo: u32(174),
  replies: repeated(u32(178), MAX_REPLIES),
  id: u32(214),
  dateString: cText(218, 20),
});

export const SQUISH_BITS = new AttributeBits({ ...FTS_BITS.bits, Scn: 0x10000, Lock: 0x40000000 });
/** This attribute bit says that the `id` field of the XMSG is valid. */
export const HAS_ID = 0x20000;

/** One record of the .sqi file. */
export const INDEX_RECORD = new Layout(12, { frame: u32(0), id: u32(4), hash: u32(8) });
export type SquishIndexRecord = RecordOf<typeof INDEX_RECORD>;

export const NO_ID = 0xffffffff;

/** The index's hash of the addressee; its top bit says that the message was received. */
export function indexHash(to: Uint8Array, isReceived: boolean): number {
  let hash = 0;
  for (const byte of to) {
    hash = ((hash << 4) + lowerAscii(byte)) >>> 0;
    hash |= (hash & 0xf0000000) >>> 24;
  }
  return ((hash & 0x7fffffff) | (isReceived ? 0x80000000 : 0)) >>> 0;
}

/** Some programs leave the year of a date stamp empty. Only the date string can be believed then. */
export function hasYear(stamp: number): boolean {
  return (stamp & 0xfe00) !== 0;
}
