import { graphemes, nextBoundary, previousBoundary, widthOf } from "../text/graphemes.ts";
import { oneLine } from "../text/printable.ts";
import type { Span, Style } from "../text/span.ts";
import type { Box, Grid } from "./grid.ts";
import { type Input, isCharacter, keyOf } from "./input.ts";

/** One line of text to edit. Until a key has moved in it, the first character replaces it all. */
export class LineField {
  #cursor = 0;
  #isFresh = true;
  #text = "";

  constructor(text = "", private readonly maxLength = 1000) {
    this.text = text;
  }

  get text(): string {
    return this.#text;
  }

  set text(text: string) {
    this.#text = text;
    this.selectAll();
  }

  /** Lets the next character replace the whole text. */
  selectAll(): void {
    this.#cursor = this.#text.length;
    this.#isFresh = true;
  }

  /** Lets the next character add to the text instead of replacing it. */
  keep(): void {
    this.#isFresh = false;
  }

  /** Tells whether the input was meant for the field. */
  handle(input: Input): boolean {
    if (input.type === "mouse") return false;
    const text = this.#text;
    const cursor = this.#cursor;
    const before = previousBoundary(text, cursor);
    const after = nextBoundary(text, cursor);
    const key = keyOf(input);
    if (input.type === "paste" || isCharacter(key)) {
      const typed = input.type === "paste" ? oneLine(input.text).trim() : key;
      this.#replace(this.#isFresh ? 0 : cursor, cursor, typed);
    } else if (key === "Backspace" || key === "Ctrl-H") this.#replace(before, cursor);
    else if (key === "Del") this.#replace(cursor, after);
    else if (key === "Ctrl-K") this.#replace(cursor, text.length);
    else if (key === "Ctrl-W") {
      this.#replace(text.slice(0, cursor).trimEnd().lastIndexOf(" ") + 1, cursor);
    } else if (["Ctrl-U", "Ctrl-Y", "Alt-X"].includes(key)) this.#replace(0, text.length);
    else if (key === "Left") this.#cursor = before;
    else if (key === "Right") this.#cursor = after;
    else if (key === "Home" || key === "Ctrl-A") this.#cursor = 0;
    else if (key === "End" || key === "Ctrl-E") this.#cursor = text.length;
    else return false;
    this.#isFresh = false;
    return true;
  }

  /** Draws the field with the cursor in it, scrolled if it is too long, or `hint` if it is empty. */
  draw(grid: Grid, { x, y, width }: Omit<Box, "height">, style: Style, hint?: Span): void {
    const before = graphemes(this.#text.slice(0, this.#cursor));
    let column = widthOf(before.join(""));
    while (column >= width && before.length > 0) column -= widthOf(before.shift() ?? "");
    grid.fill({ x, y, width, height: 1 }, style);
    grid.put(x, y, { text: before.join("") + this.#text.slice(this.#cursor), style }, x + width);
    if (hint && this.#text === "") grid.put(x, y, hint, x + width);
    grid.cursor = { x: Math.max(0, Math.min(x + column, grid.width - 1)), y };
  }

  #replace(from: number, to: number, inserted = ""): void {
    const [before, after] = [this.#text.slice(0, from), this.#text.slice(to)];
    const room = Math.max(0, this.maxLength - [...before, ...after].length);
    const kept = [...inserted.slice(0, room * 2)].slice(0, room).join("");
    this.#text = before + kept + after;
    this.#cursor = from + kept.length;
  }
}
