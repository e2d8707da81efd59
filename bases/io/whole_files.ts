import { FileError } from "./errors.ts";
import type { DataFile, FileSystem } from "./file_system.ts";
import { folderOf, joinPath } from "./paths.ts";

const DEFAULT_SIZE_LIMIT = 64 * 1024 * 1024;

/** Runs `action` on a file and closes it. */
export function closing<T>(file: DataFile, action: (file: DataFile) => T): T {
  try {
    return action(file);
  } finally {
    file.close();
  }
}

/** Runs `action`. If that fails, as on a full disk, the files are cut back to their old sizes. */
export function truncateOnFailure<T>(growing: readonly DataFile[], action: () => T): T {
  const sizes = growing.map((file) => file.size());
  try {
    return action();
  } catch (error) {
    growing.forEach((file, at) => file.truncate(sizes[at]));
    throw error;
  }
}

/** Reads a file, or returns undefined if it is missing. It throws for more than `limit` bytes. */
export function readWhole(
  files: FileSystem,
  path: string,
  limit = DEFAULT_SIZE_LIMIT,
): Uint8Array | undefined {
  const file = files.openToRead(path);
  return file && closing(file, () => {
    const size = file.size();
    if (size <= limit) return file.read(0, size);
    if (files.info(path)?.isFolder) throw new FileError(path, "Is a folder, not a file");
    throw new FileError(path, `Has ${size} bytes, more than the limit of ${limit}`);
  });
}

export function isStagedFile(path: string): boolean {
  return /[\\/]msged-[\da-f-]{13}\.tmp$/.test(path);
}

/** Writes `bytes` to a temporary file in `folder`, for `publish` to give it its real name. */
export function withStagedFile<T>(
  files: FileSystem,
  { folder, bytes, mode }: { folder: string; bytes: Uint8Array; mode?: number },
  publish: (staged: string) => T,
): T {
  const staged = joinPath(folder, `msged-${crypto.randomUUID().slice(0, 13)}.tmp`);
  try {
    closing(files.openToWrite(staged, mode), (file) => {
      file.write(0, bytes);
      file.flush();
    });
    return publish(staged);
  } catch (error) {
    if (files.info(staged)) files.remove(staged);
    throw error instanceof FileError && error.path === staged
      ? new FileError(folder, error.reason, { cause: error })
      : error;
  }
}

/** Replaces or creates a file atomically: after a crash it is either the old or the new one. */
export function writeWhole(
  files: FileSystem,
  path: string,
  bytes: Uint8Array,
  mode?: number,
): void {
  const folder = folderOf(path);
  withStagedFile(files, { folder, bytes, mode }, (staged) => files.replace(staged, path));
}
