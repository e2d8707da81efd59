import { FileError } from "./errors.ts";
import type { FileSystem } from "./file_system.ts";

function refuse(path: string): never {
  throw new FileError(path, "Not changed, because msged was started with --read-only");
}

/** Wraps a file system so that every change and every lock fails with a `FileError`. */
export function readOnly(files: FileSystem): FileSystem {
  return {
    strictSharing: files.strictSharing,
    openToRead: (path) => files.openToRead(path),
    info: (path) => files.info(path),
    realPath: (path) => files.realPath(path),
    list: (folder) => files.list(folder),
    openToWrite: refuse,
    makeFolder: refuse,
    remove: refuse,
    replace: (_from, to) => refuse(to),
    moveIfFree: (_from, to) => refuse(to),
    tryLock: refuse,
  };
}
