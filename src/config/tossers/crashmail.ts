// The crashmail.prefs of CrashMail II.

import { parseAddress } from "../../../bases/ftn/address.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import type { AreaKind, BaseFormat } from "../../../bases/message_base.ts";
import type { Host } from "../../host.ts";
import type { Place } from "../lexer.ts";
import type { Link } from "../settings.ts";
import { akaOfRoute } from "./crashmail_routes.ts";
import { type TosserArea, type TosserContext, type TosserReader, TosserSetup } from "./tosser.ts";
import { readLines } from "./tosser_files.ts";

const FILE_NAME = "crashmail.prefs";
const SYSTEM_FOLDER = "/etc/ftn";

const JAM_HAZARD = "CrashMail 1.7, which Debian has, misreads JAM bases: it sends none of your " +
  "mail, or only some. Use MSG areas in place of JAM, or the tosser hpt";

const AREA_KINDS = new Map<string, AreaKind>([
  ["AREA", "echo"],
  ["NETMAIL", "netmail"],
  ["LOCALAREA", "local"],
]);
const FORMATS = new Map<string, BaseFormat>([["JAM", "jam"], ["MSG", "msg"], ["SQUISH", "squish"]]);

/** The prefs in the working folder, or else where CrashMail looks on Unix. */
export function defaultCrashMailPath({ files, workingFolder }: Host): string | undefined {
  return [workingFolder, SYSTEM_FOLDER].map((folder) => joinPath(folder, FILE_NAME))
    .find((path) => files.info(path)?.isFolder === false);
}

/** A backslash escapes the next character, in quotes and outside. */
function wordsOf(text: string): string[] {
  return Array.from(
    text.matchAll(/"((?:\\.|[^"])*)"?|((?:\\.|[^ \t])+)/g),
    ([, quoted, bare]) => (quoted ?? bare).replace(/\\(.)/g, "$1"),
  );
}

/** Undefined for a pass-through area, a pattern for new areas, or a bad line. */
function areaOf(
  kind: AreaKind,
  [tag, aka, formatName, written]: readonly string[],
  place: Place,
  context: TosserContext,
): TosserArea | undefined {
  const skip = (cause: string): undefined => void context.warn(place, cause);
  if (!tag || !aka) return skip("Too few values: expected a tag and an address");
  if (!formatName || (kind === "echo" && /^default(?:$|_)/i.test(tag))) return undefined;
  const address = parseAddress(aka);
  if (!address) return skip(`Invalid address "${aka}": expected one such as 2:999/1`);
  const format = FORMATS.get(formatName.toUpperCase());
  if (!format) return skip(`Unknown format "${formatName}": expected JAM or MSG`);
  if (!written) return skip("The area has no path");
  return {
    tag,
    kind,
    // CrashMail never exports from its area for bad mail.
    ...kind === "echo" && /^bad$/i.test(tag) && { kind: "local", holdsRejects: true },
    format,
    path: context.locate(written, place.file, format),
    address,
    isPrivate: kind === "netmail",
    place,
  };
}

export const readCrashMail: TosserReader = (path, context) => {
  const setup = new TosserSetup();
  const { areas, names, inbounds, outbounds, addresses, links, linkPasswords } = setup;
  const routes: string[][] = [];
  /** The link that a REMOTEAF line belongs to. */
  let link: Link | undefined;
  const groupNames = new Map<string | undefined, string>();
  /** The area that DESCRIPTION and GROUP lines belong to. */
  let current: TosserArea | undefined;
  let firstJamArea: Place | undefined;
  for (const { text, place } of readLines(path, context)) {
    const [first = "", ...words] = wordsOf(text.trim());
    const keyword = first.toUpperCase();
    const [value = ""] = words;
    const kind = AREA_KINDS.get(keyword);
    if (kind) {
      current = areaOf(kind, words, place, context);
      if (current) areas.push(current);
      if (kind !== "local" && /^jam$/i.test(words[2])) firstJamArea ??= place;
    } else if (keyword === "DESCRIPTION" && current && value) {
      Object.assign(current, { description: value });
    } else if (keyword === "GROUP" && current && value) {
      Object.assign(current, { groupLetter: value[0].toUpperCase() });
    } else if (keyword === "GROUPNAME" && words[1]) groupNames.set(value.toUpperCase(), words[1]);
    else if (keyword === "SYSOP" && value) names.push(value);
    else if (keyword === "INBOUND" && value) {
      inbounds.push(context.locate(value, place.file, "folder"));
    } else if (keyword === "OUTBOUND" && value) {
      outbounds.push(context.locate(value, place.file, "folder"));
    } else if (keyword === "NODELIST" && /^cmnl$/i.test(words[1])) {
      setup.nodelistFolder = context.locate(value, place.file, "folder");
    } else if (keyword === "AREAFIXINFO" && value) linkPasswords.push(value);
    else if (keyword === "NODE") {
      const address = parseAddress(value);
      link = address && { address, name: "", echoes: [] };
      if (link) links.push(link);
      if (words[2]) linkPasswords.push(words[2]);
    } else if (keyword === "REMOTEAF" && link && words[1]) {
      Object.assign(link, { robot: value, password: words[1] });
      linkPasswords.push(words[1]);
    } else if (keyword === "ROUTE") routes.push(words);
    else if (keyword === "AKA") addresses.push(...[parseAddress(value) ?? []].flat());
  }
  return {
    ...setup,
    areas: areas.map((area) => ({
      ...area,
      group: groupNames.get(area.groupLetter) ?? area.groupLetter,
    })),
    hazards: firstJamArea ? [{ ...firstJamArea, cause: JAM_HAZARD }] : [],
    links: links.map((link) => ({ ...link, ownAddress: akaOfRoute(routes, link.address) })),
  };
};
