// The keywords that define areas and groups.

import type { Address } from "../../../bases/ftn/address.ts";
import { BOARD_COUNT } from "../../../bases/hudson/records.ts";
import type { BaseFormat } from "../../../bases/message_base.ts";
import { expectDecimal, expectOneOf, LineError } from "../keywords/values.ts";
import { importAreaFile } from "./area_files.ts";
import { AREA_TYPES, type AreaTable, type AreaTableEntry, type AreaType } from "./area_table.ts";
import { splitList, splitWords } from "./lexer.ts";
import { type GoldedLine, type GoldedSetup, type KeywordTable, remember } from "./setup.ts";

const TYPES = new Map<string, AreaType>(AREA_TYPES.map((type) => [type, type]));

const FORMATS = new Map<string, BaseFormat>([
  ["SQUISH", "squish"],
  ["JAM", "jam"],
  ["HUDSON", "hudson"],
  ["QBBS", "hudson"],
  ...["OPUS", "FIDO", "SDMSG", "FTS1", "FTSC"].map((name) => [name, "msg"] as const),
]);

/** The format letters of the older AREA line. Any other means *.MSG. */
// deno-fmt-ignore
const FORMAT_LETTERS: Readonly<Record<string, string>> = {
  M: "Squish", J: "JAM", H: "Hudson", Q: "Hudson", R: "Hudson", G: "Goldbase", E: "Ezycom",
  P: "PCBoard", W: "Wildcat", X: "AdeptXBBS", Y: "SMB", "-": "Sep",
};

/** What AREADEF and AREASEP both start with. */
const SHARED_FIELDS = ["TAG", "DESCRIPTION", "GROUP", "KIND"];

function baseOf(formatName: string, location: string, setup: GoldedSetup): AreaTableEntry["base"] {
  const format = FORMATS.get(formatName.toUpperCase());
  if (!format) {
    if (/^sep$/i.test(formatName)) return undefined;
    throw new LineError(
      `The format "${formatName}" is not supported: expected Squish, JAM, Hudson, Opus or FTS1`,
    );
  }
  return format === "hudson"
    ? { format, path: "", board: expectDecimal(location, 1, BOARD_COUNT) }
    : { format, path: setup.path(location, format) };
}

