// AREAFILE: areas from a tosser's own files, through the readers that msged.cfg uses too.

import { spellAsOnDisk } from "../../../bases/adaptive_case.ts";
import { folderOf, joinPath } from "../../../bases/io/paths.ts";
import { builtInCharset } from "../../../maps/charsets.ts";
import { contextOf, importLinks } from "../area_file.ts";
import { LineError } from "../keywords/values.ts";
import { readAreasBbs } from "../tossers/areas_bbs.ts";
import { defaultCrashMailPath, readCrashMail } from "../tossers/crashmail.ts";
import { readFastEcho } from "../tossers/fastecho.ts";
import { defaultFidoconfigPath, readFidoconfig } from "../tossers/fidoconfig.ts";
import { readGEcho } from "../tossers/gecho.ts";
import { readSquishConfig } from "../tossers/squish_cfg.ts";
import type { TosserArea, TosserContext, TosserReader } from "../tossers/tosser.ts";
import { readLines } from "../tossers/tosser_files.ts";
import type { Host } from "../../host.ts";
import { sortEntries } from "./area_order.ts";
import type { AreaTableEntry } from "./area_table.ts";
import { splitWords } from "./lexer.ts";
import type { GoldedLine, GoldedSetup } from "./setup.ts";

interface AreaFileKind {
  readonly names: RegExp;
  readonly read: TosserReader;
  /** The file to read in a folder; empty if the reader takes the folder. */
  readonly fileName: string;
  /** Where to look if the line names nothing. */
  usualPath?(host: Host): string | undefined;
}

const TOSSERS: readonly AreaFileKind[] = [
  {
    names: /^(?:fidoconfig|hpt)$/i,
    read: readFidoconfig,
    fileName: "config",
    usualPath: defaultFidoconfigPath,
  },
  {
    names: /^(?:squish|partoss)$/i,
    read: readSquishConfig,
    fileName: "squish.cfg",
    usualPath: (host) => host.env("SQUISH"),
  },
  { names: /^areas\.?bbs$/i, read: readAreasBbs, fileName: "areas.bbs" },
  {
    names: /^fastecho$/i,
    read: readFastEcho,
    fileName: "fastecho.cfg",
    usualPath: (host) => host.env("FASTECHO"),
  },
  { names: /^gecho$/i, read: readGEcho, fileName: "", usualPath: (host) => host.env("GE") },
  {
    names: /^crashmail$/i,
    read: readCrashMail,
    fileName: "crashmail.prefs",
    usualPath: defaultCrashMailPath,
  },
];

const TYPES = { netmail: "NET", echo: "ECHO", local: "LOCAL" } as const;

function tosserContext(setup: GoldedSetup): TosserContext {
  const { state } = setup;
  const charset = builtInCharset(setup.valueOf("XLATAREASET") ?? "");
  const usual = contextOf(state);
  return {
    ...usual,
    hudsonFolder: setup.folderOf("HUDSONPATH"),
    locate: (written, ...more) => usual.locate(setup.mapped(written), ...more),
    readText: (path) => state.readText(path, charset),
    decode: charset?.decode ?? usual.decode,
  };
}

/** GoldED+ knows a tosser's group by its first letter, or by its number. */
function groupIdOf({ group = "", groupLetter = group }: TosserArea): string | undefined {
  if (/^\d/.test(groupLetter)) return `#${parseInt(groupLetter)}`;
  return /^[a-z]/i.test(groupLetter) ? groupLetter[0].toUpperCase() : undefined;
}

function entryOf(area: TosserArea, setup: GoldedSetup): AreaTableEntry {
  const { tag, description = "", format, path, board, address, origin, place } = area;
  const type = TYPES[area.kind];
  if (board) setup.tosserHudsonFolder ??= path;
  setup.state.trackLegacyText(description, place);
  return {
    tag,
    description,
    type,
    groupId: groupIdOf(area),
    groupName: area.group,
    base: { format, path, board },
    address,
    attributes: setup.attributesOf(type),
    origin,
    place,
  };
}

function pathOf(tosser: AreaFileKind, written: string | undefined, setup: GoldedSetup): string {
  const { host, locator: { files } } = setup.state;
  const folder = setup.folderOf("AREAPATH") ?? setup.home;
  const path = setup.path(written ?? (tosser.usualPath?.(host) || folder), "dosFile", folder);
  const isFolder = tosser.fileName !== "" && files.info(path)?.isFolder;
  return isFolder ? spellAsOnDisk(files, joinPath(path, tosser.fileName)) : path;
}

/** A list of tags and descriptions: plain, in the columns of `-DZ`, or SqaFix's configuration. */
function importDescriptions(path: string, options: readonly string[], setup: GoldedSetup): void {
  const has = (option: string): boolean => options.some((word) => word.toUpperCase() === option);
  const pattern = has("-SQAFIX")
    ? /^\s*echoarea\s+(\S+)[^"]*"([^"]*)/i
    : has("-DZ")
    ? /^[a-z]*,([^,]*),([^,]*)/i
    : /^\s*([^\s,]+)[\s,]+([^;]*)/;
  for (const { text } of readLines(path, tosserContext(setup))) {
    const [, tag = "", description] = pattern.exec(text) ?? [];
    const entry = setup.areas.find(tag);
    if (entry) entry.description = description.trim();
  }
}

export function importAreaFile({ setup, value }: GoldedLine): void {
  const [type = "", ...words] = splitWords(value);
  const options = words.filter((word) => word.startsWith("-"));
  const written = words.find((word) => !word.startsWith("-"));
  if (/^echolist$/i.test(type)) {
    return importDescriptions(setup.path(written ?? ""), options, setup);
  }
  const tosser = TOSSERS.find(({ names }) => names.test(type));
  if (!tosser) {
    throw new LineError(
      `The areas of "${type}" are left out: expected Fidoconfig, Squish, AreasBBS, FastEcho, ` +
        "GEcho or Crashmail. If it can export AREADEF lines or an areas.bbs, name that file",
    );
  }
  const path = setup.state.existing(pathOf(tosser, written, setup));
  const context = tosserContext(setup);
  // An areas.bbs names no Hudson folder, and HUDSONPATH may still follow.
  const hudsonFolder = context.hudsonFolder ??
    (tosser.read === readAreasBbs ? setup.home : undefined);
  const found = tosser.read(path, { ...context, hudsonFolder });
  importLinks(found, setup.state);
  setup.state.fallbackOrigin ??= found.fallbackOrigin;
  setup.tosserFolder ??= folderOf(path);
  for (const name of found.names) setup.addUser(name, { file: path, line: 0 });
  for (const address of found.addresses) setup.state.addAddress(address);
  const entries = found.areas.map((area) =>
    entryOf({ ...area, origin: area.origin ?? found.origin }, setup)
  );
  const order = options.find((option) => /^-s/i.test(option))?.slice(2) ?? "";
  for (const entry of sortEntries(entries, order, setup)) setup.areas.add(entry);
}
