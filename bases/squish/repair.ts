// A repair keeps every message that the index, the chain or a scan of the data leads to.

import type { DataFile } from "../io/file_system.ts";
import { FileWindow } from "../io/file_window.ts";
import type { Inspection, RepairPlan } from "../driver/inspection.ts";
import { countUpTo, type Index, indexFrom } from "../sorted_ids.ts";
import { frameAt, hasPossibleLengths, walkChain } from "./frames.ts";
import { headerAt, isUnfinished } from "./index_file.ts";
import { rebuild } from "./rebuild.ts";
import {
  BASE_HEADER,
  BLANK_HEADER,
  FRAME,
  FRAME_SIGNATURE,
  FrameType,
  HAS_ID,
  INDEX_RECORD,
  NO_ID,
  readBaseHeader,
  XMSG,
} from "./records.ts";

const SMALLEST_FRAME = FRAME.size + XMSG.size;
/** A higher id counts as damage, because it would leave too few ids for new mail. */
const HIGHEST_ID = NO_ID - 0x1000000;

/** Yields the offset of each whole message in the file, whether or not anything points to it. */
function* scanFrames(data: DataFile): Generator<number> {
  const window = new FileWindow(data);
  const size = data.size();
  const startsFrame = (offset: number): boolean => {
    const at = window.show(offset, FRAME.size);
    return at >= 0 && FRAME.fields.signature.read(window.view, at) === FRAME_SIGNATURE;
  };
  for (let offset = BASE_HEADER.size; offset + FRAME.size <= size;) {
    if (!startsFrame(offset)) {
      offset++;
      continue;
    }
    const frame = FRAME.decode(window.bytes, offset - window.start);
    const isWhole = hasPossibleLengths(frame) && offset + FRAME.size + frame.length <= size;
    if (isWhole && frame.type !== FrameType.free) yield offset;
    // If the capacity does not lead to a frame, distrust it: it could skip many.
    const next = offset + FRAME.size + frame.capacity;
    offset = next === size || startsFrame(next) ? next : offset + FRAME.size;
  }
}

function salvage(
  data: DataFile,
  indexFile: DataFile | undefined,
  firstFrame: number,
  nextId: number,
): Index {
  const frames = new Map<number, number>();
  const taken = new Set<number>();
  const claim = (id: number | undefined, offset: number): void => {
    if (!id || id > HIGHEST_ID || frames.has(id) || taken.has(offset)) return;
    frames.set(id, offset);
    taken.add(offset);
  };
  const ownId = (offset: number): number | undefined => {
    const message = offset >= BASE_HEADER.size ? headerAt(data, offset) : undefined;
    return message && message.attributes & HAS_ID ? message.id : undefined;
  };
  const holdsMessage = (offset: number): boolean => {
    const frame = frameAt(data, offset);
    return frame !== undefined && frame.type !== FrameType.free &&
      headerAt(data, offset) !== undefined;
  };
  const records = INDEX_RECORD.decodeAll(indexFile?.read(0, indexFile.size()));
  const loose = [...scanFrames(data)];
  const liesInAnother = (offset: number): boolean => {
    const before = frameAt(data, loose[countUpTo(loose, offset - 1) - 1] ?? 0);
    return before !== undefined && offset < before.offset + FRAME.size + before.length;
  };

  // First take the messages whose id matches their index record, even if the frame header is lost.
  for (const { id, frame } of records) {
    const isAgreed = frameAt(data, frame)
      ? holdsMessage(frame) && (ownId(frame) ?? id) === id
      : ownId(frame) === id && !liesInAnother(frame);
    if (isAgreed) claim(id, frame);
  }
  const isLeft = (offset: number): boolean => !taken.has(offset);
  const chained = Array.from(walkChain(data, firstFrame), ({ offset }) => offset).filter(isLeft);
  for (const offset of chained) {
    const id = ownId(offset) ?? NO_ID;
    if (id < nextId && holdsMessage(offset)) claim(id, offset);
  }
  for (const { id, frame } of records) if (isLeft(frame) && holdsMessage(frame)) claim(id, frame);
  const others = new Set([...chained.filter(isLeft).filter(holdsMessage), ...loose.filter(isLeft)]);
  for (const offset of others) claim(ownId(offset), offset);

  // The rest get new ids, except for the duplicate that an interrupted rewrite leaves.
  let highest = frames.keys().reduce((a, b) => Math.max(a, b), 0);
  const wasInterrupted = indexFile !== undefined && isUnfinished(indexFile);
  for (const offset of others.values().filter(isLeft)) {
    const isOtherVersion = wasInterrupted && frames.has(ownId(offset) ?? 0);
    if (!isOtherVersion) claim(++highest, offset);
  }
  return withoutOverlaps(frames);
}

/** Of two frames that start too close together to both hold a message, keeps the first. */
function withoutOverlaps(frames: Map<number, number>): Index {
  let free = 0;
  for (const [id, offset] of [...frames].sort((a, b) => a[1] - b[1])) {
    if (offset < free) frames.delete(id);
    else free = offset + SMALLEST_FRAME;
  }
  return indexFrom(frames);
}

export function planSquishRepair(
  { open, openToWrite }: Inspection,
  path: string,
): RepairPlan | undefined {
  const [dataPath, indexPath] = [`${path}.sqd`, `${path}.sqi`];
  const source = open(dataPath);
  if (!source) return undefined;
  const blank = BASE_HEADER.decode(BLANK_HEADER);
  const header = readBaseHeader(source) ?? blank;
  const index = salvage(source, open(indexPath), header.firstFrame, header.nextId);
  // With neither a header nor a message, this may be some other kind of file.
  if (header === blank && index.ids.length === 0) return undefined;
  const apply = (): void => {
    const data = openToWrite(dataPath);
    // The lock lies on byte 0, which is written after it is released.
    data.write(1, BLANK_HEADER.subarray(1, header === blank ? BASE_HEADER.size : 2));
    index.places.forEach((place, at) => {
      const { attributes = 0, id } = headerAt(data, place) ?? {};
      if (attributes & HAS_ID && id !== index.ids[at]) {
        XMSG.update(data, place + FRAME.size, { id: index.ids[at] });
      }
    });
    const nextId = header.nextId > HIGHEST_ID ? 1 : header.nextId;
    rebuild(data, openToWrite(indexPath), { ...header, nextId }, index);
  };
  return { paths: [dataPath, indexPath, `${path}.sql`], apply };
}
