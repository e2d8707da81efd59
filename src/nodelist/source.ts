import { spellAsOnDisk } from "../../bases/adaptive_case.ts";
import { FileError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { joinPath } from "../../bases/io/paths.ts";
import { catchFileError, unlessFileError } from "../../bases/unless_file_error.ts";
import type { Charset } from "../../maps/charset.ts";
import { decodeGuessing, legacyCharsetOf } from "../../maps/text_file.ts";
import { readListFile, unreadable } from "./list_file.ts";
import type { NodeListing } from "./node_entry.ts";
import { readBestEdition } from "./editions.ts";
import { findRawFiles, matchingFiles, readRawFile } from "./raw_file.ts";
import { readRawList } from "./raw_list.ts";
import { readUserList } from "./user_list.ts";
import { readV7 } from "./v7.ts";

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

function findFiles(source: NodelistSource, files: FileSystem): string[] {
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

/** A source that cannot be used at all has no entries, and a `problem`. */
export function readSource(source: NodelistSource, options: ReadOptions): Promise<NodeListing> {
  return readFiles(source, options).catch(unreadable);
}

async function readFiles(source: NodelistSource, options: ReadOptions): Promise<NodeListing> {
  const { files, legacy, isLegacyGuessed } = options;
  const read = (path: string): Promise<NodeListing> => readTextFile(source, path, options);
  if (source.kind === "raw") return await readBestEdition(findRawFiles(files, source.path), read);
  const paths = findFiles(source, files);
  if (source.kind !== "v7") return await read(paths[0]);
  return readV7(paths, files, (names) => legacyCharsetOf(names, legacy, isLegacyGuessed).charset);
}

async function readTextFile(
  source: NodelistSource,
  path: string,
  { files, legacy, isLegacyGuessed, defaultZone }: ReadOptions,
): Promise<NodeListing> {
  const bytes = source.kind === "raw" ? await readRawFile(files, path) : readListFile(files, path);
  const readList = source.kind === "raw" ? readRawList : readUserList;
  const { text, warning } = decodeGuessing(bytes, legacy, isLegacyGuessed);
  const zone = source.kind === "v7" ? undefined : source.zone;
  const listing = readList(path, text, zone ?? defaultZone);
  return warning ? { problem: `${path}: ${warning}`, ...listing } : listing;
}
