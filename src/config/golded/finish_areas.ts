// Turns the areas and groups of a set-up into definitions and profile layers.

import { sameAddress } from "../../../bases/ftn/address.ts";
import { type Attribute, attributesIn } from "../../../bases/ftn/attributes.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import type { ProfileLayer } from "../profile.ts";
import type { AreaDefinition } from "../settings.ts";
import { listOrderOf, sortEntries } from "./area_order.ts";
import type { AreaTableEntry } from "./area_table.ts";
import { hasReadOnlyMark } from "./lexer.ts";
import { textsOf } from "./line_files.ts";
import { footerOf } from "./mail_keywords.ts";
import type { GoldedSetup, Group } from "./setup.ts";

const KINDS = {
  NET: "netmail",
  EMAIL: "netmail",
  ECHO: "echo",
  NEWS: "echo",
  LOCAL: "local",
} as const;

function isNamedIn({ masks }: Group, groupId: string | undefined): boolean {
  return groupId !== undefined && masks.some((mask) => matchesWildcards(mask, groupId));
}

/** Whether both set the same thing. This is quicker to tell than whether the area is a member. */
function overlaps({ profile, values }: Group, { origin, type }: AreaTableEntry): boolean {
  return values.has("ATTRIBUTES") || Boolean(
    profile.address || (origin && profile.origins) ||
      (profile.footer && (type === "EMAIL" || type === "NEWS")),
  );
}

class AreaFinisher {
  readonly #usesGroupIds: boolean;
  /** The groups that set something which an area's own line sets too. */
  readonly #overriding: Group[];
  readonly #attributes = new Map<string, Attribute[]>();
  readonly #hudsonFolder: string;

  constructor(private readonly setup: GoldedSetup) {
    this.#usesGroupIds = setup.isOn("AREAFILEGROUPS", true);
    this.#overriding = setup.groups.filter(({ profile, values }) =>
      profile.address || profile.origins || profile.footer || values.has("ATTRIBUTES")
    );
    this.#hudsonFolder = setup.hudsonFolder;
  }

  definitionOf(entry: AreaTableEntry, section: string | undefined): AreaDefinition | undefined {
    const { base, tag, type, place } = entry;
    return base && {
      format: base.format,
      path: base.board ? this.#hudsonFolder : base.path,
      board: base.board,
      kind: KINDS[type],
      tag,
      description: entry.description.trim() || tag,
      group: entry.groupName ?? entry.groupId,
      section,
      isEightBit: true,
      isNewsgroup: type === "NEWS",
      hasEmail: type === "EMAIL" || (type === "NET" && this.#hasEmailGate(entry)),
      flagsAsWritten: "",
      profile: this.#layerOf(entry),
      place,
    };
  }

  /** A group's layer is listed once for its masks, and once for each tosser's group it names. */
  addGroupProfiles(): void {
    const { groups, areas, state: { settings } } = this.setup;
    const ids = new Map<string | undefined, string | undefined>();
    if (this.#usesGroupIds && groups.length > 0) {
      for (const { groupId, groupName } of areas.entries) ids.set(groupName ?? groupId, groupId);
    }
    for (const group of groups) {
      const { masks, profile } = group;
      settings.groupProfiles.push({ tagPatterns: masks, profile });
      for (const [name, id] of ids) {
        if (isNamedIn(group, id)) settings.groupProfiles.push({ group: name, profile });
      }
    }
  }

  /** The first group that matches, if it overrides the area's own line. */
  #overridingGroupOf(entry: AreaTableEntry): Group | undefined {
    const mayOverride = (group: Group): boolean =>
      overlaps(group, entry) && this.#isMember(entry, group);
    if (this.#overriding.length === 0 || !this.#overriding.some(mayOverride)) return undefined;
    return this.#groupOf(entry);
  }

  #groupOf(entry: AreaTableEntry): Group | undefined {
    return this.setup.groups.find((group) => this.#isMember(entry, group));
  }

  #hasEmailGate(entry: AreaTableEntry): boolean {
    return Boolean(this.setup.state.settings.uucpGate ?? this.#groupOf(entry)?.profile.uucpGate);
  }

  #isMember({ tag, groupId }: AreaTableEntry, group: Group): boolean {
    return group.masks.some((mask) => matchesWildcards(mask, tag)) ||
      (this.#usesGroupIds && isNamedIn(group, groupId));
  }

  #layerOf(entry: AreaTableEntry): ProfileLayer {
    const { setup } = this;
    const { address, origin, type, place } = entry;
    const group = this.#overridingGroupOf(entry);
    const ofGroup = group?.values.get("ATTRIBUTES")?.value;
    const written = ofGroup === undefined
      ? entry.attributes
      : `${setup.attributesOf(type)} ${ofGroup}`;
    const attributes = this.#attributes.getOrInsertComputed(written, attributesIn);
    if (address) setup.state.addAddress(address);

    const layer: GoldedSetup["global"]["profile"] = {};
    if (attributes.length > 0) layer.attributes = attributes;
    if (address && !group?.profile.address) layer.address = address;
    // GoldED+ takes a group's other AKA for one that was chosen by hand, and keeps it.
    const own = address ?? setup.state.settings.addresses[0];
    if (group?.profile.address && !sameAddress(group.profile.address, own)) {
      layer.matchesAka = false;
    }
    if (origin && !group?.profile.origins) {
      setup.state.warnOnError(place, () => layer.origins = textsOf(origin, setup));
    }
    if (hasReadOnlyMark(entry.attributes + written)) layer.isReadOnly = true;
    if ((type === "EMAIL" || type === "NEWS") && !group?.profile.footer) {
      layer.footer = footerOf(setup.valueOf(`CTRLINFO${type}`) ?? "");
    }
    return layer;
  }
}

/** The areas in the order of the list, each under the divider before it. */
export function finishAreas(setup: GoldedSetup): AreaDefinition[] {
  const finisher = new AreaFinisher(setup);
  finisher.addGroupProfiles();
  const order = listOrderOf(setup);
  const definitions = [];
  let section;
  for (const entry of sortEntries(setup.areas.entries, order, setup)) {
    const definition = finisher.definitionOf(entry, section);
    if (definition) definitions.push(definition);
    else section = entry.description.trim();
  }
  return definitions;
}
