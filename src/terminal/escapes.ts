// The few control sequences in use. Loading `ansi-escapes` for them would double the start-up time.

import { printable } from "../text/printable.ts";
import type { Style } from "../text/span.ts";

const CSI = "\x1b[";

export const CLEAR = `${CSI}0m${CSI}2J`;
export const SHOW_CURSOR = `${CSI}?25h`;
export const HIDE_CURSOR = `${CSI}?25l`;
/** Every terminal answers this, with a sequence that the key decoder drops. */
export const ASK_STATUS = `${CSI}5n`;

export function moveCursor(x: number, y: number): string {
  return `${CSI}${y + 1};${x + 1}H`;
}

export function setStyle(style: Style): string {
  return `${CSI}0${style && ";"}${style}m`;
}

/** Starts a hyperlink, or ends it. */
export function setLink(url = ""): string {
  return `\x1b]8;;${
    url.replace(/[^!-~]+/g, (text) => encodeURIComponent(text.toWellFormed()))
  }\x1b\\`;
}

/** OSC 52, which also works over ssh. */
export function copyToClipboard(text: string): string {
  return `\x1b]52;c;${new TextEncoder().encode(text).toBase64()}\x07`;
}

export const BELL = "\x07";
/** Puts the title on the terminal's stack. */
export const SAVE_TITLE = `${CSI}22;2t`;
/** A terminal without a stack of titles takes an empty one for its own. */
export const RESTORE_TITLE = `${setTitle("")}${CSI}23;2t`;

export function setTitle(title: string): string {
  return `\x1b]2;${printable(title)}\x1b\\`;
}

/** Asks for a desktop notification, in the one of two forms that this terminal is likely to know. */
export function notification(
  title: string,
  text: string,
  env: (name: string) => string | undefined,
): string {
  const knowsOnly777 = /rxvt|foot/.test(env("TERM") ?? "") || env("VTE_VERSION") ||
    env("KONSOLE_VERSION");
  const body = knowsOnly777 ? `777;notify;${title};${text}` : `9;${title}: ${text}`;
  const sequence = `\x1b]${printable(body)}\x07`;
  return env("TMUX") ? `\x1bPtmux;\x1b${sequence}\x1b\\` : sequence;
}

export interface ScreenModes {
  readonly usesMouse: boolean;
  readonly cursorShape?: "block" | "underline";
}

/** The alternate screen, no wrapping at the last column, bracketed paste, and the mouse. */
export function enterScreen({ usesMouse, cursorShape }: ScreenModes): string {
  const shape = cursorShape ? `${CSI}${cursorShape === "block" ? 1 : 3} q` : "";
  return `${CSI}?1049h${CSI}?7l${CSI}?2004h${usesMouse ? `${CSI}?1002h${CSI}?1006h` : ""}${shape}`;
}

export function leaveScreen({ usesMouse, cursorShape }: ScreenModes): string {
  return `${usesMouse ? `${CSI}?1006l${CSI}?1002l` : ""}${cursorShape ? `${CSI}0 q` : ""}` +
    `${CSI}?2004l${CSI}?7h${CLEAR}${moveCursor(0, 0)}${SHOW_CURSOR}${CSI}?1049l`;
}
