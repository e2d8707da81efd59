import { spellAsOnDisk } from "../../bases/io/adaptive_case.ts";
import { FileError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { joinPath } from "../../bases/io/paths.ts";
import type { Charset } from "../../maps/charset.ts";
import { decodeTextFile, guessWarning } from "../../maps/text_file.ts";
import { readListFile } from "./list_file.ts";
import type { Listing } from "./node_entry.ts";
import { findRawFile, readRawFile } from "./raw_file.ts";
import { readRawList } from "./raw_list.ts";
import { readUserList } from "./user_list.ts";
import { readV7 } from "./v7.ts";

export type NodelistSource =
  | { kind: "v7"; domain: string; folder: string; baseName: string; sysopIndex: string }
  | { kind: "userlist"; path: string }
  /** `path` is a file, or a stem or pattern that stands for the newest of several. */
  | { kind: "raw"; path: string; domain?: string };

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

function findFiles(source: NodelistSource, files: FileSystem): string[] {
  if (source.kind === "raw") return [findRawFile(files, source.path)];
  if (source.kind === "userlist") return [findFile(files, source.path)];
  return [`${source.baseName}.dat`, `${source.baseName}.ndx`, source.sysopIndex]
    .map((name) => findFile(files, joinPath(source.folder, name)));
}

/** The files that the source would use now; none if one of them is missing. */
export function filesOf(source: NodelistSource, files: FileSystem): string[] {
  try {
    return findFiles(source, files);
  } catch (error) {
    if (error instanceof FileError) return [];
    throw error;
  }
}

/** One line for a menu or a report. */
export function describeSource(source: NodelistSource): string {
  if (source.kind === "userlist") return `User list ${source.path}`;
  const list = source.kind === "raw"
    ? `Nodelist ${source.path}`
    : `Version 7 nodelist ${joinPath(source.folder, source.baseName)}`;
  return source.domain ? `${list} (${source.domain})` : list;
}

/** Throws a `FileError` if nothing of the source can be used. */
export async function readSource(
  source: NodelistSource,
  { files, legacy, isLegacyGuessed, defaultZone }: ReadOptions,
): Promise<Listing> {
  const paths = findFiles(source, files);
  if (source.kind === "v7") return readV7(paths, files, legacy);
  const [path] = paths;
  const bytes = source.kind === "raw" ? await readRawFile(files, path) : readListFile(files, path);
  const readList = source.kind === "raw" ? readRawList : readUserList;
  const { text, isLegacy } = decodeTextFile(bytes, legacy);
  const listing = readList(path, text, defaultZone);
  return isLegacy && isLegacyGuessed
    ? { problem: `${path}: ${guessWarning(legacy)}`, ...listing }
    : listing;
}
