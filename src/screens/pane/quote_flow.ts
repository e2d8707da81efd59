// Quotes are stored as lines of 70 columns or so. In a narrower window they are joined and wrapped
// anew, which avoids alternating long and short rows.

import type { Block, Blocks } from "../../mail/message/blocks.ts";
import { isDrawing } from "../../text/colored_text.ts";
import { widthOf } from "../../text/graphemes.ts";
import { quotePrefix } from "../../text/quotes.ts";

/** If the next word would have fitted within this margin, the writer ended the line on purpose. */
const NARROWEST_MARGIN = 60;
/** A line that is wider than this is a whole paragraph, and is never joined to the next. */
const WIDEST_MARGIN = 100;
/** No paragraph crosses a multiple of this offset, so its start is never far to look for. */
const BLOCK_LENGTH = 8192;
/** This matches lines that must keep their shape: indented ones, list items and columns. */
const LAID_OUT = /^(?:\s|[-*+•] |\d+[.)] )|\S {3,}\S|\t/;

function flowsInto(upper: Block, lower: Block, width: number): boolean {
  const isNear = Math.floor(upper.start / BLOCK_LENGTH) === Math.floor(lower.end / BLOCK_LENGTH);
  if (!isNear || upper.kind !== "quote" || lower.kind !== "quote") return false;
  const prefix = quotePrefix(upper.text);
  if (prefix === "" || prefix !== quotePrefix(lower.text)) return false;
  const used = widthOf(upper.text.trimEnd());
  const rest = lower.text.slice(prefix.length);
  const [word] = rest.split(" ", 1);
  return used > width && used <= WIDEST_MARGIN && used + 1 + widthOf(word) > NARROWEST_MARGIN &&
    rest !== "" && !LAID_OUT.test(rest) && upper.text.trim().includes(" ", prefix.length) &&
    !isDrawing(upper.text.slice(prefix.length), false) && !isDrawing(rest, false);
}

/** The quoted paragraph that `line` is part of, as one block; or else `line` itself. */
export function paragraphAround(blocks: Blocks, line: Block, width: number): Block {
  if (width >= WIDEST_MARGIN || blocks.art.isColored || line.kind !== "quote") return line;
  const parts = [line];
  for (let above; (above = blocks.previous(parts[0])) && flowsInto(above, parts[0], width);) {
    parts.unshift(above);
  }
  let last = line;
  for (let below; (below = blocks.next(last)) && flowsInto(last, below, width); last = below) {
    parts.push(below);
  }
  if (parts.length === 1) return line;
  const prefix = quotePrefix(line.text);
  const text = prefix + parts.map(({ text }) => text.slice(prefix.length).trimEnd()).join(" ");
  return { ...line, text, start: parts[0].start, end: last.end };
}
