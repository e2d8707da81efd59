import { nextBoundary, previousBoundary, widthOf } from "../text/graphemes.ts";
import { quotePrefix } from "../text/quotes.ts";
import { rowStarts } from "../text/wrap.ts";
import { columnOf, endOfRow, offsetAt, type TextLayout } from "./layout.ts";
import { lengthAtCursor, wordLeft } from "./motions.ts";
import {
  type EditorState,
  lineAt,
  moveTo,
  type Range,
  rangeBetween,
  replace,
  selectionOf,
} from "./state.ts";

export function insert(state: EditorState, text: string): EditorState {
  return replace(state, selectionOf(state), text);
}

/** Breaks the cursor's line if it is a quote past the margin; the rest flows into the next. */
function reflowQuote(before: EditorState, after: EditorState, margin: number): EditorState {
  const { text } = after;
  const line = lineAt(text, after.cursor);
  const content = text.slice(line.from, line.to);
  const prefix = quotePrefix(content);
  if (!prefix || widthOf(content.trimEnd()) <= margin || widthOf(prefix) * 2 > margin) return after;
  const next = lineAt(text, Math.min(line.to + 1, text.length));
  const following = line.to < text.length ? text.slice(next.from, next.to) : "";
  const flows = quotePrefix(following) === prefix && following.trim() !== prefix.trim();
  const joined = flows ? `${content} ${following.slice(prefix.length)}` : content;
  const starts = rowStarts(joined, margin, widthOf(prefix));
  const rows = starts.map((start, at) => {
    const row = joined.slice(start, starts[at + 1]);
    return (at ? prefix : "") + (at + 1 < starts.length ? row.replace(/ $/, "") : row);
  });
  const offset = after.cursor - line.from;
  const index = starts.findLastIndex((start) => start <= offset);
  const cursor = rows.slice(0, index).reduce((sum, row) => sum + row.length + 1, line.from) +
    (index ? prefix.length : 0) + offset - starts[index];
  // One change against the old text, so that one undo takes back the key and the reflow.
  const to = (flows ? next.to : line.to) - (text.length - before.text.length);
  return replace(before, { from: line.from, to }, rows.join("\n"), cursor);
}

export function type(
  state: EditorState,
  character: string,
  { quoteMargin, isOverwriting }: { quoteMargin: number; isOverwriting: boolean },
): EditorState {
  const { text, cursor, mark } = state;
  const isReplacing = isOverwriting && mark === undefined && text[cursor] !== "\n";
  const range = isReplacing ? { from: cursor, to: nextBoundary(text, cursor) } : selectionOf(state);
  return reflowQuote(state, replace(state, range, character), quoteMargin);
}

/** In the middle of a quote, the second half stays a quote. */
export function newline(state: EditorState): EditorState {
  const { text } = state;
  const { from, to } = selectionOf(state);
  const line = lineAt(text, from);
  const prefix = quotePrefix(text.slice(line.from, line.to));
  const splitsQuote = prefix && from === to && from >= line.from + prefix.length &&
    text.slice(to, line.to).trim() !== "";
  if (!splitsQuote) return insert(state, "\n");
  const blanks = lengthAtCursor(state, / */y);
  return replace(state, { from, to: to + blanks }, `\n${prefix}`, from + 1);
}

export function tab(state: EditorState, layout: TextLayout, size: number): EditorState {
  const { text, cursor } = state;
  return insert(
    state,
    " ".repeat(size - columnOf(text, layout.rowAt(text, cursor), cursor) % size),
  );
}

/** Deletes the selection, or else from the cursor to `end`. */
function deleteTo(state: EditorState, end: number): EditorState {
  const selection = selectionOf(state);
  return replace(
    state,
    selection.from < selection.to ? selection : rangeBetween(state.cursor, end),
    "",
  );
}

/** Removes the line end at `at` if it parts two lines of one quote, and the second prefix with it. */
function joinQuotes(state: EditorState, at: number): EditorState | undefined {
  const { text, mark, cursor } = state;
  if (text[at] !== "\n" || (mark ?? cursor) !== cursor) return undefined;
  const first = text.slice(lineAt(text, at).from, at);
  const second = text.slice(at + 1, lineAt(text, at + 1).to);
  const prefix = quotePrefix(second);
  // Without its own prefix, another writer's line would seem to be this one's.
  if (!prefix || prefix.trim() !== quotePrefix(first).trim()) return undefined;
  const rest = second.slice(prefix.length).trimStart();
  const gap = rest === "" || first.endsWith(" ") ? "" : " ";
  return replace(state, { from: at, to: at + 1 + second.length - rest.length }, gap, at);
}

export function deleteBackward(state: EditorState): EditorState {
  return joinQuotes(state, state.cursor - 1) ??
    deleteTo(state, previousBoundary(state.text, state.cursor));
}

export function deleteForward(state: EditorState): EditorState {
  return joinQuotes(state, state.cursor) ?? deleteTo(state, nextBoundary(state.text, state.cursor));
}

