// The reader's commands for the nodelist and the address book.

import { senderOf } from "../../mail/drafts/learning.ts";
import { writeTo } from "../composer/writing.ts";
import { editContact } from "../dialogs/contact_form.ts";
import type { pickContact } from "../dialogs/people.ts";
import type { Reader } from "./reader.ts";

/** Opens a list at the message's sender or recipient, and writes netmail to whomever the user picks. */
export async function browseAndWrite(
  { session, area, message }: Reader,
  pickFrom: typeof pickContact,
  whom: "sender" | "recipient" = "sender",
): Promise<void> {
  const near = message &&
    (whom === "sender" ? senderOf(message) : { name: message.to, address: message.toAddress });
  const contact = await pickFrom(session, { area, near, action: "write" });
  if (contact) await writeTo(session, area, contact);
}

export async function rememberSender({ session, current }: Reader): Promise<void> {
  await editContact(session, current.area, senderOf(current.message));
}
