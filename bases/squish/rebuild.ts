// This file makes the chains, the index and the base header agree with a list of messages.

import { equalBytes } from "../io/bytes.ts";
import { DamageError } from "../io/errors.ts";
import type { DataFile } from "../io/file_system.ts";
import type { Index } from "../sorted_ids.ts";
import { frameAt, Frames, hasPossibleLengths } from "./frames.ts";
import { headerAt, markFinished, writeIndex } from "./index_file.ts";
import {
  BASE_HEADER,
  FRAME,
  FRAME_SIGNATURE,
  FrameType,
  HAS_ID,
  type SquishBaseHeader,
  type SquishFrame,
  XMSG,
} from "./records.ts";

/** Shortens a frame's lengths as little as possible, to fit the `room` behind its header. */
function fitted(frame: SquishFrame, room: number): SquishFrame {
  const type = frame.type === FrameType.compressed ? frame.type : FrameType.message;
  const sound = { ...frame, signature: FRAME_SIGNATURE, type };
  if (hasPossibleLengths(frame) && frame.capacity <= room) return sound;
  const fits = frame.length >= XMSG.size && frame.length <= room;
  const length = fits ? frame.length : Math.min(room, Math.max(frame.capacity, XMSG.size));
  const controlLength = Math.min(frame.controlLength, length - XMSG.size);
  return { ...sound, capacity: length, length, controlLength };
}

/** Chains the messages in order of id. All space between them becomes free frames. */
export function rebuild(
  data: DataFile,
  indexFile: DataFile,
  header: SquishBaseHeader,
  index: Index,
): void {
  const { ids, places } = index;
  writeIndex(indexFile, data, index);
  const inFileOrder = Array.from(places.keys()).sort((a, b) => places[a] - places[b]);
  const size = data.size();
  const gaps: { offset: number; capacity: number }[] = [];
  let end = BASE_HEADER.size;
  inFileOrder.forEach((at, rank) => {
    const offset = places[at];
    if (offset - end >= FRAME.size) gaps.push({ offset: end, capacity: offset - end - FRAME.size });
    const room = (places[inFileOrder[rank + 1]] ?? size) - offset - FRAME.size;
    const old = data.read(offset, FRAME.size);
    const frame = fitted(FRAME.decode(old), room);
    const links = { previous: places[at - 1] ?? 0, next: places[at + 1] ?? 0 };
    const bytes = FRAME.encode({ ...frame, ...links }, old);
    if (!equalBytes(bytes, old)) data.write(offset, bytes);
    end = offset + FRAME.size + frame.capacity;
  });
  gaps.forEach(({ offset, capacity }, at) => {
    const links = { previous: gaps[at - 1]?.offset, next: gaps[at + 1]?.offset };
    const frame = { ...links, capacity, signature: FRAME_SIGNATURE, type: FrameType.free };
    data.write(offset, FRAME.encode(frame));
  });
  new Frames(data, {
    ...header,
    count: ids.length,
    nextId: Math.max(header.nextId, (ids.at(-1) ?? 0) + 1),
    firstFrame: places[0] ?? 0,
    lastFrame: places.at(-1) ?? 0,
    firstFree: gaps[0]?.offset ?? 0,
    lastFree: gaps.at(-1)?.offset ?? 0,
    endFrame: end,
  }).saveHeader();
  data.truncate(end);
  data.flush();
  markFinished(indexFile, ids.length);
}

/** Our writes keep the index valid at every moment, so the rest is rebuilt to match it. */
export function finishInterruptedWrite(
  data: DataFile,
  indexFile: DataFile,
  header: SquishBaseHeader,
  index: Index,
): void {
  const { ids, places } = index;
  // Only the message that was being deleted may be missing.
  if (ids.length < header.count - 1 || new Set(places).size < places.length) {
    throw new DamageError(indexFile.path, "A write was interrupted, and the index is not whole");
  }
  const size = data.size();
  places.forEach((place, at) => {
    const frame = frameAt(data, place);
    const message = headerAt(data, place);
    const isSound = frame?.type === FrameType.message && hasPossibleLengths(frame) &&
      place + FRAME.size + frame.length <= size &&
      message && (message.id === ids[at] || !(message.attributes & HAS_ID));
    if (isSound) return;
    throw new DamageError(data.path, `A write was interrupted, and byte ${place} holds no message`);
  });
  rebuild(data, indexFile, header, index);
}
