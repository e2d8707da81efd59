// The messages that a draft and its cc: and xc: lines turn into.

import { formatAddress } from "../../../bases/ftn/address.ts";
import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { peopleAmong, type Recipient, resolveRecipient } from "../drafts/addressing.ts";
import type { Area } from "../areas/area.ts";
import { areaOf, type Draft } from "../drafts/draft.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Questions } from "../drafts/questions.ts";
import { areasNamed, entriesOf, type Entry, isPattern } from "./copy_entries.ts";
import { type CopyLine, copyLinesOf } from "../drafts/copy_lines.ts";
import { withNotes } from "./copy_notes.ts";
import { splitFooter } from "../drafts/footer.ts";
import { configuredReplyArea, netmailAreaFor } from "../drafts/reply_area.ts";
import { chooseSender } from "../drafts/sender.ts";

const MAX_COPIES = 5000;

/** One message to store. */
export interface Copy {
  readonly area: Area;
  readonly draft: Draft;
  /** Tells the copies of one draft apart. */
  readonly key: string;
  /** Whether this is the archive copy of `RawCC`, which keeps the cc: lines and is never sent. */
  readonly isRaw?: boolean;
}

/** Somebody who gets a copy. */
interface Addressee extends Recipient {
  readonly isHidden: boolean;
  /** Whether a cc: line names this one, and not the header. */
  readonly isCarbon: boolean;
}

function keyOf({ to, toAddress, email }: Recipient): string {
  return [to, toAddress && formatAddress(toAddress), email?.address].join("|");
}

function crosspostEntries(system: MailSystem, lines: readonly CopyLine[]): Entry[] {
  return lines.flatMap((line) => line.prefix === "xc" ? entriesOf(system, line) : []);
}

function crosspostAreas(system: MailSystem, home: Area, entries: readonly Entry[]): Area[] {
  return [...new Set([home, ...entries.flatMap(({ name }) => areasNamed(system, home, name))])];
}

/** Returns all the draft's areas if an xc: line has a wildcard, for the user to confirm. */
export function areasByWildcard(system: MailSystem, draft: Draft): Area[] {
  const home = areaOf(system, draft);
  const entries = crosspostEntries(system, copyLinesOf(draft, home).lines);
  const hasPattern = entries.some(({ name }) => isPattern(system, name));
  return hasPattern ? crosspostAreas(system, home, entries) : [];
}

/** Where the carbon copies go. GoldED sends those of echomail as netmail. */
function carbonAreaOf(system: MailSystem, home: Area): Area {
  if (!home.profile.hasGoldedCopies || home.kind !== "echo") return home;
  const named = configuredReplyArea(system, home);
  const area = named?.kind === "netmail" ? named : netmailAreaFor(system, home);
  if (area) return area;
  throw new MailError("The configuration has no netmail area for the copies of CC:");
}

/** The header's recipient and then those of the entries, each once. */
async function addresseesOf(
  system: MailSystem,
  draft: Draft,
  area: Area,
  entries: readonly Entry[],
  questions: Questions,
): Promise<Addressee[]> {
  const all: Addressee[] = [];
  const add = async (recipient: Recipient, isHidden: boolean, isCarbon: boolean): Promise<void> => {
    for (const { to, toAddress, email } of await peopleAmong(system, recipient)) {
      all.push({ to, toAddress, email, isHidden, isCarbon });
    }
  };
  await add(draft, false, false);
  for (const { name, isHidden } of entries) {
    await add(await resolveRecipient(system, area, name, questions), isHidden, true);
  }
  return [...Map.groupBy(all, (one) => keyOf(one).toLowerCase()).values()].map(([first]) => first);
}

/** Echomail and other mail end differently, so such a copy gets the footer of its own area. */
function withoutFooter({ text, footer }: Draft): Pick<Draft, "text" | "footer"> {
  const { body, tagline } = splitFooter(text.split("\n"), footer);
  const taglines = tagline === undefined ? [] : [tagline];
  return { text: [...body, ...taglines].join("\n"), footer: taglines };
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
  const { lines } = copyLinesOf(draft, home);
  const tags = crosspostEntries(system, lines);
  const names = lines.flatMap((line) => line.prefix === "xc" ? [] : entriesOf(system, line));
  const areas = crosspostAreas(system, home, tags);
  if (areas.length * (names.length + 1) > MAX_COPIES) {
    throw new MailError(`That would be more than ${MAX_COPIES} copies`);
  }
  const carbonArea = names.length > 0 ? carbonAreaOf(system, home) : home;
  const addressees = await addresseesOf(system, draft, carbonArea, names, questions);
  const hiddenAreas = tags.flatMap(({ name, isHidden }) =>
    isHidden ? areasNamed(system, home, name) : []
  );
  const named = addressees.filter(({ isHidden, isCarbon }) =>
    !isHidden && (isCarbon || carbonArea === home)
  );
  const content = {
    ...draft,
    ...withNotes(system, draft, lines, {
      recipients: named,
      areas: areas.filter((area) => !hiddenAreas.includes(area)),
      hasCarbons: named.some(({ isCarbon }) => isCarbon),
      isCrossposted: areas.length > 1,
    }),
  };

  const { carbonAttributes } = system.settings;
  const { SaveCC, RawCC } = system.settings.switches;
  const isSaved = SaveCC && addressees.length > 1;
  const keepsRaw = isSaved && RawCC;
  const copyFor = (area: Area, { to, toAddress, email, isCarbon }: Addressee, at: number): Copy => {
    const isFirst = area === home && at === 0;
    // hpt deletes echomail with K/s from the base, so only netmail gets it.
    const isNetmail = area.kind === "netmail";
    const isKilled = isSaved && (RawCC || at > 0) && isNetmail;
    const attributes = changeAttributes(area === home ? draft.attributes : area.defaultAttributes, {
      set: [...isKilled ? ["K/s" as const] : [], ...isCarbon && isNetmail ? carbonAttributes : []],
    });
    const isMatched = area === home ? draft.matchesAka && at > 0 : isNetmail;
    const sender = area === home ? draft.fromAddress : area.address;
    const copy: Draft = {
      ...content,
      ...area.kind !== home.kind && withoutFooter(content),
      to,
      toAddress: isNetmail || area === home ? toAddress : undefined,
      isForPoints: undefined,
      email,
      fromAddress: isMatched ? chooseSender(system, area, { to, toAddress }) : sender,
      attributes: [...attributes],
      reply: at === 0 ? draft.reply : undefined,
      original: isFirst ? draft.original : undefined,
      changes: isFirst && !keepsRaw ? draft.changes : undefined,
    };
    return { area, draft: copy, key: `${area.tag}|${keyOf(copy)}` };
  };
  // In MsgEd every recipient gets a copy in every area. In GoldED only the header's does.
  const isEverywhere = (at: number): boolean => at === 0 || !home.profile.hasGoldedCopies;
  const copies = [
    ...areas.flatMap((area) =>
      addressees.flatMap((one, at) => isEverywhere(at) ? copyFor(area, one, at) : [])
    ),
    ...addressees.flatMap((one, at) => isEverywhere(at) ? [] : copyFor(carbonArea, one, at)),
  ];
  if (!keepsRaw) return copies;
  const attributes = [...changeAttributes(draft.attributes, { set: ["Snt"], clear: ["K/s"] })];
  return [{ area: home, draft: { ...draft, attributes }, key: "raw", isRaw: true }, ...copies];
}
