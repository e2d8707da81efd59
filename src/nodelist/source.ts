import { spellAsOnDisk } from "../../bases/adaptive_case.ts";
import { FileError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { joinPath } from "../../bases/io/paths.ts";
import { catchFileError, unlessFileError } from "../../bases/unless_file_error.ts";
import type { Charset } from "../../maps/charset.ts";
import { findRawFiles, matchingFiles } from "./raw_file.ts";

export type NodelistSource =
  | { kind: "v7"; domain: string; folder: string; baseName: string; sysopIndex: string }
  | { kind: "userlist"; path: string; zone?: number }
  /** `path` is a file, or a stem or pattern that stands for the newest of several. */
  | { kind: "raw"; path: string; domain?: string; zone?: number };

export interface ReadOptions {
  readonly files: FileSystem;
  /** The charset of lists that are not in Unicode. */
  readonly legacy: Charset;
  readonly isLegacyGuessed?: boolean;
  /** The zone of entries that name none, as in the segment of one region or net. */
  readonly defaultZone?: number;
}

function findFile(files: FileSystem, wanted: string): string {
  const path = spellAsOnDisk(files, wanted);
  const info = files.info(path);
  if (!info) throw new FileError(path, "No such file");
  if (info.isFolder) throw new FileError(path, "Is a folder, not a file");
  return path;
}

export function findFiles(source: NodelistSource, files: FileSystem): string[] {
  if (source.kind === "raw") return findRawFiles(files, source.path).take(1).toArray();
  if (source.kind === "userlist") return [findFile(files, source.path)];
  return [`${source.baseName}.dat`, `${source.baseName}.ndx`, source.sysopIndex]
    .map((name) => findFile(files, joinPath(source.folder, name)));
}

/** The files that the source would use now; none if one of them is missing. */
export function filesOf(source: NodelistSource, files: FileSystem): string[] {
  return unlessFileError(() => findFiles(source, files)) ?? [];
}

/** Differs between two calls if a file of the source came, went or changed in between. */
export function versionOf(source: NodelistSource, files: FileSystem): string {
  return catchFileError(() => {
    const paths = source.kind === "raw"
      ? matchingFiles(files, source.path).paths
      : findFiles(source, files);
    return paths.map((path) => `${path} ${files.info(path)?.version}`).join("\n");
  }, (error) => error.message);
}

/** One line for a menu or a report. */
export function describeSource(source: NodelistSource): string {
  if (source.kind === "userlist") return `User list ${source.path}`;
  const list = source.kind === "raw"
    ? `Nodelist ${source.path}`
    : `Version 7 nodelist ${joinPath(source.folder, source.baseName)}`;
  return source.domain ? `${list} (${source.domain})` : list;
}
