// Counts a small, sound Squish or JAM base in three reads. Setting up a driver costs more than
// those do. Whatever a driver would have to look into is left to it.

import { viewOf } from "./io/bytes.ts";
import { FileError } from "./io/errors.ts";
import type { FileSystem } from "./io/file_system.ts";
import * as jam from "./jam/records.ts";
import type { BaseLocation, LastreadUser } from "./message_base.ts";
import * as squish from "./squish/records.ts";

export interface QuickCount {
  readonly total: number;
  /** How many messages lie beyond the pointer. */
  readonly unread: number;
  readonly pointer: number;
}

/** In a larger index, reading takes the time and not the driver. */
const bytes = new Uint8Array(48 * 1024);
const view = viewOf(bytes);

/** Reads a stretch of a file to the same place in `bytes`. Returns its length; -1 for no file. */
function load(files: FileSystem, path: string, start: number, length: number): number {
  const file = files.openToRead(path);
  if (!file) return -1;
  try {
    const read = file.read(start, length, start > 0 ? bytes.subarray(start) : bytes);
    if (read.buffer !== bytes.buffer) bytes.set(read, start);
    return read.length;
  } finally {
    file.close();
  }
}

/** Skips the first byte, which another program may have locked. */
function loadHeader(files: FileSystem, path: string, size: number): boolean {
  return load(files, path, 1, size - 1) === size - 1;
}

function squishPointer(files: FileSystem, path: string, { offset }: LastreadUser): number {
  return load(files, `${path}.sql`, offset * 4, 4) === 4 ? view.getUint32(offset * 4, true) : 0;
}

/** Returns -1 unless the ids ascend. */
function squishUnread(total: number, pointer: number): number {
  const { size, fields: { id: { offset } } } = squish.INDEX_RECORD;
  let unread = 0;
  let last = 0;
  for (let at = 0; at < total; at++) {
    const id = view.getUint32(at * size + offset, true);
    if (id <= last) return -1;
    if (id > pointer) unread++;
    last = id;
  }
  return last === squish.NO_ID ? -1 : unread;
}

function countSquish(files: FileSystem, path: string, user: LastreadUser): QuickCount | undefined {
  const { size, fields } = squish.BASE_HEADER;
  if (!loadHeader(files, `${path}.sqd`, size)) return undefined;
  const total = fields.count.read(view, 0);
  const length = total * squish.INDEX_RECORD.size;
  const isSound = fields.frameHeaderSize.read(view, 0) === squish.FRAME.size &&
    fields.endFrame.read(view, 0) >= size && fields.highMessage.read(view, 0) === total;
  if (!isSound || length > bytes.length) return undefined;
  const pointer = squishPointer(files, path, user);
  if (load(files, `${path}.sqi`, 0, length) !== length) return undefined;
  const unread = squishUnread(total, pointer);
  return unread < 0 ? undefined : { total, unread, pointer };
}

function jamPointer(files: FileSystem, path: string, user: LastreadUser): number | undefined {
  const { size, fields } = jam.LASTREAD;
  const length = load(files, `${path}.jlr`, 0, bytes.length);
  if (length === bytes.length) return undefined;
  const nameCrc = length > 0 ? jam.jamCrc(user.name) : 0;
  for (let at = 0; at + size <= length; at += size) {
    if (fields.nameCrc.read(view, at) === nameCrc) return fields.lastRead.read(view, at);
  }
  return squishPointer(files, path, user);
}

/** How many of these records point to a header; NaN if one of those may be marked as deleted. */
function jamMessages(start: number, end: number): number {
  const { size, fields: { header: { offset: placeAt }, toCrc: { offset: crcAt } } } =
    jam.INDEX_RECORD;
  let count = 0;
  for (let at = start * size; at < end * size; at += size) {
    if (view.getInt32(at + placeAt) === -1) continue;
    if (view.getInt32(at + crcAt) === -1) return NaN;
    count++;
  }
  return count;
}

function countJam(files: FileSystem, path: string, user: LastreadUser): QuickCount | undefined {
  const { size, fields } = jam.BASE_HEADER;
  if (!loadHeader(files, `${path}.jhr`, size)) return undefined;
  const total = fields.activeCount.read(view, 0);
  const first = fields.firstNumber.read(view, 0) || 1;
  const isSound = fields.signature.read(view, 0) >>> 8 === jam.SIGNATURE >>> 8;
  if (!isSound || total * jam.INDEX_RECORD.size >= bytes.length) return undefined;
  const pointer = jamPointer(files, path, user);
  const length = load(files, `${path}.jdx`, 0, bytes.length);
  const records = Math.floor(length / jam.INDEX_RECORD.size);
  if (pointer === undefined || length < 0 || length === bytes.length) return undefined;
  if (first + records > jam.NONE) return undefined;
  const readRecords = Math.min(records, Math.max(0, pointer - first + 1));
  const unread = jamMessages(readRecords, records);
  // A count that differs is the sign of hidden deletions, or of an index that was cut short.
  return jamMessages(0, readRecords) + unread === total ? { total, unread, pointer } : undefined;
}

export function hasQuickCount({ format }: BaseLocation): boolean {
  return format === "squish" || format === "jam";
}

/** What the driver would count, or undefined if only the driver can tell. */
export function quickCount(
  files: FileSystem,
  base: BaseLocation,
  user: LastreadUser,
): QuickCount | undefined {
  if (!hasQuickCount(base) || (user.offset + 1) * 4 > bytes.length) return undefined;
  try {
    return (base.format === "jam" ? countJam : countSquish)(files, base.path, user);
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}
