// A table that fills the screen, and that typing narrows down.

import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCancel, type Key, keyOf } from "../../terminal/input.ts";
import { LineField } from "../../terminal/line_field.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import type { View } from "../../terminal/ui.ts";
import { widthOf } from "../../text/graphemes.ts";
import { formatCount } from "../../text/wording.ts";
import { drawBottomLine, type Hint } from "../bars.ts";
import type { Session } from "../session.ts";
import { type Column, drawTable, messageListLook } from "../table.ts";
import { bold, dim } from "../theme.ts";

export interface BrowserOptions<T> {
  readonly title: string;
  readonly items: readonly T[];
  /** The index to start at. */
  readonly start?: number;
  readonly whenEmpty: string;
  readonly hints: readonly Hint[];
  /** Keys that end the browser besides Enter, even if no item is selected. */
  readonly keys?: readonly Key[];
  columns(grid: Grid): Column[];
  /** Typing searches all cells, those of hidden columns too. */
  cellsOf(item: T): string[];
}

export interface Browsed<T> {
  readonly key: Key;
  readonly item?: T;
}

class Browser<T> implements View {
  isDone = false;
  answer?: Browsed<T>;
  readonly #filter = new LineField();
  readonly #cursor: ListCursor;
  #shown: readonly T[];
  #searchTexts?: string[];

  constructor(private readonly session: Session, private readonly options: BrowserOptions<T>) {
    this.#shown = options.items;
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
      whenEmpty: options.items.length > 0 ? "Nothing matches" : options.whenEmpty,
      rowAt: (index) => ({ cells: options.cellsOf(this.#shown[index]) }),
    });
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

  handle(input: Input): void {
    const motion = this.#cursor.handle(input);
    const key = motion === "chosen" ? "Enter" : keyOf(input);
    const item = this.#shown.at(this.#cursor.index);
    if ((key === "Enter" && item !== undefined) || this.options.keys?.includes(key)) {
      this.answer = { key, item };
      this.isDone = true;
    } else if (isCancel(key)) this.isDone = true;
    else if (!motion && this.#filter.handle(input)) this.#narrow();
  }

  #narrow(): void {
    const { items, cellsOf } = this.options;
    const texts = this.#searchTexts ??= items.map((item) => cellsOf(item).join("\n").toLowerCase());
    const words = this.#filter.text.toLowerCase().split(" ");
    this.#shown = items.filter((_, at) => words.every((word) => texts[at].includes(word)));
    this.#cursor.index = 0;
  }
}

/** Returns undefined for Esc. */
export async function browse<T>(
  session: Session,
  options: BrowserOptions<T>,
): Promise<Browsed<T> | undefined> {
  const browser = new Browser(session, options);
  await session.ui.show(browser);
  return browser.answer;
}
