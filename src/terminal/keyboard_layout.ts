// Commands sit on the keys of the US layout. This finds them from a Russian or Ukrainian one.

import { isCharacter, type Key } from "./input.ts";
import { ALT, CTRL, nameOfChord, SHIFT } from "./key_names.ts";

/** What the same keys type in a Cyrillic layout and in the US one. */
const KEY_ROWS = [
  ["йцукенгшщзхъфывапролджэячсмитьбюё", "qwertyuiop[]asdfghjkl;'zxcvbnm,.`"],
  ["ЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮЁ№", 'QWERTYUIOP{}ASDFGHJKL:"ZXCVBNM<>~#'],
  ["іїєґўІЇЄҐЎ", "s]'\\oS}\"|O"],
];

const LATIN = new Map(
  KEY_ROWS.flatMap(([cyrillic, latin]) => [...cyrillic].map((cap, at) => [cap, latin[at]])),
);

/** ASCII that a Cyrillic layout types with another key. `:` and `?` keep their own meaning. */
const MOVED: Readonly<Record<Key, Key>> = { ".": "/", ",": "?", ";": "$" };

const CHORD = /^(Ctrl-)?(Alt-)?(Shift-)?(.)$/u;

/** The key's name in the US layout: `q` for `й`, `Alt-Q` for `Alt-Й`. Other keys keep theirs. */
export function latinKey(key: Key): Key {
  if (isCharacter(key)) return LATIN.get(key) ?? key;
  const [, ctrl, alt, shift, cap = ""] = CHORD.exec(key) ?? [];
  const latin = LATIN.get(cap.toLowerCase());
  if (!latin) return key;
  return nameOfChord([latin, (ctrl ? CTRL : 0) | (alt ? ALT : 0) | (shift ? SHIFT : 0)]);
}

/** What the same keys would have typed in the US layout. */
export function latinText(text: string): string {
  return Array.from(text, latinKey).join("");
}

/** Looks for what a key selects: by the character typed, or else by its key in the US layout. */
export function findByKey<T>(key: Key, find: (key: Key) => T | undefined): T | undefined {
  return find(key) ?? find(latinKey(key));
}

/** A terminal does not report the layout, so it is inferred from the last letter. */
export class LayoutTracker {
  #isCyrillic = false;

  /** The keys that a key may stand for, the likeliest first. */
  meaningsOf(key: Key): Key[] {
    if (/^\p{L}$/u.test(key)) this.#isCyrillic = LATIN.has(key);
    if (!Object.hasOwn(MOVED, key)) return [key, latinKey(key)];
    if (this.#isCyrillic) return [MOVED[key], key];
    // A mere guess must not start the shell that is on `$`.
    return key === ";" ? [key] : [key, MOVED[key]];
  }
}
