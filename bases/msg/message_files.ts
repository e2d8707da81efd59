import { DamageError, FileError } from "../io/errors.ts";
import type { FileSystem } from "../io/file_system.ts";
import { MAX_MESSAGE_BYTES, type StoredMessage } from "../message_base.ts";
import { readWhole } from "../io/whole_files.ts";
import { decodeMessage, MSG_HEADER } from "./message_codec.ts";

/** Links and lastread pointers are 16 bits wide. */
export const MAX_NUMBER = 0xffff;

/** The names of the form `N.msg`, in either case. */
export function listMessageFiles(files: FileSystem, folder: string): string[] {
  return files.list(folder).filter((name) => /^[1-9]\d{0,8}\.msg$/i.test(name));
}

/** Whatever is wrong with one file, permissions included, makes just that message unreadable. */
export function readMessageFile(
  files: FileSystem,
  path: string,
  number: number,
): StoredMessage | undefined {
  let bytes;
  try {
    bytes = readWhole(files, path, MAX_MESSAGE_BYTES + MSG_HEADER.size + 1);
  } catch (error) {
    throw error instanceof FileError
      ? new DamageError(path, error.reason, { cause: error })
      : error;
  }
  if (bytes && bytes.length < MSG_HEADER.size) {
    throw new DamageError(path, `The file has ${bytes.length} bytes, less than a message header`);
  }
  return bytes && decodeMessage(bytes, number);
}
