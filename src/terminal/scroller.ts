import type { Input, Key } from "./input.ts";
import { WHEEL_ROWS } from "./list_cursor.ts";

/** Rows that are reached from their neighbours, so that the total is never needed. */
export interface Rows<Row> {
  /** The row after `row`, or the first of all. */
  next(row?: Row): Row | undefined;
  /** The row before `row`, or the last of all. */
  previous(row?: Row): Row | undefined;
  /** The fraction of the text up to and including this row, from 0 to 1. */
  shareUpTo(row: Row): number;
  /** The row that takes the place of one from an earlier layout of the same text. */
  rowLike(old: Row): Row | undefined;
  /** Whether two values stand for one row, since a row may be made anew each time. */
  isSame(a: Row, b: Row): boolean;
}

/** The indexes of an array of `count` rows. */
export function countedRows(count: number): Rows<number> {
  return {
    next: (row = -1) => row + 1 < count ? row + 1 : undefined,
    previous: (row = count) => row > 0 ? row - 1 : undefined,
    shareUpTo: (row) => (row + 1) / count,
    rowLike: (old) => count > 0 ? Math.min(old, count - 1) : undefined,
    isSame: Object.is,
  };
}

/** A viewport over any rows. It knows which are in view, and leaves drawing them to its owner. */
export class Scroller<Row> {
  #rows?: Rows<Row>;
  #height = 1;
  #view: Row[] = [];
  // Cached, because finding a neighbour may skip many hidden lines.
  #above?: Row;
  #below?: Row;

  /** Unless it `staysFull`, the view starts where it is told to, and may end in blank rows. */
  constructor(private readonly options = { staysFull: true }) {}

  /** The first row after the view. */
  get below(): Row | undefined {
    return this.#below;
  }

  get view(): readonly Row[] {
    return this.#view;
  }

  /** The rows in view, and the one on either side. */
  get surroundings(): Row[] {
    return [this.#above, ...this.#view, this.#below].filter((row) => row !== undefined);
  }

  /** Shows `height` rows from `top` on, or from the first. */
  show(rows: Rows<Row>, height: number, top?: Row): void {
    this.#rows = rows;
    this.#height = Math.max(1, height);
    this.#view = [];
    this.#above = top === undefined ? undefined : rows.previous(top);
    this.#below = top ?? rows.next();
    while (this.#view.length < this.#height && this.#growDown());
    if (this.options.staysFull) this.#fillUp();
  }

  /** Like `show`, but keeps the place. It does nothing if neither rows nor height have changed. */
  update(rows: Rows<Row>, height: number): void {
    if (rows === this.#rows && Math.max(1, height) === this.#height) return;
    this.show(rows, height, this.isAtStart ? undefined : rows.rowLike(this.#view[0]));
  }

  /** Scrolls a row that is out of view to a quarter of the height. */
  reveal(row: Row): void {
    const rows = this.#rows;
    if (!rows || this.#view.some((shown) => rows.isSame(shown, row))) return;
    for (let lead = this.#height >> 2; lead > 0; lead--) row = rows.previous(row) ?? row;
    this.show(rows, this.#height, row);
  }

  get isAtStart(): boolean {
    return this.#above === undefined;
  }

  get isAtEnd(): boolean {
    return this.#below === undefined;
  }

  /** How much has been in view, as `45%`; "" if everything fits. */
  get progress(): string {
    if (!this.#rows || this.isAtEnd) return this.isAtStart ? "" : "100%";
    const share = this.#rows.shareUpTo(this.#view[this.#view.length - 1]);
    return `${Math.min(99, Math.floor(100 * share))}%`;
  }

  /** An infinite count jumps to the start or the end. */
  scroll(count: number): void {
    const rows = this.#rows;
    if (!rows) return;
    if (!Number.isFinite(count)) {
      this.show(rows, this.#height, count > 0 ? rows.previous() : undefined);
      return this.#fillUp();
    }
    for (; count > 0 && this.#growDown(); count--) this.#above = this.#view.shift();
    for (; count < 0 && this.#growUp(); count++) {
      if (this.#view.length > this.#height) this.#below = this.#view.pop();
    }
  }

  /** One row stays in view, to read on from. */
  page(direction: 1 | -1): void {
    this.scroll(direction * Math.max(1, this.#height - 1));
  }

  /** Follows cursor keys and the wheel; tells whether the input was one of those. */
  handle(input: Input): boolean {
    const page = Math.max(1, this.#height - 1);
    const steps = new Map<Key, number>([
      ["Up", -1],
      ["Down", 1],
      ["PgUp", -page],
      ["PgDn", page],
      [" ", page],
      ["Home", -Infinity],
      ["End", Infinity],
      ["wheel-up", -WHEEL_ROWS],
      ["wheel-down", WHEEL_ROWS],
    ]);
    const rows = steps.get(
      input.type === "key" ? input.key : input.type === "mouse" ? input.action : "",
    );
    if (rows !== undefined) this.scroll(rows);
    return rows !== undefined;
  }

  #fillUp(): void {
    while (this.#view.length < this.#height && this.#growUp());
  }

  #growDown(): boolean {
    if (this.#below === undefined) return false;
    this.#view.push(this.#below);
    this.#below = this.#rows?.next(this.#below);
    return true;
  }

  #growUp(): boolean {
    if (this.#above === undefined) return false;
    this.#view.unshift(this.#above);
    this.#above = this.#rows?.previous(this.#above);
    return true;
  }
}
