import type { Area } from "./areas/area.ts";
import type { MailSystem } from "./mail_system.ts";

export function learnsFrom({ settings }: MailSystem, area: Area): boolean {
  return settings.learnsAddresses === "always" || settings.learnsAddresses === area.kind;
}
