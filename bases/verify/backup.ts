import type { FileSystem } from "../io/file_system.ts";
import { fileNameOf, joinPath } from "../io/paths.ts";
import { closing } from "../io/whole_files.ts";

const PIECE_SIZE = 1024 * 1024;

/** The byte that writers lock. It is read before locking, because Windows refuses that later. */
export interface LockedByte {
  readonly path: string;
  readonly position: number;
  /** The array is empty if the file ends before the byte. */
  readonly bytes: Uint8Array;
}

function copy(files: FileSystem, from: string, to: string, locked?: LockedByte): void {
  const source = files.openToRead(from);
  if (!source) return;
  closing(source, () =>
    closing(files.openToWrite(to), (target) => {
      const [buffer, size] = [new Uint8Array(PIECE_SIZE), source.size()];
      // Windows refuses a read that asks for the locked byte, even beyond the end of the file.
      const copyRange = (start: number, end: number): void => {
        for (let at = start; at < end; at += PIECE_SIZE) {
          target.write(at, source.read(at, Math.min(PIECE_SIZE, end - at), buffer));
        }
      };
      copyRange(0, Math.min(locked?.position ?? size, size));
      if (locked && locked.position < size) {
        target.write(locked.position, locked.bytes);
        copyRange(locked.position + 1, size);
      }
      target.flush();
    }));
}

/** Copies files into the first free folder of `stem1`, `stem2` and so on, and returns it. */
export function backUp(
  files: FileSystem,
  stem: string,
  paths: readonly string[],
  locked?: LockedByte,
): string {
  let number = 1;
  while (files.info(stem + number)) number++;
  const folder = stem + number;
  const copyOf = (path: string): string =>
    joinPath(folder, fileNameOf(files.pathOnDisk?.(path) ?? path));
  // Only the user may enter the folder, so the copy never exposes private mail.
  files.makeFolder(folder, 0o700);
  try {
    for (const path of paths) {
      copy(files, path, copyOf(path), path === locked?.path ? locked : undefined);
    }
  } catch (error) {
    for (const path of [...paths.map(copyOf), folder]) files.remove(path);
    throw error;
  }
  return folder;
}
