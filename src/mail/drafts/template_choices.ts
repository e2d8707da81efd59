import type { MailSystem } from "../mail_system.ts";

export function templateTitle({ settings }: MailSystem, path: string): string {
  return settings.templateTitles.get(path) ?? path.replace(/^.*[\\/]/, "");
}
