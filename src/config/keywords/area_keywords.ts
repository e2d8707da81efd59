// The keywords that define and arrange areas.

import { parseAddress } from "../../../bases/ftn/address.ts";
import { BOARD_COUNT } from "../../../bases/hudson/records.ts";
import type { BaseFormat } from "../../../bases/message_base.ts";
import { importAreaFile } from "../area_file.ts";
import { AREA_FLAGS, fieldsOfFlags, kindOfFlags } from "../area_flags.ts";
import type { DescriptionPart } from "../config_state.ts";
import { unquote } from "../lexer.ts";
import type { AreaSortKey } from "../settings.ts";
import type { Keyword, Statement } from "./statement.ts";
import { expectDecimal, expectDefined, expectLetters, expectOneOf, LineError } from "./values.ts";

const UNKNOWN_FLAG = new RegExp(`[^${Object.keys(AREA_FLAGS).join("")}]`, "u");

/** An unknown letter is ignored, with a warning: it usually means that a word is misplaced. */
function readFlags({ words, warn }: Statement): string {
  const flags = words[0].toLowerCase();
  const unknown = UNKNOWN_FLAG.exec(flags)?.[0];
  if (unknown) {
    warn(`Unknown flag "${unknown}": expected one of ${Object.keys(AREA_FLAGS).join(" ")}`);
  }
  return flags;
}

function locationOf(format: BaseFormat, line: Statement): { path: string; board?: number } {
  if (format !== "hudson") return { path: line.path(line.words[2], format) };
  const { hudsonFolder } = line.state;
  if (!hudsonFolder) throw new LineError("A QuickBBS line must name the Hudson folder first");
  return { path: hudsonFolder, board: expectDecimal(line.words[2], 1, BOARD_COUNT) };
}

function defineArea(format: BaseFormat, line: Statement): void {
  const description = line.words[1];
  const more = line.words.slice(3);
  const flags = readFlags(line);
  // Only echoes have a tag in MsgEd TE, so elsewhere a number is the address. An echo may lack one too.
  const hasTag = flags.includes("e")
    ? more.length > 1 || !parseAddress(more[0] ?? "")
    : !/^[\d.]/.test(more[0] ?? "");
  const tag = hasTag ? more[0] ?? description : description;
  const address = more.at(hasTag ? 1 : 0);
  if (tag === "") throw new LineError("The area has neither a description nor a tag");
  const { path, board } = locationOf(format, line);
  // An object that begins with a spread is slow to add to, which a thousand areas make felt.
  line.state.areas.add({
    path,
    board,
    format,
    kind: kindOfFlags(flags),
    tag,
    description: description || tag,
    group: undefined,
    ...fieldsOfFlags(flags, { address: address === undefined ? undefined : line.address(address) }),
    place: line.place,
  });
}

function areaKeyword(name: string, format: BaseFormat, where: string, summary: string): Keyword {
  const syntax = `FLAGS "DESCRIPTION" ${where} [TAG] [ADDRESS]`;
  return { name, syntax, summary, apply: (line) => defineArea(format, line) };
}

export const FORMAT_KEYWORDS: Readonly<Record<BaseFormat, Keyword>> = {
  msg: areaKeyword("Fido", "msg", "FOLDER", "Defines a *.MSG area"),
  jam: areaKeyword("Jam", "jam", "PATH", "Defines a JAM area; the path has no extension"),
  squish: areaKeyword(
    "Squish",
    "squish",
    "PATH",
    "Defines a Squish area; the path has no extension",
  ),
  hudson: areaKeyword("Quick", "hudson", "BOARD", "Defines a Hudson area"),
};

function setDescriptionParts({ words, state }: Statement): void {
  const parts: DescriptionPart[] = [];
  let casing: DescriptionPart["casing"] = "asis";
  for (const word of words) {
    const known = ["asis", "upper", "lower", "tag", "areatag", "desc", "dsc", "areadesc"] as const;
    const found = expectOneOf(word, known, "AreaDesc word");
    if (found === "asis" || found === "upper" || found === "lower") casing = found;
    else parts.push({ field: found.endsWith("tag") ? "tag" : "description", casing });
  }
  state.descriptionParts = parts;
}

function addToGroup({ state, words: [name, ...patterns] }: Statement): void {
  if (name === "") throw new LineError("The group's name is empty");
  state.areas.addToGroup(name, patterns);
}

function indexRange({ length }: readonly unknown[]): string {
  return length > 1 ? `0 to ${length - 1}` : "0";
}

function setGroupSettings({ settings, state, words, warn, atEnd }: Statement): void {
  const group = words[0];
  const [user, template] = words.slice(1, 3).map((word) => expectDecimal(word, 0, 999));
  atEnd(() => expectDefined(group, state.areas.groups, "group"));
  atEnd(() => {
    const { users, templates } = settings;
    const profile = {
      user: users[user] ?? users[0],
      template: templates[template] ?? templates[0],
    };
    // The first match counts, and in msged.cfg the last line for a group must win.
    settings.groupProfiles.unshift({ group, profile });
    if (user > 0 && !users[user]) {
      warn(`Invalid Name number ${user}: expected ${indexRange(users)}`);
    }
    if (template > 0 && !templates[template]) {
      warn(`Invalid Template number ${template}: expected ${indexRange(templates)}`);
    }
  });
}

