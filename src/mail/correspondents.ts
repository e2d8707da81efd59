// Who is who in a message: the user, or a twit.

import { type Address, formatAddress, sameAddress } from "../../bases/ftn/address.ts";
import { matchesWildcards } from "../text/wildcards.ts";
import { sameText } from "../text/wording.ts";
import type { Area, AreaView } from "./areas/area.ts";
import type { MailSystem } from "./mail_system.ts";
import { isReadable, type Message, type MessageHeader } from "./message/message.ts";
import type { Addresses } from "./message/message_addresses.ts";
import { foldName } from "./search/letter_forms.ts";
import { withoutPrefixes } from "./threads/subjects.ts";

/** Matches wildcards. A node counts as its own point 0 too, so that `2:999/1.*` includes it. */
export function matchesAddress(pattern: string, address: Address | undefined): boolean {
  if (!address) return false;
  const text = formatAddress(address);
  return matchesWildcards(pattern, text) ||
    (address.point === 0 && matchesWildcards(pattern, `${text}.0`));
}

/** Reads the whole message if it is given only a header, which lacks the addresses. */
function addressesIn(message: MessageHeader | Message, open: AreaView): Addresses {
  if ("lines" in message) return message;
  const whole = open.read(message.id);
  return isReadable(whole) ? whole : {};
}

export function isMyName(system: MailSystem, name: string, area: Area): boolean {
  const users = system.settings.switches.ReceiveAllNames
    ? system.settings.users
    : [area.profile.user];
  return users.some((user) => foldName(user.name) === foldName(name.trim()));
}

/** Whether the message is to one of the user's names and, if it is netmail, addresses. */
export function isToMe(system: MailSystem, message: MessageHeader, open: AreaView): boolean {
  const { area } = open;
  if (!isMyName(system, message.to, area)) return false;
  const { switches, addresses } = system.settings;
  const mine = switches.ReceiveAllAddresses ? [...addresses, area.address] : [area.address];
  const toAddress = area.kind === "echo" ? undefined : addressesIn(message, open).toAddress;
  return !toAddress || mine.some((address) => sameAddress(address, toAddress));
}

/** Whether the message was written on this system. */
export function isMine(system: MailSystem, { from, attributes }: MessageHeader): boolean {
  return attributes.has("Loc") && system.settings.users.some(({ name }) => sameText(name, from));
}

/** Whether the user has hidden the sender or the subject, on a screen or by a Twit line. */
export function isTwit(message: MessageHeader, open: AreaView): boolean {
  const { area } = open;
  const { keptChoices: kept } = area;
  if (kept.has("twitSender", message.from)) return true;
  // One key on a subject such as "Test" must not hide personal mail for good.
  const isPersonal = (): boolean =>
    foldName(message.to.trim()) === foldName(area.profile.user.name);
  if (kept.has("twitSubject", withoutPrefixes(message.subject)) && !isPersonal()) return true;
  const fits = (pattern: string | undefined, text: string): boolean =>
    pattern === undefined || matchesWildcards(pattern, text);
  let sender: Addresses | undefined;
  const isFrom = (pattern: string): boolean =>
    matchesAddress(pattern, (sender ??= addressesIn(message, open)).fromAddress);
  return (area.profile.twits ?? []).some(({ from, to, subject, address }) =>
    fits(from, message.from) && fits(to, message.to) && fits(subject, message.subject) &&
    (address === undefined || isFrom(address))
  );
}

/** Whether Right and Left pass over a message, as the area's `TwitMode` has it. */
export function isSteppedOver(system: MailSystem, open: AreaView, id: number): boolean {
  const { twitMode = "fold" } = open.area.profile;
  if (twitMode === "fold") return false;
  const header = open.header(id);
  return isReadable(header) && isTwit(header, open) &&
    (twitMode === "ignore" || !isToMe(system, header, open));
}

export function isRobot({ settings: { robots } }: MailSystem, name: string): boolean {
  return (robots.length > 0 ? robots : ["AreaFix"]).some((robot) => matchesWildcards(robot, name));
}
