// GoldED's language files, as far as their texts end up in mail.

import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { readOptionalText } from "../user_text.ts";

/** The `MS_` texts of language files, by the rest of their names in upper case. */
export type LanguageTexts = ReadonlyMap<string, string>;

export function parseLanguage(text: string): LanguageTexts {
  return new Map(
    text.matchAll(/^[ \t]*MS_(\w+)[ \t]+"((?:\\"|[^"\n])*)"/gim)
      .map(([, name, value]) => [name.toUpperCase(), value.replaceAll('\\"', '"')]),
  );
}

/** The texts of an area's language files, of which the later wins. */
export function languageOf(system: MailSystem, { profile }: Area): LanguageTexts {
  const paths = profile.languageFiles ?? [];
  return parseLanguage(paths.map((path) => readOptionalText(system, path)).join("\n"));
}
