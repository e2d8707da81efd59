// Ways to tell that two paths may lead to one file.

import { FileError } from "./io/errors.ts";
import type { FileSystem } from "./io/file_system.ts";

/** Returns undefined in place of a `FileError`. */
export function unlessUnreadable<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/**
 * The same for all spellings that some file system takes for one path. Windows ignores letter case,
 * dots and blanks at the end and the name of the main stream; macOS ignores how accents are composed.
 */
export function foldedPath(path: string): string {
  return path.toLowerCase().normalize().replaceAll("\\", "/").replace(/(?:::\$data|[. ]+)$/, "");
}

/** The same for all symbolic and hard links to a file, even to one that does not exist yet. */
export function identityOf(files: FileSystem, path: string): string {
  const info = unlessUnreadable(() => files.info(path));
  // Files on two disks can share an id.
  return info ? `${info.fileId}:${info.size}:${info.modified}` : foldedPath(files.realPath(path));
}
