// Says which mail has yet to leave. hpt and CrashMail both export what has Loc and lacks Snt, and
// then set Snt or delete it, in every format that they know. Other tossers set only Scn.

import { sameAddress } from "../../../bases/ftn/address.ts";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import type { Area, AreaView } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { isReadable, type Message, type MessageHeader } from "../message/message.ts";

/** Whether the message was written here, and the tosser has yet to export it. */
export function awaitsExport(
  { settings }: MailSystem,
  { kind, address }: Area,
  { stored, toAddress: to }: Pick<Message, "stored" | "toAddress">,
): boolean {
  if (kind === "local" || !isUnsent(stored.attributes)) return false;
  // Netmail to this system has arrived already, and hpt never marks it as sent.
  return kind === "echo" || !to ||
    ![address, ...settings.addresses].some((own) => sameAddress(own, to));
}

/** Like `awaitsExport`, for a header. It reads the rest of the message only if that matters. */
export function headerAwaitsExport(
  system: MailSystem,
  open: AreaView,
  header: MessageHeader,
): boolean {
  if (!awaitsExport(system, open.area, header)) return false;
  const message = open.kind === "netmail" ? open.read(header.id) : undefined;
  return !isReadable(message) || awaitsExport(system, open.area, message);
}
