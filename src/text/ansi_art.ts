import { controlGlyph } from "../../maps/control_glyphs.ts";
import { Canvas, CANVAS_WIDTH } from "./ansi_canvas.ts";
import { PenHolder } from "./ansi_pen.ts";
import { graphemes, graphemeWidth, isSimple } from "./graphemes.ts";
import { printable } from "./printable.ts";
import type { Span } from "./span.ts";

/** The source of a pattern, whose groups are the parameters and the final character of CSI. */
export const ESCAPE_SEQUENCE: string = [
  /\x1b\[([ -?]*)([@-~])?/,
  // A string that lacks its end takes no more than its line with it.
  /\x1b[\]PX^_][^\x07\x1b\n]*\x07?/,
  /\x1b[ -/]*[0-~]?/,
].map(({ source }) => source).join("|");

const TOKEN = new RegExp(`([^\\x1b\\n\\r\\t]+)|${ESCAPE_SEQUENCE}|[\\n\\r\\t]`, "g");

/** Going home, or to the left edge by a long way, only starts a text or a line. */
const CURSOR_MOVE = /\x1b(?:8|\[(?![01]?;?[01]?[Hf]|(?:[89]\d|\d{3})D)[\d;]*[ABD-Hdfu])/g;

const TAB_SIZE = 8;

/** A picture is drawn whole before it is shown, so only this many characters count. */
export const MAX_ART_LENGTH = 1_000_000;

/** Whether the text holds a sequence that sets colours, moves the cursor or erases. */
export function hasAnsiCodes(text: string): boolean {
  return /\x1b\[[\d;:]*[A-HJKdfmsu]/.test(text);
}

/** The offset of the first or last sequence that needs a canvas to be obeyed, or -1. */
export function movesCursorAt(text: string, which: "first" | "last" = "first"): number {
  if (which === "first") return text.search(CURSOR_MOVE);
  let end = 0;
  while (CURSOR_MOVE.test(text)) end = CURSOR_MOVE.lastIndex;
  return end === 0 ? -1 : text.lastIndexOf("\x1b", end - 1);
}

/** Control characters other than the tab, as a PC shows them. */
export function withPcGlyphs(text: string): string {
  return text.replace(/[\0-\x08\n-\x1f\x7f]/g, (code) => controlGlyph(code.charCodeAt(0))!);
}

class Painter {
  readonly canvas = new Canvas();
  readonly #pen = new PenHolder();
  #saved: [column: number, row: number] = [0, 0];

  write(text: string): void {
    const visible = printable(withPcGlyphs(text));
    for (const grapheme of isSimple(visible) ? visible : graphemes(visible)) {
      this.canvas.draw(grapheme, graphemeWidth(grapheme), this.#pen.style);
    }
  }

  /** Obeys a control character, or an escape sequence other than CSI. */
  control(token: string): void {
    const { canvas } = this;
    if (token === "\n") canvas.moveTo(0, canvas.row + 1);
    else if (token === "\r") canvas.moveTo(0, canvas.row);
    else if (token === "\t") this.command("C", String(TAB_SIZE - canvas.column % TAB_SIZE));
    else if (token === "\x1b7") this.command("s", "");
    else if (token === "\x1b8") this.command("u", "");
  }

  command(final: string, parameters: string): void {
    if (final === "m") return this.#pen.change(parameters);
    const { canvas } = this;
    // A PC wraps at once, and art counts on that when it goes on with a move.
    if (canvas.isRowFull && "ABCs".includes(final)) canvas.moveTo(0, canvas.row + 1);
    const { column, row } = canvas;
    const [first = 0, second = 0] = parameters.split(";", 2).map((text) => Number(text) || 0);
    const count = first || 1;
    switch (final) {
      case "A":
        return canvas.moveTo(column, row - count);
      case "B":
        return canvas.moveTo(column, row + count);
      case "C":
        return canvas.moveTo(column + count, row);
      case "D":
        return canvas.moveTo(column - count, row);
      case "E":
        return canvas.moveTo(0, row + count);
      case "F":
        return canvas.moveTo(0, row - count);
      case "G":
        return canvas.moveTo(count - 1, row);
      case "d":
        return canvas.moveTo(column, count - 1);
      case "H":
      case "f":
        return canvas.moveTo(second - 1, count - 1);
      case "J":
        return this.#eraseScreen(first);
      case "K":
        return this.#eraseLine(first);
      case "X":
        return this.#erase(column, Math.min(column + count, CANVAS_WIDTH));
      case "u":
        return canvas.moveTo(...this.#saved);
      case "s":
        this.#saved = [column, row];
    }
  }

  #erase(start: number, end: number): void {
    this.canvas.eraseColumns(start, end, this.#pen.backgroundStyle);
  }

  #eraseLine(mode: number): void {
    const { column } = this.canvas;
    if (mode === 0 && !this.canvas.isRowFull) this.#erase(column, CANVAS_WIDTH);
    if (mode === 1) this.#erase(0, column + 1);
    if (mode === 2) this.#erase(0, CANVAS_WIDTH);
  }

  #eraseScreen(mode: number): void {
    const { canvas } = this;
    if (mode < 2) this.#eraseLine(mode);
    if (mode === 0) canvas.eraseRows(canvas.row + 1);
    if (mode === 1) canvas.eraseRows(0, canvas.row);
    if (mode === 2) {
      canvas.eraseRows(0);
      // Unlike a terminal, ANSI.SYS also goes home.
      canvas.moveTo(0, 0);
    }
  }
}

/** A drawn picture. The spans of a row are made when it is asked for. */
export interface Picture {
  readonly height: number;
  /** The limit at which the drawing stopped, if it reached one. */
  readonly cutBy?: "height" | "length";
  row(index: number): Span[];
}

/**
 * Draws text whose lines end in LF on an 80-column canvas. Only colours, cursor moves and erases
 * are obeyed, and nothing of a sequence reaches the spans.
 */
export function drawAnsiArt(text: string): Picture {
  const painter = new Painter();
  for (const token of text.slice(0, MAX_ART_LENGTH).matchAll(TOKEN)) {
    const { 1: plain, 2: parameters, 3: final } = token;
    if (plain) painter.write(plain);
    else if (final && !/[^\d;:]/.test(parameters)) painter.command(final, parameters);
    else painter.control(token[0]);
  }
  const { canvas, canvas: { height, isCut } } = painter;
  const cutBy = isCut ? "height" : text.length > MAX_ART_LENGTH ? "length" : undefined;
  return { height, cutBy, row: (index) => canvas.spansOf(index) };
}

export function rowsOf(picture: Picture): Span[][] {
  return Array.from({ length: picture.height }, (_, index) => picture.row(index));
}
