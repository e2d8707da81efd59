/**
 * A key is named by the character that it types (`a`, `Я`, ` `), or else by its modifiers in the
 * order Ctrl, Alt, Shift and its cap: `Ctrl-S`, `Alt-Q`, `Alt-1`, `Shift-Tab`, `Ctrl-Shift-Left`.
 */
export type Key = string;

/** The caps of the keys that type nothing. */
// deno-fmt-ignore
export const NAMED_KEYS: readonly Key[] = [
  "Enter", "Tab", "Esc", "Backspace", "Ins", "Del", "Home", "End", "PgUp", "PgDn",
  "Up", "Down", "Left", "Right", "Center",
  "F1", "F2", "F3", "F4", "F5", "F6", "F7", "F8", "F9", "F10", "F11", "F12",
];

export interface KeyInput {
  readonly type: "key";
  readonly key: Key;
}

export interface PasteInput {
  readonly type: "paste";
  /** Lines end in LF. */
  readonly text: string;
}

export interface MouseInput {
  readonly type: "mouse";
  /** Only the left button is reported. */
  readonly action: "press" | "drag" | "release" | "wheel-up" | "wheel-down";
  /** Counted from 0. */
  readonly x: number;
  readonly y: number;
  /** The target of the hyperlink that was pressed. */
  readonly link?: string;
}

export type Input = KeyInput | PasteInput | MouseInput;

/** Whether the key types a character. */
export function isCharacter(key: Key): boolean {
  return key.length === 1 || (key.length === 2 && key.codePointAt(0)! > 0xffff);
}

/** The key that was pressed; "" for other input. */
export function keyOf(input: Input): Key {
  return input.type === "key" ? input.key : "";
}

/** Whether the key closes a dialog without an answer. */
export function isCancel(key: Key): boolean {
  return key === "Esc" || key === "Ctrl-C";
}
