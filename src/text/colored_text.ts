// Text whose ANSI sequences only colour it, so that each line can be shown by itself.

import { ESCAPE_SEQUENCE, withPcGlyphs } from "./ansi_art.ts";
import { CANVAS_WIDTH } from "./ansi_canvas.ts";
import { PenHolder } from "./ansi_pen.ts";
import { asAnsiText } from "./bbs/bbs_text.ts";
import { widthOf } from "./graphemes.ts";
import type { Span, Style } from "./span.ts";

const SEQUENCES = new RegExp(ESCAPE_SEQUENCE, "g");
const FRAME = /[\u2500-\u259f]/g;
const FEWEST_FRAME_CHARACTERS = 2;

/** What a sequence leaves in the text: blanks for a move to the right, and else nothing. */
function blanksOf(parameters = "", final = ""): string {
  return final === "C" ? " ".repeat(Math.min(parseInt(parameters) || 1, CANVAS_WIDTH)) : "";
}

export function withoutAnsi(text: string): string {
  return text.replace(SEQUENCES, (_, parameters, final) => blanksOf(parameters, final));
}

/** Returns a function from ascending offsets in `withoutAnsi(text)` to those in `text`. */
export function offsetsWithAnsi(text: string): (plainOffset: number) => number {
  const sequences = text.matchAll(SEQUENCES);
  let next = sequences.next().value;
  let shift = 0;
  return (plainOffset) => {
    while (next) {
      const blanks = blanksOf(next[1], next[2]).length;
      if (plainOffset + shift < next.index + blanks) {
        return Math.min(plainOffset + shift, next.index);
      }
      shift += next[0].length - blanks;
      next = sequences.next().value;
    }
    return plainOffset + shift;
  };
}

/** A whole text without its ANSI sequences, and without pipe codes if it evidently has some. */
export function withoutColors(text: string): string {
  const converted = asAnsiText(text);
  return converted.includes("\x1b") ? withoutAnsi(converted) : converted;
}

/** Bright white, grey and black, each with a style that can be read on any background. */
const LEGIBLE: Readonly<Record<string, Style>> = { 97: "1", 37: "39", 30: "90" };

/** The style for words that have no background of their own, on a light or a dark terminal. */
export function legibleStyle(style: Style): Style {
  return style.replace(/(?<=^|^4;)\d\d$/, (color) => LEGIBLE[color] ?? color);
}

/** Cuts a line at its sequences. The colours start as the text `before` it leaves them. */
export function coloredSpans(line: string, before = ""): Span[] {
  const pen = new PenHolder();
  for (const [, parameters] of before.matchAll(/\x1b\[([\d;:]*)m/g)) pen.change(parameters);
  const spans: Span[] = [];
  let end = 0;
  const addText = (to: number): void => {
    if (to > end) spans.push({ text: withPcGlyphs(line.slice(end, to)), style: pen.style });
  };
  for (const { 0: sequence, 1: parameters, 2: final, index } of line.matchAll(SEQUENCES)) {
    addText(index);
    end = index + sequence.length;
    if (final === "C") spans.push({ text: blanksOf(parameters, final), style: "" });
    if (final === "m" && !/[^\d;:]/.test(parameters)) pen.change(parameters);
  }
  addText(line.length);
  return spans;
}

/**
 * Whether a line, without its sequences, is part of a drawing that wrapping at blanks would ruin.
 * In mail without colours, only frame and block characters make one.
 */
export function isDrawing(line: string, isColored: boolean): boolean {
  if (!isColored && line.length > 2 * CANVAS_WIDTH) return false;
  const fits = widthOf(line.trimEnd()) <= CANVAS_WIDTH;
  if (fits && (line.match(FRAME)?.length ?? 0) >= FEWEST_FRAME_CHARACTERS) return true;
  if (!isColored) return false;
  if (fits && /\S {4,}\S/.test(line)) return true;
  const letters = line.replace(/(.)\1{3,}|[^\p{L}\p{M}\p{N}]+/gu, "");
  return letters.length * 2 < line.replaceAll(" ", "").length || line.trim() === "";
}
