import { nextBoundary, previousBoundary } from "../text/graphemes.ts";
import { columnOf, lastOffsetIn, offsetAt, type TextLayout } from "./layout.ts";
import { type EditorState, moveTo } from "./state.ts";

export type Motion = (state: EditorState, layout: TextLayout) => EditorState;

export const left: Motion = (state) => moveTo(state, previousBoundary(state.text, state.cursor));
export const right: Motion = (state) => moveTo(state, nextBoundary(state.text, state.cursor));
export const textStart: Motion = (state) => moveTo(state, 0);
export const textEnd: Motion = (state) => moveTo(state, state.text.length);

export const rowStart: Motion = (state, layout) =>
  moveTo(state, layout.rowAt(state.text, state.cursor).from);

export const rowEnd: Motion = (state, layout) =>
  moveTo(state, lastOffsetIn(state.text, layout.rowAt(state.text, state.cursor)));

/** Moves by `count` rows, counted from the row at `start` or else the cursor's. */
export function vertically(count: number, start?: number): Motion {
  return (state, layout) => {
    const { text, cursor } = state;
    const goalColumn = state.goalColumn ?? columnOf(text, layout.rowAt(text, cursor), cursor);
    const row = layout.step(text, layout.rowAt(text, start ?? cursor), count);
    return { ...moveTo(state, offsetAt(text, row, goalColumn)), goalColumn };
  };
}

export const wordLeft: Motion = (state) => {
  const { text } = state;
  let at = state.cursor;
  while (at > 0 && /\s/.test(text[at - 1])) at--;
  while (at > 0 && !/\s/.test(text[at - 1])) at--;
  return moveTo(state, at);
};

/** The length of what a sticky pattern matches at the cursor. */
export function lengthAtCursor({ text, cursor }: EditorState, pattern: RegExp): number {
  pattern.lastIndex = cursor;
  return pattern.exec(text)?.[0].length ?? 0;
}

export const wordRight: Motion = (state) =>
  moveTo(state, state.cursor + lengthAtCursor(state, /\S*\s*/y));

/** The same motion, dragging the selection along. */
export function selecting(motion: Motion): Motion {
  return (state, layout) => ({ ...motion(state, layout), mark: state.mark ?? state.cursor });
}

export const selectAll: Motion = (state) => ({ ...moveTo(state, state.text.length), mark: 0 });
