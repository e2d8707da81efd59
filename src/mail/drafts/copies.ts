// The messages that a draft and its cc: and xc: lines turn into.

import { formatAddress } from "../../../bases/ftn/address.ts";
import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { oneLine } from "../../text/printable.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { rowStarts } from "../../text/wrap.ts";
import { type Recipient, resolveRecipient } from "./addressing.ts";
import type { Area } from "../areas/area.ts";
import { areaOf, type Draft } from "./draft.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Questions } from "./questions.ts";
import { readUserText } from "../user_text.ts";
import { type CopyLine, copyLinesOf, restoreForeignLines } from "./copy_lines.ts";
import { chooseSender } from "./sender.ts";

const MAX_COPIES = 5000;
const NOTE_WIDTH = 75;

/** One message to store. */
export interface Copy {
  readonly area: Area;
  readonly draft: Draft;
  /** Tells the copies of one draft apart. */
  readonly key: string;
  /** Whether this is the archive copy of `RawCC`, which keeps the cc: lines and is never sent. */
  readonly isRaw?: boolean;
}

/** Locates the list `~FILE`. `~/FILE` means `/FILE` if that exists, and else the home folder's. */
function listPath({ config, files }: MailSystem, entry: string): string {
  const path = config.locate(entry.slice(1).trim());
  return entry.startsWith("~/") && !files.info(path) ? config.locate(entry) : path;
}

function entriesOf(system: MailSystem, list: string): string[] {
  const entries = list.split(",").map((entry) => entry.trim()).flatMap((entry) => {
    if (!entry.startsWith("~")) return entry;
    const path = listPath(system, entry);
    const text = readUserText(system, path);
    if (text === undefined) throw new MailError(`${path}: Recipient list not found`);
    return text.split("\n").map((line) => line.replace(/;.*/, "").trim());
  });
  return entries.filter((entry) => entry !== "");
}

function listNote(start: string, items: readonly string[]): string {
  const text = items.join(", ");
  const starts = rowStarts(text, NOTE_WIDTH - start.length);
  return starts.map((from, at) =>
    `${at ? " ".repeat(start.length) : start}${text.slice(from, starts[at + 1]).trimEnd()}\n`
  ).join("");
}

function carbonNote(style: string, recipients: readonly Recipient[]): string {
  const names = recipients.map(({ to, email }) => oneLine(email?.address ?? to));
  if (style === "cc") {
    return `* Original to:   ${names[0]}\n${listNote("* Carbon Copies: ", names.slice(1))}\n`;
  }
  if (style !== "vc") return "";
  const lines = recipients.map(({ toAddress, email }, at) =>
    `     ${names[at]}${toAddress && !email ? ` at ${formatAddress(toAddress)}` : ""}\n`
  );
  return `* Carbon Copies to:\n${lines.reverse().join("")}\n`;
}

function keyOf({ to, toAddress, email }: Recipient): string {
  return [to, toAddress && formatAddress(toAddress), email?.address].join("|");
}

function isPattern(system: MailSystem, tag: string): boolean {
  return /[*?]/.test(tag) && !system.findArea(tag);
}

function echoesMatching(system: MailSystem, pattern: string): Area[] {
  const echoes = system.areas.filter((area) =>
    area.kind === "echo" && matchesWildcards(pattern, area.tag) && !area.profile.isReadOnly
  );
  if (echoes.length === 0) throw new MailError(`No echo area matches "${pattern}" of xc:`);
  return echoes;
}

function crosspostTags(system: MailSystem, lines: readonly CopyLine[]): string[] {
  return lines.flatMap(({ prefix, list }) => prefix === "xc" ? entriesOf(system, list) : []);
}

/** Returns all the draft's areas if an xc: line has a wildcard, for the user to confirm. */
export function areasByWildcard(system: MailSystem, draft: Draft): Area[] {
  const home = areaOf(system, draft);
  const tags = crosspostTags(system, copyLinesOf(draft, home).lines);
  return tags.some((tag) => isPattern(system, tag)) ? crosspostAreas(system, home, tags) : [];
}

function crosspostAreas(system: MailSystem, home: Area, tags: readonly string[]): Area[] {
  const areas = tags.flatMap((tag) =>
    isPattern(system, tag) ? echoesMatching(system, tag) : system.area(tag)
  );
  const other = areas.find((area) => area.kind !== "echo" && area !== home);
  if (other) throw new MailError(`${other.tag} is not an echo area, so xc: cannot post there`);
  return [...new Set([home, ...areas])];
}

/**
 * Returns one copy for each area and recipient, and writes nothing. Throws a `MailError` if a
 * recipient, list or area is unknown.
 */
export async function planCopies(
  system: MailSystem,
  draft: Draft,
  questions: Questions,
): Promise<Copy[]> {
  const home = areaOf(system, draft);
  const { lines, end } = copyLinesOf(draft, home);
  const text = restoreForeignLines(draft.text.slice(end), draft);
  const carbonLines = lines.filter(({ prefix }) => prefix !== "xc");
  const tags = crosspostTags(system, lines);
  const names = carbonLines.flatMap(({ prefix, list }) =>
    entriesOf(system, list).map((name) => ({ name, isBlind: prefix === "bc" || prefix === "hc" }))
  );
  const areas = crosspostAreas(system, home, tags);
  if (areas.length * (names.length + 1) > MAX_COPIES) {
    throw new MailError(`That would be more than ${MAX_COPIES} copies`);
  }
  const named: Recipient[] = [draft];
  const blind = new Set<Recipient>();
  for (const { name, isBlind } of names) {
    const recipient = await resolveRecipient(system, home, name, questions);
    named.push(recipient);
    if (isBlind) blind.add(recipient);
  }
  const recipients = [...Map.groupBy(named, (one) => keyOf(one).toLowerCase()).values()]
    .map(([first]) => first);

  const isCarbon = recipients.length > 1;
  const shown = recipients.filter((recipient) => !blind.has(recipient));
  const note =
    (areas.length > 1 ? listNote(" * Crossposted in area ", areas.map(({ tag }) => tag)) : "") +
    (shown.length > 1 ? carbonNote(carbonLines[0].prefix, shown) : "");
  const { SaveCC, RawCC } = system.settings.switches;
  const keepsRaw = isCarbon && SaveCC && RawCC;
  const copies = areas.flatMap((area) =>
    recipients.map(({ to, toAddress, email }, at): Copy => {
      const isFirst = area === home && at === 0;
      // hpt deletes echomail with K/s from the base, so only netmail gets it.
      const isKilled = isCarbon && SaveCC && (RawCC || at > 0) && area.kind === "netmail";
      const attributes = area === home ? draft.attributes : area.defaultAttributes;
      const sender = area === home ? draft.fromAddress : area.address;
      const copy: Draft = {
        ...draft,
        to,
        toAddress,
        email,
        fromAddress: draft.matchesAka && at > 0
          ? chooseSender(system, area, { to, toAddress })
          : sender,
        attributes: [...changeAttributes(attributes, { set: isKilled ? ["K/s"] : [] })],
        text: note + text,
        reply: at === 0 ? draft.reply : undefined,
        original: isFirst ? draft.original : undefined,
        changes: isFirst && !keepsRaw ? draft.changes : undefined,
      };
      return { area, draft: copy, key: `${area.tag}|${keyOf(copy)}` };
    })
  );
  if (!keepsRaw) return copies;
  const attributes = [...changeAttributes(draft.attributes, { set: ["Snt"], clear: ["K/s"] })];
  return [{ area: home, draft: { ...draft, attributes }, key: "raw", isRaw: true }, ...copies];
}
