// Ways to tell that two paths may lead to one file.

import type { FileSystem } from "./io/file_system.ts";
import { unlessFileError } from "./unless_file_error.ts";

/**
 * The same for all spellings that some file system takes for one path. Windows ignores letter case,
 * dots and blanks at the end and the name of the main stream; macOS ignores how accents are composed.
 */
export function foldedPath(path: string): string {
  return path.toLowerCase().normalize().replaceAll("\\", "/").replace(/(?:::\$data|[. ]+)$/, "");
}

/** The same for all symbolic and hard links to a file, even to one that does not exist yet. */
export function identityOf(files: FileSystem, path: string): string {
  const info = unlessFileError(() => files.info(path));
  // Files on two disks can share an id.
  return info ? `${info.fileId}:${info.size}:${info.modified}` : foldedPath(files.realPath(path));
}
