// Works out what applies in an area. A config dialect only fills the layers.

import { FORMATS } from "../../bases/formats.ts";
import type { Address } from "../../bases/ftn/address.ts";
import type { Attribute } from "../../bases/ftn/attributes.ts";
import type { BaseFormat } from "../../bases/message_base.ts";
import { matchesWildcards } from "../text/wildcards.ts";
import { sameText } from "../text/wording.ts";
import type { Place } from "./lexer.ts";

/** The user whose lastread pointers another name shares. */
export interface LastreadOwner {
  readonly name: string;
  /** The charset in which JAM knows the name; by default that of the user's files. */
  readonly charset?: string;
}

export interface User {
  readonly name: string;
  /** Overrides the `lastreadFile` of the settings for this user. */
  readonly lastreadFile?: string;
  /** Overrides the `userNumbers` of the settings for this user, except in *.MSG. */
  readonly offset?: number;
  readonly lastreadOwner?: LastreadOwner;
}

/** A tagline, or a file with one on each line. */
export type TaglineSource = { readonly text: string } | { readonly file: string };

/** A Hunspell dictionary, and the line that asks for it. */
export interface DictionaryName {
  /** A name to look up, or an absolute path without `.dic`. */
  readonly name: string;
  readonly place: Place;
}

/** What a reply command does. */
export interface ReplyStyle {
  readonly kind: "new" | "reply" | "quote";
  /** Whether the reply goes to the original's recipient. */
  readonly isFollowup?: boolean;
  readonly asksForArea?: boolean;
}

/** Which lines end a message. */
export interface FooterLines {
  readonly hasTearLine: boolean;
  readonly hasOriginLine: boolean;
}

/** Wildcard patterns. A message is a twit's if all that are given match. */
export interface TwitRule {
  readonly from?: string;
  readonly address?: string;
  readonly to?: string;
  readonly subject?: string;
}

export interface AddressTemplate {
  readonly pattern: string;
  readonly path: string;
}

/** A reply on one key, with its own template and sender. */
export interface StockAnswer extends ReplyStyle {
  readonly key: string;
  readonly template: string;
  /** If absent, the user's usual name. */
  readonly name?: string;
}

export const CARBON_LISTS = ["Names", "Visible", "Hidden", "Keep", "Remove"] as const;
export const CROSSPOST_LISTS = ["Verbose", "Yes", "Raw", "None"] as const;

/** Every setting that can differ from area to area. A new field needs no code in this file. */
export interface AreaProfile {
  readonly user: User;
  /** The AKA to write from. */
  readonly address: Address;
  /** Overrides the `akaMatching` of the settings. */
  readonly matchesAka?: boolean;
  /** The path of the template. If absent or empty, the built-in one is used. */
  readonly template?: string;
  /** GoldED's language files, for dates and the lists of copies. A missing one is passed over. */
  readonly languageFiles?: readonly string[];
  /** The first whose pattern matches the correspondent's address replaces `template`. */
  readonly templatesByAddress?: readonly AddressTemplate[];
  /** The path of the template for exports. If absent, `template` is used. */
  readonly exportTemplate?: string;
  /** The path of the text of receipts. If absent, the built-in one is used. */
  readonly receiptTemplate?: string;
  /** The path of the template for redirects. If absent, `template` is used if it can be. */
  readonly redirectTemplate?: string;
  /** What follows the subject of a part, with `@part` and `@parts` for the numbers. */
  readonly partText?: string;
  /** What stands for a file in a quote, with `@file` for its name. */
  readonly attachmentText?: string;
  /** What stands for lost text in a quote or a forward. */
  readonly damageText?: string;
  readonly answers?: readonly StockAnswer[];
  /** Origin texts, of which each message gets one at random. */
  readonly origins?: readonly string[];
  /** The text after `---`, with its macros. If absent, the program's name is used. */
  readonly tearLine?: string;
  /** Each message gets a tagline from one of these at random. */
  readonly taglines?: readonly TaglineSource[];
  /** If absent, the `footers` of the settings decide by the kind of area. */
  readonly footer?: FooterLines;
  /** The tag of the area to offer for a reply in another area. */
  readonly replyArea?: string;
  /** Whether a reply that asks for no area goes to that of an AREA line, or to `replyArea`. */
  readonly repliesDirectly?: boolean;
  /** The name that new mail outside netmail starts with. If absent, it is All. */
  readonly recipient?: string;
  /** Overrides the `quote` of the settings. */
  readonly quote?: string;
  readonly twits?: readonly TwitRule[];
  /** What Right and Left do at a twit's mail. `skip` stops at that to the user, and `ignore` never. */
  readonly twitMode?: "fold" | "skip" | "ignore";
  /** Whether mail may be neither written nor changed. The lastread pointer is still kept. */
  readonly isReadOnly?: boolean;
  /** The most bytes that new mail may have before msged offers to split it. */
  readonly maxMessageSize?: number;
  /** The attributes that new messages start with, besides Loc. */
  readonly attributes?: readonly Attribute[];
  /** The name of the charset for reading mail that names none. */
  readonly assumeCharset?: string;
  /** The name of the charset for writing. */
  readonly outputCharset?: string;
  /** Overrides the `softCrReplacement` of the settings, for writing only. */
  readonly softCrReplacement?: number;
  /** These override the e-mail gateway of the settings. */
  readonly uucpGate?: Address;
  readonly uucpName?: string;
  /** Whether CC: and XC: lines follow GoldED's rules where those differ from MsgEd's. */
  readonly hasGoldedCopies?: boolean;
  /** Whether XC: lines are plain text. */
  readonly ignoresCrossposts?: boolean;
  /** The forms of the lists that copies have. Without a form or a text, a list is MsgEd's. */
  readonly carbonList?: (typeof CARBON_LISTS)[number];
  readonly crosspostList?: (typeof CROSSPOST_LISTS)[number];
  /** The lines of those lists, with `%s` for names or tags. They win over a language file. */
  readonly carbonText?: string;
  readonly crosspostText?: string;
  readonly crosspostHomeText?: string;
  /** The lines around an imported file, with `@file` for its name. An empty one is left out. */
  readonly importBegin?: string;
  readonly importEnd?: string;
  /** What drafts are checked with. If absent, the locale and the text choose. */
  readonly dictionaries?: readonly DictionaryName[];
}