export function deleteWord(state: EditorState): EditorState {
  return deleteTo(state, state.cursor + lengthAtCursor(state, /\S*[^\S\n]*/y));
}

export function deleteWordBackward(state: EditorState, layout: TextLayout): EditorState {
  return deleteTo(state, wordLeft(state, layout).cursor);
}

export function deleteToRowEnd(state: EditorState, layout: TextLayout): EditorState {
  return deleteTo(state, layout.rowAt(state.text, state.cursor).to);
}

export function deleteToRowStart(state: EditorState, layout: TextLayout): EditorState {
  return deleteTo(state, layout.rowAt(state.text, state.cursor).from);
}

/** Goes back to the previous tab stop, and deletes what it passes if that is only blanks. */
export function backTab(state: EditorState, layout: TextLayout, size: number): EditorState {
  const { text, cursor } = state;
  const row = layout.rowAt(text, cursor);
  const column = columnOf(text, row, cursor);
  const stop = offsetAt(text, row, Math.max(0, Math.ceil(column / size) - 1) * size);
  const isBlank = text.slice(stop, cursor).trim() === "";
  return isBlank ? replace(state, { from: stop, to: cursor }, "") : moveTo(state, stop);
}

/** The character above the cursor, or a blank if there is none. */
export function characterAbove({ text, cursor }: EditorState, layout: TextLayout): string {
  const row = layout.rowAt(text, cursor);
  const above = layout.step(text, row, -1);
  const at = offsetAt(text, above, columnOf(text, row, cursor));
  return row.from > 0 && at < above.to ? text.slice(at, nextBoundary(text, at)) : " ";
}

/** As in Emacs: with nothing left on the line, its end goes. */
export function killLine(state: EditorState, layout: TextLayout): EditorState {
  return state.text[state.cursor] === "\n" ? deleteForward(state) : deleteToRowEnd(state, layout);
}

/** A row with its line end, unless that also ends the rows before it. */
export function wholeRow(text: string, offset: number, layout: TextLayout): Range {
  const row = layout.rowAt(text, offset);
  const to = row.from === row.line.from ? Math.min(endOfRow(row), text.length) : row.to;
  return { from: row.from, to };
}

/** With `staysOnLast`, the last line is only emptied: the Carthy switch. */
export function deleteRow(
  state: EditorState,
  layout: TextLayout,
  staysOnLast: boolean,
): EditorState {
  const { text } = state;
  const { from, to } = wholeRow(text, state.cursor, layout);
  const isLastLine = !text.includes("\n", from) && text[from - 1] === "\n" && to === text.length;
  if (staysOnLast || !isLastLine) return replace(state, { from, to }, "");
  return replace(state, { from: from - 1, to }, "", layout.rowAt(text, from - 1).from);
}

/** Deletes quotes and empty lines, from the cursor's line up to the next line of your own. */
export function zapQuotes(state: EditorState): EditorState {
  const { text } = state;
  const { from } = lineAt(text, state.cursor);
  let to = from;
  while (to < text.length) {
    const end = lineAt(text, to).to;
    const line = text.slice(to, end);
    if (line.trim() !== "" && !quotePrefix(line)) break;
    to = Math.min(end + 1, text.length);
  }
  return replace(state, { from, to }, "");
}

/** Takes the prefix off a quoted line, or puts `prefix` before a plain one. */
export function toggleQuote(state: EditorState, prefix: string): EditorState {
  const { from, to } = lineAt(state.text, state.cursor);
  const old = quotePrefix(state.text.slice(from, to));
  const added = old ? "" : prefix;
  const cursor = Math.max(from, state.cursor - old.length) + added.length;
  return replace(state, { from, to: from + old.length }, added, cursor);
}

/** A third anchor moves the second. */
export function dropAnchor({ text, cursor, anchors }: EditorState): EditorState {
  return { text, cursor, anchors: [...anchors.slice(0, 1), cursor] };
}

/** What cut and copy act on: the selection, the text between two anchors, or one anchor's row. */
export function blockOf(state: EditorState, layout: TextLayout): Range | undefined {
  const selection = selectionOf(state);
  if (selection.from < selection.to) return selection;
  const [first, second = first] = state.anchors;
  if (first === undefined) return undefined;
  return first === second ? wholeRow(state.text, first, layout) : rangeBetween(first, second);
}

/** Changes the text into `text` in one step. The cursor ends the last line that differs. */
export function replaceText(state: EditorState, text: string): EditorState {
  if (text === state.text) return state;
  const [before, after] = [state.text.split("\n"), text.split("\n")];
  let kept = 0;
  for (let at = 1; at < Math.min(before.length, after.length); at++) {
    if (before.at(-at) !== after.at(-at)) break;
    kept += before[before.length - at].length + 1;
  }
  const changed = { from: 0, to: state.text.length - kept };
  return { ...replace(state, changed, text.slice(0, text.length - kept)), anchors: [] };
}
