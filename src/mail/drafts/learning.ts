// What the address book learns from mail.

import type { Contact } from "../address_book.ts";
import { isMyName, isRobot } from "../correspondents.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import { areaOf, type Draft } from "./draft.ts";

export function senderOf({ from, fromAddress, email }: Message): Contact {
  if (!email.from) return { name: from, address: fromAddress };
  return { name: email.from.name ?? from, email: email.from.address };
}

function recipientOf(system: MailSystem, draft: Draft): Contact | undefined {
  const { to, toAddress, email, original } = draft;
  if (email) return { name: email.name ?? email.address, email: email.address };
  if (areaOf(system, draft).kind === "netmail") return { name: to, address: toAddress };
  // Echomail has no address for its recipient, but the message that it answers does.
  const answered = original && system.lookUp(original)?.message;
  const sender = answered && senderOf(answered);
  return sender?.name === to ? sender : undefined;
}

/**
 * Adds a draft's recipient to the address book, as far as `LearnAddresses` allows. Senders of
 * arriving mail are never added, because anybody can forge a name.
 */
export async function learnRecipient(system: MailSystem, draft: Draft): Promise<void> {
  const { settings } = system;
  const area = areaOf(system, draft);
  if (settings.learnsAddresses !== "always" && settings.learnsAddresses !== area.kind) return;
  const contact = recipientOf(system, draft);
  if (draft.isForPoints) return;
  if (!contact || !(contact.address || contact.email) || draft.attributes.includes("RRc")) return;
  const { name } = contact;
  if (/^(?:All|Sysop|UUCP)$/i.test(name) || isRobot(system, name)) return;
  if (!isMyName(system, name, area)) await system.addressBook.learn(contact);
}
