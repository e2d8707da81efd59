// What the copies of a message say about each other.

import { formatAddress } from "../../../bases/ftn/address.ts";
import { widthOf } from "../../text/graphemes.ts";
import { oneLine } from "../../text/printable.ts";
import { rowStarts } from "../../text/wrap.ts";
import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Recipient } from "../drafts/addressing.ts";
import { type CopyLine, replaceCopyLines, restoreForeignLines } from "../drafts/copy_lines.ts";
import { areaOf, type Draft, type NoteTexts } from "../drafts/draft.ts";
import { languageOf, type LanguageTexts } from "../drafts/language.ts";

const MSGED_WIDTH = 75;
const GOLDED_WIDTH = 79;

/** Who and what may be named: all that the user has not hidden. */
export interface Named {
  readonly recipients: readonly Recipient[];
  readonly areas: readonly Area[];
  /** Whether any recipient of a cc: line is among them. */
  readonly hasCarbons: boolean;
  readonly isCrossposted: boolean;
}

export function noteTextsIn(language: LanguageTexts): NoteTexts {
  return {
    carbon: language.get("CCTO"),
    carbonEntry: language.get("LISTCC"),
    crosspost: language.get("CROSSPOSTEDIN"),
    crosspostHome: language.get("ORIGINALLYIN"),
  };
}

/** Puts the values in the places of `%s`, which may have a width as in `%-20s`. */
function filled(text: string, ...values: string[]): string {
  return oneLine(text.replace(/%%|%(-?)(\d{0,2})s/g, (typed, minus, width) => {
    if (typed === "%%") return "%";
    const value = values.shift() ?? "";
    return minus ? value.padEnd(Number(width)) : value.padStart(Number(width));
  })).trimEnd();
}

/** As few lines as hold the items, each line with the whole text around them. */
function inRows(text: string, items: readonly string[]): string[] {
  const rows: string[] = [];
  for (const item of items) {
    const longer = `${rows.at(-1)}, ${item}`;
    const fits = rows.length > 0 && widthOf(filled(text, longer)) <= GOLDED_WIDTH;
    rows.splice(fits ? -1 : rows.length, 1, fits ? longer : item);
  }
  return rows.map((row) => filled(text, row));
}

/** MsgEd's form: one list, whose further lines are indented. */
function indented(start: string, items: readonly string[]): string[] {
  const text = items.join(", ");
  const starts = rowStarts(text, MSGED_WIDTH - start.length);
  return starts.map((from, at) =>
    (at ? " ".repeat(start.length) : start) + text.slice(from, starts[at + 1]).trimEnd()
  );
}

const nameOf = ({ to, email }: Recipient): string => oneLine(email?.address ?? to);

const addressOf = ({ toAddress, email }: Recipient): string =>
  toAddress && !email ? formatAddress(toAddress) : "";

function msgedCarbonNote(prefix: string, recipients: readonly Recipient[]): string[] {
  const [first, ...others] = recipients.map(nameOf);
  if (prefix === "cc") {
    return [`* Original to:   ${first}`, ...indented("* Carbon Copies: ", others), ""];
  }
  const lines = recipients.map((one) =>
    `     ${[nameOf(one), addressOf(one)].filter(Boolean).join(" at ")}`
  );
  return ["* Carbon Copies to:", ...lines.reverse(), ""];
}

function carbonNote({ profile }: Area, texts: NoteTexts, prefix: string, named: Named): string[] {
  const { carbonList, carbonText } = profile;
  const { recipients, hasCarbons } = named;
  if (!hasCarbons || prefix === "bc" || prefix === "hc") return [];
  if (!carbonList && !carbonText) return msgedCarbonNote(prefix, recipients);
  const text = carbonText ?? texts.carbon ?? "* Carbon copied to %s";
  const form = carbonList ?? "Names";
  if (form === "Names" && prefix === "cc") return inRows(text, recipients.map(nameOf));
  if (form !== "Names" && form !== "Visible") return [];
  const entry = texts.carbonEntry ?? "%s  %s";
  return recipients.map((one) => filled(text, filled(entry, nameOf(one), addressOf(one))));
}

function crosspostNote(home: Area, texts: NoteTexts, { areas, isCrossposted }: Named): string[] {
  const { crosspostList, crosspostText, crosspostHomeText } = home.profile;
  if (!isCrossposted || crosspostList === "None" || crosspostList === "Raw") return [];
  if (!crosspostList && !crosspostText && !crosspostHomeText) {
    return areas.length > 1 ? indented(" * Crossposted in area ", areas.map(({ tag }) => tag)) : [];
  }
  const text = crosspostText ?? texts.crosspost ?? "* Crossposted in %s";
  // Who has worded the list must not get an English line above it.
  const homeText = crosspostHomeText ?? texts.crosspostHome ??
    (crosspostText ? undefined : "* Originally in %s");
  const tags = areas.filter((area) => area !== home || !homeText).map(({ tag }) => tag);
  return [
    ...homeText && areas.includes(home) ? [filled(homeText, home.tag)] : [],
    ...crosspostList === "Verbose" ? tags.map((tag) => filled(text, tag)) : inRows(text, tags),
  ];
}

/** A cc: line as it was typed, but without those whom it hides. */
function keptCarbonLine({ prefix, list, text }: CopyLine): string[] {
  const shown = list.split(",").filter((entry) => !entry.trim().startsWith("#"));
  if (prefix === "bc" || prefix === "hc" || shown.length === 0) return [];
  return [text.slice(0, text.length - list.length) + shown.join(",")];
}

/** Returns the text and the kludges of all copies: the draft's, with lists for its copy lines. */
export function withNotes(
  system: MailSystem,
  draft: Draft,
  lines: readonly CopyLine[],
  named: Named,
): Pick<Draft, "text" | "kludges"> {
  const home = areaOf(system, draft);
  const { carbonList, crosspostList, hasGoldedCopies } = home.profile;
  const texts = draft.noteTexts ?? noteTextsIn(lines[0] ? languageOf(system, home) : new Map());
  const firstCarbon = lines.find(({ prefix }) => prefix !== "xc");
  // MsgEd names the areas first, and GoldED each list where its first line was.
  const crosspostPlace = lines.find(({ prefix }) => prefix === "xc" || !hasGoldedCopies);
  const replaced = replaceCopyLines(draft.text, lines, (line) =>
    [
      ...line === crosspostPlace ? crosspostNote(home, texts, named) : [],
      ...line === firstCarbon ? carbonNote(home, texts, line.prefix, named) : [],
      ...line.prefix === "xc" && crosspostList === "Raw" ? [line.text] : [],
      ...line.prefix !== "xc" && carbonList === "Keep" ? keptCarbonLine(line) : [],
    ].map((text) => `${text}\n`).join(""));
  const text = restoreForeignLines(replaced, draft);
  if (carbonList !== "Hidden" || !named.hasCarbons) return { text, kludges: draft.kludges };
  const list = named.recipients.map((one) => `CC: ${nameOf(one)} ${addressOf(one)}`.trimEnd());
  return { text, kludges: [...draft.kludges ?? [], ...list] };
}
