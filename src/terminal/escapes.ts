// The few control sequences in use. Loading `ansi-escapes` for them would double the start-up time.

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
