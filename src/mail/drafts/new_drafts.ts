// The header that a draft starts with.

import { parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { sameText } from "../../text/wording.ts";
import { addressDraft, emailGateOf, emailRecipient, type Recipient } from "./addressing.ts";
import { withoutReplacementCharacters } from "../../text/printable.ts";
import type { Area, AreaMessage } from "../areas/area.ts";
import { blankDraft, type Draft } from "./draft.ts";
import type { MailSystem } from "../mail_system.ts";
import { writersCharset } from "../message/incoming_charset.ts";
import type { Message } from "../message/message.ts";
import { akaKnownTo, chooseSender } from "./sender.ts";

export interface Purpose {
  readonly kind: "new" | "reply" | "quote" | "forward" | "redirect";
  /** Whether a reply goes to the original's recipient. */
  readonly isFollowup?: boolean;
  readonly asksForArea?: boolean;
}

function replyRecipient(
  system: MailSystem,
  area: Area,
  message: Message,
  isFollowup = false,
): Recipient {
  const [to, toAddress, email] = isFollowup
    ? [message.to, message.toAddress, message.email.to]
    : [message.from, message.fromAddress, message.email.replyTo ?? message.email.from];
  if (area.kind !== "netmail") return { to: area.isNewsgroup ? "All" : email?.name ?? to };
  if (!email) return { to, toAddress };
  const [, gate = "", name] = /^(\S+) +(.+)$/.exec(message.kludgeValues.get("REPLYTO") ?? "") ?? [];
  const gateAddress = isFollowup ? undefined : parseAddress(gate);
  const mailbox = {
    address: email.address,
    name: email.name ?? (sameText(to, "UUCP") ? undefined : to),
  };
  // Gateways often serve only those who registered, so the user's own comes first.
  return gateAddress && !emailGateOf(system, area)
    ? { to: name, toAddress: gateAddress, email: mailbox }
    : emailRecipient(system, area, mailbox, toAddress);
}

/** Returns a draft with its header filled in from `source`. `fillDraft` adds the text. */
export function startDraft(
  system: MailSystem,
  area: Area,
  purpose: Purpose,
  source?: AreaMessage,
): Draft {
  const draft = blankDraft(area);
  if (!source || purpose.kind === "new") return draft;
  const { message } = source;
  draft.subject = withoutReplacementCharacters(message.subject);
  if (purpose.kind === "forward") return { ...draft, isForward: true };
  if (message.attributes.has("Pvt") && area.kind !== "echo") {
    draft.attributes = [...changeAttributes(draft.attributes, { set: ["Pvt"] })];
  }
  if (purpose.kind === "redirect") {
    const { from, fromAddress, written, utcOffset } = message;
    const sender = area.kind === "netmail" && fromAddress ? { fromAddress, matchesAka: false } : {};
    return {
      ...draft,
      ...sender,
      from,
      to: "",
      isVerbatim: true,
      redirects: { written, utcOffset },
    };
  }
  addressDraft(system, draft, replyRecipient(system, area, message, purpose.isFollowup));
  draft.to = withoutReplacementCharacters(draft.to);
  const correspondent = { to: draft.to, toAddress: draft.toAddress ?? message.fromAddress };
  draft.fromAddress = chooseSender(system, area, correspondent, akaKnownTo(system, source));
  draft.reply = message.kludgeValues.get(purpose.isFollowup ? "REPLY" : "MSGID");
  draft.answeredCharset = writersCharset(message.decoding)?.name;
  draft.original = source.area.referenceTo(message.stored);
  return draft;
}

/** A draft that holds a stored message's header. */
export function draftOfHeader(system: MailSystem, { area, message }: AreaMessage): Draft {
  const { from, fromAddress = area.address, to, toAddress, subject } = message;
  const isFromHere = message.attributes.has("Loc") &&
    [area.address, ...system.settings.addresses].some((own) => sameAddress(own, fromAddress));
  return {
    ...blankDraft(area),
    from,
    fromAddress,
    matchesAka: area.kind === "netmail" && isFromHere,
    to,
    toAddress,
    email: message.email.to,
    subject,
    attributes: [...message.attributes],
    reply: message.kludgeValues.get("REPLY"),
    changes: area.referenceTo(message.stored),
  };
}
