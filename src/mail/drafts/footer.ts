// The tagline, the tear line and the origin line, which end a message.

import { type Address, formatAddress, formatFullAddress } from "../../../bases/ftn/address.ts";
import {
  dateParts,
  formatClock,
  MONTHS,
  twoDigits,
  type WallTime,
  WEEKDAYS,
} from "../../../bases/ftn/wall_time.ts";
import type { FooterLines } from "../../config/profile.ts";
import { type SizeOf, startWithin } from "../../text/graphemes.ts";
import { oneLine } from "../../text/printable.ts";
import { productName } from "../../version.ts";
import type { Area } from "../areas/area.ts";
import { isRobot } from "../correspondents.ts";
import type { MailSystem } from "../mail_system.ts";
import { type MessageLines, ORIGIN_LINE, TEAR_LINE, textsOf } from "../message/message_lines.ts";
import type { Draft } from "./draft.ts";
import { pickAtRandom, pickTagline } from "./taglines.ts";
import { quoteRatio } from "./quoting.ts";
import { firstName } from "../../text/wording.ts";
import { readUserLines } from "../user_text.ts";

export const TAGLINE = /^\.\.\. /;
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

/** Mail to a robot gets no footer, because the robot would read it as commands. */
function isForRobot(system: MailSystem, area: Area, { to }: Draft): boolean {
  return area.kind === "netmail" && isRobot(system, to);
}

/** Like `footerOf`, but netmail that is empty or for a robot gets no footer. */
export function footerOfDraft(system: MailSystem, area: Area, draft: Draft): FooterLines {
  const isBare = isForRobot(system, area, draft) ||
    (area.kind === "netmail" && draft.text === "" && !draft.footer);
  return isBare ? { hasTearLine: false, hasOriginLine: false } : footerOf(system, area);
}

function areaOrigins(system: MailSystem, area: Area): string[] {
  const { originFile } = area.capabilities;
  const files = system.filesOf(area.definition);
  return originFile ? readUserLines({ ...system, files }, originFile) : [];
}

/** Lists the origins that the user can pick in an area, with the area's own first. */
export function allOrigins(system: MailSystem, area: Area): string[] {
  const { origins = [], user } = area.profile;
  const general = system.settings.globalProfile.origins ?? [];
  const own = areaOrigins(system, area);
  const texts = [...new Set([...own, ...origins, ...general, ...system.settings.spareOrigins])];
  return texts.length > 0 ? texts : [user.name];
}

/** Picks the text of an origin line; its macros are not expanded yet. */
export function pickOrigin(system: MailSystem, area: Area, draft: Draft): string {
  const { origins = [], user } = area.profile;
  return draft.origin ?? system.choices.textsIn(area.key).origin ??
    pickAtRandom(system, areaOrigins(system, area)) ?? pickAtRandom(system, origins) ?? user.name;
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

/** Builds an origin line. Given `sizeOf`, it shortens the text until the line fits in 79 bytes. */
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

export function cutTearLine(system: MailSystem, area: Area, line: string, sizeOf: SizeOf): string {
  const isLong = system.settings.switches.XXLTearline || area.profile.tearLine !== undefined;
  return startWithin(oneLine(line), isLong ? LONGEST_LINE : LONGEST_TEAR_LINE, sizeOf).trimEnd();
}

/** The lines that the editor shows at the end of a new message. */
export function editableFooter(system: MailSystem, area: Area, draft: Draft): string[] {
  if (isForRobot(system, area, draft)) return [];
  const { switches } = system.settings;
  const { hasTearLine, hasOriginLine } = footerOf(system, area);
  const tagline = draft.redirects ? undefined : pickTagline(system, area);
  return [
    ...tagline ? [`... ${tagline}`] : [],
    ...hasTearLine && switches.EditTearLines ? [tearLine(system, area)] : [],
    ...hasOriginLine && switches.EditOriginLines
      ? [originLine(system, pickOrigin(system, area, draft), draft.fromAddress)]
      : [],
  ];
}

/** The footer of a stored message's text, with the tagline right above it. */
export function storedFooter(lines: MessageLines): string[] {
  const footer = textsOf(lines, "tear", "origin");
  const last = textsOf(lines, "text").at(-1) ?? "";
  return footer.length > 0 && TAGLINE.test(last) ? [last, ...footer] : footer;
}

export function withoutTrailingBlanks(lines: readonly string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => line.trim() !== "") + 1);
}

/**
 * Splits an edited text into body and footer. `offered` has the footer that the editor began with,
 * whose lines are found even if the user typed below them. A tagline counts only if one was
 * offered, because a paragraph may start with dots too.
 */
export function splitFooter(
  lines: readonly string[],
  offered: readonly string[] = [],
): { body: string[]; tagline?: string; tear?: string; origin?: string } {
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
  const tagline = offered.some((line) => TAGLINE.test(line)) ? take(TAGLINE) : undefined;
  return { body: withoutTrailingBlanks(body), tagline, tear, origin };
}
