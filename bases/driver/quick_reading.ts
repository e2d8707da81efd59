// A quick count reads a small, undamaged base in three reads, which costs less than setting up a
// driver. All counts read into one buffer, so each read replaces the bytes of the one before.

import { viewOf } from "../io/bytes.ts";
import type { DataFile, FileSystem } from "../io/file_system.ts";
import { closing } from "../io/whole_files.ts";
import type { LastreadUser } from "../message_base.ts";

export interface QuickCount {
  readonly total: number;
  /** How many messages lie beyond the pointer. */
  readonly unread: number;
  readonly pointer: number;
  /** A checksum of the last message up to the pointer, if the caller asked for it. */
  readonly stamp?: number;
}

export interface CountRequest {
  readonly files: FileSystem;
  readonly path: string;
  readonly user: LastreadUser;
  /** The main file of the base, which the caller opens and closes. */
  readonly headers: DataFile;
  /** The count gets a stamp if the user's pointer has this value. */
  readonly stampedPointer?: number;
}

/** How much of a message's kludges and text, or of its subfields, goes into a stamp. */
export const STAMPED_BYTES = 256;
/** A larger index is left to the driver, because reading it outweighs the driver's set-up. */
export const BUFFER_SIZE = 48 * 1024;

const bytes = new Uint8Array(BUFFER_SIZE);
/** Shows the bytes that were loaded last. */
export const view: DataView = viewOf(bytes);

/** Reads a stretch of a file to the offset `to` of the buffer, and returns its length. */
export function loadPart(file: DataFile, start: number, length: number, to = 0): number {
  const read = file.read(start, length, to > 0 ? bytes.subarray(to) : bytes);
  if (read.buffer !== bytes.buffer) bytes.set(read, to);
  return read.length;
}

/** Like `loadPart`, but it opens the file, and returns -1 if that is missing. */
export function load(files: FileSystem, path: string, start: number, length: number): number {
  const file = files.openToRead(path);
  return file ? closing(file, () => loadPart(file, start, length)) : -1;
}

/** Loads a file's header without its first byte, which another program may have locked. */
export function loadHeader(file: DataFile, size: number): boolean {
  return loadPart(file, 1, size - 1, 1) === size - 1;
}

/** Adds a stretch of the buffer to a checksum. */
export function addToSum(sum: number, start: number, end: number): number {
  for (let at = start; at + 4 <= end; at += 4) {
    sum = Math.imul(sum ^ sum >>> 15 ^ view.getInt32(at, true), 0x01000193);
  }
  return sum;
}

/** Reads the user's pointer from Squish's lastread file, which MsgEd TE also used for JAM. */
export function loadSqlPointer({ files, path, user }: CountRequest): number {
  return load(files, `${path}.sql`, user.offset * 4, 4) === 4 ? view.getUint32(0, true) : 0;
}
