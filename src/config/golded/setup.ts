import type { Address } from "../../../bases/ftn/address.ts";
import { folderOf } from "../../../bases/io/paths.ts";
import { sameText } from "../../text/wording.ts";
import { addressPatternOf } from "../address_patterns.ts";
import type { ConfigState } from "../config_state.ts";
import { expectAddress, LineError } from "../keywords/values.ts";
import { expandVariables, type Place } from "../lexer.ts";
import type { PathTarget } from "../locator.ts";
import type { AddressTemplate } from "../profile.ts";
import type { MutableSettings } from "../settings.ts";
import { AreaTable, type AreaType } from "./area_table.ts";
import { isYes, stripQuotes } from "./lexer.ts";
import { noteIgnored } from "./ignored_keywords.ts";

/** The settings that GROUP can give, before they are fitted to an area. */
export interface GoldedScope {
  readonly profile: MutableSettings["globalProfile"];
  /** The last value of each keyword whose meaning depends on other lines. */
  readonly values: Map<string, GoldedLine>;
}

export interface Group extends GoldedScope {
  /** The id and the members: tags, masks, and group letters or numbers. */
  readonly masks: string[];
  /** How often each keyword has come, to draw one of them at random. */
  readonly counts: Map<string, number>;
}

/** One line, as passed to its keyword. */
export interface GoldedLine {
  readonly keyword: string;
  readonly value: string;
  readonly place: Place;
  readonly setup: GoldedSetup;
  readonly settings: MutableSettings;
  /** The open group, or else the global scope. */
  readonly scope: GoldedScope;
}

export type KeywordTable = Readonly<Record<string, (line: GoldedLine) => unknown>>;

/** Keeps the line, for a later line or the end to look at. */
export function remember(line: GoldedLine): void {
  line.setup.global.values.set(line.keyword, line);
}

/** Like `remember`, for a keyword that a group can have. */
export function rememberInScope(line: GoldedLine): void {
  line.scope.values.set(line.keyword, line);
}

/** Makes a keyword wait for the last line, since what it means depends on others. */
export function deferred(apply: KeywordTable[string]): KeywordTable[string] {
  return (line) => line.setup.atEnd(line, () => apply(line));
}

/** What has been read of a GoldED+ set-up, beyond what went straight into the settings. */
export class GoldedSetup {
  readonly global: GoldedScope;
  readonly groups: Group[] = [];
  readonly areas: AreaTable = new AreaTable();
  readonly pathMappings: { from: string; to: string }[] = [];
  readonly templateMasks: AddressTemplate[] = [];
  /** Steps to run after the last line. */
  readonly #deferred: (() => void)[] = [];
  /** By their text. A thousand areas share a few. */
  readonly #addresses = new Map<string, Address>();
  openGroup?: Group;
  /** The lines for all areas that have come since a group was opened. */
  readonly heldLines: GoldedLine[] = [];
  /** GOLDPATH, where relative names start. */
  home: string;
  /** The folders that the first tosser implies, if no keyword names them. */
  tosserFolder?: string;
  tosserHudsonFolder?: string;
  /** The background of the last COLOR line. */
  paper = 0;
  /** The line of the first USERNAME. */
  ownerPlace?: Place;

  constructor(readonly state: ConfigState, readonly mainFile: string) {
    this.global = { profile: state.settings.globalProfile, values: new Map() };
    this.home = folderOf(mainFile);
  }

  valueOf(keyword: string, scope: GoldedScope = this.global): string | undefined {
    return (scope.values.get(keyword) ?? this.global.values.get(keyword))?.value;
  }

  isOn(keyword: string, byDefault: boolean, scope: GoldedScope = this.global): boolean {
    const value = this.valueOf(keyword, scope);
    return value === undefined ? byDefault : isYes(value);
  }

  get hudsonFolder(): string {
    return this.folderOf("HUDSONPATH") ?? this.tosserHudsonFolder ?? this.home;
  }

  /** The attributes, as written so far, that areas of a kind start with. */
  attributesOf(type: AreaType): string {
    return this.valueOf(`ATTRIBS${type}`) ?? "";
  }

  /** The folder that a remembered keyword names. */
  folderOf(keyword: string): string | undefined {
    const value = this.valueOf(keyword);
    return value ? this.path(value, "folder") : undefined;
  }

  /** Applies the first MAPPATH that fits. */
  mapped(written: string): string {
    if (this.pathMappings.length === 0) return written;
    const comparable = comparablePath(written);
    const mapping = this.pathMappings.find(({ from }) => comparable.startsWith(from));
    return mapping ? mapping.to + written.slice(mapping.from.length) : written;
  }

  /** Resolves a path; a relative one starts at `folder`. */
  path(written: string, target: PathTarget = "file", folder: string = this.home): string {
    const { host, locator } = this.state;
    const path = this.mapped(expandVariables(stripQuotes(written), host.env));
    if (path === "") throw new LineError("The path is empty");
    // The locator starts at the folder of a file.
    return locator.locate(path, `${folder}/golded.cfg`, target);
  }

  /** Reads an address, which the main one completes. */
  address(written: string): Address {
    const [main] = this.state.settings.addresses;
    return this.#addresses.getOrInsertComputed(written, () => expectAddress(written, main));
  }

  addUser(name: string, place: Place): void {
    const { users } = this.state.settings;
    this.ownerPlace ??= place;
    if (!users.some((user) => sameText(user.name, name))) users.push({ name });
  }

  /** Turns an address that may have wildcards into a pattern. */
  addressPattern(mask: string): string {
    return addressPatternOf(mask, this.state.settings.addresses[0]);
  }

  /** Whether a line replaces the group's earlier ones of its keyword, so that each has its chance. */
  isDrawn({ counts }: Group, keyword: string): boolean {
    const count = (counts.get(keyword) ?? 0) + 1;
    counts.set(keyword, count);
    return this.state.host.random() * count >= count - 1;
  }

  /** Notes a keyword that has no effect, for `check`. */
  ignore(keyword: string, value = ""): void {
    noteIgnored(this.state.ignored, keyword, value);
  }

  atEnd({ place }: GoldedLine, action: () => void): void {
    this.#deferred.push(() => this.state.warnOnError(place, action));
  }

  runDeferredSteps(): void {
    for (const step of this.#deferred) step();
  }
}

/** MAPPATH compares without regard to case or the kind of slash. */
export function comparablePath(path: string): string {
  return path.toLowerCase().replaceAll("\\", "/");
}
