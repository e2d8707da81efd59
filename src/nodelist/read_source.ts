import { decodeGuessing, legacyCharsetOf } from "../../maps/text_file.ts";
import { readBestEdition } from "./editions.ts";
import { readListFile, unreadable } from "./list_file.ts";
import type { NodeListing } from "./node_entry.ts";
import { findRawFiles, readRawFile } from "./raw_file.ts";
import { readRawList } from "./raw_list.ts";
import { findFiles, type NodelistSource, type ReadOptions } from "./source.ts";
import { readUserList } from "./user_list.ts";
import { readV7 } from "./v7.ts";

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
