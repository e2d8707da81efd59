// Ways to tell that two paths may lead to one file.

import type { FileSystem } from "./io/file_system.ts";
import { unlessFileError } from "./unless_file_error.ts";

/**
 * Returns one key for all spellings that some file system takes for the same path. Windows ignores
 * letter case, trailing dots and blanks, and `::$DATA`; macOS ignores how accents are composed.
 */
export function foldedPath(path: string): string {
  return path.toLowerCase().normalize().replaceAll("\\", "/").replace(/(?:::\$data|[. ]+)$/, "");
}

/** Returns one key for a file and all links to it, even if the file does not exist yet. */
export function identityOf(files: FileSystem, path: string): string {
  const info = unlessFileError(() => files.info(path));
  // Files on two disks can share an id.
  return info ? `${info.fileId}:${info.size}:${info.modified}` : foldedPath(files.realPath(path));
}
