import type { DataFile, FileSystem } from "./file_system.ts";

interface Held {
  /** Handles that were closed during the lock stay open here, and are reused for the same file. */
  readonly forReading: DataFile[];
  readonly forWriting: DataFile[];
}

function withClose(file: DataFile, close: () => void): DataFile {
  return {
    path: file.path,
    size: () => file.size(),
    read: (position, length, buffer) => file.read(position, length, buffer),
    write: (position, bytes) => file.write(position, bytes),
    truncate: (size) => file.truncate(size),
    flush: () => file.flush(),
    close,
  };
}

/**
 * A classic POSIX lock belongs to the process, so it does not keep our own writers apart, and it
 * ends when any descriptor of the file is closed. The returned file system therefore refuses a
 * second lock on a file, and keeps that file's descriptors open until the lock is released.
 */
export function guardProcessLocks(files: FileSystem): FileSystem {
  const held = new Map<string, Held>();
  const guard = (file: DataFile, use: keyof Held): DataFile =>
    withClose(file, () => held.get(file.path)?.[use].push(file) ?? file.close());
  return {
    ...files,
    openToRead(path) {
      const file = held.get(path)?.forReading.pop() ?? files.openToRead(path);
      return file && guard(file, "forReading");
    },
    openToWrite: (path, mode) =>
      guard(held.get(path)?.forWriting.pop() ?? files.openToWrite(path, mode), "forWriting"),
    tryLock(path, position) {
      const release = held.has(path) ? undefined : files.tryLock(path, position);
      if (!release) return undefined;
      const idle: Held = { forReading: [], forWriting: [] };
      held.set(path, idle);
      return () => {
        held.delete(path);
        release();
        for (const file of [...idle.forReading, ...idle.forWriting]) file.close();
      };
    },
  };
}
