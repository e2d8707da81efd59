// What a reader sees as one character, and how many columns a terminal gives it.

import { eastAsianWidth } from "get-east-asian-width";

/** Characters that are one column wide and never combine: Latin, Greek, Cyrillic, box drawing. */
const SIMPLE =
  /^[\0-\u02ff\u0370-\u0482\u048a-\u052f\u2010-\u2027\u2030-\u205e\u20a0-\u20bf\u2100-\u22ff\u2400-\u2426\u2500-\u25fc\ufffd]*$/;

// Creating a segmenter takes longer than the rest of the start-up, so it is created on first use.
let segmenter: Intl.Segmenter | undefined;

/** The segmenter slows down with the length of its text, so it gets pieces of this size. */
const PIECE_LENGTH = 256;

export function isSimple(text: string): boolean {
  return SIMPLE.test(text);
}

export function graphemes(text: string): string[] {
  if (isSimple(text)) return text.split("");
  segmenter ??= new Intl.Segmenter();
  const found: string[] = [];
  for (let at = 0; at < text.length;) {
    const end = at + PIECE_LENGTH + (text.codePointAt(at + PIECE_LENGTH - 1)! > 0xffff ? 1 : 0);
    const piece = Array.from(segmenter.segment(text.slice(at, end)), ({ segment }) => segment);
    if (end < text.length && piece.length > 1) piece.pop();
    for (const grapheme of piece) at += grapheme.length;
    found.push(...piece);
  }
  return found;
}

export function graphemeWidth(grapheme: string): 1 | 2 {
  if (grapheme.length === 1 && grapheme < "\u1100") return 1;
  const isEmoji = /^\p{Emoji_Presentation}|^\p{Emoji}\ufe0f/u.test(grapheme);
  return isEmoji ? 2 : eastAsianWidth(grapheme.codePointAt(0) ?? 0);
}

export function widthOf(text: string): number {
  if (isSimple(text)) return text.length;
  return graphemes(text).reduce((width, grapheme) => width + graphemeWidth(grapheme), 0);
}

/** Measures a text, as in the bytes of a charset. */
export type SizeOf = (text: string) => number;

/** The longest start of `text` whose graphemes cost at most `budget` in all. */
export function startWithin(
  text: string,
  budget: number,
  costOf: (grapheme: string) => number = graphemeWidth,
): string {
  let end = 0;
  for (const grapheme of graphemes(text.slice(0, Math.max(0, budget) * 32))) {
    budget -= costOf(grapheme);
    if (budget < 0) break;
    end += grapheme.length;
  }
  return text.slice(0, end);
}

/** Cuts text to `width` columns, with an ellipsis if anything was cut. */
export function truncate(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  return width < 1 ? "" : `${startWithin(text, width - 1)}…`;
}

/** Cuts or pads text to exactly `width` columns. */
export function fit(text: string, width: number, align: "left" | "right" = "left"): string {
  const cut = truncate(text, width);
  const padding = " ".repeat(Math.max(0, width - widthOf(cut)));
  return align === "left" ? cut + padding : padding + cut;
}

/** The offset after the grapheme that starts at `offset`. */
export function nextBoundary(text: string, offset: number): number {
  return offset + (graphemes(text.slice(offset, offset + 64))[0]?.length ?? 0);
}

/** The offset of the grapheme that ends at `offset`. */
export function previousBoundary(text: string, offset: number): number {
  return offset - (graphemes(text.slice(Math.max(0, offset - 64), offset)).at(-1)?.length ?? 0);
}
