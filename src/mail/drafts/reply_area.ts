// Which area to offer for a reply that leaves the area of its original.

import type { Address } from "../../../bases/ftn/address.ts";
import type { ReplyStyle } from "../../config/profile.ts";
import type { Area, AreaMessage } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { closeness, matchAka } from "./sender.ts";

/** Returns the other area that a message's AREA kludge names. The sender can forge that kludge. */
export function sourceAreaOfCopy(
  system: MailSystem,
  { area, message }: AreaMessage,
): Area | undefined {
  const home = system.findArea(message.kludgeValues.get("AREA") ?? "");
  return home === area ? undefined : home;
}

/** The area that the configuration names for replies from this one. */
export function configuredReplyArea(system: MailSystem, area: Area): Area | undefined {
  const { replyArea } = area.profile;
  const found = replyArea ? system.findArea(replyArea) : undefined;
  if (replyArea && !found) {
    system.warn(`There is no area "${replyArea}" for replies from ${area.tag}`);
  }
  return found;
}

/**
 * Returns `area` if it holds netmail. Otherwise it prefers a netmail area in the recipient's zone,
 * and then the one whose address is closest to the AKA that suits the recipient.
 */
export function netmailAreaFor(
  system: MailSystem,
  area: Area,
  recipient?: Address,
): Area | undefined {
  if (area.kind === "netmail") return area;
  const sender = matchAka(system, area.address, recipient);
  const netmail = system.areas.filter(({ kind }) => kind === "netmail")
    .sort((a, b) => closeness(b.address, sender) - closeness(a.address, sender));
  return netmail.find(({ address }) => address.zone === recipient?.zone) ?? netmail[0];
}

/** The netmail area for a reply; the original's own if there is none. */
export function privateReplyArea(
  system: MailSystem,
  { area, message }: AreaMessage,
  { kind, isFollowup }: ReplyStyle,
): Area {
  if (kind === "new") return area;
  const recipient = isFollowup ? message.toAddress : message.fromAddress;
  return netmailAreaFor(system, area, recipient) ?? area;
}
