// The tear and origin lines that end echomail.

import { type Address, formatAddress, formatFullAddress } from "../../../bases/ftn/address.ts";
import { FileError } from "../../../bases/io/errors.ts";
import {
  dateParts,
  formatClock,
  MONTHS,
  twoDigits,
  type WallTime,
  WEEKDAYS,
} from "../../../bases/ftn/wall_time.ts";
import type { FooterLines } from "../../config/profile.ts";
import { startWithin } from "../../text/graphemes.ts";
import { oneLine } from "../../text/printable.ts";
import { productName } from "../../version.ts";
import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { ORIGIN_LINE, TEAR_LINE } from "../message/message_lines.ts";
import { quoteRatio } from "./quoting.ts";
import { firstName } from "./template.ts";
import { readUserText } from "../user_text.ts";

const LONGEST_LINE = 79;
const LONGEST_TEAR_LINE = 35;
const ORIGIN_START = " * Origin: ";

export function tearLine({ settings: { switches }, host }: MailSystem, area: Area): string {
  const own = area.profile.tearLine;
  if (own !== undefined) return `--- ${own}`.trimEnd();
  if (switches.UsePID) return "---";
  const system = switches.XXLTearline ? ` (${host.describeSystem()})` : "";
  return `--- ${productName(host.os)}${system}`;
}

/** Which lines end new mail in an area. */
export function footerOf({ settings }: MailSystem, area: Area): FooterLines {
  const { hasTearLine, hasOriginLine } = area.profile.footer ?? settings.footers[area.kind];
  return {
    hasTearLine: hasTearLine && settings.switches.Tearlines,
    hasOriginLine: hasOriginLine && settings.switches.OriginLines,
  };
}

function areaOrigins(system: MailSystem, area: Area): string[] {
  const { originFile } = area.capabilities;
  if (!originFile) return [];
  try {
    const text = readUserText({ ...system, files: system.filesOf(area.definition) }, originFile);
    return text?.split("\n").map((line) => line.trim()).filter((line) => line !== "") ?? [];
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    system.warn(error.message);
    return [];
  }
}

/** Picks the text of an origin line; its macros are not expanded yet. */
export function pickOrigin(system: MailSystem, area: Area): string {
  const { origins = [], user } = area.profile;
  const choices = [areaOrigins(system, area), origins]
    .find((texts) => texts.length > 0) ?? [user.name];
  return choices[Math.floor(system.host.random() * choices.length)];
}

export interface OriginContext {
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  readonly written: WallTime;
  readonly tag: string;
  readonly body: string;
}

export function expandOrigin(text: string, context: OriginContext): string {
  const { year, month, day, weekday } = dateParts(context.written);
  const values: Record<string, string> = {
    "@": "@",
    N: context.to,
    F: firstName(context.to),
    L: context.to.replace(/^\S* ?/, ""),
    Y: context.from,
    D: `${twoDigits(day)} ${MONTHS[month - 1]} ${twoDigits(year)}`,
    DD: twoDigits(day),
    DW: WEEKDAYS[weekday],
    DM: MONTHS[month - 1],
    DY: twoDigits(year),
    D4: String(year),
    DC: String(Math.floor(year / 100) + 1),
    T: formatClock(context.written),
    S: context.subject,
    A: context.tag,
    I: String(context.body.length),
    Q: `${String(quoteRatio(context.body)).padStart(2, "0")}%`,
  };
  // The @ of an e-mail address is not a macro, nor is that of `@fidonet`.
  return text.replace(/(?<=\w)@(?=[\w-]+\.\w)/g, "@@").replace(
    /@(D[DWMY4C]|.)/gi,
    (typed, token: string, at: number, whole: string) => {
      const startsWord = token !== "@" && /^\p{Ll}{2}/u.test(whole.slice(at + typed.length));
      return startsWord ? typed : values[token.toUpperCase()] ?? typed;
    },
  );
}

type SizeOf = (text: string) => number;

/** With `sizeOf`, the text is shortened until the line has at most 79 bytes. */
export function originLine(
  { settings: { switches } }: MailSystem,
  text: string,
  address: Address,
  sizeOf?: SizeOf,
): string {
  const end = ` (${(switches.DomainOrigin ? formatFullAddress : formatAddress)(address)})`;
  const room = LONGEST_LINE - ORIGIN_START.length - end.length;
  const kept = sizeOf ? startWithin(oneLine(text), room, sizeOf) : text;
  return ORIGIN_START + kept.trimEnd() + end;
}

export function cutTearLine(system: MailSystem, line: string, sizeOf: SizeOf): string {
  const room = system.settings.switches.XXLTearline ? LONGEST_LINE : LONGEST_TEAR_LINE;
  return startWithin(oneLine(line), room, sizeOf).trimEnd();
}

/** The lines that the editor shows at the end of a new message. */
export function editableFooter(system: MailSystem, area: Area, address: Address): string[] {
  const { switches } = system.settings;
  if (area.kind !== "echo") return [];
  return [
    ...switches.Tearlines && switches.EditTearLines ? [tearLine(system, area)] : [],
    ...switches.OriginLines && switches.EditOriginLines
      ? [originLine(system, pickOrigin(system, area), address)]
      : [],
  ];
}

export function withoutTrailingBlanks(lines: readonly string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => line.trim() !== "") + 1);
}

/**
 * Takes the tear and origin lines off an edited text. Those of `offered` are recognised even if
 * the user wrote on below them.
 */
export function splitFooter(
  lines: readonly string[],
  offered: readonly string[] = [],
): { body: string[]; tear?: string; origin?: string } {
  let body = [...lines];
  const take = (pattern: RegExp): string | undefined => {
    body = withoutTrailingBlanks(body);
    if (pattern.test(body.at(-1) ?? "")) return body.pop();
    const at = body.findLastIndex((line) => pattern.test(line) && offered.includes(line));
    return at < 0 ? undefined : body.splice(at, 1)[0];
  };
  const origin = take(ORIGIN_LINE)?.replace(ORIGIN_LINE, "")
    .replace(/^(.*)\(\d+:\d+\/[^()]*\)/, "$1").trim();
  const tear = take(TEAR_LINE);
  return { body: withoutTrailingBlanks(body), tear, origin };
}
