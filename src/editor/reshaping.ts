// Edits that rework the text that is there.

import { nextBoundary, widthOf } from "../text/graphemes.ts";
import { quotePrefix } from "../text/quotes.ts";
import { wrapLine } from "../text/wrap.ts";
import { type EditorState, lineAt, type Range, replace, selectionOf } from "./state.ts";

export function duplicateLine(state: EditorState): EditorState {
  const { from, to } = lineAt(state.text, state.cursor);
  return replace(state, { from: to, to }, `\n${state.text.slice(from, to)}`, state.cursor);
}

export function changeCase(state: EditorState, wanted: "upper" | "lower" | "other"): EditorState {
  const { text, cursor } = state;
  const to = nextBoundary(text, cursor);
  const old = text.slice(cursor, to);
  const isUpper = wanted === "other" ? old === old.toLowerCase() : wanted === "upper";
  return replace(
    state,
    { from: cursor, to },
    isUpper ? old.toUpperCase() : old.toLowerCase(),
    cursor,
  );
}

/** The stretch of characters around the cursor that `pattern` matches one by one. */
export function runAtCursor({ text, cursor }: EditorState, pattern: RegExp): Range {
  let [from, to] = [cursor, cursor];
  while (from > 0 && pattern.test(text[from - 1])) from--;
  while (to < text.length && pattern.test(text[to])) to++;
  return { from, to };
}

/**
 * Puts the selection, or the word at the cursor, between two of `mark`, as in `*bold*`. They
 * replace the marks of another style. Where there is no word, the cursor goes between them.
 */
export function setStyle(state: EditorState, mark: "*" | "/" | "_" | "#" | ""): EditorState {
  const selection = selectionOf(state);
  const range = selection.from < selection.to
    ? selection
    : runAtCursor(state, /[^\s.,;:!?"()[\]{}<>]/);
  const words = state.text.slice(range.from, range.to).replace(/^([*/_#])(.*)\1$/s, "$2");
  const cursor = words === "" ? range.from + mark.length : undefined;
  return replace(state, range, mark + words + mark, cursor);
}

/** Joins the lines from the cursor's to the next blank one or change of quote prefix. */
export function reflow(state: EditorState, quoteMargin: number): EditorState {
  const { from } = lineAt(state.text, state.cursor);
  const rest = state.text.slice(from).split("\n");
  const prefix = quotePrefix(rest[0]);
  const end = rest.findIndex((line) =>
    quotePrefix(line) !== prefix || line.trim() === prefix.trim()
  );
  const lines = end < 0 ? rest : rest.slice(0, end);
  if (lines.length === 0) return state;
  const joined = lines.map((line) => line.slice(prefix.length).trim()).join(" ");
  const rows = prefix ? wrapLine(joined, Math.max(10, quoteMargin - widthOf(prefix))) : [joined];
  const refilled = rows.map((row) => (prefix + row).trimEnd()).join("\n");
  return replace(state, { from, to: from + lines.join("\n").length }, refilled, from);
}
