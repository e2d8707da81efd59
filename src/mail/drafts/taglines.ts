import type { TaglineSource } from "../../config/profile.ts";
import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { readUserLines } from "../user_text.ts";

export function pickAtRandom<T>({ host }: MailSystem, choices: readonly T[]): T | undefined {
  return choices[Math.floor(host.random() * choices.length)];
}

function textsOf(system: MailSystem, source: TaglineSource): string[] {
  if ("text" in source) return source.text === "" ? [] : [source.text];
  return readUserLines(system, source.file).filter((line) => !line.startsWith(";"))
    .map((line) => line.replace(/^\.\.\. /, ""));
}

export function allTaglines(system: MailSystem, { profile }: Area): string[] {
  const sources = [...profile.taglines ?? [], ...system.settings.spareTaglines];
  return [...new Set(sources.flatMap((source) => textsOf(system, source)))];
}

/** Picks a tagline, if the area has any. A whole file has the same chance as one `Tagline` line. */
export function pickTagline(system: MailSystem, { key, profile }: Area): string | undefined {
  const chosen = system.choices.textsIn(key).tagline;
  if (chosen !== undefined) return chosen;
  const source = pickAtRandom(system, profile.taglines ?? []);
  return source && pickAtRandom(system, textsOf(system, source));
}
