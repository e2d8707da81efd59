// The cc:, vc:, bc:, hc: and xc: lines at the top of a draft.

import { formatAddress } from "../../../bases/ftn/address.ts";
import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { oneLine } from "../../text/printable.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { rowStarts } from "../../text/wrap.ts";
import { matchAka, type Recipient, resolveRecipient } from "./addressing.ts";
import type { Area } from "../areas/area.ts";
import { areaOf, type Draft } from "./draft.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Questions } from "./questions.ts";
import { readUserText } from "../user_text.ts";

const COPY_LINE = /(cc|vc|bc|hc|xc):(.*)(?:\n|$)/iy;
const MAX_COPIES = 5000;
const NOTE_WIDTH = 75;

/** One message to store. */
export interface Copy {
  readonly area: Area;
  readonly draft: Draft;
  /** Tells the copies of one draft apart. */
  readonly key: string;
}

function splitCopyLines(draft: Draft, area: Area): { lists: [string, string][]; text: string } {
  const lists: [string, string][] = [];
  let end = COPY_LINE.lastIndex = 0;
  for (let match; !draft.isVerbatim && (match = COPY_LINE.exec(draft.text));) {
    const prefix = match[1].toLowerCase();
    if (prefix === "xc" && area.kind === "netmail") break;
    lists.push([prefix, match[2]]);
    end = COPY_LINE.lastIndex;
  }
  return { lists, text: draft.text.slice(end) };
}

export function isCopyLine(line: string): boolean {
  COPY_LINE.lastIndex = 0;
  return COPY_LINE.test(line);
}

/** The first few copy lines that will be sent as plain text. A `bc:` would reveal its names. */
export function misplacedCopyLines(system: MailSystem, draft: Draft): string[] {
  const lines = splitCopyLines(draft, areaOf(system, draft)).text.split("\n");
  const { isVerbatim, foreignCopyLines } = draft;
  if (!isVerbatim) return lines.filter(isCopyLine).slice(0, 3);
  // Older drafts do not tell which lines came with the text; only a forward's first is surely new.
  if (!foreignCopyLines) return draft.changes ? [] : lines.slice(0, 1).filter(isCopyLine);
  const foreign = new Set(foreignCopyLines);
  return lines.filter((line) => isCopyLine(line) && !foreign.has(line)).slice(0, 3);
}

/** The `~` that marks a list also serves as that of `~/FILE`, unless `/FILE` exists. */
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

function crosspostTags(system: MailSystem, lists: readonly [string, string][]): string[] {
  return lists.flatMap(([prefix, list]) => prefix === "xc" ? entriesOf(system, list) : []);
}

/** All areas that the draft goes to, if a wildcard chose some: it may match more than was meant. */
export function areasByWildcard(system: MailSystem, draft: Draft): Area[] {
  const home = areaOf(system, draft);
  const tags = crosspostTags(system, splitCopyLines(draft, home).lists);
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

/** The messages that a draft turns into. Fails before any is written if one cannot be. */
export async function planCopies(
  system: MailSystem,
  draft: Draft,
  questions: Questions,
): Promise<Copy[]> {
  const home = areaOf(system, draft);
  const { lists, text } = splitCopyLines(draft, home);
  const carbonLists = lists.filter(([prefix]) => prefix !== "xc");
  const tags = crosspostTags(system, lists);
  const names = carbonLists.flatMap(([prefix, list]) =>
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
    (shown.length > 1 ? carbonNote(carbonLists[0][0], shown) : "");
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
        fromAddress: draft.matchesAka && at > 0 ? matchAka(system, sender, toAddress) : sender,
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
  return [{ area: home, draft: { ...draft, attributes }, key: "raw" }, ...copies];
}
