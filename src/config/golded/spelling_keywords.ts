// The SCHECKER keywords.

import { splitWords } from "./lexer.ts";
import { deferred, type GoldedLine, type KeywordTable } from "./setup.ts";

/** On Windows, GoldED+ also names the checkers of Microsoft Office, by their language ids. */
const LANGUAGE_IDS = new Map(Object.entries({
  1031: "de_DE",
  1033: "en_US",
  1034: "es_ES",
  1036: "fr_FR",
  1040: "it_IT",
  1043: "nl_NL",
  1045: "pl_PL",
  1049: "ru_RU",
  1053: "sv_SE",
  1058: "uk_UA",
  1059: "be_BY",
  2057: "en_GB",
}));
const DEFAULT_LANGUAGE_ID = "65535";

function setLanguages({ scope, value, place }: GoldedLine): void {
  const names = splitWords(value).filter((word) => word !== DEFAULT_LANGUAGE_ID);
  scope.profile.dictionaries = names.length === 0
    ? undefined
    : names.map((word) => ({ name: LANGUAGE_IDS.get(word) ?? word, place }));
}

export const SPELLING_KEYWORDS: KeywordTable = {
  // With Yes, GoldED+ checks only on request.
  SCHECKERENABLED: ({ settings, value }) => settings.switches.SpellCheck = /^au/i.test(value),
  SCHECKERDEFLANG: setLanguages,
  SCHECKERDICPATH: ({ settings, setup, value }) =>
    settings.dictionaryFolders = [setup.path(value, "folder")],
  // GOLDPATH may come later.
  SCHECKERUSERDIC: deferred(({ settings, setup, value }) =>
    settings.wordFiles = [setup.path(value)]
  ),
};
