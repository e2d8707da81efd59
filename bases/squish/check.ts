import type { DataFile } from "../io/file_system.ts";
import type { BaseChecker, Inspection } from "../driver/inspection.ts";
import { endOf, frameAt, hasPossibleLengths, type PlacedFrame, walkChain } from "./frames.ts";
import { headerAt, isUnfinished } from "./index_file.ts";
import { watchSquishPackers } from "./packers.ts";
import {
  BASE_HEADER,
  FrameType,
  HAS_ID,
  INDEX_RECORD,
  NO_ID,
  readBaseHeader,
  type SquishBaseHeader,
} from "./records.ts";
import { planSquishRepair } from "./repair.ts";

type Report = (cause: string) => void;

export function squishChecker(path: string): BaseChecker {
  const [dataPath, indexPath] = [`${path}.sqd`, `${path}.sqi`];
  return {
    watched: [dataPath, indexPath],
    backupStem: `${path}.bak`,
    lock: { path: dataPath, position: 0, firstByte: BASE_HEADER.size & 0xff },
    watchPackers: (files) => watchSquishPackers(files, path),
    check: (inspection) => check(inspection, dataPath, indexPath),
    planRepair: (inspection) => planSquishRepair(inspection, path),
  };
}

function check(inspection: Inspection, dataPath: string, indexPath: string): number {
  const [data, indexFile] = [inspection.open(dataPath), inspection.open(indexPath)];
  const report: Report = (cause) => inspection.report(dataPath, cause);
  if (!data?.size()) {
    if (indexFile?.size()) report("The file is missing or empty");
    return 0;
  }
  const header = readBaseHeader(data);
  if (!header) {
    report("The base header is damaged");
    return 0;
  }
  checkHeader(header, data.size(), report);
  const onFrame = (count: number): void =>
    inspection.progress(Math.min(count / header.count, 1) / 2);
  const messages = checkChain(data, header, "message", report, onFrame);
  const free = checkChain(data, header, "free", report);
  if (messages.size !== header.count) {
    report(`The message chain has ${messages.size} frames, but the header counts ${header.count}`);
  }
  checkOverlaps(new Map([...messages, ...free]), header.endFrame, report);
  if (indexFile) checkIndex(inspection, indexFile, data, header, messages);
  else inspection.report(indexPath, "The file is missing");
  return messages.size;
}

function checkHeader(header: SquishBaseHeader, fileSize: number, report: Report): void {
  const { headerSize, count, highMessage, endFrame, nextId } = header;
  if (headerSize < BASE_HEADER.size || headerSize >= 4 * BASE_HEADER.size) {
    report("The base header gives an impossible size for itself");
  }
  if (count !== highMessage) report(`The header counts both ${count} and ${highMessage} messages`);
  if (endFrame > fileSize) report(`The file has ${fileSize} bytes, but should have ${endFrame}`);
  if (nextId === 0 || nextId >= NO_ID - 1) report(`The next id cannot be ${nextId}`);
}

/** Returns where each frame of the chain starts and ends. */
function checkChain(
  data: DataFile,
  { firstFrame, lastFrame, firstFree, lastFree }: SquishBaseHeader,
  name: "message" | "free",
  report: Report,
  onFrame?: (count: number) => void,
): Map<number, number> {
  const [first, last] = name === "free" ? [firstFree, lastFree] : [firstFrame, lastFrame];
  const extents = new Map<number, number>();
  let before: PlacedFrame | undefined;
  for (const frame of walkChain(data, first)) {
    const place = `The frame at byte ${frame.offset}`;
    if (frame.previous !== (before?.offset ?? 0)) report(`${place} has a wrong back pointer`);
    if (frame.type !== FrameType[name]) {
      report(`${place} has type ${frame.type} in the ${name} chain`);
    } else if (name === "message" && !hasPossibleLengths(frame)) {
      report(`${place} has impossible lengths`);
    }
    extents.set(frame.offset, endOf(frame));
    onFrame?.(extents.size);
    before = frame;
  }
  const next = before?.next ?? first;
  if (extents.has(next)) report(`The ${name} chain loops back to byte ${next}`);
  else if (next !== 0) report(`The ${name} chain leads to byte ${next}, where no frame starts`);
  else if ((before?.offset ?? 0) !== last) report(`The ${name} chain does not end at byte ${last}`);
  return extents;
}

function checkOverlaps(extents: Map<number, number>, endFrame: number, report: Report): void {
  const starts = Uint32Array.from(extents.keys()).sort();
  starts.forEach((start, at) => {
    const limit = starts[at + 1] ?? endFrame;
    if ((extents.get(start) ?? 0) > limit) {
      report(`The frame at byte ${start} runs past byte ${limit}`);
    }
  });
}

// The chain may be in another order than the index: two writers at once leave it so.
function checkIndex(
  inspection: Inspection,
  indexFile: DataFile,
  data: DataFile,
  { count, nextId }: SquishBaseHeader,
  chained: Map<number, number>,
): void {
  const report: Report = (cause) => inspection.report(indexFile.path, cause);
  if (isUnfinished(indexFile)) report("A write was interrupted; the next one will finish it");
  const bytes = indexFile.read(0, count * INDEX_RECORD.size);
  const records = Math.floor(bytes.length / INDEX_RECORD.size);
  if (records < count) report(`The index has ${records} records for ${count} messages`);
  const unseen = new Set(chained.keys());
  // Report a break in the chain once, instead of once for each message after it.
  const isBehindBreak = (frame: number): boolean =>
    chained.size < count && !chained.has(frame) && frameAt(data, frame) !== undefined;
  for (let position = 0, lastId = 0; position < records; position++) {
    const { frame, id } = INDEX_RECORD.decode(bytes, position * INDEX_RECORD.size);
    const place = `Record ${position + 1}`;
    const message = headerAt(data, frame);
    if (id <= lastId) report(`${place} has id ${id}, which is out of order`);
    else if (id >= nextId) report(`${place} has id ${id}, which has not been given out yet`);
    else lastId = id;
    if (frame === 0) report(`${place} was reserved by a program that did not finish writing`);
    else if (!unseen.delete(frame) && !isBehindBreak(frame)) {
      report(`${place} points to byte ${frame}, where the chain has no message for it`);
    } else if (message && message.attributes & HAS_ID && message.id !== id) {
      report(`${place} has id ${id}, but its message says ${message.id}`);
    }
    inspection.progress(0.5 + position / records / 2);
  }
}
