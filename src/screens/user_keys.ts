// The ReadKey, EditKey and Function lines of the configuration.

import { reasonOf } from "../../bases/io/errors.ts";
import type { Problem } from "../config/lexer.ts";
import type { Settings } from "../config/settings.ts";
import type { MailSystem } from "../mail/mail_system.ts";
import type { Key } from "../terminal/input.ts";
import { functionKey, parseMacro } from "../terminal/scan_codes.ts";

/** Stands for the key of macro 0, which runs at the start. */
export const AT_START = "";

export function parseMacros(
  { macros }: Settings,
): { macros: Map<Key, Key[]>; problems: Problem[] } {
  const parsed = { macros: new Map<Key, Key[]>(), problems: [] as Problem[] };
  for (const [number, { keys, place }] of macros) {
    try {
      parsed.macros.set(functionKey(number) ?? AT_START, parseMacro(keys));
    } catch (error) {
      parsed.problems.push({ ...place, cause: reasonOf(error) });
    }
  }
  return parsed;
}

export async function keyProblems(system: MailSystem): Promise<Problem[]> {
  const { settings } = system;
  const { problems } = parseMacros(settings);
  if (settings.readerKeys.length + settings.editorKeys.length === 0) return problems;
  const { readerKeymap, editorKeymap } = await import("./further_screens.ts");
  return [...readerKeymap(system).problems, ...editorKeymap(system).problems, ...problems];
}
