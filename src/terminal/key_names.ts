// One name for each key, however a terminal or a configuration file spells it.

import { isCharacter, type Key } from "./input.ts";

// The bits of xterm's modifier parameter.
export const SHIFT = 1;
export const ALT = 2;
export const CTRL = 4;

/** A character or a named key, and the modifiers held with it. */
export type Chord = readonly [cap: string, modifiers: number];

/** Most terminals send the same byte for these as for another key, so they share its name. */
const CTRL_ALIASES: Readonly<Record<string, Chord>> = {
  "I": ["Tab", 0],
  "J": ["Enter", 0],
  "M": ["Enter", 0],
  "[": ["Esc", 0],
  "@": ["Space", CTRL],
  "2": ["Space", CTRL],
  "/": ["_", CTRL],
};

function capital(character: string): string {
  const upper = character.toUpperCase();
  return isCharacter(upper) ? upper : character;
}

function formatKey(cap: string, modifiers: number): Key {
  return (modifiers & CTRL ? "Ctrl-" : "") + (modifiers & ALT ? "Alt-" : "") +
    (modifiers & SHIFT ? "Shift-" : "") + cap;
}

export function nameOfChord([cap, modifiers]: Chord): Key {
  if (!isCharacter(cap)) return formatKey(cap, modifiers);
  if (!(modifiers & (CTRL | ALT))) return modifiers & SHIFT ? capital(cap) : cap;
  const upper = capital(cap);
  // Shift is part of a symbol, and Alt takes a letter in either case.
  if (!(modifiers & CTRL) || upper === cap.toLowerCase()) modifiers &= ~SHIFT;
  const alias = modifiers & CTRL && !(modifiers & SHIFT) ? CTRL_ALIASES[upper] : undefined;
  if (alias) return formatKey(alias[0], alias[1] | modifiers & ALT);
  return formatKey(cap === " " ? "Space" : upper, modifiers);
}

/** The key that types a character or control code below 0x7f. */
export function chordOfAscii(code: number): Chord {
  return code < 0x20 ? [String.fromCharCode(code + 0x40), CTRL] : [String.fromCharCode(code), 0];
}

/** Whether `text` is one character that can stand in a message. */
export function isTypable(text: string): boolean {
  return /^[^\p{Cc}\p{Cs}\ufffd]$/u.test(text);
}
