import { type EditorState, moveTo, replace, selectionOf } from "./state.ts";

function patternOf(wanted: string): RegExp {
  return new RegExp(RegExp.escape(wanted), "giu");
}

/** Selects the next occurrence, in any case; undefined if there is none. */
export function findNext(
  state: EditorState,
  wanted: string,
  { wraps = true } = {},
): EditorState | undefined {
  const pattern = patternOf(wanted);
  pattern.lastIndex = selectionOf(state).to;
  const match = pattern.exec(state.text) ?? (wraps ? pattern.exec(state.text) : null);
  return match ? { ...moveTo(state, match.index + match[0].length), mark: match.index } : undefined;
}

/** Replaces every occurrence, as one change. */
export function replaceAll(state: EditorState, wanted: string, replacement: string): EditorState {
  const { text } = state;
  const replaced = (part: string): string => part.replace(patternOf(wanted), () => replacement);
  const cursor = replaced(text.slice(0, selectionOf(state).to)).length;
  return replace(state, { from: 0, to: text.length }, replaced(text), cursor);
}
