// What the complete CSI and SS3 sequences of terminals mean.

import { ALT, type Chord, CTRL, isTypable, SHIFT } from "./key_names.ts";

type Caps = Readonly<Record<string, string>>;

// deno-fmt-ignore
const BY_LETTER: Caps = {
  A: "Up", B: "Down", C: "Right", D: "Left", E: "Center", F: "End", G: "Center", H: "Home",
  P: "F1", Q: "F2", R: "F3", S: "F4",
};

/** rxvt: with Shift after CSI, with Ctrl after SS3. */
const RXVT_ARROWS: Caps = { a: "Up", b: "Down", c: "Right", d: "Left" };

/** After SS3, in application keypad mode. */
// deno-fmt-ignore
const KEYPAD: Caps = {
  I: "Tab", M: "Enter", X: "=", j: "*", k: "+", l: ",", m: "-", n: ".", o: "/",
  p: "0", q: "1", r: "2", s: "3", t: "4", u: "5", v: "6", w: "7", x: "8", y: "9",
};

/** SyncTERM and other BBS terminals, after a bare CSI. */
const BBS_TERMINAL: Caps = { "K": "End", "V": "PgUp", "U": "PgDn", "@": "Ins" };

/** After `CSI [`. */
const LINUX_CONSOLE: Caps = { A: "F1", B: "F2", C: "F3", D: "F4", E: "F5" };

// deno-fmt-ignore
const BY_NUMBER: Caps = {
  1: "Home", 2: "Ins", 3: "Del", 4: "End", 5: "PgUp", 6: "PgDn", 7: "Home", 8: "End",
  11: "F1", 12: "F2", 13: "F3", 14: "F4", 15: "F5", 17: "F6", 18: "F7", 19: "F8", 20: "F9",
  21: "F10", 23: "F11", 24: "F12",
};

/** A VT220's F13 to F20, which a PC reaches with Shift. */
const SHIFTED_NUMBERS = ["25", "26", "28", "29", "31", "32", "33", "34"];

/** rxvt goes on counting after F10, and the keymaps of the Linux console after F12. */
function shiftedCap(number: string, isLinuxConsole: boolean): string | undefined {
  const at = SHIFTED_NUMBERS.indexOf(number);
  return at < 0 ? undefined : `F${at + (isLinuxConsole ? 1 : 3)}`;
}

/** rxvt tells the modifiers by what follows the number. */
const NUMBER_ENDINGS: Readonly<Record<string, number>> = {
  "~": 0,
  "$": SHIFT,
  "^": CTRL,
  "@": CTRL | SHIFT,
};

const BY_CODE_POINT: Caps = { 8: "Backspace", 9: "Tab", 13: "Enter", 27: "Esc", 127: "Backspace" };

/** CSI-u numbers the keypad from here on, within the private use area. */
const FIRST_KEYPAD_CODE = 57399;
// deno-fmt-ignore
const KEYPAD_BY_CODE = [
  ..."0123456789./*-+", "Enter", "=", ",",
  "Left", "Right", "Up", "Down", "PgUp", "PgDn", "Home", "End", "Ins", "Del", "Center",
];

const META = 8;
const MODIFY_OTHER_KEYS = "27";
const KEY_RELEASE = "3";

/** `parameter` is 1 plus the modifier bits, and may be followed by a colon and the kind of event. */
function chord(cap: string | undefined, parameter = "", implied = 0): Chord | undefined {
  const [number, event] = parameter.split(":");
  if (cap === undefined || event === KEY_RELEASE) return undefined;
  const bits = Math.max(0, Number(number) - 1);
  return [cap, bits & (SHIFT | ALT | CTRL) | (bits & META ? ALT : 0) | implied];
}

/** `parameter` is a code point, and may be followed by a colon and its shifted form. */
function capOfCodePoint(parameter = ""): string | undefined {
  const [plain, shifted] = parameter.split(":");
  const code = Number(shifted || plain);
  if (code >= 0xe000 && code <= 0xf8ff) return KEYPAD_BY_CODE[code - FIRST_KEYPAD_CODE];
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : "";
  return isTypable(character) ? character : BY_CODE_POINT[code];
}

export function chordOfCsi(
  parameters: string,
  final: string,
  isLinuxConsole: boolean,
): Chord | undefined {
  if (parameters === "[") return chord(LINUX_CONSOLE[final]);
  if (parameters === "" && final in BBS_TERMINAL) return chord(BBS_TERMINAL[final]);
  if (/[^\d;:]/.test(parameters)) return undefined;
  const [first, modifiers, third] = parameters.split(";");
  if (final === "u") return chord(capOfCodePoint(first), modifiers);
  if (final === "~" && first === MODIFY_OTHER_KEYS) return chord(capOfCodePoint(third), modifiers);
  if (third !== undefined) return undefined;
  if (final in NUMBER_ENDINGS) {
    return chord(BY_NUMBER[first], modifiers, NUMBER_ENDINGS[final]) ??
      chord(shiftedCap(first, isLinuxConsole), modifiers, NUMBER_ENDINGS[final] | SHIFT);
  }
  // Any other number makes it a report, such as that of the cursor position.
  if (first !== "" && first !== "1") return undefined;
  if (final === "Z") return chord("Tab", modifiers, SHIFT);
  return chord(BY_LETTER[final], modifiers) ??
    (parameters === "" ? chord(RXVT_ARROWS[final], "", SHIFT) : undefined);
}

export function chordOfSs3(parameters: string, final: string): Chord | undefined {
  if (!/^(?:1;)?\d*$/.test(parameters)) return undefined;
  const modifiers = parameters.split(";").at(-1);
  return chord(BY_LETTER[final] ?? KEYPAD[final], modifiers) ??
    chord(RXVT_ARROWS[final], modifiers, CTRL);
}
