// Who is who in a message: the user, or a twit.

import { formatAddress, sameAddress } from "../../bases/ftn/address.ts";
import { matchesWildcards } from "../text/wildcards.ts";
import { sameText } from "../text/wording.ts";
import { type Area, isReadable } from "./areas/area.ts";
import type { MailSystem } from "./mail_system.ts";
import type { Message, MessageHeader } from "./message/message.ts";
import type { Addresses } from "./message/message_addresses.ts";
import { foldName } from "./search/letter_forms.ts";

/** Only a Twit pattern of these characters can match an address. */
const ADDRESS_PATTERN = /^[\d:/.*?]+$/;

/** A header does not tell the addresses, so for one this reads the whole message. */
function addressesIn(message: MessageHeader | Message, area: Area): Addresses {
  if ("lines" in message) return message;
  const whole = area.read(message.id);
  return isReadable(whole) ? whole : {};
}

export function isMyName(system: MailSystem, name: string, area: Area): boolean {
  const users = system.settings.switches.ReceiveAllNames
    ? system.settings.users
    : [area.profile.user];
  return users.some((user) => foldName(user.name) === foldName(name.trim()));
}

/** Whether the message is to one of the user's names and, if it is netmail, addresses. */
export function isToMe(system: MailSystem, message: MessageHeader, area: Area): boolean {
  if (!isMyName(system, message.to, area)) return false;
  const { switches, addresses } = system.settings;
  const mine = switches.ReceiveAllAddresses ? [...addresses, area.address] : [area.address];
  const toAddress = area.kind === "echo" ? undefined : addressesIn(message, area).toAddress;
  return !toAddress || mine.some((address) => sameAddress(address, toAddress));
}

/** Whether the message was written on this system. */
export function isMine(system: MailSystem, { from, attributes }: MessageHeader): boolean {
  return attributes.has("Loc") && system.settings.users.some(({ name }) => sameText(name, from));
}

/** Whether a Twit line matches the sender's name, the subject or the sender's address. */
export function isTwit(system: MailSystem, message: MessageHeader, area: Area): boolean {
  const { twits } = system.settings;
  const matches = (text: string): boolean => twits.some((twit) => matchesWildcards(twit, text));
  if (matches(message.from) || matches(message.subject)) return true;
  if (!twits.some((twit) => ADDRESS_PATTERN.test(twit))) return false;
  const { fromAddress } = addressesIn(message, area);
  return fromAddress !== undefined && matches(formatAddress(fromAddress));
}

export function isRobot({ settings: { robots } }: MailSystem, name: string): boolean {
  return (robots.length > 0 ? robots : ["AreaFix"]).some((robot) => sameText(robot, name));
}
