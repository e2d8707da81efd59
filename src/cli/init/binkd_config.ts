// The little that init needs from binkd's configuration: whose it is, and whom it can call.

import { type Address, parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { toByteString } from "../../../bases/io/bytes.ts";
import { folderOf, resolvePath } from "../../../bases/io/paths.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { decodeTextFile } from "../../../maps/text_file.ts";
import type { Host } from "../../host.ts";
import { configFolders, filesNamed } from "./usual_places.ts";

const FILE_NAMES = ["binkd.cfg", "binkd.conf", "binkd.config"];
const MAX_FILES = 50;

export interface BinkdConfig {
  readonly path: string;
  readonly addresses: readonly Address[];
  /** The systems whose `node` line has a host. */
  readonly callable: readonly Address[];
  /** The files that cannot be read, as when they belong to binkd's own user. */
  readonly unreadable: readonly string[];
}

/** A word that starts with `#` starts a comment, and quotes may stand anywhere in a word. */
function wordsOf(line: string): string[] {
  const words: string[] = line.match(/(?:\\.|"[^"]*"?|[^\s"])+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith("#"));
  return words.slice(0, comment < 0 ? undefined : comment)
    .map((word) => word.replace(/\\(.)|"/g, "$1"));
}

/** What remains of a `node` line without its options: the address, the hosts, the password. */
function operandsOf(words: readonly string[]): string[] {
  return words.filter((word, at) =>
    !/^-./.test(word) && !/^-(?:pipe|bw)$/i.test(words[at - 1] ?? "")
  );
}

export function readBinkdConfig({ files }: Host, path: string): BinkdConfig {
  const addresses: Address[] = [];
  const nodes: string[][] = [];
  const unreadable: string[] = [];
  const paths = new Set([path]);
  for (const file of paths.values().take(MAX_FILES)) {
    const bytes = unlessFileError(() => readWhole(files, file));
    if (!bytes) unreadable.push(file);
    const text = bytes ? decodeTextFile(bytes, { decode: toByteString }).text : "";
    for (const [first = "", ...words] of text.split("\n").map(wordsOf)) {
      const keyword = first.toLowerCase();
      if (keyword === "include" && words[0]) paths.add(resolvePath(folderOf(path), words[0]));
      if (keyword === "node") nodes.push(operandsOf(words));
      if (keyword !== "address") continue;
      for (const word of words) addresses.push(...[parseAddress(word, addresses[0]) ?? []].flat());
    }
  }
  const callable = nodes.flatMap(([address = "", hosts = "-"]) =>
    hosts === "-" ? [] : parseAddress(address, addresses[0]) ?? []
  );
  return { path, addresses, callable, unreadable };
}

/** It must have one of the user's addresses, since a package installs an example with others. */
export function findBinkdConfig(
  host: Host,
  own: readonly Address[],
  tosserFolder: string,
): BinkdConfig | undefined {
  return filesNamed(host, [tosserFolder, ...configFolders(host, "binkd")], FILE_NAMES).values()
    .map((path) => readBinkdConfig(host, path))
    .find(({ addresses }) => addresses.some((one) => own.some((mine) => sameAddress(one, mine))));
}
