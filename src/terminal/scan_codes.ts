// Keys as configuration files give them: PC codes, names and macros.

import type { Charset } from "../../maps/charset.ts";
import { type Key, NAMED_KEYS } from "./input.ts";
import { ALT, chordOfAscii, CTRL, isTypable, nameOfChord, SHIFT } from "./key_names.ts";

const F1_TO_F10 = Array.from({ length: 10 }, (_, at) => `F${at + 1}`).join(" ");

/** The first scan code of each run, its modifier, and its caps. */
const SCAN_CODE_RUNS: readonly (readonly [number, string, string])[] = [
  [0x01, "Alt-", "Esc"],
  [0x03, "Ctrl-", "Space"],
  [0x0e, "Alt-", "Backspace"],
  [0x0f, "Shift-", "Tab"],
  [0x10, "Alt-", "Q W E R T Y U I O P [ ] Enter"],
  [0x1e, "Alt-", "A S D F G H J K L ; ' `"],
  [0x2b, "Alt-", "\\ Z X C V B N M , . /"],
  [0x3b, "", F1_TO_F10],
  [0x47, "", "Home Up PgUp"],
  [0x4b, "", "Left Center Right"],
  [0x4f, "", "End Down PgDn Ins Del"],
  [0x54, "Shift-", F1_TO_F10],
  [0x5e, "Ctrl-", F1_TO_F10],
  [0x68, "Alt-", F1_TO_F10],
  [0x73, "Ctrl-", "Left Right End PgDn Home"],
  [0x78, "Alt-", "1 2 3 4 5 6 7 8 9 0 - ="],
  [0x84, "Ctrl-", "PgUp"],
  [0x85, "", "F11 F12"],
  [0x87, "Shift-", "F11 F12"],
  [0x89, "Ctrl-", "F11 F12"],
  [0x8b, "Alt-", "F11 F12"],
  [0x8d, "Ctrl-", "Up"],
  [0x8f, "Ctrl-", "Center"],
  [0x91, "Ctrl-", "Down Ins Del Tab"],
  [0x97, "Alt-", "Home Up PgUp"],
  [0x9b, "Alt-", "Left"],
  [0x9d, "Alt-", "Right"],
  [0x9f, "Alt-", "End Down PgDn Ins Del"],
];

let codeTable: Map<number, Key> | undefined;

function keysByCode(): Map<number, Key> {
  if (codeTable) return codeTable;
  const keys = new Map<number, Key>();
  for (let code = 1; code < 0x7f; code++) keys.set(code, nameOfChord(chordOfAscii(code)));
  keys.set(0x0a, "Ctrl-Enter").set(0x7f, "Ctrl-Backspace");
  for (const [first, modifier, caps] of SCAN_CODE_RUNS) {
    caps.split(" ").forEach((cap, at) => keys.set((first + at) << 8, modifier + cap));
  }
  return codeTable = keys;
}

/** The key of a ReadKey or EditKey code. Characters above 0x7f are in `charset`, or in Latin-1. */
export function keyOfCode(code: number, charset?: Charset): Key | undefined {
  if (!Number.isInteger(code) || code < 0 || code > 0xffff) return undefined;
  const low = code & 0xff;
  if (low < 0x80) return keysByCode().get(low || code);
  const character = charset?.table?.[low] ?? String.fromCharCode(low);
  return isTypable(character) ? character : undefined;
}

/** The reverse of {@linkcode keyOfCode}. On a PC, Backspace shares the code of Ctrl-H. */
export function codeOfKey(key: Key, charset?: Charset): number | undefined {
  if (key === "Backspace") return 0x08;
  for (const [code, known] of keysByCode()) if (known === key) return code;
  for (let code = 0x80; code <= 0xff; code++) if (keyOfCode(code, charset) === key) return code;
  return undefined;
}

const MODIFIERS = new Map(
  Object.entries({ ctrl: CTRL, control: CTRL, ctl: CTRL, alt: ALT, meta: ALT, shift: SHIFT }),
);

const CAPS = new Map<string, string>([
  ...NAMED_KEYS.map((key) => [key.toLowerCase(), key] as const),
  ...Object.entries({
    space: " ",
    semicolon: ";",
    return: "Enter",
    escape: "Esc",
    insert: "Ins",
    delete: "Del",
    pageup: "PgUp",
    pagedown: "PgDn",
  }),
]);

/** The name of a key as people write it: `ctrl+s`, `Alt-q`, `f5`, `space`, or one character. */
export function parseKeyName(text: string): Key | undefined {
  let modifiers = 0;
  for (let prefix; (prefix = /^([a-z]+)[-+](?=.)/i.exec(text));) {
    const modifier = MODIFIERS.get(prefix[1].toLowerCase());
    if (!modifier) return undefined;
    modifiers |= modifier;
    text = text.slice(prefix[0].length);
  }
  const cap = isTypable(text) ? text : CAPS.get(text.toLowerCase());
  return cap && nameOfChord([cap, modifiers]);
}

/** The key that runs the macro of `Function 1` to `Function 40`. */
export function functionKey(number: number): Key | undefined {
  if (!Number.isInteger(number) || number < 1 || number > 40) return undefined;
  const modifiers = [0, SHIFT, CTRL, ALT][Math.floor((number - 1) / 10)];
  return nameOfChord([`F${(number - 1) % 10 + 1}`, modifiers]);
}

function keyOfCaret(escape: string): Key {
  if (!/^\^[@-_a-z]$/.test(escape)) {
    throw new Error(`Invalid control key "${escape}": expected one like ^M, or ^^ for a caret`);
  }
  return nameOfChord([escape[1], CTRL]);
}

function keyOfBackslash(escape: string): Key {
  if (!/^\\(?:0x[\da-f]{2}|0[0-7]{3})$/i.test(escape)) {
    throw new Error(
      `Invalid scan code "${escape}": expected one like \\0x23, or \\\\ for a backslash`,
    );
  }
  const number = /x/i.test(escape) ? Number(escape.slice(1)) : parseInt(escape.slice(1), 8);
  const key = keyOfCode(number << 8);
  if (!key) throw new Error(`No key has the scan code "${escape}"`);
  return key;
}

/** The keys of a `Function` macro. Throws for an escape that names no key. */
export function parseMacro(text: string): Key[] {
  return Array.from(text.matchAll(/\^.?|\\\\|\\.{0,4}|./gsu), ([token]) => {
    if (token === "^^" || token === "\\\\") return token[0];
    if (token[0] === "^") return keyOfCaret(token);
    if (token[0] === "\\") return keyOfBackslash(token);
    if (token === "\x7f") return "Backspace";
    return token < " " ? nameOfChord(chordOfAscii(token.charCodeAt(0))) : token;
  });
}
