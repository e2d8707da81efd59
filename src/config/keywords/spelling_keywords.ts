import { sameText } from "../../text/wording.ts";
import type { Keyword, Statement } from "./statement.ts";

function addDictionaries({ profile, words, place, path }: Statement): void {
  if (words.length === 1 && sameText(words[0], "None")) return void (profile.dictionaries = []);
  const added = words.map((word) => {
    const base = word.replace(/\.(?:dic|aff)$/, "");
    const isPath = base !== word || /[\\/]/.test(word);
    return { name: isPath ? path(`${base}.dic`).slice(0, -".dic".length) : word, place };
  });
  profile.dictionaries = [...profile.dictionaries ?? [], ...added];
}

export const SPELLING_KEYWORDS: readonly Keyword[] = [
  {
    name: "SpellDictionary",
    syntax: "NAME|PATH...",
    summary: "The Hunspell dictionaries to check drafts with, such as `ru_RU en_US`, or `None`",
    default: "the locale's, and those that fit the text",
    isPerArea: true,
    apply: addDictionaries,
  },
];
