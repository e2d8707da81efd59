import { DamageError } from "../io/errors.ts";
import type { FileSystem } from "../io/file_system.ts";
import { MAX_MESSAGE_BYTES, type StoredMessage } from "../message_base.ts";
import { readWhole } from "../io/whole_files.ts";
import { catchFileError } from "../unless_file_error.ts";
import { decodeMessage, MSG_HEADER } from "./message_codec.ts";

/** Links and lastread pointers are 16 bits wide. */
export const MAX_NUMBER = 0xffff;
const ZERO = 0x30;

/** Returns the N of a name like `N.msg`, in any letter case, or 0 for any other name. */
export function numberInName(name: string): number {
  // A pattern and `parseInt` would take longer than listing the folder does.
  const dot = name.length - 4;
  if (dot < 1 || dot > 9 || name.charCodeAt(0) === ZERO) return 0;
  let number = 0;
  for (let at = 0; at < dot; at++) {
    const digit = name.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return 0;
    number = number * 10 + digit;
  }
  return name.endsWith(".msg") || /\.msg$/i.test(name) ? number : 0;
}

export function listMessageFiles(files: FileSystem, folder: string): string[] {
  return files.list(folder).filter((name) => numberInName(name) > 0);
}

/** Reports every failure as `DamageError`, so that one bad file spoils only its own message. */
export function readMessageFile(
  files: FileSystem,
  path: string,
  number: number,
): StoredMessage | undefined {
  const limit = MAX_MESSAGE_BYTES + MSG_HEADER.size + 1;
  const bytes = catchFileError(() => readWhole(files, path, limit), (error) => {
    throw new DamageError(path, error.reason, { cause: error });
  });
  if (bytes && bytes.length < MSG_HEADER.size) {
    throw new DamageError(path, `The file has ${bytes.length} bytes, less than a message header`);
  }
  return bytes && decodeMessage(bytes, number);
}
