// A table that fills the screen, and that typing narrows down.

import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCancel, type Key, keyOf } from "../../terminal/input.ts";
import { LineField } from "../../terminal/line_field.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import type { View } from "../../terminal/ui.ts";
import { widthOf } from "../../text/graphemes.ts";
import { formatCount } from "../../text/wording.ts";
import { contentHeight, drawBottomLine, drawRow, type Hint } from "../drawing/bars.ts";
import type { Session } from "../session.ts";
import { type Column, drawTable, messageListLook } from "../drawing/table.ts";
import { bold, dim } from "../drawing/theme.ts";

/** If it changes the items, it returns the new ones, and which of them to select. */
export type BrowserAction<T> = (item?: T) => Promise<{ items: readonly T[]; selected?: T } | void>;

export interface BrowserOptions<T> {
  readonly title: string;
  readonly items: readonly T[];
  /** The index to start at. */
  readonly start?: number;
  readonly whenEmpty: string;
  readonly hints: readonly Hint[];
  /** What further keys do. They work even if no item is selected. */
  readonly actions: ReadonlyMap<Key, BrowserAction<T>>;
  columns(grid: Grid): Column[];
  /** Typing searches all cells, those of hidden columns too. */
  cellsOf(item: T): string[];
  /** A line about the selected item, below the table. */
  detailsOf?(item: T): string;
}

class Browser<T> implements View {
  isDone = false;
  answer?: T;
  readonly #filter = new LineField();
  readonly #cursor: ListCursor;
  #items: readonly T[];
  #shown: readonly T[];
  #searchTexts?: string[];

  constructor(private readonly session: Session, private readonly options: BrowserOptions<T>) {
    this.#items = this.#shown = options.items;
    this.#cursor = new ListCursor(Math.max(0, options.start ?? 0));
  }

  draw(grid: Grid): void {
    const { session, options } = this;
    const { theme } = session;
    const count = this.#shown.length;
    grid.fill({ x: 0, y: 0, width: grid.width, height: grid.height }, theme.MainNorm);
    drawTable(grid, session, {
      columns: options.columns(grid),
      look: messageListLook(session),
      cursor: this.#cursor,
      count,
      rowsBelow: options.detailsOf ? 1 : 0,
      whenEmpty: this.#items.length > 0 ? "Nothing matches" : options.whenEmpty,
      rowAt: (index) => ({ cells: options.cellsOf(this.#shown[index]) }),
    });
    const selected = this.#shown.at(this.#cursor.index);
    if (selected && options.detailsOf) {
      const text = options.detailsOf(selected);
      drawRow(grid, contentHeight(grid, session) - 1, [{ text, style: dim(theme.MainNorm) }]);
    }
    const place = count > 0
      ? `${formatCount(this.#cursor.index + 1)} of ${formatCount(count)}`
      : "";
    drawBottomLine(grid, session, [...options.hints, ["Esc", "back"]], place);
    grid.put(1, 0, { text: options.title, style: bold(theme.MainHdrTxt) });
    const x = widthOf(options.title) + 3;
    this.#filter.draw(grid, { x, y: 0, width: Math.max(1, grid.width - x - 1) }, theme.MainHdrTxt);
    if (this.#filter.text === "") {
      grid.put(x, 0, { text: "Type to find", style: dim(theme.MainNorm) });
    }
  }

  async handle(input: Input): Promise<void> {
    const motion = this.#cursor.handle(input);
    const key = motion === "chosen" ? "Enter" : keyOf(input);
    const item = this.#shown.at(this.#cursor.index);
    const action = this.options.actions.get(key);
    if (action) {
      const changed = await action(item);
      if (changed) this.#replaceItems(changed.items, changed.selected);
    } else if (key === "Enter") {
      this.answer = item;
      this.isDone = item !== undefined;
    } else if (isCancel(key)) this.isDone = true;
    else if (!motion && this.#filter.handle(input)) this.#narrow();
  }

  #replaceItems(items: readonly T[], selected?: T): void {
    const { index } = this.#cursor;
    this.#items = items;
    this.#searchTexts = undefined;
    if (selected) this.#filter.text = "";
    this.#narrow();
    this.#cursor.index = selected ? items.indexOf(selected) : index;
  }

  #narrow(): void {
    const { cellsOf } = this.options;
    const items = this.#items;
    const texts = this.#searchTexts ??= items.map((item) => cellsOf(item).join("\n").toLowerCase());
    const words = this.#filter.text.toLowerCase().split(" ");
    this.#shown = items.filter((_, at) => words.every((word) => texts[at].includes(word)));
    this.#cursor.index = 0;
  }
}

/** Returns undefined for Esc. */
export function browse<T>(
  session: Session,
  options: BrowserOptions<T>,
): Promise<T | undefined> {
  return session.ui.show(new Browser(session, options));
}
