import type { Address } from "../../bases/ftn/address.ts";
import type { Attribute } from "../../bases/ftn/attributes.ts";
import type { AreaKind, BaseLocation } from "../../bases/message_base.ts";
import type { NodelistSource } from "../nodelist/directory.ts";
import type { ColorItem } from "./colors.ts";
import type { Place } from "./lexer.ts";
import type {
  FooterLines,
  GroupProfile,
  ProfileLayer,
  ReplyStyle,
  TaglineSource,
  User,
  UserNumbers,
} from "./profile.ts";
import { defaultSwitches, type Switches } from "./switches.ts";

export interface Alias {
  readonly alias: string;
  readonly name: string;
  /** If absent, `name` is an e-mail address. */
  readonly address?: Address;
  readonly attributes?: readonly Attribute[];
  /** Whether the attributes add to the area's, instead of replacing them. */
  readonly addsAttributes?: boolean;
  readonly subject?: string;
}

/** A system that the tosser exchanges mail with. */
export interface Link {
  readonly address: Address;
  readonly name: string;
  /** The AKA by which it knows us. */
  readonly ownAddress?: Address;
  /** The name and the password of its AreaFix. */
  readonly robot?: string;
  readonly password?: string;
  /** The file that lists the echoes that it offers. */
  readonly listFile?: string;
  /** The tags of the echoes that the tosser exchanges with it. */
  readonly echoes: readonly string[];
}

export interface AreaDefinition extends BaseLocation {
  readonly tag: string;
  readonly description: string;
  readonly group?: string;
  /** The heading that the area list shows the area under. */
  readonly section?: string;
  /** Whether the tosser puts bad or duplicate mail here. */
  readonly holdsRejects?: boolean;
  /** Whether mail may have more than ASCII. */
  readonly isEightBit: boolean;
  /** Whether the area is a newsgroup behind the UUCP gateway. */
  readonly isNewsgroup: boolean;
  /** Whether e-mail addresses go through the UUCP gateway. */
  readonly hasEmail: boolean;
  /** Only for `check` to show. The other fields say what the flags mean. */
  readonly flagsAsWritten: string;
  /** The area's own layer. `resolveProfile` gives all that applies in the area. */
  readonly profile: ProfileLayer;
  readonly place: Place;
}

/** The settings that hold the bindings of a screen. */
export type KeyList =
  | "areaListKeys"
  | "messageListKeys"
  | "readerKeys"
  | "headerKeys"
  | "editorKeys";

/** A key to press, or a command to run if its screen is showing. */
export type MacroStep =
  | { readonly key: string }
  | { readonly list: KeyList; readonly command: string };

/** A line such as ReadKey. The screens know which keys and functions there are. */
export interface KeyBinding {
  readonly key: string;
  /** For a macro, the text that describes it in the help. */
  readonly command: string;
  readonly macro?: readonly MacroStep[];
  readonly place: Place;
}

export type ReplyCommand = "quote" | "repoth" | "followup" | "repext";

/** A program that gets the message on standard input, or in the file that `@file` stands for. */
export interface Utility {
  readonly command: string;
  /** Whether its output stays on the screen until a key is pressed. */
  readonly pauses: boolean;
}

export type AreaSortKey = "kind" | "tag" | "description" | "group" | "section" | "unread";

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

type DeepReadonly<T> = T extends ReadonlyMap<infer Key, infer Value>
  ? ReadonlyMap<Key, DeepReadonly<Value>>
  : { readonly [Key in keyof T]: DeepReadonly<T[Key]> };

/** The parsed configuration, whatever its dialect. Nothing in it can be changed. */
export type Settings = DeepReadonly<MutableSettings>;

/** The settings while they are being read; for src/config only. `keywords/` describes each. */
export class MutableSettings {
  users: User[] = [];
  addresses: Address[] = [];
  /** The first whose pattern matches a correspondent's address names the AKA to write from. */
  akaRules: { pattern: string; address: Address }[] = [];
  /** Whether mail leaves from the AKA that suits the correspondent, instead of the area's. */
  akaMatching: Record<AreaKind, boolean> = { netmail: true, echo: false, local: false };
  /** When a reply comes from the AKA that its recipient knows, although another would be matched. */
  keepsKnownAka: "always" | "ifAsClose" | "ifNoneFits" = "ifAsClose";
  aliases: Alias[] = [];
  links: Link[] = [];
  /** For robots, packets, files and sessions. */
  linkPasswords: string[] = [];
  areas: AreaDefinition[] = [];
  /** In the order of first mention. */
  groups: string[] = [];
  globalProfile: Mutable<ProfileLayer> = {};
  /** An area takes the first one that matches it. */
  groupProfiles: GroupProfile[] = [];
  /** Of InGroup and InArea. An area takes all that match it. */
  scopedProfiles: GroupProfile[] = [];
  sortAreas: AreaSortKey[] = [];
  scansAtStart = false;
  lastreadFile = "lastread";
  userNumbers: UserNumbers = { squish: 0, hudson: 0, msg: 0 };
  tossLog?: string;
  /** Where the files of a file attach arrive. */
  inbounds: string[] = [];
  /** The mailer's outbound for the main zone, where exported mail waits. */
  outbounds: string[] = [];
  /** Folders whose files, and those of their subfolders, the mailer sends to one link each. */
  fileboxes: string[] = [];
  /** The commands that send and fetch mail, in order. */
  exchangeSteps: string[] = [];
  /** Created when mail is written to an area of that kind. */
  flagFiles: Partial<Record<AreaKind, string>> = {};
  /** Where the tosser looks for a format's lists of mail to export. */
  exportFolders: Partial<Record<BaseLocation["format"], string>> = {};

