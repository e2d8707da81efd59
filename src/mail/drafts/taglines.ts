import { FileError } from "../../../bases/io/errors.ts";
import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { readUserText } from "../user_text.ts";

/** The lines of a file of origins or taglines. A file that cannot be read is a warning. */
export function readTexts(system: MailSystem, path: string): string[] {
  try {
    const text = readUserText(system, path);
    return text?.split("\n").map((line) => line.trim()).filter((line) => line !== "") ?? [];
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    system.warn(error.message);
    return [];
  }
}

export function pickAtRandom<T>({ host }: MailSystem, choices: readonly T[]): T | undefined {
  return choices[Math.floor(host.random() * choices.length)];
}

/** The text of a tagline, if the area has any. A file counts as one choice, however long. */
export function pickTagline(system: MailSystem, area: Area): string | undefined {
  const source = pickAtRandom(system, area.profile.taglines ?? []);
  if (!source) return undefined;
  if ("text" in source) return source.text || undefined;
  const lines = readTexts(system, source.file).filter((line) => !line.startsWith(";"));
  return pickAtRandom(system, lines)?.replace(/^\.\.\. /, "");
}
