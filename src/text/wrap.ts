import { graphemes, graphemeWidth, isSimple, startWithin, widthOf } from "./graphemes.ts";
import { quotePrefix } from "./quotes.ts";

/** Mail that others wrote is shown with the tab stops that every terminal has. */
export const TAB_STOP = 8;

/**
 * Where the row that starts at `start` ends. The one blank at a break hangs past the margin. The
 * first `prefix` characters do not make a row by themselves.
 */
function rowEnd(text: string, start: number, width: number, prefix = 0): number {
  let end = start + width;
  const window = text.slice(start, end + 2);
  if (!isSimple(window)) {
    // Finding graphemes is slow, and most rows end well within the shorter stretch.
    for (const length of [width * 2 + 8, width * 12 + 8]) {
      let room = width;
      end = start;
      for (const grapheme of graphemes(text.slice(start, start + length))) {
        room -= graphemeWidth(grapheme);
        if (room < 0 && end > start) break;
        end += grapheme.length;
      }
      if (end + 2 < start + length) break;
    }
  }
  if (end >= text.length) return text.length;
  const blank = text.slice(start, end + 1).lastIndexOf(" ");
  const hasWordBefore = blank > 0 && text.slice(start + prefix, start + blank).trim() !== "";
  return hasWordBefore ? start + blank + 1 : end;
}

/**
 * The offset at which each row starts when a paragraph is wrapped at word boundaries. Rows after
 * the first are narrower by `indent`. No character is dropped.
 */
export function rowStarts(text: string, width: number, indent = 0): number[] {
  const starts = [0];
  for (let at = rowEnd(text, 0, Math.max(1, width), indent); at < text.length;) {
    starts.push(at);
    at = rowEnd(text, at, Math.max(1, width - indent));
  }
  return starts;
}

/** What the later rows of a wrapped line start with: its quote prefix, if that leaves room. */
export function continuationPrefix(line: string, width: number): string {
  const prefix = quotePrefix(line);
  return widthOf(prefix) * 2 <= width ? prefix : "";
}

/** Breaks a paragraph into lines. A quote goes on under its own prefix. */
export function wrapLine(line: string, width: number): string[] {
  const prefix = continuationPrefix(line, width);
  const starts = rowStarts(line, width, widthOf(prefix));
  if (starts.length === 1) return [line];
  return starts.map((start, at) =>
    (at ? prefix : "") + line.slice(start, starts[at + 1]).trimEnd()
  );
}

/** Replaces tabs by the blanks that reach the next multiple of `size`, from `column` on. */
export function expandTabs(line: string, size: number, column = 0): string {
  if (!line.includes("\t")) return line;
  // Sticky, or the text after the last tab would be searched again from each of its characters.
  return line.replace(/([^\t]*)\t/gy, (_, before: string) => {
    column += widthOf(before);
    const blanks = size - column % size;
    column += blanks;
    return before + " ".repeat(blanks);
  });
}

/** The offset at which each row starts when a line breaks wherever a row is full. */
export function fullRowStarts(text: string, width: number): number[] {
  const starts = [];
  let at = 0;
  do {
    starts.push(at);
    at += startWithin(text.slice(at, at + width * 4), width).length || 1;
  } while (at < text.length);
  return starts;
}
