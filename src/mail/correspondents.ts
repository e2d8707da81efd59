// Who is who in a message: the user, or a twit.

import { formatAddress, sameAddress } from "../../bases/ftn/address.ts";
import { matchesWildcards } from "../text/wildcards.ts";
import { sameText } from "../text/wording.ts";
import type { Area } from "./areas/area.ts";
import type { MailSystem } from "./mail_system.ts";
import type { Message, MessageHeader } from "./message/message.ts";

export function isMyName(system: MailSystem, name: string, area: Area): boolean {
  const users = system.settings.switches.ReceiveAllNames
    ? system.settings.users
    : [area.profile.user];
  return users.some((user) => sameText(user.name, name.trim()));
}

export function isToMe(system: MailSystem, { to, toAddress }: Message, area: Area): boolean {
  const { switches, addresses } = system.settings;
  const mine = switches.ReceiveAllAddresses ? [...addresses, area.address] : [area.address];
  return isMyName(system, to, area) &&
    (!toAddress || mine.some((address) => sameAddress(address, toAddress)));
}

/** Whether the message was written on this system. */
export function isMine(system: MailSystem, { from, attributes }: MessageHeader): boolean {
  return attributes.has("Loc") && system.settings.users.some(({ name }) => sameText(name, from));
}

export function isTwit(
  system: MailSystem,
  { from, subject, fromAddress }: MessageHeader & Partial<Message>,
): boolean {
  const texts = [from, subject, ...fromAddress ? [formatAddress(fromAddress)] : []];
  return system.settings.twits.some((twit) => texts.some((text) => matchesWildcards(twit, text)));
}
