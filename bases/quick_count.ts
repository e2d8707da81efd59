// Counts a small, sound Squish or JAM base in three reads. Setting up a driver costs more than
// those do. Whatever a driver would have to look into is left to it.

import { viewOf } from "./io/bytes.ts";
import { FileError } from "./io/errors.ts";
import type { DataFile, FileSystem } from "./io/file_system.ts";
import { closing } from "./io/whole_files.ts";
import * as jam from "./jam/records.ts";
import type { BaseLocation, LastreadUser } from "./message_base.ts";
import * as squish from "./squish/records.ts";

export interface QuickCount {
  readonly total: number;
  /** How many messages lie beyond the pointer. */
  readonly unread: number;
  readonly pointer: number;
  /** If it was asked for: a checksum that tells the last message up to the pointer from others. */
  readonly stamp?: number;
}

interface Request {
  readonly files: FileSystem;
  readonly path: string;
  readonly user: LastreadUser;
  /** The file with the base's header and those of its messages. */
  readonly headers: DataFile;
  readonly stampedPointer?: number;
}

/** How much of a message's kludges and text, or of its subfields, goes into a stamp. */
const STAMPED_BYTES = 256;

/** In a larger index, reading takes the time and not the driver. */
const bytes = new Uint8Array(48 * 1024);
const view = viewOf(bytes);

/** Reads a stretch of a file to the offset `to` of `bytes`, and returns its length. */
function loadPart(file: DataFile, start: number, length: number, to = 0): number {
  const read = file.read(start, length, to > 0 ? bytes.subarray(to) : bytes);
  if (read.buffer !== bytes.buffer) bytes.set(read, to);
  return read.length;
}

/** Reads a stretch of a file to the same place in `bytes`. Returns its length; -1 for no file. */
function load(files: FileSystem, path: string, start: number, length: number): number {
  const file = files.openToRead(path);
  return file ? closing(file, () => loadPart(file, start, length, start)) : -1;
}

/** Skips the first byte, which another program may have locked. */
function loadHeader(file: DataFile, size: number): boolean {
  return loadPart(file, 1, size - 1, 1) === size - 1;
}

/** Adds a stretch of `bytes` to a checksum. */
function addToSum(sum: number, start: number, end: number): number {
  for (let at = start; at + 4 <= end; at += 4) {
    sum = Math.imul(sum ^ sum >>> 15 ^ view.getInt32(at, true), 0x01000193);
  }
  return sum;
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

/** Sums the last of so many messages, without the attributes and links that tossers change. */
function squishStamp(data: DataFile, count: number): number {
  if (count === 0) return 0;
  const { FRAME, INDEX_RECORD, XMSG } = squish;
  const place = INDEX_RECORD.fields.frame.read(view, (count - 1) * INDEX_RECORD.size);
  const text = FRAME.size + XMSG.size;
  const loaded = loadPart(data, place, text + STAMPED_BYTES);
  const end = Math.min(loaded, FRAME.size + FRAME.fields.length.read(view, 0));
  const { from, replyTo } = XMSG.fields;
  return addToSum(addToSum(1, FRAME.size + from.offset, FRAME.size + replyTo.offset), text, end);
}

function countSquish(request: Request): QuickCount | undefined {
  const { files, path, user, headers, stampedPointer } = request;
  const { size, fields } = squish.BASE_HEADER;
  if (!loadHeader(headers, size)) return undefined;
  const total = fields.count.read(view, 0);
  const nextId = fields.nextId.read(view, 0);
  const length = total * squish.INDEX_RECORD.size;
  const isSound = fields.frameHeaderSize.read(view, 0) === squish.FRAME.size &&
    fields.endFrame.read(view, 0) >= size && fields.highMessage.read(view, 0) === total;
  if (!isSound || length > bytes.length) return undefined;
  const pointer = squishPointer(files, path, user);
  if (pointer > 0 && pointer >= nextId) return undefined;
  if (load(files, `${path}.sqi`, 0, length) !== length) return undefined;
  const unread = squishUnread(total, pointer);
  if (unread < 0) return undefined;
  if (pointer !== stampedPointer) return { total, unread, pointer };
  return { total, unread, pointer, stamp: squishStamp(headers, total - unread) };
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

/** Like `squishStamp`, for the last message in so many records. */
function jamStamp(headers: DataFile, records: number): number {
  const { INDEX_RECORD, MESSAGE_HEADER: { size, fields } } = jam;
  let place = jam.NONE;
  while (place === jam.NONE && records > 0) {
    place = INDEX_RECORD.fields.header.read(view, --records * INDEX_RECORD.size);
  }
  if (place === jam.NONE) return 0;
  const loaded = loadPart(headers, place, size + STAMPED_BYTES);
  const end = Math.min(loaded, size + fields.subfieldsLength.read(view, 0));
  const { written, processed, textOffset, textLength } = fields;
  const sum = [written, processed, textOffset, textLength]
    .reduce((sum, { offset }) => addToSum(sum, offset, offset + 4), 1);
  return addToSum(sum, size, end);
}

function countJam(request: Request): QuickCount | undefined {
  const { files, path, user, headers, stampedPointer } = request;
  const { size, fields } = jam.BASE_HEADER;
  if (!loadHeader(headers, size)) return undefined;
  const total = fields.activeCount.read(view, 0);
  const first = fields.firstNumber.read(view, 0) || 1;
  const isSound = fields.signature.read(view, 0) >>> 8 === jam.SIGNATURE >>> 8;
  if (!isSound || total * jam.INDEX_RECORD.size >= bytes.length) return undefined;
  const pointer = jamPointer(files, path, user);
  const length = load(files, `${path}.jdx`, 0, bytes.length);
  const records = Math.floor(length / jam.INDEX_RECORD.size);
  if (pointer === undefined || length < 0 || length === bytes.length) return undefined;
  if (first + records > jam.NONE || pointer >= first + records) return undefined;
  const readRecords = Math.min(records, Math.max(0, pointer - first + 1));
  const unread = jamMessages(readRecords, records);
  // A count that differs is the sign of hidden deletions, or of an index that was cut short.
  if (jamMessages(0, readRecords) + unread !== total) return undefined;
  if (pointer !== stampedPointer) return { total, unread, pointer };
  return { total, unread, pointer, stamp: jamStamp(headers, readRecords) };
}

export function hasQuickCount({ format }: BaseLocation): boolean {
  return format === "squish" || format === "jam";
}

/**
 * What the driver would count, or undefined if only the driver can tell, as when the pointer lies
 * past the end. If the pointer is `stampedPointer`, one more read gives the count a stamp.
 */
export function quickCount(
  files: FileSystem,
  base: BaseLocation,
  user: LastreadUser,
  stampedPointer?: number,
): QuickCount | undefined {
  if (!hasQuickCount(base) || (user.offset + 1) * 4 > bytes.length) return undefined;
  try {
    const { format, path } = base;
    const headers = files.openToRead(format === "jam" ? `${path}.jhr` : `${path}.sqd`);
    const count = format === "jam" ? countJam : countSquish;
    return headers && closing(headers, () => count({ files, path, user, headers, stampedPointer }));
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}