const SORT_KEYS: Readonly<Record<string, AreaSortKey>> = {
  N: "kind",
  T: "tag",
  D: "description",
  G: "group",
  W: "section",
  U: "unread",
};

export const AREA_KEYWORDS: readonly Keyword[] = [
  ...Object.values(FORMAT_KEYWORDS),
  {
    name: "QuickBBS",
    aliases: ["QuickBBSPath"],
    syntax: "FOLDER",
    summary: "The Hudson base of later Quick and Areafile lines",
    apply: (line) => line.state.hudsonFolder = line.path(line.value, "hudson"),
  },
  {
    name: "Areafile",
    syntax: "TYPE [PART] [FILE]",
    summary: "Takes areas from `Squish`, `AreasBBS`, `FastEcho`, `GEcho`, `GoldED`, `CrashMail` " +
      "or `Fidoconfig`; the last two have the parts `Areas`, `Settings` and `Both`. `Echolist` " +
      "describes echoes that have no description",
    apply: importAreaFile,
  },
  {
    name: "AreaFileFlags",
    syntax: "FLAGS",
    summary: "Adds flags to the areas of later Areafile lines",
    apply: (line) => line.state.areaFileFlags += readFlags(line),
  },
  {
    name: "AreaDesc",
    syntax: "WORD...",
    summary: "How later Areafile lines name an area: `tag`, `desc`, `asis`, `upper`, `lower`",
    default: "asis tag desc",
    apply: setDescriptionParts,
  },
  {
    name: "AreaExcl",
    syntax: "PATTERN...",
    summary: "Leaves out later areas whose tag matches",
    apply: ({ state, words }) => state.areas.excluded.push(...words),
  },
  {
    name: "ReadOnly",
    syntax: "On|Off",
    summary: "Refuses to write, change or delete mail; meant for InArea and InGroup",
    isPerArea: true,
    apply: ({ profile, words }) =>
      profile.isReadOnly = expectOneOf(words[0], ["On", "Off"], "value") === "On",
  },
  {
    name: "Group",
    syntax: '"NAME" [PATTERN...]',
    summary: "Puts areas whose tag matches in a group; the last matching line wins",
    apply: addToGroup,
  },
  {
    name: "GroupSettings",
    syntax: '"GROUP" NAME TEMPLATE',
    summary: "Which Name and which Template a group uses, counted from 0",
    apply: setGroupSettings,
  },
  {
    name: "SortAreas",
    syntax: "LETTERS",
    summary:
      "Sorts by `N` netmail first, `T` tag, `D` description, `G` group, `W` network, `U` most unread first",
    apply: ({ settings, words }) =>
      settings.sortAreas = Array.from(
        expectLetters(words[0], "NTDGWU"),
        (letter) => SORT_KEYS[letter],
      ),
  },
  {
    name: "Scan",
    syntax: "",
    summary: "Counts the mail of all areas at the start, not only of those on the screen",
    apply: ({ settings }) => settings.scansAtStart = true,
  },
  {
    name: "MountDir",
    syntax: "UNIXPATH DOSPATH",
    summary: "Where a DOS drive or folder of later lines is mounted; ignored on Windows",
    apply: ({ state, words: [unix, dos] }) => state.locator.mount(unix, dos),
  },
  {
    name: "ExportLists",
    syntax: "FORMAT FOLDER",
    summary: "Where the tosser reads `echomail.jam` or `echomail.bbs`, for `JAM` or `Hudson`",
    default: "none for JAM; the base's folder for Hudson",
    apply: (line) =>
      line.settings.exportFolders[expectOneOf(line.words[0], ["jam", "hudson"], "format")] = line
        .path(line.words[1], "folder"),
  },
  {
    name: "FlagFile",
    syntax: "KIND FILE",
    summary: "An empty file that tells a script to run the tosser, for `Netmail` or `Echo`",
    apply: (line) =>
      line.settings.flagFiles[expectOneOf(line.words[0], ["netmail", "echo"], "kind")] = line
        .path(line.words[1]),
  },
  {
    name: "Inbound",
    syntax: "FOLDER",
    summary: "Where the files of a file attach arrive; may be repeated",
    default: "those of a fidoconfig or crashmail.prefs",
    apply: (line) => line.settings.inbounds.push(line.path(unquote(line.value), "folder")),
  },
  {
    name: "TossLog",
    syntax: "FILE",
    summary: "Lists the echoes that you wrote to, for the tosser",
    default: "echotoss.log",
    apply: (line) => line.settings.tossLog = line.path(unquote(line.value).replace(/^\+/, "")),
  },
];
