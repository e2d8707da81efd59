import type { Attribute } from "../../bases/ftn/attributes.ts";
import type { BaseLocation } from "../../bases/message_base.ts";
import { matchesWildcards } from "../text/wildcards.ts";
import { sameText } from "../text/wording.ts";
import type { AreaDefinition } from "./settings.ts";

const ATTRIBUTE_LETTERS = { p: "Pvt", c: "Cra", h: "Hld", k: "K/s", d: "Dir" } as const;

/** The attributes that the letters of an area or an alias stand for. */
export function attributesOfLetters(letters: string): Attribute[] {
  return Object.entries(ATTRIBUTE_LETTERS)
    .filter(([letter]) => letters.toLowerCase().includes(letter)).map(([, name]) => name);
}

/** Names a base whatever its tag; also in drafts and the trash. */
export function baseKey({ path, board }: BaseLocation): string {
  return board ? `${path}#${board}` : path;
}

function compare(a: string | number, b: string | number): number {
  return a < b ? -1 : Number(a > b);
}

/** Collects the areas and groups of a configuration as it is read. */
export class AreaList {
  readonly excluded: string[] = [];
  readonly groups: string[] = [];
  readonly #patterns: { group: string; pattern: string }[] = [];
  readonly #areas = new Map<string, AreaDefinition>();
  last?: AreaDefinition;

  /** Returns the group's name as it was first spelled. */
  mentionGroup(name: string): string {
    const known = this.groups.find((group) => sameText(group, name));
    if (!known) this.groups.push(name);
    return known ?? name;
  }

  addToGroup(name: string, patterns: readonly string[]): void {
    const group = this.mentionGroup(name);
    this.#patterns.push(...patterns.map((pattern) => ({ group, pattern })));
  }

  /** A second definition of the same base changes its format, flags and address only. */
  add(area: AreaDefinition): void {
    if (this.excluded.some((pattern) => matchesWildcards(pattern, area.tag))) return;
    const key = this.#keyOf(area);
    const first = this.#areas.get(key);
    const { format, kind, flags, address, group } = area;
    this.last = first
      ? { ...first, format, kind, flags, address }
      : { ...area, group: group && this.mentionGroup(group) };
    this.#areas.set(key, this.last);
  }

  /** Case does not count, unless one file has both spellings, under two tags. */
  #keyOf(area: AreaDefinition): string {
    const exact = baseKey(area);
    const alike = this.#areas.get(exact.toLowerCase());
    const isAnother = alike && baseKey(alike) !== exact && alike.place.file === area.place.file &&
      !sameText(alike.tag, area.tag);
    return isAnother ? `\0${exact}` : exact.toLowerCase();
  }

  /** The areas with their final groups, sorted by the letters of SortAreas. */
  finish(criteria: string): AreaDefinition[] {
    const areas = Array.from(this.#areas.values(), (area) => {
      const match = this.#patterns.findLast(({ pattern }) => matchesWildcards(pattern, area.tag));
      return match ? { ...area, group: match.group } : area;
    });
    const keys: Record<string, (area: AreaDefinition) => string | number> = {
      N: ({ kind }) => ["netmail", "local", "echo"].indexOf(kind),
      T: ({ tag }) => tag.toLowerCase(),
      D: ({ description }) => description.toLowerCase(),
      G: ({ group }) => this.groups.indexOf(group ?? ""),
    };
    for (const letter of [...new Set(criteria)].reverse()) {
      areas.sort((a, b) => compare(keys[letter](a), keys[letter](b)));
    }
    return areas;
  }
}
