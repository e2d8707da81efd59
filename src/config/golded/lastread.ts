// Finds the lastread pointers that GoldED+ uses, so that both programs agree on what is read.

import { spellAsOnDisk } from "../../../bases/adaptive_case.ts";
import { untilNul, viewOf } from "../../../bases/io/bytes.ts";
import { folderOf, joinPath } from "../../../bases/io/paths.ts";
import { UTF8 } from "../../../maps/charset.ts";
import { builtInCharset } from "../../../maps/charsets.ts";
import { sameText } from "../../text/wording.ts";
import { expectDecimal } from "../keywords/values.ts";
import { type GoldedLine, type GoldedSetup, type KeywordTable, remember } from "./setup.ts";

const MAX_USER_NUMBER = 65535;
const NAME_BYTES = 36;

/** USER.BBS of Maximus 2. The first record gives the size of all, in units of 20 bytes. */
const MAXIMUS = { size: 180, sizeAt: 161, numberAt: 108, deletedAt: 164 };
/** USERS.BBS of QuickBBS, and of RemoteAccess 2. A name is a Pascal string. */
const QUICKBBS = { size: 158, deletedAt: 119 };
const REMOTE_ACCESS = { size: 1016, deletedAt: 434 };

function recordsOf(bytes: Uint8Array, size: number): Uint8Array[] {
  const length = Math.floor(bytes.length / size);
  return Array.from({ length }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

function readUserFile({ state }: GoldedSetup, path: string): Uint8Array {
  return state.readBytes(spellAsOnDisk(state.locator.files, path)) ?? new Uint8Array();
}

function isOwner({ state }: GoldedSetup, name: Uint8Array): boolean {
  const { name: wanted, charset } = state.settings.users[0]?.lastreadOwner ?? {};
  const text = builtInCharset(charset ?? "")?.decode(name) ?? state.decode(name);
  return sameText(text, wanted ?? "");
}

function maximusFile(setup: GoldedSetup): string {
  const { host, locator } = setup.state;
  const named = host.env("MAXIMUS") || host.env("SQUISH");
  const path = setup.folderOf("SQUISHUSERPATH") ?? setup.tosserFolder ??
    (named ? setup.path(named) : setup.folderOf("AREAPATH") ?? setup.home);
  if (locator.files.info(path)?.isFolder) return joinPath(path, "user.bbs");
  return /\.bbs$/i.test(path) ? path : joinPath(folderOf(path), "user.bbs");
}

/** For a user who is not listed, the number that GoldED+ will give when it adds them. */
function maximusNumber(setup: GoldedSetup): number {
  const bytes = readUserFile(setup, maximusFile(setup));
  const size = Math.max(MAXIMUS.size, (bytes[MAXIMUS.sizeAt] ?? 0) * 20);
  let highest = 0;
  for (const record of recordsOf(bytes, size)) {
    if (record[MAXIMUS.deletedAt] & 1) continue;
    const number = viewOf(record).getUint16(MAXIMUS.numberAt, true);
    if (isOwner(setup, untilNul(record.subarray(0, NAME_BYTES)))) return number;
    highest = Math.max(highest, number);
  }
  return highest + 1;
}

function hudsonNumber(setup: GoldedSetup): number {
  const bytes = readUserFile(setup, joinPath(setup.hudsonFolder, "users.bbs"));
  const isRemoteAccess = setup.isOn("RA2USERSBBS", bytes.length % REMOTE_ACCESS.size === 0);
  const { size, deletedAt } = isRemoteAccess ? REMOTE_ACCESS : QUICKBBS;
  const records = recordsOf(bytes, size);
  const index = records.findIndex((record) =>
    !(record[deletedAt] & 1) && isOwner(setup, record.subarray(1, 1 + record[0]))
  );
  return index < 0 ? records.length : index;
}

/** -1 means the number of the first USERNAME in the BBS's user file, which is only read. */
function setUserNumber(
  format: "squish" | "msg" | "hudson",
  lookUp: (setup: GoldedSetup) => number,
): KeywordTable[string] {
  return (line: GoldedLine) => {
    const { setup, settings, value } = line;
    const number = value === "-1" ? undefined : expectDecimal(value, 0, MAX_USER_NUMBER);
    setup.atEnd(line, () => settings.userNumbers[format] = number ?? lookUp(setup));
  };
}

/** JAM knows the user by the bytes that the name has inside GoldED+. */
function ownerCharset(setup: GoldedSetup): string | undefined {
  if (setup.valueOf("XLATCONFIGSET")) return setup.valueOf("XLATLOCALSET");
  const file = setup.ownerPlace && setup.state.textFiles.get(setup.ownerPlace.file);
  return file?.legacy?.charset.name ?? UTF8.name;
}

/** Every name reads with the pointers of the first. */
export function shareLastread(setup: GoldedSetup): void {
  const { settings } = setup.state;
  if (settings.users.length === 0) return;
  const lastreadOwner = { name: settings.users[0].name, charset: ownerCharset(setup) };
  settings.users = settings.users.map((user) => ({ ...user, lastreadOwner }));
}

export const LASTREAD_KEYWORDS: KeywordTable = {
  SQUISHUSERNO: setUserNumber("squish", maximusNumber),
  FIDOUSERNO: setUserNumber("msg", maximusNumber),
  HUDSONUSERNO: setUserNumber("hudson", hudsonNumber),
  FIDOLASTREAD: ({ settings, value }) => settings.lastreadFile = value || settings.lastreadFile,
  SQUISHUSERPATH: remember,
  RA2USERSBBS: remember,
};
