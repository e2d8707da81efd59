// The people that a template can name.

import { sameText } from "../../text/wording.ts";
import type { AreaMessage } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Mailbox } from "../message/email.ts";
import { areaOf, type Draft } from "../drafts/draft.ts";
import type { Person } from "./template.ts";

/** Returns a message's author and recipient. For gated mail, they are those of the e-mail. */
export function peopleOf(
  { settings }: MailSystem,
  { area, message }: AreaMessage,
): { from: Person; to: Person } {
  const nameOf = (inHeader: string, mailbox?: Mailbox): string => {
    const isGateway = sameText(inHeader, "UUCP") || sameText(inHeader, settings.uucpName);
    return mailbox?.name ?? (mailbox && isGateway ? mailbox.address : inHeader);
  };
  return {
    from: { name: nameOf(message.from, message.email.from), address: message.fromAddress },
    to: { name: nameOf(message.to, message.email.to), address: message.toAddress ?? area.address },
  };
}

/**
 * Returns a draft's recipient. Echomail has no destination address, so it uses that of the person
 * answered, or else the area's.
 */
export function recipientOf(
  system: MailSystem,
  draft: Draft,
  isReply: boolean,
  source?: AreaMessage,
): Person {
  const name = draft.email?.name ?? draft.email?.address ?? draft.to;
  const area = areaOf(system, draft);
  if (area.kind === "netmail" || draft.toAddress) return { name, address: draft.toAddress };
  if (source && isReply) {
    const { from, to } = peopleOf(system, source);
    if (name === source.message.from || name === from.name) return from;
    if (name === source.message.to) return to;
  }
  return { name, address: area.address };
}
