// Says which mail has yet to leave. hpt and CrashMail both export what has Loc and lacks Snt, and
// then set Snt or delete it, in every format that they know. Other tossers set only Scn.

import { sameAddress } from "../../../bases/ftn/address.ts";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import type { OpenArea } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { isReadable, type MessageHeader } from "../message/message.ts";

/** Whether the message was written here, and the tosser has yet to export it. */
export function awaitsExport(system: MailSystem, open: OpenArea, header: MessageHeader): boolean {
  const { kind, address } = open.area;
  if (kind === "local" || !isUnsent(header.stored.attributes)) return false;
  if (kind === "echo") return true;
  // Netmail to this system has arrived already, and hpt never marks it as sent.
  const message = open.read(header.id);
  const to = isReadable(message) ? message.toAddress : undefined;
  return !to || ![address, ...system.settings.addresses].some((own) => sameAddress(own, to));
}
