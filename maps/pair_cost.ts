// How unlikely it is, in bits, that one character follows another in text of some language.

import { LETTER_PAIRS } from "./letter_pairs.ts";
import { CYRILLIC_OF_LATIN } from "./lookalikes.ts";

export type Language = keyof typeof LETTER_PAIRS;

/** What the model needs to know of a character. */
export interface Glyph {
  readonly text: string;
  readonly kind: "blank" | "letter" | "line" | "block" | "symbol" | "invalid";
  readonly lower: string;
  readonly isUpper: boolean;
  readonly isAscii: boolean;
  readonly isCyrillic: boolean;
}

const COST = {
  invalid: 30,
  foreignLetter: 17,
  /** Any letter of a language that has no table. */
  unknownLetter: 6,
  mixedScripts: 19,
  lookalike: 3,
  /** People test their charset with a row of their accented letters, such as `æøåÆØÅ`. */
  recitedLetter: 10,
  capitalAfterSmall: 9,
  repeat: 2,
  commonSymbol: 9,
  rareSymbol: 15,
  symbolAtLetter: 8,
  drawingStart: 7,
  drawingJoined: 4,
  drawingBroken: 12,
  looseEnd: 5,
};

/** With more accented letters than such an alphabet has, any bytes would pass for a row of them. */
const MAX_RECITED_ALPHABET = 35;

const COMMON_SYMBOLS = "«»“”„‘’–—…№°§€£©®·∙•■½²´¿¡\u00a0";
const WORD_OPENERS = "«»“„‘’´¿¡—–…°\u00a0";
const WORD_CLOSERS = "«»“”’´…®²°—–\u00a0";

/** The box characters with a single and with a double line on each side. */
const RIGHT_ENDS = ["─┌└├┬┴┼╓╙╟╥╨╫", "═╔╚╠╦╩╬╒╘╞╤╧╪"];
const LEFT_ENDS = ["─┐┘┤┬┴┼╖╜╢╥╨╫", "═╗╝╣╦╩╬╕╛╡╤╧╪"];

function kindOf(text: string): Glyph["kind"] {
  if (text < "\x80") return /[a-z]/i.test(text) ? "letter" : "blank";
  if (text <= "\x9f" || text === "\ufffd") return "invalid";
  if (text >= "─" && text <= "▟") return text < "▀" ? "line" : "block";
  return text.toLowerCase() === text.toUpperCase() || text === "µ" ? "symbol" : "letter";
}

const glyphs = new Map<string, Glyph>();

export function glyphOf(text: string): Glyph {
  let glyph = glyphs.get(text);
  if (glyph) return glyph;
  const lower = text.toLowerCase();
  glyph = {
    text,
    kind: kindOf(text),
    lower,
    isUpper: lower !== text,
    isAscii: text < "\x80",
    isCyrillic: text >= "Ѐ" && text <= "ӿ",
  };
  glyphs.set(text, glyph);
  return glyph;
}

/** A blank stands for the edge of a word. */
function tableCost(first: string, second: string, language?: Language): number {
  if (!language) return COST.unknownLetter;
  const { letters, costs } = LETTER_PAIRS[language];
  const row = letters.indexOf(first);
  const column = letters.indexOf(second);
  if (column < 0) return COST.foreignLetter;
  return row < 0 ? COST.unknownLetter : parseInt(costs[row * letters.length + column], 16);
}

/** Whether the two are letters of different scripts, and neither stands in for a lookalike. */
export function mixesScripts(first: Glyph, second: Glyph): boolean {
  return first.kind === "letter" && second.kind === "letter" &&
    first.isCyrillic !== second.isCyrillic &&
    !CYRILLIC_OF_LATIN[first.isCyrillic ? second.text : first.text];
}

function isOwnAccent({ isAscii, isCyrillic, lower }: Glyph, language?: Language): boolean {
  if (isAscii || isCyrillic || !language) return false;
  const { letters } = LETTER_PAIRS[language];
  return letters.length <= MAX_RECITED_ALPHABET && letters.includes(lower);
}

function lettersCost(first: Glyph, second: Glyph, language?: Language): number {
  if (first.isCyrillic !== second.isCyrillic) {
    const meant = CYRILLIC_OF_LATIN[first.isCyrillic ? second.text : first.text];
    if (!meant) return COST.mixedScripts;
    return COST.lookalike +
      (first.isCyrillic
        ? lettersCost(first, glyphOf(meant), language)
        : lettersCost(glyphOf(meant), second, language));
  }
  const caseCost = !second.isUpper ? 0 : first.isUpper ? 1 : COST.capitalAfterSmall;
  // ß has no capital.
  const cost = tableCost(first.lower, second.lower, language) + (first.text === "ß" ? 0 : caseCost);
  const isRecited = isOwnAccent(first, language) && isOwnAccent(second, language);
  return isRecited ? Math.min(cost, COST.recitedLetter) : cost;
}

function isDrawing({ kind }: Glyph): boolean {
  return kind === "line" || kind === "block";
}

/** Whether the character has one of these ends, and is not a plain line. */
function isCorner({ text }: Glyph, ends: readonly string[]): boolean {
  return !"─═".includes(text) && ends.some((characters) => characters.includes(text));
}

function drawingCost(first: Glyph, second: Glyph): number {
  if (first === second && (first.kind === "block" || "─═".includes(first.text))) return 1;
  const right = RIGHT_ENDS.findIndex((ends) => ends.includes(first.text));
  const left = LEFT_ENDS.findIndex((ends) => ends.includes(second.text));
  if (right !== left) return COST.drawingBroken;
  const isJoined = right >= 0 || (first.kind === "block" && second.kind === "block");
  return isJoined ? COST.drawingJoined : COST.drawingStart;
}

/** The cost of a character that is not a letter, wherever it stands. */
function signCost(glyph: Glyph): number {
  if (glyph.kind === "blank") return 1;
  if (isDrawing(glyph)) return COST.drawingStart + (isCorner(glyph, LEFT_ENDS) ? COST.looseEnd : 0);
  return COMMON_SYMBOLS.includes(glyph.text) ? COST.commonSymbol : COST.rareSymbol;
}

/** Without a language, all letters are equally likely. */
export function pairCost(first: Glyph, second: Glyph, language?: Language): number {
  if (second.kind === "invalid") return COST.invalid;
  if (second.kind === "letter") {
    if (first.kind === "letter") return lettersCost(first, second, language);
    const fits = first.kind === "blank" || WORD_OPENERS.includes(first.text);
    const start = second.isAscii ? 4 : tableCost(" ", second.lower, language);
    return start + (second.isUpper ? 1 : 0) + (fits ? 0 : COST.symbolAtLetter);
  }
  if (first.kind === "letter") {
    const end = first.isAscii && second.kind !== "blank"
      ? 2
      : tableCost(first.lower, " ", language);
    if (second.kind === "blank") return end;
    return end + signCost(second) + (WORD_CLOSERS.includes(second.text) ? 0 : COST.symbolAtLetter);
  }
  if (isDrawing(first) && isDrawing(second)) return drawingCost(first, second);
  if (first.kind === "line" && isCorner(first, RIGHT_ENDS)) return COST.looseEnd + signCost(second);
  return first === second ? COST.repeat : signCost(second);
}
