import type { Address } from "../../bases/ftn/address.ts";
import type { BaseLocation } from "../../bases/message_base.ts";
import { matchesWildcards } from "../text/wildcards.ts";
import { sameText } from "../text/wording.ts";
import { networkNameOf } from "./networks.ts";
import type { AreaDefinition, AreaSortKey } from "./settings.ts";

/** Identifies a base regardless of its tag. Drafts and the trash store this key. */
export function baseKey({ path, board }: BaseLocation): string {
  return board ? `${path}#${board}` : path;
}

/** Windows takes either slash, and a drive's letter in either case. */
function spellingOf(path: string): string {
  return path.replace(/^[a-z]:[\\/]/i, (root) => `${root[0].toUpperCase()}:/`);
}

function compare(a: string | number, b: string | number): number {
  return a < b ? -1 : Number(a > b);
}

function redefined(first: AreaDefinition, second: AreaDefinition): AreaDefinition {
  const { tag, description, group, path, board, place } = first;
  const { address, attributes, isReadOnly } = second.profile;
  const profile = { ...first.profile, address, attributes, isReadOnly };
  return { ...second, tag, description, group, path, board, place, profile };
}

const REJECTS_HEADING = "Set aside by the tosser";

/** Netmail and local areas get no heading, since they serve all networks. */
function networkHeadingOf(area: AreaDefinition, own: readonly Address[]): string | undefined {
  if (area.holdsRejects) return REJECTS_HEADING;
  return area.kind === "echo" ? networkNameOf(area.profile.address ?? own[0], own) : undefined;
}

/** Collects the areas and groups of a configuration as it is read. */
export class AreaCollector {
  readonly excluded: string[] = [];
  readonly groups: string[] = [];
  readonly #patterns: { group: string; pattern: string }[] = [];
  readonly #areas = new Map<string, AreaDefinition>();
  last?: AreaDefinition;
  /** Whether the areas were added in their final order. */
  isSorted = false;

  get tags(): string[] {
    return Array.from(this.#areas.values(), ({ tag }) => tag);
  }

  /** Adds the group if it is new, and returns its name as it was first spelled. */
  registerGroup(name: string): string {
    const known = this.groups.find((group) => sameText(group, name));
    if (!known) this.groups.push(name);
    return known ?? name;
  }

  addToGroup(name: string, patterns: readonly string[]): void {
    const group = this.registerGroup(name);
    this.#patterns.push(...patterns.map((pattern) => ({ group, pattern })));
  }

  /** A second definition of the same base changes its format, flags and address only. */
  add(area: AreaDefinition): void {
    if (this.excluded.some((pattern) => matchesWildcards(pattern, area.tag))) return;
    const key = this.#keyOf(area);
    const first = this.#areas.get(key);
    if (first) this.last = redefined(first, area);
    else this.last = area.group ? { ...area, group: this.registerGroup(area.group) } : area;
    this.#areas.set(key, this.last);
  }

  /** Paths are compared ignoring case, unless one file defines both spellings with two tags. */
  #keyOf(area: AreaDefinition): string {
    const exact = spellingOf(baseKey(area));
    const alike = this.#areas.get(exact.toLowerCase());
    const isDifferentBase = alike && spellingOf(baseKey(alike)) !== exact &&
      alike.place.file === area.place.file &&
      !sameText(alike.tag, area.tag);
    return isDifferentBase ? `\0${exact}` : exact.toLowerCase();
  }

  /** The areas with their final groups, sorted by the first key, then the second, and so on. */
  finish(sortKeys: readonly AreaSortKey[], own: readonly Address[]): AreaDefinition[] {
    const hasNetworkHeadings = sortKeys.includes("section") && !this.isSorted;
    const byPath = Map.groupBy(this.#areas.values(), ({ path }) => path.toLowerCase());
    const areas = Array.from(this.#areas.values(), (given) => {
      // Of two areas whose paths differ only in case, neither may take the other's base for its own.
      const isCaseExact = byPath.get(given.path.toLowerCase())?.some(({ path }) =>
        path !== given.path
      );
      const area = isCaseExact ? { ...given, isCaseExact } : given;
      const match = this.#patterns.findLast(({ pattern }) => matchesWildcards(pattern, area.tag));
      const grouped = match ? { ...area, group: match.group } : area;
      return hasNetworkHeadings ? { ...grouped, section: networkHeadingOf(area, own) } : grouped;
    });
    if (this.isSorted || sortKeys.length === 0) return areas;
    // The networks come in the order of the user's addresses.
    const sections = [
      ...new Set([
        undefined,
        ...own.map((address) => networkNameOf(address, own)),
        ...areas.filter((area) => !area.holdsRejects).map(({ section }) => section),
        REJECTS_HEADING,
      ]),
    ];
    const keys: Record<AreaSortKey, (area: AreaDefinition) => string | number> = {
      kind: ({ kind }) => ["netmail", "local", "echo"].indexOf(kind),
      tag: ({ tag }) => tag.toLowerCase(),
      description: ({ description }) => description.toLowerCase(),
      group: ({ group }) => this.groups.indexOf(group ?? ""),
      section: ({ section }) => sections.indexOf(section),
      // The area list applies this one, once the mail is counted.
      unread: () => 0,
    };
    for (const key of [...new Set(sortKeys)].reverse()) {
      areas.sort((a, b) => compare(keys[key](a), keys[key](b)));
    }
    return areas;
  }
}
