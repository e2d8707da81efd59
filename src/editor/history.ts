import { type Change, type EditorState, replace } from "./state.ts";

interface UndoStep extends Change {
  readonly cursorBefore: number;
  readonly cursorAfter: number;
}

/** Typing is undone a word at a time. */
function continues(last: UndoStep, next: UndoStep): boolean {
  return next.removed === "" && next.from === last.from + last.inserted.length &&
    next.inserted.length <= 2 && last.inserted !== "" && !/\s$/.test(last.inserted) &&
    next.inserted !== "\n";
}

/** Unlimited undo and redo. It keeps the changes, not the texts. */
export class History {
  readonly #done: UndoStep[] = [];
  #undone: UndoStep[] = [];
  #isTyping = false;

  record(before: EditorState, { change, cursor }: EditorState): void {
    const wasTyping = this.#isTyping;
    this.#isTyping = change !== undefined && change.inserted.length <= 2;
    if (!change) return;
    // A slice of a string would keep the whole old text alive.
    const step = { ...structuredClone(change), cursorBefore: before.cursor, cursorAfter: cursor };
    const last = this.#done.at(-1);
    this.#undone = [];
    if (!last || !wasTyping || !continues(last, step)) return void this.#done.push(step);
    const inserted = last.inserted + step.inserted;
    this.#done.splice(-1, 1, { ...last, inserted, cursorAfter: cursor });
  }

  undo(state: EditorState): EditorState | undefined {
    return this.#revert(state, this.#done, this.#undone);
  }

  redo(state: EditorState): EditorState | undefined {
    return this.#revert(state, this.#undone, this.#done);
  }

  /** Takes back the last of `steps`, and adds that change to `others`, to be taken back in turn. */
  #revert(state: EditorState, steps: UndoStep[], others: UndoStep[]): EditorState | undefined {
    this.#isTyping = false;
    const step = steps.pop();
    if (!step) return undefined;
    const { from, inserted, removed, cursorBefore, cursorAfter } = step;
    const cursors = { cursorBefore: cursorAfter, cursorAfter: cursorBefore };
    others.push({ from, inserted: removed, removed: inserted, ...cursors });
    return replace(state, { from, to: from + inserted.length }, removed, cursorBefore);
  }
}