/** Part of a profile. A field that is absent or undefined is taken from the layer below. */
export type ProfileLayer = Partial<AreaProfile>;

/** A layer for the areas of a named group, and for those whose tag matches a pattern. */
export interface GroupProfile {
  readonly group?: string;
  readonly tagPatterns?: readonly string[];
  readonly profile: ProfileLayer;
}

/** The settings that profiles are made from. */
interface ProfileSettings {
  readonly users: readonly User[];
  readonly addresses: readonly Address[];
  readonly templates: readonly string[];
  readonly globalProfile: ProfileLayer;
  readonly groupProfiles: readonly GroupProfile[];
  readonly scopedProfiles: readonly GroupProfile[];
}

interface ProfiledArea {
  readonly tag: string;
  readonly group?: string;
  readonly profile: ProfileLayer;
}

/** Returns `base` with the fields that the layers set. Later layers win. */
export function withLayers(base: AreaProfile, ...layers: ProfileLayer[]): AreaProfile {
  let merged: Record<string, unknown> | undefined;
  for (const layer of layers as Record<string, unknown>[]) {
    for (const name in layer) {
      if (layer[name] !== undefined) (merged ??= { ...base })[name] = layer[name];
    }
  }
  return merged as AreaProfile | undefined ?? base;
}

function isMember(area: ProfiledArea, { group, tagPatterns = [] }: GroupProfile): boolean {
  return (group !== undefined && sameText(group, area.group ?? "")) ||
    tagPatterns.some((pattern) => matchesWildcards(pattern, area.tag));
}

function scopedLayers({ scopedProfiles }: ProfileSettings, area: ProfiledArea): ProfileLayer[] {
  return scopedProfiles.filter((scope) => isMember(area, scope))
    .sort((a, b) => Number(a.group === undefined) - Number(b.group === undefined))
    .map(({ profile }) => profile);
}

/**
 * Starts from the first user, address and template, and applies the global layer, the first group
 * layer that matches, the area's own, and those of InGroup and then of InArea.
 */
export function resolveProfile(settings: ProfileSettings, area: ProfiledArea): AreaProfile {
  const { users, addresses, templates } = settings;
  const group = settings.groupProfiles.find((group) => isMember(area, group));
  const layers = [settings.globalProfile, group?.profile ?? {}, area.profile];
  if (settings.scopedProfiles.length > 0) layers.push(...scopedLayers(settings, area));
  return withLayers({ user: users[0], address: addresses[0], template: templates[0] }, ...layers);
}

/** The number of the user's lastread record in each format. JAM goes by name, and ignores it. */
export type UserNumbers = Partial<Record<BaseFormat, number>>;

/** Where a user's lastread pointer is stored in a base of the given format. */
export function lastreadSlotOf(
  settings: { readonly lastreadFile: string; readonly userNumbers: Readonly<UserNumbers> },
  user: User,
  format: BaseFormat,
): { file: string; offset: number } {
  return {
    file: user.lastreadFile ?? settings.lastreadFile,
    offset: (FORMATS[format].hasNamedLastreadFiles ? undefined : user.offset) ??
      settings.userNumbers[format] ?? 0,
  };
}
