import type { Switches } from "../../config/switches.ts";
import { type Block, Blocks, insertAfter, type MessageArt } from "../../mail/message/blocks.ts";
import { labelOf } from "../../mail/message/content.ts";
import { displayedText } from "../../mail/message/message_lines.ts";
import type { Query } from "../../mail/search/query.ts";
import { drawAnsiArt, type Picture } from "../../text/ansi_art.ts";
import {
  coloredSpans,
  legibleStyle,
  offsetsWithAnsi,
  withoutAnsi,
} from "../../text/colored_text.ts";
import { widthOf } from "../../text/graphemes.ts";
import { rotate, type Rotation } from "../../text/rotation.ts";
import type { Span, Style } from "../../text/span.ts";
import { expandTabs, TAB_STOP } from "../../text/wrap.ts";

const SEARCH_STEP = 256 * 1024;
const SEARCH_OVERLAP = 4096;
/** A user's regular expression can be slow, and must not keep a message from opening. */
const REGEX_REACH = 1024 * 1024;
/** How far back the colour of a line is looked for. */
const COLOR_REACH = 16_384;

/** A stretch of a line that looks different. */
export interface Highlight {
  readonly from: number;
  readonly to: number;
  readonly style: Style;
  readonly link?: string;
}

/** Adds a row that says so, if the picture is cut off. */
function withInsert(picture: Picture): Picture {
  const { height, row } = picture;
  const insert = insertAfter(picture);
  if (!insert) return picture;
  const label = [{ text: labelOf(insert), style: "" }];
  return { height: height + 1, row: (index) => index < height ? row(index) : label };
}

/** A message's blocks in the characters and colours that the reader shows, at any width. */
export class ShownBlocks extends Blocks {
  readonly picture?: Picture;

  /** `earlier` lends its picture if it has the same art, since drawing one is costly. */
  constructor(
    art: MessageArt,
    { switches, rotation }: { switches: Switches; rotation: Rotation },
    private readonly transliterate: (text: string) => string,
    earlier?: ShownBlocks,
  ) {
    super(art, switches, rotation);
    this.picture = earlier?.art === art
      ? earlier.picture
      : art.picture && withInsert(drawAnsiArt(transliterate(art.picture.text)));
  }

  /** The text of a block between two offsets, as it is shown. */
  textOf(block: Block, from: number, to: number): string {
    return this.#spansOf(block, from, to, "").map(({ text }) => text).join("");
  }

  /** The colours that the writer gave to the result of `textOf`. */
  colorsOf(block: Block, from: number, to: number): Highlight[] {
    if (!this.art.isColored) return [];
    const start = block.start + from;
    const before = this.art.lines.text.slice(Math.max(0, start - COLOR_REACH), start);
    let end = 0;
    return this.#spansOf(block, from, to, block.lineKind === "text" ? before : "")
      .map(({ text, style }) => ({
        from: end,
        to: end += text.length,
        style: block.kind === "art" ? style : legibleStyle(style),
      }))
      .filter(({ style }) => style !== "");
  }

  /** The offset of the first search hit in a block that is shown. */
  firstHit(query: Query): number | undefined {
    const { first, last, art: { lines, isColored } } = this;
    const { isRegex, isHeadersOnly } = query.request;
    if (!first || !last || isHeadersOnly) return undefined;
    const end = Math.min(last.end, first.start + (isRegex ? REGEX_REACH : Infinity));
    let hiddenUntil = 0;
    for (let at = first.start; at < end; at = Math.max(at + SEARCH_STEP, hiddenUntil)) {
      const part = lines.text.slice(at, Math.min(end, at + SEARCH_STEP + SEARCH_OVERLAP));
      const plain = isColored ? withoutAnsi(part) : part;
      const offsetOf = isColored ? offsetsWithAnsi(part) : (offset: number) => offset;
      for (const [start] of query.hitsIn(isRegex ? plain.replaceAll("\r", "\n") : plain)) {
        const from = offsetOf(start);
        if (at + from < hiddenUntil) continue;
        hiddenUntil = this.near(at + from)?.start ?? end;
        if (hiddenUntil <= at + from) return at + from;
      }
    }
  }

  #spansOf({ lineKind, text, insert }: Block, from: number, to: number, before: string): Span[] {
    const { transliterate, rotation } = this;
    if (insert) return [{ text: transliterate(labelOf(insert)), style: "" }];
    const part = text.slice(from, to);
    const spans = this.art.isColored && lineKind !== "kludge"
      ? coloredSpans(part, before)
      : [{ text: from === 0 ? displayedText(lineKind, part) : part, style: "" }];
    const hasTabs = spans.length > 1 && part.includes("\t");
    let column = 0;
    return spans.map((span) => {
      const revealed = transliterate(lineKind === "text" ? rotate(span.text, rotation) : span.text);
      const text = expandTabs(revealed, TAB_STOP, column);
      if (hasTabs) column += widthOf(text);
      return { text, style: span.style };
    });
  }
}
