import { previousBoundary, startWithin, widthOf } from "../text/graphemes.ts";
import { continuationPrefix, rowStarts } from "../text/wrap.ts";
import { lineAt, type Range } from "./state.ts";

/** One row on the screen. */
export interface WrappedRow extends Range {
  readonly line: Range;
  /** The quote prefix that is shown before a wrapped row, though it is not in the text. */
  readonly prefix: string;
}

/** Wraps a text for a width, a paragraph at a time and only where it is looked at. */
export class TextLayout {
  #last = { line: "", starts: [0], prefix: "" };

  constructor(readonly width: number) {}

  rowAt(text: string, offset: number): WrappedRow {
    const line = lineAt(text, offset);
    const { starts, prefix } = this.#wrap(text.slice(line.from, line.to));
    const index = starts.findLastIndex((start) => line.from + start <= offset);
    const from = line.from + starts[index];
    const to = index + 1 < starts.length ? line.from + starts[index + 1] : line.to;
    return { from, to, line, prefix: index > 0 ? prefix : "" };
  }

  /** The row `count` rows further down, or up; the first or last if the text ends before. */
  step(text: string, row: WrappedRow, count: number): WrappedRow {
    for (; count > 0 && row.to < text.length; count--) row = this.rowAt(text, endOfRow(row));
    for (; count < 0 && row.from > 0; count++) row = this.rowAt(text, row.from - 1);
    return row;
  }

  /** Up to `count` rows, from the one at `offset` on. */
  rowsFrom(text: string, offset: number, count: number): WrappedRow[] {
    const rows = [this.rowAt(text, offset)];
    for (let row = rows[0]; rows.length < count && row.to < text.length;) {
      rows.push(row = this.step(text, row, 1));
    }
    return rows;
  }

  #wrap(line: string): { starts: number[]; prefix: string } {
    if (line !== this.#last.line) {
      const prefix = continuationPrefix(line, this.width);
      this.#last = { line, prefix, starts: rowStarts(line, this.width, widthOf(prefix)) };
    }
    return this.#last;
  }
}

/** Where the next row starts. */
export function endOfRow(row: WrappedRow): number {
  return row.to === row.line.to ? row.to + 1 : row.to;
}

/** The last place where the cursor is still on the row. */
export function lastOffsetIn(text: string, row: WrappedRow): number {
  return row.to === row.line.to ? row.to : previousBoundary(text, row.to);
}

export function columnOf(text: string, row: WrappedRow, offset: number): number {
  return widthOf(row.prefix + text.slice(row.from, offset));
}

export function offsetAt(text: string, row: WrappedRow, column: number): number {
  const before = startWithin(text.slice(row.from, row.to), column - widthOf(row.prefix));
  return Math.min(row.from + before.length, lastOffsetIn(text, row));
}
