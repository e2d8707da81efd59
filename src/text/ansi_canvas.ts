import type { Span, Style } from "./span.ts";

export const CANVAS_WIDTH = 80;
export const CANVAS_HEIGHT = 5000;

/** The right half of a wide character has no text. */
type Cell = Span;

const MAX_SHARED_STYLES = 1000;
const BLANK: Cell = { text: " ", style: "" };

function clamp(value: number, most: number): number {
  return Math.max(0, Math.min(value, most));
}

function spansOf(cells: readonly Cell[]): Span[] {
  const end = cells.findLastIndex(({ text, style }) => text !== " " || style !== "") + 1;
  const spans: { text: string; style: Style }[] = [];
  for (const { text, style } of cells.slice(0, end)) {
    const last = spans.at(-1);
    if (last?.style === style) last.text += text;
    else spans.push({ text, style });
  }
  return spans;
}

/** A screen that grows downwards instead of scrolling. What falls below its end is lost. */
export class Canvas {
  /** Rows that nothing was drawn on are holes. */
  #rows: (Cell[] | undefined)[] = [];
  /** Just past the last column after a character was drawn there: the next one wraps. */
  #column = 0;
  #row = 0;
  #isCut = false;
  /** One object for all cells that look alike, by style and text. */
  readonly #cells = new Map<Style, Map<string, Cell>>();

  get column(): number {
    return Math.min(this.#column, CANVAS_WIDTH - 1);
  }

  get row(): number {
    return this.#row;
  }

  /** Whether something was drawn below the end. */
  get isCut(): boolean {
    return this.#isCut;
  }

  /** Whether the last character filled its row. A line end now adds no empty row. */
  get isRowFull(): boolean {
    return this.#column === CANVAS_WIDTH;
  }

  moveTo(column: number, row: number): void {
    this.#column = clamp(column, CANVAS_WIDTH - 1);
    this.#row = clamp(row, CANVAS_HEIGHT);
  }

  draw(text: string, width: 1 | 2, style: Style): void {
    if (this.#column + width > CANVAS_WIDTH) this.moveTo(0, this.#row + 1);
    if (this.#row === CANVAS_HEIGHT) {
      this.#isCut = true;
      return;
    }
    const cells = this.#fill(this.#column, this.#column + width, this.#cell("", style));
    cells[this.#column] = this.#cell(text, style);
    this.#column += width;
  }

  /** Blanks the cursor's row from column `start` up to `end`. */
  eraseColumns(start: number, end: number, style: Style): void {
    if (this.#row < CANVAS_HEIGHT) this.#fill(start, end, { text: " ", style });
  }

  eraseRows(start: number, end = Infinity): void {
    if (end < this.#rows.length) this.#rows.fill(undefined, start, end);
    else this.#rows.length = Math.min(start, this.#rows.length);
  }

  /** Without the empty rows at the bottom. */
  get height(): number {
    return this.#rows.findLastIndex((cells) => cells && spansOf(cells).length > 0) + 1;
  }

  /** Without the blanks at the end of the row. */
  spansOf(row: number): Span[] {
    return spansOf(this.#rows[row] ?? []);
  }

  #cell(text: string, style: Style): Cell {
    let byText = this.#cells.get(style);
    if (!byText && this.#cells.size === MAX_SHARED_STYLES) return { text, style };
    if (!byText) this.#cells.set(style, byText = new Map());
    let cell = byText.get(text);
    if (!cell) byText.set(text, cell = { text, style });
    return cell;
  }

  #fill(start: number, end: number, cell: Cell): Cell[] {
    const cells = this.#rows[this.#row] ??= new Array<Cell>(CANVAS_WIDTH).fill(BLANK);
    // Half of a wide character cannot stay.
    if (cells[start].text === "") cells[start - 1] = BLANK;
    if (cells[end]?.text === "") cells[end] = BLANK;
    return cells.fill(cell, start, end);
  }
}
