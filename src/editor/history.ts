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
    if (!last || !wasTyping || !continues(last, step)) this.#done.push(step);
    else {this.#done.splice(-1, 1, {
        ...last,
        inserted: last.inserted + step.inserted,
        cursorAfter: cursor,
      });}
  }

  undo(state: EditorState): EditorState | undefined {
    const step = this.#move(this.#done, this.#undone);
    if (!step) return undefined;
    const { from, inserted, removed, cursorBefore } = step;
    return replace(state, { from, to: from + inserted.length }, removed, cursorBefore);
  }

  redo(state: EditorState): EditorState | undefined {
    const step = this.#move(this.#undone, this.#done);
    if (!step) return undefined;
    const { from, inserted, removed, cursorAfter } = step;
    return replace(state, { from, to: from + removed.length }, inserted, cursorAfter);
  }

  #move(from: UndoStep[], to: UndoStep[]): UndoStep | undefined {
    const step = from.pop();
    if (step) to.push(step);
    this.#isTyping = false;
    return step;
  }
}
