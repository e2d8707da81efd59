import { concatBytes } from "../io/bytes.ts";
import type { DataFile } from "../io/file_system.ts";
import { IndexBuilder, PIECE_SIZE, readInPieces } from "../driver/index_reading.ts";
import { EMPTY_INDEX, type Index, indexFrom } from "../sorted_ids.ts";
import { walkChain } from "./frames.ts";
import {
  FRAME,
  FrameType,
  HAS_ID,
  INDEX_RECORD,
  indexHash,
  NO_ID,
  SQUISH_BITS,
  type SquishBaseHeader,
  type SquishIndexRecord,
  XMSG,
} from "./records.ts";

const RECORD_SIZE = INDEX_RECORD.size;
const ID_AT = INDEX_RECORD.fields.id.offset;
const FRAME_AT = INDEX_RECORD.fields.frame.offset;
const UNUSED = INDEX_RECORD.encode({ id: NO_ID, hash: NO_ID });

/**
 * A marker record, written after the last used one while the chains are being changed. It tells the
 * next writer that they may be half done. The hash spells "msg1": version 1.
 */
const UNFINISHED = { frame: 0, id: NO_ID, hash: 0x3167736d };

/** A tosser that runs at the same time changes only this many records at the end. */
const TAIL_RECORDS = 64;

export function markUnfinished(file: DataFile, count: number): void {
  file.write(count * INDEX_RECORD.size, concatBytes([UNUSED, INDEX_RECORD.encode(UNFINISHED)]));
  file.flush();
}

export function isUnfinished(file: DataFile): boolean {
  const last = Math.floor(file.size() / INDEX_RECORD.size) - 1;
  const record = last < 0 ? undefined : INDEX_RECORD.read(file, last * INDEX_RECORD.size);
  return record?.id === UNFINISHED.id && record.hash === UNFINISHED.hash;
}

/** Cuts off the unused records at the end, and the marker of an unfinished write with them. */
export function markFinished(file: DataFile, count: number): void {
  file.truncate(count * INDEX_RECORD.size);
  file.flush();
}

/** Moves the later records down over the one at `position`. */
export function removeRecord(file: DataFile, position: number, count: number): void {
  const { size } = INDEX_RECORD;
  const later = file.read((position + 1) * size, (count - position - 1) * size);
  file.write(position * size, concatBytes([later, UNUSED]));
}

export function recordAt(file: DataFile, position: number): SquishIndexRecord | undefined {
  return INDEX_RECORD.read(file, position * INDEX_RECORD.size);
}

/** Searches the first `count` records in the file itself. */
export function findPosition(file: DataFile, count: number, id: number): number | undefined {
  for (let [low, high] = [0, count]; low < high;) {
    const middle = (low + high) >>> 1;
    const found = recordAt(file, middle)?.id ?? NO_ID;
    if (found === id) return middle;
    if (found < id) low = middle + 1;
    else high = middle;
  }
}

/** The last of the first `count` records, and whether all of those are there and in order. */
export function readTail(file: DataFile, count: number): Index & { isWhole: boolean } {
  const wanted = Math.min(count, TAIL_RECORDS);
  const tail = readRecords(file, count - wanted, wanted);
  return { ...tail, isWhole: tail.ids.length === wanted };
}

/** The first `count` records, without those that are unused or out of order. */
export function readIndex(file: DataFile | undefined, count: number): Index {
  if (!file) return EMPTY_INDEX;
  const isSmall = count * INDEX_RECORD.size <= PIECE_SIZE;
  return readRecords(
    file,
    0,
    isSmall ? count : Math.min(count, Math.floor(file.size() / INDEX_RECORD.size)),
  );
}

function readRecords(file: DataFile, first: number, count: number): Index {
  const index = new IndexBuilder(count);
  readInPieces(file, first * RECORD_SIZE, count * RECORD_SIZE, (view, length) => {
    index.count = addRecords(view, length, index.ids, index.places, index.count);
  });
  return index.finish();
}

// This loop is small and flat, so that V8 optimises it within the first pieces.
function addRecords(
  view: DataView,
  length: number,
  ids: Uint32Array,
  places: Uint32Array,
  count: number,
): number {
  let highest = count > 0 ? ids[count - 1] : 0;
  for (let at = 0; at + RECORD_SIZE <= length; at += RECORD_SIZE) {
    const id = view.getUint32(at + ID_AT, true);
    if (id <= highest || id === NO_ID) continue;
    ids[count] = highest = id;
    places[count++] = view.getUint32(at + FRAME_AT, true);
  }
  return count;
}

export function headerAt(data: DataFile, frame: number): ReturnType<typeof XMSG.read> {
  return frame ? XMSG.read(data, frame + FRAME.size) : undefined;
}

/** Adds the messages that are in the chain but not in the index, which a tosser can cut short. */
export function completeFromChain(index: Index, data: DataFile, header: SquishBaseHeader): Index {
  const frames = new Map<number, number>();
  for (const { offset, type } of walkChain(data, header.firstFrame)) {
    const message = type === FrameType.message ? headerAt(data, offset) : undefined;
    if (message && message.attributes & HAS_ID && message.id < header.nextId) {
      frames.set(message.id, offset);
    }
  }
  const chained = new Set(frames.values());
  index.ids.forEach((id, at) => {
    if (!frames.has(id) && !chained.has(index.places[at])) frames.set(id, index.places[at]);
  });
  return indexFrom(frames);
}

/** Writes all records anew, with hashes from the messages themselves. */
export function writeIndex(file: DataFile, data: DataFile, { ids, places }: Index): void {
  const records = Array.from(ids, (id, at): SquishIndexRecord => {
    const message = headerAt(data, places[at]);
    const isReceived = SQUISH_BITS.decode(message?.attributes ?? 0).has("Rcv");
    return { frame: places[at], id, hash: message ? indexHash(message.to, isReceived) : NO_ID };
  });
  file.write(0, concatBytes(records.map((record) => INDEX_RECORD.encode(record))));
  file.flush();
}
