import type { Address } from "../../../bases/ftn/address.ts";
import type { BaseFormat } from "../../../bases/message_base.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import type { Place } from "../lexer.ts";

/** The kinds of area, in the order that AREATYPEORDER starts with. */
export const AREA_TYPES = ["NET", "EMAIL", "ECHO", "NEWS", "LOCAL"] as const;
export type AreaType = typeof AREA_TYPES[number];

/** An area, or without `base` an AREASEP divider. */
export interface AreaTableEntry {
  tag: string;
  description: string;
  type: AreaType;
  /** A capital or `#number`, by which GROUP and sorting know the group. */
  groupId?: string;
  /** The tosser's longer name for it. */
  groupName?: string;
  /** The folder of a Hudson board is known only after the last line. */
  base?: { readonly format: BaseFormat; readonly path: string; readonly board?: number };
  address?: Address;
  /** As written, with those of the area's kind. */
  attributes: string;
  origin?: string;
  place: Place;
}

function matchesAny(masks: readonly string[], tag: string): boolean {
  return masks.length > 0 && masks.some((mask) => matchesWildcards(mask, tag));
}

/** The areas in the order of their lines. The masks apply to those that come after them. */
export class AreaTable {
  entries: AreaTableEntry[] = [];
  readonly masks: Record<"excluded" | "included" | "email" | "news", string[]> = {
    excluded: [],
    included: [],
    email: [],
    news: [],
  };
  /** By the old tag in lower case. */
  readonly newTags = new Map<string, string>();
  readonly #byTag = new Map<string, AreaTableEntry>();
  readonly #byBase = new Map<string, AreaTableEntry>();

  find(tag: string): AreaTableEntry | undefined {
    return this.#byTag.get(tag.toLowerCase());
  }

  /** A second definition of a tag or a base changes all but the tag and the base. */
  add(entry: AreaTableEntry): void {
    const { base } = entry;
    if (base && !this.#applyMasks(entry)) return;
    const key = base && `${base.format} ${base.board ?? base.path}`;
    const lowerTag = entry.tag.toLowerCase();
    const first = this.#byTag.get(lowerTag) ?? (key ? this.#byBase.get(key) : undefined);
    if (first && base && first.base) {
      const { description, type, groupId, groupName, address, attributes, origin } = entry;
      Object.assign(first, { type, groupId, groupName, address, attributes, origin });
      first.description = description || first.description;
      return;
    }
    this.entries.push(entry);
    if (!key) return;
    this.#byTag.set(lowerTag, entry);
    this.#byBase.set(key, entry);
  }

  /** Returns false if the area is excluded. */
  #applyMasks(entry: AreaTableEntry): boolean {
    const { excluded, included, email, news } = this.masks;
    if (this.newTags.size > 0) entry.tag = this.newTags.get(entry.tag.toLowerCase()) ?? entry.tag;
    const { tag } = entry;
    if (matchesAny(email, tag)) entry.type = "EMAIL";
    if (matchesAny(news, tag)) entry.type = "NEWS";
    return !matchesAny(excluded, tag) || matchesAny(included, tag);
  }
}
