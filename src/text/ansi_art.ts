import { controlGlyph } from "../../maps/control_glyphs.ts";
import { Canvas, CANVAS_HEIGHT, CANVAS_WIDTH } from "./ansi_canvas.ts";
import { changePen, type Pen, styleOfPen } from "./ansi_pen.ts";
import { graphemes, graphemeWidth } from "./graphemes.ts";
import { printable } from "./printable.ts";
import type { Span } from "./span.ts";
import { formatCount } from "./wording.ts";

const TOKEN = new RegExp(
  [
    /(?<plain>[^\x1b\n\r\t]+)/,
    /\x1b\[(?<parameters>[ -?]*)(?<final>[@-~])?/,
    // A string that lacks its end takes no more than its line with it.
    /\x1b[\]PX^_][^\x07\x1b\n]*\x07?/,
    /\x1b[ -/]*[0-~]?/,
    /[\n\r\t]/,
  ].map(({ source }) => source).join("|"),
  "g",
);

const TAB_SIZE = 8;
const MAX_PEN_CHANGES = 10_000;

/** A picture is drawn whole before it is shown, so only this many characters count. */
export const MAX_ART_LENGTH = 1_000_000;

/** Whether the text holds a sequence that sets colours, moves the cursor or erases. */
export function isAnsiArt(text: string): boolean {
  return /\x1b\[[\d;:]*[A-HJKdfmsu]/.test(text);
}

class Painter {
  readonly canvas = new Canvas();
  #pen: Pen = {};
  #penKey = "{}";
  #style = "";
  /** Art repeats the same few changes, and working one out is the slowest part of drawing. */
  readonly #penChanges = new Map<string, [pen: Pen, key: string, style: string]>();
  #saved: [column: number, row: number] = [0, 0];

  write(text: string): void {
    const visible = text.replace(/[\0-\x1f\x7f]/g, (code) => controlGlyph(code.charCodeAt(0))!);
    for (const grapheme of graphemes(printable(visible))) {
      this.canvas.draw(grapheme, graphemeWidth(grapheme), this.#style);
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
        return;
      case "m":
        return this.#changePen(parameters);
    }
  }

  #changePen(parameters: string): void {
    const key = `${this.#penKey}${parameters}`;
    let change = this.#penChanges.get(key);
    if (!change) {
      const pen = changePen(this.#pen, parameters);
      change = [pen, JSON.stringify(pen), styleOfPen(pen)];
      if (this.#penChanges.size < MAX_PEN_CHANGES) this.#penChanges.set(key, change);
    }
    [this.#pen, this.#penKey, this.#style] = change;
  }

  #erase(start: number, end: number): void {
    this.canvas.eraseColumns(start, end, styleOfPen({ background: this.#pen.background }));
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

/**
 * Draws text whose lines end in LF on an 80-column canvas. Only colours, cursor moves and erases
 * are obeyed, and nothing of a sequence reaches the spans.
 */
export function drawAnsiArt(text: string): Span[][] {
  const painter = new Painter();
  for (const token of text.slice(0, MAX_ART_LENGTH).matchAll(TOKEN)) {
    const { plain, parameters, final } = token.groups!;
    if (plain) painter.write(plain);
    else if (final && !/[^\d;:]/.test(parameters)) painter.command(final, parameters);
    else painter.control(token[0]);
  }
  const lines = painter.canvas.lines();
  const { isCut } = painter.canvas;
  if (!isCut && text.length <= MAX_ART_LENGTH) return lines;
  const limit = isCut
    ? `${formatCount(CANVAS_HEIGHT)} lines`
    : `${formatCount(MAX_ART_LENGTH)} characters`;
  return [...lines, [{ text: `[The picture is cut off after ${limit}]`, style: "" }]];
}
