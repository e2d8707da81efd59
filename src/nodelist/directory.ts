import { type Address, formatAddress } from "../../bases/ftn/address.ts";
import { sameText } from "../text/wording.ts";
import { nameKey, type NodeEntry, type NodeListing, tidy } from "./node_entry.ts";
import { NodeTable } from "./node_table.ts";
import { filesOf, type NodelistSource, type ReadOptions, versionOf } from "./source.ts";

export type { NodeEntry } from "./node_entry.ts";
export { describeSource, filesOf, type NodelistSource } from "./source.ts";

/** More than anyone picks from; one more letter narrows them down. */
export const PARTIAL_MATCH_LIMIT = 200;

export interface DirectoryOptions extends ReadOptions {
  /** The source to search ahead of the others, asked for at each search. */
  preferred?(): NodelistSource | undefined;
  warn(message: string): void;
  /** A list that is used as soon as it exists, and is not missed until then. */
  readonly awaited?: NodelistSource;
}

interface LoadedList {
  readonly table: NodeTable;
  readonly problem?: string;
}

function detailCount({ system, location }: NodeEntry): number {
  return (system ? 1 : 0) + (location ? 1 : 0);
}

function isInDomain(source: NodelistSource, domain: string | undefined): boolean {
  if (!domain || source.kind === "userlist" || !source.domain) return false;
  // `fidonet.org` is a common way to write `fidonet`.
  return sameText(source.domain.split(".")[0], domain.split(".")[0]);
}

/** Finds sysops and systems in all configured lists. A list is read on need, and when it changes. */
export class Directory {
  readonly #tables = new Map<NodelistSource, { version: string; loaded: Promise<LoadedList> }>();

  constructor(
    private readonly sources: readonly NodelistSource[],
    private readonly options: DirectoryOptions,
  ) {}

  /**
   * Every entry of `First Last` or `Last, First`, in any case. If there is none, the entries whose
   * surname-first form starts with the text.
   */
  async byName(name: string): Promise<NodeEntry[]> {
    const key = nameKey(name);
    if (!key) return [];
    const exact = await this.#merged((table) => table.named(key));
    if (exact.length > 0) return exact;
    // `Anna Smith` is also the start of `Smith, Annabel`.
    const typed = tidy(name).normalize().toLowerCase();
    const prefixes = key.includes(",") ? [typed, key] : [typed];
    const partial = await this.#merged((table) =>
      table.startingWith(prefixes, PARTIAL_MATCH_LIMIT)
    );
    return partial.slice(0, PARTIAL_MATCH_LIMIT);
  }

  /** The entry with just this address: a point is not answered with its boss. */
  async byAddress(address: Address): Promise<NodeEntry | undefined> {
    const sources = this.#ordered(
      (source) => isInDomain(source, address.domain),
      (source) => source === this.options.preferred?.(),
      // A user list names no systems, and may name users who are not the sysop.
      (source) => source.kind !== "userlist",
    );
    let found: NodeEntry | undefined;
    for (const source of sources) {
      const entry = (await this.#table(source)).at(address);
      if (entry?.system && (!found || nameKey(found.sysop) === nameKey(entry.sysop))) return entry;
      found ??= entry;
    }
    return found;
  }

  /** Every entry of every list, in the order of addresses. */
  async all(): Promise<NodeEntry[]> {
    const entries = await this.#merged((table) => table.entries);
    return entries.sort(({ address: a }, { address: b }) =>
      a.zone - b.zone || a.net - b.net || a.node - b.node || a.point - b.point
    );
  }

  /** Reads a list only to tell what is wrong with it. */
  async problemOf(source: NodelistSource): Promise<string | undefined> {
    return (await this.#read(source)).problem;
  }

  /** The sources that pass the first test come first; later tests break ties. */
  #ordered(...tests: ((source: NodelistSource) => boolean)[]): NodelistSource[] {
    const { awaited, files } = this.options;
    const arrived = awaited && filesOf(awaited, files).length > 0 ? [awaited] : [];
    return [...this.sources, ...arrived].sort((a, b) =>
      tests.reduce((order, test) => order || Number(test(b)) - Number(test(a)), 0)
    );
  }

  async #merged(search: (table: NodeTable) => readonly NodeEntry[]): Promise<NodeEntry[]> {
    const found = new Map<string, { entry: NodeEntry; richness: number }>();
    for (const source of this.#ordered((source) => source === this.options.preferred?.())) {
      for (const entry of search(await this.#table(source))) {
        const identity = `${formatAddress(entry.address)} ${nameKey(entry.sysop)}`;
        // Version 7 has lost case and punctuation, so a raw list with as many details is richer.
        const richness = 2 * detailCount(entry) + (source.kind === "raw" ? 1 : 0);
        const rival = found.get(identity);
        if (!rival || richness > rival.richness) found.set(identity, { entry, richness });
      }
    }
    return Array.from(found.values(), ({ entry }) => entry);
  }

  async #table(source: NodelistSource): Promise<NodeTable> {
    const version = versionOf(source, this.options.files);
    const known = this.#tables.get(source);
    const loaded = known?.version === version ? known.loaded : this.#load(source, known?.loaded);
    this.#tables.set(source, { version, loaded });
    return (await loaded).table;
  }

  /** The readers are imported here, so that the program starts without them. */
  async #read(source: NodelistSource): Promise<NodeListing> {
    return (await import("./read_source.ts")).readSource(source, this.options);
  }

  async #load(source: NodelistSource, previous?: Promise<LoadedList>): Promise<LoadedList> {
    const old = await previous;
    const { entries, problem } = await this.#read(source);
    if (problem && problem !== old?.problem) this.options.warn(problem);
    // A compiler may be halfway through its files, and the old entries are better than none.
    return { table: old && entries.length === 0 ? old.table : new NodeTable(entries), problem };
  }
}
