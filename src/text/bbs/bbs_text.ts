// Brings the codes of BBS mail into one form: whole ANSI sequences.

import { MAX_ART_LENGTH } from "../ansi_art.ts";
import { pipeCodesToAnsi } from "./pipe_codes.ts";
import { withoutSauce } from "./sauce.ts";

/** A line end, or a soft return that was taken for the letter it is in CP437. */
const BREAK = /(?:\r\n?|\n|ì)/.source;
/** A capital that starts a word on the next line is text: the sequence's end was lost. */
const CUT_SEQUENCE = new RegExp(
  `\\x1b(?=\\[?[\\d;?=]{0,40}${BREAK})${BREAK}?\\[(?:${BREAK}?[\\d;?=]){0,40}` +
    `(?:[A-HJKdfhlmsu]|${BREAK}(?:[Cm]|[ABDHJKfhlsu](?![a-z])))`,
  "g",
);
const BREAKS = new RegExp(BREAK, "g");
/** The Ctrl-Z that ends a picture's file, if only the footer follows. */
const END_OF_FILE = /\x1a(?=[\r\n]{0,9}(?:$|(?<=[\r\n])(?:---| \* Origin:)))/;

/** Undoes what mail does to a picture: editors wrap its lines even inside a sequence. */
function mendArt(text: string): string {
  if (!text.includes("\x1b[") || text.length > MAX_ART_LENGTH) return text;
  return text.replace(CUT_SEQUENCE, (sequence) => sequence.replace(BREAKS, ""))
    .replace(END_OF_FILE, "");
}

/** A quick test. If it fails, the text is shown as it is. */
export function mayHaveBbsCodes(text: string): boolean {
  return text.includes("|") || text.includes("\x1b") || text.includes("\x03") ||
    text.includes("SAUCE0");
}

/** The text without SAUCE records, with cut sequences joined, and with ANSI for pipe codes. */
export function asAnsiText(text: string): string {
  return mayHaveBbsCodes(text) ? pipeCodesToAnsi(mendArt(withoutSauce(text))) : text;
}
