import type { Address } from "../../../bases/ftn/address.ts";
import { type Attribute, changeAttributes } from "../../../bases/ftn/attributes.ts";
import { sameText } from "../../text/wording.ts";
import { addressDraft, expandRecipient, resolveRecipient } from "./addressing.ts";
import type { OpenArea } from "../areas/area.ts";
import type { Draft } from "./draft.ts";
import type { MailSystem } from "../mail_system.ts";
import { startDraft } from "./new_drafts.ts";
import { UNATTENDED } from "./questions.ts";

/** The header that a script asks for. A reply gets what is missing from its original. */
export interface PostingHeader {
  readonly from?: string;
  readonly to?: string;
  readonly toAddress?: Address;
  readonly subject?: string;
  readonly attributes?: readonly Attribute[];
  readonly originalId?: number;
}

/** Returns the header of a draft for a script. It asks nothing, so an ambiguous name throws. */
export async function draftOfPosting(
  system: MailSystem,
  open: OpenArea,
  { from, to, toAddress, subject, attributes, originalId }: PostingHeader,
): Promise<Draft> {
  const { area } = open;
  const source = originalId === undefined
    ? undefined
    : { area, message: open.wholeMessage(originalId) };
  const draft = startDraft(system, area, { kind: "reply" }, source);
  if (toAddress && area.kind !== "netmail") {
    system.warn(`${area.tag} holds no netmail, so the address has no effect`);
  }
  if (toAddress && area.kind === "netmail") {
    const name = to ?? draft.to;
    addressDraft(system, draft, {
      ...expandRecipient(system, area, name) ?? { to: name },
      toAddress,
    });
  } else if (to !== undefined && !(source && sameText(to, draft.to))) {
    addressDraft(system, draft, await resolveRecipient(system, area, to, UNATTENDED));
  }
  draft.from = from ?? draft.from;
  // With an empty subject the alias's subject applies, such as a robot's password.
  draft.subject = subject || (subject === undefined || !source ? draft.subject : "");
  draft.attributes = [...changeAttributes(draft.attributes, { set: attributes })];
  return draft;
}
