// Which characters a search takes for the same letter.

import { isAscii } from "../../../maps/charset.ts";
import { CYRILLIC_OF_LATIN } from "../../../maps/lookalikes.ts";

/** Returns the letter in both cases. `е` and `ё` count as one letter. */
export function equalsOf(character: string): string[] {
  const upper = character.toUpperCase();
  if (upper === "Е" || upper === "Ё") return [..."еЕёЁ"];
  const cases = [character, character.toLowerCase(), upper, upper.toLowerCase()];
  if (upper === "Σ") cases.push("ς");
  return [...new Set(cases)].filter((form) => [...form].length === 1);
}

/** The Latin letters that may stand for a Cyrillic one. */
export function lookalikesOf(character: string): string[] {
  return Object.keys(CYRILLIC_OF_LATIN).filter((latin) =>
    CYRILLIC_OF_LATIN[latin]?.toLowerCase() === character.toLowerCase()
  );
}

export function formsOf(character: string): string[] {
  return [...equalsOf(character), ...lookalikesOf(character)];
}

/** Replaces Latin lookalikes inside Cyrillic words, which text pasted from mail often has. */
export function withoutLookalikes(text: string): string {
  if (isAscii(text)) return text;
  return text.replace(/\p{L}+/gu, (word) => {
    if (!/\p{sc=Cyrillic}/u.test(word)) return word;
    const meant = word.replace(/[a-z]/gi, (latin) => CYRILLIC_OF_LATIN[latin] ?? latin);
    return /[a-z]/i.test(meant) ? word : meant;
  });
}

/** Returns a key that is equal for all spellings of a name. */
export function foldName(name: string): string {
  return withoutLookalikes(name).toLowerCase().replaceAll("ё", "е");
}
