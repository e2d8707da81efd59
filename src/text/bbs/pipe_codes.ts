// The display codes of BBS software: the colours of Renegade, Mystic and WWIV, and Mystic's others.

import { TERMINAL_COLORS } from "../span.ts";

/** `|00` to `|15` set the text's colour, and `|16` to `|31` the background. */
const NUMBERED = /\|(?:[0-2]\d|3[01])/.source;
/** WWIV writes a digit after `|#`, or after Ctrl-C, which a PC shows as a heart. */
const WWIV = /(?:\|#|\x03)\d/.source;
/** These clear the screen, end a line and move the cursor. */
const LAYOUT = /\|(?:C[LR]|\[[A-DXY]\d\d)/.source;

/** Mystic's codes that beep, wait or change a mode. */
const ACTIONS = "AO BE BR BS DE PA PB PI PN PO QO XX";
/** Mystic's codes for the caller's name and the like, which only the BBS knows. */
const VALUES = "AG AS AV BD BI BN CM CS CT DA DK DL DT FB FG FK FO FU HK IL KT LO MB MD ME MG ML " +
  "MN MP MT ND NE OS PC PW QA QL RD RK SB SC SD SK SL SN SP ST SX TB TC TE TI TL TO U# UA UB UC " +
  "UD UE UF UG UH UI UJ UK UL UM UN UP UQ US UX UY UZ VR XD XS";

/** Text can look like these, so they count only beside other codes. `|USA` and `|DEBIAN` stay. */
const DOUBTFUL = `\\|(?:${
  [
    `(?:${ACTIONS.replaceAll(" ", "|")})(?![A-Z]{2})`,
    `(?:${VALUES.replaceAll(" ", "|")})(?![A-Z])`,
    /[BTU!&]\d|\[K|\[L\d\d|\$[CLRT]\d\d|\$[DX]\d\d[^\r\n]/.source,
  ].join("|")
})`;

/** The source of a pattern for a code that sets a colour. */
export const COLOR_CODE = `${NUMBERED}|${WWIV}`;

/** A text has codes only if it has one of these, on which the search's prefilter relies. */
const TELLING = `(?:${COLOR_CODE}|${LAYOUT})`;
const TELLING_CODE = new RegExp(TELLING, "g");
const ANY_CODE = new RegExp(`${TELLING}|${DOUBTFUL}`, "g");
const WWIV_CODE = new RegExp(WWIV);

/** What follows a code that touches a word or a drawing, as a number in a table seldom does. */
const TOUCH = /(?:[A-Za-z\xc0-\u1fff\u2500-\u25ff\u3040-\ud7ff+*=[<(#_~\\]|[-:./](?!\d))/.source;
/** No number is written so, and neither is a word that starts with CL or CR. */
const NO_NUMBER = `(?:\\|0\\d|${WWIV}|(?!\\|C[LR][A-Z]{2})${LAYOUT})`;
const TOUCHING_CODE = new RegExp(`(?!\\|C[LR][A-Z]{2})${TELLING}${TOUCH}`, "g");
const UNLIKE_NUMBER = new RegExp(NO_NUMBER);
/** A code before a word that is too long to be a unit or a month is as clear. */
const CLEAR_CODE = new RegExp(`${NO_NUMBER}${TOUCH}|${NUMBERED}[A-Z][a-z]{3}`);
const CLEAR_WWIV_CODE = new RegExp(WWIV + TOUCH);
/** Bright backgrounds alone are more likely to be days or weights. */
const USUAL_CODE = new RegExp(`(?!\\|(?:2[4-9]|3))${TELLING}`);
/** A pipe that starts neither a known code nor something of a code's shape. */
const BARE_PIPE = new RegExp(`(?!${ANY_CODE.source}|\\|[A-Z][A-Z\\d](?![A-Z]))\\|`, "g");
const TABLE_ROW = /^ *\|.*\| *$/;
/** `|2026`, `|12:30` and `(07|08)`. */
const NUMBER = /\|\d\d[-:./]?\d|(?<![|\d#\x03])\d+\|\d/;
const RESET_AT_END = /[A-Za-z\xc0-\u1fff].{0,80}(?:\|07(?:\|16)?|\|#0|\x030) {0,9}$/m;
const PARAGRAPH_END = /((?:\r\n|\r(?!\n)|\n){2,})/;
/** A line that is not a kludge. */
const LINE = /(?<![^\r\n])[^\r\n\x01][^\r\n]*/g;
const FOOTER_LINE = /^--- |\* Origin:/;

/** No BBS writes longer mail, and converting a text copies it. */
const MAX_LENGTH = 256 * 1024;
const [PLAIN_TEXT, PLAIN_BACKGROUND] = [7, 16];
/** WWIV's default colours, as a PC's attribute bytes. */
const WWIV_COLORS = [0x07, 0x0b, 0x0e, 0x05, 0x1f, 0x02, 0x0c, 0x09, 0x06, 0x03];
const CURSOR_FINALS: Readonly<Record<string, string>> = { X: "G", Y: "d" };

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function colorSequence(color: number): string {
  // Grey on black is how a BBS says "no colour", and would be unreadable on a light terminal.
  if (color === PLAIN_TEXT) return "\x1b[39m";
  if (color === PLAIN_BACKGROUND) return "\x1b[49m";
  return `\x1b[${[30, 90, 40, 100][color >> 3] + TERMINAL_COLORS[color & 7]}m`;
}

function wwivSequence(digit: number): string {
  const attribute = WWIV_COLORS[digit];
  return colorSequence(attribute & 15) + colorSequence(PLAIN_BACKGROUND + (attribute >> 4));
}

/** What stands for a code. One that means nothing outside the BBS leaves nothing. */
function replacementOf(code: string, lineEnd: string): string {
  if (WWIV_CODE.test(code)) return wwivSequence(Number(code.at(-1)));
  const [name, amount] = [code.slice(1, 3), Number(code.slice(3, 5))];
  if (/\d\d/.test(name)) return colorSequence(Number(name));
  if (/B[0-7]/.test(name)) return colorSequence(PLAIN_BACKGROUND + Number(name[1]));
  if (/\[[A-DXY]/.test(name)) return `\x1b[${amount}${CURSOR_FINALS[name[1]] ?? name[1]}`;
  if (name === "$D") return code[5].repeat(amount);
  if (name === "$X") return code[5];
  return name === "CR" ? lineEnd : name === "PI" ? "|" : "";
}

function convertLine(line: string): string {
  // A footer that took two lines would no longer be recognised.
  const lineEnd = FOOTER_LINE.test(line) ? " " : "\r";
  const converted = line.replace(ANY_CODE, (code) => replacementOf(code, lineEnd));
  // WWIV's colours end with their line.
  return WWIV_CODE.test(line) ? converted + wwivSequence(0) : converted;
}

/** Whether a paragraph has codes, and is no table or list of numbers. */
function mayHaveCodes(paragraph: string): boolean {
  const lines = paragraph.split(/[\r\n]/).filter((line) => line.search(ANY_CODE) >= 0);
  const coded = lines.join("\n");
  const bare = count(coded, BARE_PIPE);
  const lead = count(coded, TOUCHING_CODE) - bare;
  if (bare === 0) return lead > 0 || (coded !== "" && !NUMBER.test(coded));
  if (lead > 0 && UNLIKE_NUMBER.test(coded)) return true;
  return !lines.every((line) => TABLE_ROW.test(line)) && (lead > 1 || CLEAR_CODE.test(coded));
}

function isEvident(coded: string): boolean {
  if (CLEAR_WWIV_CODE.test(coded)) return true;
  if (count(coded, ANY_CODE) < 2 || !USUAL_CODE.test(coded)) return false;
  const needed = UNLIKE_NUMBER.test(coded) ? 1 : 2;
  return count(coded, TOUCHING_CODE) >= needed || RESET_AT_END.test(coded);
}

/** Turns BBS codes into ANSI if the text evidently uses them so; else returns it as it is. */
export function pipeCodesToAnsi(text: string): string {
  if (text.length > MAX_LENGTH || text.search(TELLING_CODE) < 0) return text;
  const parts = text.split(PARAGRAPH_END);
  const isCoded = parts.map(mayHaveCodes);
  if (!isEvident(parts.filter((_, at) => isCoded[at]).join("\n"))) return text;
  return parts.map((part, at) => isCoded[at] ? part.replace(LINE, convertLine) : part).join("");
}