function groupIdOf(word: string): string | undefined {
  if (/^#\d/.test(word)) return `#${parseInt(word.slice(1))}`;
  return /^[A-Z]/.test(word) ? word[0] : undefined;
}

/** Undefined stands for the main address. */
function akaOf(word: string | undefined, setup: GoldedSetup): Address | undefined {
  return !word || word === "." ? undefined : setup.address(word);
}

function wordsOf({ keyword, value }: GoldedLine, ...syntax: string[]): string[] {
  const words = splitWords(value);
  if (words.length >= syntax.length) return words;
  throw new LineError(`Too few values: expected ${keyword} ${syntax.join(" ")}`);
}

function entryOf(
  [tag, description, group, kind]: string[],
  { setup, place }: GoldedLine,
): AreaTableEntry {
  const upper = kind.toUpperCase();
  const type = TYPES.get(upper) ?? expectOneOf(kind, AREA_TYPES, "kind");
  const attributes = setup.attributesOf(type);
  return { tag, description, groupId: groupIdOf(group), type, attributes, place };
}

function defineArea(line: GoldedLine): void {
  const { setup } = line;
  const words = wordsOf(line, ...SHARED_FIELDS, "FORMAT", "LOCATION");
  const entry = entryOf(words, line);
  if (entry.tag === "") throw new LineError("The area has no tag");
  entry.base = baseOf(words[4], words[5], setup);
  // The area is worth more than its address, so a bad one falls back on the main address.
  setup.state.warnOnError(line.place, () => entry.address = akaOf(words[6], setup));
  if (words[7]) entry.attributes += ` ${words[7]}`;
  entry.origin = words[8];
  setup.areas.add(entry);
}

function defineOldStyleArea(line: GoldedLine): void {
  const { setup, settings, place, value } = line;
  if (/^-file /i.test(value)) return importAreaFile({ ...line, value: value.slice(6) });
  const [tag, description, letters, location, ...more] = wordsOf(
    line,
    "TAG",
    "DESCRIPTION",
    "LETTERS",
    "LOCATION",
  );
  const type: AreaType = /e/i.test(letters) || !/[ln]/i.test(letters)
    ? "ECHO"
    : /l/i.test(letters)
    ? "LOCAL"
    : "NET";
  const rest = more.join(" ");
  setup.areas.add({
    tag,
    description,
    type,
    base: baseOf(FORMAT_LETTERS[letters.slice(0, 1).toUpperCase()] ?? "Opus", location, setup),
    address: settings.addresses[Number(/\d+/.exec(rest)?.[0])],
    attributes: `${setup.attributesOf(type)} ${rest}`,
    place,
  });
}

/** AREADESC changes an area that is already known. A `-` keeps a field. */
function describeArea(line: GoldedLine): void {
  const [tag, description, ...more] = wordsOf(line, "TAG", "DESCRIPTION");
  const [group, aka, attributes, origin] = more.map((word) => word === "-" ? "" : word);
  const entry = line.setup.areas.find(tag);
  if (!entry) return;
  entry.description = description;
  if (group) Object.assign(entry, { groupId: groupIdOf(group), groupName: undefined });
  if (aka) entry.address = akaOf(aka, line.setup);
  if (attributes) entry.attributes = attributes;
  if (origin) entry.origin = origin;
}

function renameArea(line: GoldedLine): void {
  const [from, to] = wordsOf(line, "FROM", "TO");
  line.setup.areas.newTags.set(from.toLowerCase(), to);
}

function addMasks(list: keyof AreaTable["masks"]): KeywordTable[string] {
  return ({ setup, value }) => setup.areas.masks[list].push(...splitList(value));
}

/** Lines for one kind add up. */
function addAttributes(line: GoldedLine): void {
  remember({ ...line, value: `${line.setup.valueOf(line.keyword) ?? ""} ${line.value}` });
}

function openGroup(line: GoldedLine): void {
  const masks = splitWords(line.value).slice(0, 1);
  line.setup.openGroup = { masks, profile: {}, values: new Map(), counts: new Map() };
  line.setup.groups.push(line.setup.openGroup);
}

function closeGroup({ setup }: GoldedLine): void {
  setup.openGroup = undefined;
  for (const { keyword, place } of setup.heldLines.splice(0)) {
    const cause =
      `${keyword} is for all areas, so it is skipped in a GROUP; move it out of the group`;
    setup.state.warn(place, cause);
  }
}

function scanAtStart({ settings }: GoldedLine): void {
  settings.scansAtStart = true;
}

export const AREA_KEYWORDS: KeywordTable = {
  AREADEF: defineArea,
  AREA: defineOldStyleArea,
  AREASEP: (line) => line.setup.areas.add(entryOf(wordsOf(line, ...SHARED_FIELDS), line)),
  AREAFILE: importAreaFile,
  AREADESC: describeArea,
  AREARENAME: renameArea,
  AREAEXCL: addMasks("excluded"),
  AREAINCL: addMasks("included"),
  AREAISEMAIL: addMasks("email"),
  AREAISNEWS: addMasks("news"),
  ...Object.fromEntries(AREA_TYPES.map((type) => [`ATTRIBS${type}`, addAttributes])),
  AREAPATH: remember,
  HUDSONPATH: remember,
  AREALISTSORT: remember,
  AREALISTGROUPORDER: remember,
  AREATYPEORDER: remember,
  AREAFILEGROUPS: remember,
  AREASCAN: scanAtStart,
  AREASCANINCL: scanAtStart,
  AREAPMSCAN: scanAtStart,
  AREAPMSCANINCL: scanAtStart,
  GROUP: openGroup,
  MEMBER: ({ setup, value }) => setup.openGroup?.masks.push(...splitList(value)),
  ENDGROUP: closeGroup,
};
