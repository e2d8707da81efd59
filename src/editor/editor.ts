import { expandTabs } from "../text/wrap.ts";
import { blockOf, deleteRow, insert, wholeRow } from "./edits.ts";
import { History } from "./history.ts";
import { TextLayout, type WrappedRow } from "./layout.ts";
import type { Motion } from "./motions.ts";
import { type EditorState, initialState, replace, selectionOf } from "./state.ts";

/** Text from outside, fit to insert: LF line ends, no tabs, and blanks for control characters. */
export function cleanText(text: string): string {
  return text.split(/\r\n?|\n/).map((line) => expandTabs(line, 8)).join("\n")
    .replace(/[\0-\x09\x0b-\x1f\x7f-\x9f]/g, " ");
}

/** One text being edited: its state, its history, and the part of it that is in view. */
export class Editor {
  state: EditorState;
  layout: TextLayout = new TextLayout(79);
  height = 20;
  /** An offset in the first row in view. */
  top = 0;
  readonly #history = new History();
  readonly #deletedRows: string[] = [];

  constructor(text: string, cursor = 0) {
    this.state = initialState(text, cursor);
  }

  apply(command: Motion): void {
    const before = { ...this.state, change: undefined };
    this.state = command(before, this.layout);
    this.#history.record(before, this.state);
  }

  /** Tells whether there was anything to undo. */
  undo(): boolean {
    return this.#restore(this.#history.undo(this.state));
  }

  redo(): boolean {
    return this.#restore(this.#history.redo(this.state));
  }

  deleteRow(staysOnLast: boolean): void {
    const { text, cursor } = this.state;
    const { from, to } = wholeRow(text, cursor, this.layout);
    if (from < to) this.#deletedRows.push(structuredClone(text.slice(from, to)));
    this.apply((state, layout) => deleteRow(state, layout, staysOnLast));
  }

  /** Brings back the row that was deleted last, above the cursor's. */
  undeleteRow(): void {
    const row = this.#deletedRows.pop();
    if (row === undefined) return;
    this.apply((state, layout) => {
      const { from, to } = layout.rowAt(state.text, state.cursor);
      const needsEnd = from < to && !/[ \n]$/.test(row);
      return replace(state, { from, to: from }, needsEnd ? `${row}\n` : row, from);
    });
  }

  forgetDeletedRows(): void {
    this.#deletedRows.length = 0;
  }

  /** Inserts whole lines, which start on a line of their own. */
  insertLines(text: string): void {
    const { from } = selectionOf(this.state);
    this.insert(from > 0 && this.state.text[from - 1] !== "\n" ? `\n${text}` : text);
  }

  /** Returns the block's text, and with `cuts` removes it; undefined if none is marked. */
  takeBlock({ cuts }: { cuts: boolean }): string | undefined {
    const block = blockOf(this.state, this.layout);
    if (!block) return undefined;
    const text = this.state.text.slice(block.from, block.to);
    if (cuts) this.apply((state) => ({ ...replace(state, block, ""), anchors: [] }));
    return text;
  }

  insert(text: string): void {
    this.apply((state) => insert(state, text));
  }

  /** The rows to show in a window of this size, scrolled as little as shows the cursor. */
  rowsInView(width: number, height: number): WrappedRow[] {
    if (width !== this.layout.width) this.layout = new TextLayout(width);
    // A window that grows shows more of what is above, like a terminal does.
    if (height > this.height) this.top = 0;
    this.height = Math.max(1, height);
    const { layout, state: { text, cursor } } = this;
    const cursorRow = layout.rowAt(text, cursor);
    const earliest = layout.step(text, cursorRow, 1 - this.height).from;
    this.top = Math.min(Math.max(this.top, earliest), cursorRow.from);
    return layout.rowsFrom(text, this.top, this.height);
  }

  #restore(state: EditorState | undefined): boolean {
    this.state = state ?? this.state;
    return state !== undefined;
  }
}
