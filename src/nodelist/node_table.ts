import { type Address, formatAddress } from "../../bases/ftn/address.ts";
import { nameKey, type NodeEntry } from "./node_entry.ts";

/** The entries of one list. Each index is built when it is first asked for. */
export class NodeTable {
  #byAddress?: Map<string, NodeEntry[]>;
  #byName?: Map<string, NodeEntry[]>;
  #sortedNames?: string[];

  constructor(readonly entries: readonly NodeEntry[]) {}

  get #names(): Map<string, NodeEntry[]> {
    return this.#byName ??= Map.groupBy(this.entries, ({ sysop }) => nameKey(sysop));
  }

  at(address: Address): NodeEntry | undefined {
    this.#byAddress ??= Map.groupBy(this.entries, (entry) => formatAddress(entry.address));
    return this.#byAddress.get(formatAddress(address))?.[0];
  }

  named(key: string): NodeEntry[] {
    return this.#names.get(key) ?? [];
  }

  /** The entries of the first `limit` names whose key starts with one of `prefixes`. */
  startingWith(prefixes: readonly string[], limit: number): NodeEntry[] {
    this.#sortedNames ??= [...this.#names.keys()].sort();
    return this.#sortedNames.values()
      .filter((key) => prefixes.some((prefix) => key.startsWith(prefix)))
      .take(limit)
      .flatMap((key) => this.named(key))
      .toArray();
  }
}
