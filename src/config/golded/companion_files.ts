// goldkeys.cfg and the language files, which GoldED+ reads without an INCLUDE.

import type { ConfigState } from "../config_state.ts";
import { IncludeStack } from "../include_stack.ts";
import type { Place } from "../lexer.ts";
import { bindGoldedKey, goldedKeySet, UnknownNameError } from "./keys.ts";
import { type GoldedSetup, type KeywordTable, remember, rememberInScope } from "./setup.ts";

export const COMPANION_KEYWORDS: KeywordTable = {
  KEYBDEFAULTS: remember,
  GOLDLANG: remember,
  LOADLANGUAGE: rememberInScope,
};

/** GoldED+ refuses a misspelt name itself, so an unknown one is likely a fork's, and no warning. */
function bindOrNote(state: ConfigState, line: string, place: Place): void {
  try {
    if (bindGoldedKey(state.settings, line, place)) return;
    const [key, name] = line.trim().split(/\s+/);
    state.ignored.keyLines.add(`${key}=${name}`.slice(0, 40));
  } catch (error) {
    if (!(error instanceof UnknownNameError)) throw error;
    state.hazards.push({ ...place, cause: error.message });
  }
}

export function readKeys(setup: GoldedSetup): void {
  const { state, state: { settings } } = setup;
  const place = { file: setup.mainFile, line: 0 };
  settings.keySet = goldedKeySet(place);
  settings.hasGoldedKeys = true;
  state.warnOnError(place, () => {
    const path = setup.path("goldkeys.cfg");
    if (!state.locator.files.info(path)) return;
    if (!setup.isOn("KEYBDEFAULTS", true)) settings.keySet = {};
    new IncludeStack(state, (line, place) => bindOrNote(state, line, place)).read(path);
  });
}

/** Only their dates and their lists of copies are used. */
export function findLanguageFiles(setup: GoldedSetup): void {
  const { global, groups } = setup;
  for (const scope of [global, ...groups]) {
    const names = [
      setup.valueOf("GOLDLANG") || "goldlang.cfg",
      setup.valueOf("LOADLANGUAGE"),
      scope.values.get("LOADLANGUAGE")?.value,
    ];
    setup.state.warnOnError({ file: setup.mainFile, line: 0 }, () => {
      const paths = [...new Set(names)].flatMap((name) => name ? setup.path(name) : [])
        .filter((path) => setup.state.locator.files.info(path));
      if (paths.length > 0) scope.profile.languageFiles = paths;
    });
  }
}
