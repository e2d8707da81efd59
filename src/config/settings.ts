import type { Address } from "../../bases/ftn/address.ts";
import type { Attribute } from "../../bases/ftn/attributes.ts";
import type { BaseLocation } from "../../bases/message_base.ts";
import type { NodelistSource } from "../nodelist/directory.ts";
import type { ColorItem } from "./colors.ts";
import type { Place } from "./lexer.ts";
import { defaultSwitches, type Switches } from "./switches.ts";

export interface User {
  readonly name: string;
  /** Absent: the defaults of the Lastread and UserOffset keywords. */
  readonly lastreadFile?: string;
  readonly offset?: number;
}

export interface Alias {
  readonly alias: string;
  readonly name: string;
  /** Absent: `name` is an e-mail address. */
  readonly address?: Address;
  readonly attributes?: readonly Attribute[];
  readonly subject?: string;
}

export interface AreaDefinition extends BaseLocation {
  readonly tag: string;
  readonly description: string;
  /** Absent: the first Address. */
  readonly address?: Address;
  readonly group?: string;
  /** The letters of a manual definition, in lower case. */
  readonly flags: string;
  readonly origin?: string;
  readonly place: Place;
}

/** A ReadKey or EditKey line. The screens know which keys and functions there are. */
export interface KeyBinding {
  readonly key: string;
  readonly command: string;
  readonly place: Place;
}

export type ReplyCommand = "quote" | "repoth" | "followup" | "repext";

/** What the keywords say. `keywords.ts` describes each. */
export interface Settings {
  users: User[];
  addresses: Address[];
  aliases: Alias[];
  areas: AreaDefinition[];
  /** In the order of first mention. */
  groups: string[];
  groupSettings: Map<string, { user: number; template: number }>;
  sortAreas: string;
  scansAtStart: boolean;
  lastreadFile: string;
  userOffset: number;
  tossLog?: string;

  assumeCharset?: string;
  outputCharset?: string;
  configCharset?: string;
  charsetAliases: Map<string, string>;
  softCrReplacement: number;
  nationalCharacters?: string | true;

  origins: string[];
  templates: string[];
  robots: string[];
  quote: string;
  quoteRight: number;
  right?: number;
  tabSize: number;
  editor?: string;
  /** The AlterFunc letters of each reply command. */
  replyLetters: Record<ReplyCommand, string>;
  freqArea: string;
  freqFlags: string[];

  gate: "zones" | "domains" | "both" | "ask" | "none";
  domainGates: Address[];
  privateNet: number;
  uucpGate?: Address;
  uucpName: string;
  uucpReplyTo?: string;
  nodelists: (NodelistSource & { readonly place: Place })[];

  switches: Switches;
  /** PC attribute bytes. */
  colors: Partial<Record<ColorItem, number>>;
  cursorStart?: number;
  cursorEnd?: number;
  maxColumns?: number;
  maxRows?: number;
  readerKeys: KeyBinding[];
  editorKeys: KeyBinding[];
  macros: Map<number, { keys: string; place: Place }>;
  helpFile?: string;
  outFile: string;
  printer?: string;
  twits: string[];
}

export function defaultSettings(): Settings {
  return {
    users: [],
    addresses: [],
    aliases: [],
    areas: [],
    groups: [],
    groupSettings: new Map(),
    sortAreas: "",
    scansAtStart: false,
    lastreadFile: "lastread",
    userOffset: 0,
    charsetAliases: new Map(),
    softCrReplacement: 0,
    origins: [],
    templates: [],
    robots: [],
    quote: "_&>_",
    quoteRight: 75,
    tabSize: 4,
    replyLetters: { quote: "Q", repoth: "QA", followup: "QF", repext: "QAF" },
    freqArea: "",
    freqFlags: ["DIR", "K/S"],
    gate: "ask",
    domainGates: [],
    privateNet: 0,
    uucpName: "UUCP",
    nodelists: [],
    switches: defaultSwitches(),
    colors: {},
    readerKeys: [],
    editorKeys: [],
    macros: new Map(),
    outFile: "msged.txt",
    twits: [],
  };
}