  configCharset?: string;
  charsetAliases = new Map<string, string>();
  softCrReplacement = 0;
  nationalCharacters?: string | true;

  /** What a message gets only if the user picks it. */
  spareOrigins: string[] = [];
  /** What the echolists say of each tag, which is in lower case. */
  echoDescriptions: Map<string, string> = new Map();
  spareTaglines: TaglineSource[] = [];
  templates: string[] = [];
  /** Where a GoldED template's `@include` and `@random` look first. */
  includeFolder?: string;
  cookieFolder?: string;
  /** GOLDPATH, if the configuration is GoldED's. Advice then names GoldED's keywords. */
  goldedFolder?: string;
  /** What netmail copies get besides the attributes of their original. */
  carbonAttributes: Attribute[] = [];
  /** Where dictionaries are looked for before the usual places. */
  dictionaryFolders: string[] = [];
  /** Files with a correct word on each line. They are only read. */
  wordFiles: string[] = [];
  /** By path. The list to choose from shows the file's name for the others. */
  templateTitles = new Map<string, string>();
  footers: Record<AreaKind, FooterLines> = {
    echo: { hasTearLine: true, hasOriginLine: true },
    netmail: { hasTearLine: false, hasOriginLine: false },
    local: { hasTearLine: false, hasOriginLine: false },
  };
  /** Whether netmail that asks for a receipt gets one. */
  receipts: "ask" | "always" | "never" = "ask";
  /** The mail from which the address book learns correspondents. */
  learnsAddresses: "netmail" | "always" | "never" = "netmail";
  robots: string[] = [];
  quote = "_&>_";
  quoteRight = 75;
  right?: number;
  tabSize = 4;
  editor?: string;
  replies: Record<ReplyCommand, ReplyStyle> = {
    quote: { kind: "quote", isFollowup: false, asksForArea: false },
    repoth: { kind: "quote", isFollowup: false, asksForArea: true },
    followup: { kind: "quote", isFollowup: true, asksForArea: false },
    repext: { kind: "quote", isFollowup: true, asksForArea: true },
  };
  /** The keys that have a stock answer in some area. The command `answer1` is that of the first. */
  answerKeys: string[] = [];
  freqArea = "";
  freqFlags: string[] = ["DIR", "K/S"];

  gate: "zones" | "domains" | "both" | "ask" | "none" = "ask";
  domainGates: Address[] = [];
  privateNet = 0;
  uucpGate?: Address;
  uucpName = "UUCP";
  uucpReplyTo?: string;
  nodelists: (NodelistSource & { readonly place: Place })[] = [];

  switches: Mutable<Switches> = defaultSwitches();
  /** PC attribute bytes. */
  colors: Partial<Record<ColorItem, number>> = {};
  cursorStart?: number;
  cursorEnd?: number;
  maxColumns?: number;
  maxRows?: number;
  /** Bindings that replace msged's own, and give way to the lists below. */
  keySet: Partial<Record<KeyList, KeyBinding[]>> = {};
  /** Whether menus and the way back follow GoldED too, as its keys make fingers expect. */
  hasGoldedKeys = false;
  areaListKeys: KeyBinding[] = [];
  messageListKeys: KeyBinding[] = [];
  readerKeys: KeyBinding[] = [];
  headerKeys: KeyBinding[] = [];
  editorKeys: KeyBinding[] = [];
  macros = new Map<number, { keys: string; place: Place }>();
  helpFile?: string;
  outFile = "msged.txt";
  /** The folder to offer for decoded files; by default that of `outFile`. */
  decodeFolder?: string;
  printer?: string;
  /** By number. The reader's command `utility1` runs the first. */
  utilities = new Map<number, Utility>();
  /** The command that opens a link. `@url` stands for it; by default it is the last argument. */
  urlHandler?: string;
}
