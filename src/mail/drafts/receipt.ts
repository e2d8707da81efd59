// The answer to netmail that asks for a receipt.

import type { AreaMessage } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";

export function asksForReceipt({ settings }: MailSystem, { area, message }: AreaMessage): boolean {
  return settings.receipts !== "never" && area.kind === "netmail" && message.attributes.has("Cfm");
}
