import type { Block } from "../../mail/message/blocks.ts";
import { isOwn } from "../../mail/message/own_words.ts";
import type { Query } from "../../mail/search/query.ts";
import type { Rows } from "../../terminal/scroller.ts";
import { CANVAS_WIDTH } from "../../text/ansi_canvas.ts";
import { widthOf } from "../../text/graphemes.ts";
import { findEmphasis, findUrls } from "../../text/links.ts";
import type { Span, Style } from "../../text/span.ts";
import { continuationPrefix, fullRowStarts, rowStarts } from "../../text/wrap.ts";
import { blend, dim, type Theme, underlined } from "../drawing/theme.ts";
import type { Session } from "../session.ts";
import { isBlank } from "./folded_blocks.ts";
import { paragraphAround } from "./quote_flow.ts";
import type { Highlight, ShownBlocks } from "./shown_blocks.ts";

function lineStyle({ kind, lineKind }: Block, theme: Theme): Style {
  if (lineKind === "text") return kind === "footer" ? theme.MainTagline : theme.MainNorm;
  if (lineKind === "tear") return theme.MainTear;
  if (lineKind === "origin") return theme.MainOrigin;
  return lineKind === "seenBy" ? theme.MainSeenBy : theme.MainKludge;
}

/** Returns undefined for depth 0, which is no quote. */
export function quoteStyle(depth: number, theme: Theme): Style | undefined {
  return [theme.MainQuote, theme.MainQuote2, theme.MainQuote3][(depth - 1) % 3];
}

/** Cuts the text between `from` and `to` into spans, and lays each mark's style over `base`. */
export function spansOf(
  text: string,
  from: number,
  to: number,
  base: Style,
  marks: readonly Highlight[],
): Span[] {
  const near = marks.filter((mark) => mark.from < to && mark.to > from);
  const edges = [...new Set([from, to, ...near.flatMap((mark) => [mark.from, mark.to])])]
    .filter((edge) => edge >= from && edge <= to).sort((a, b) => a - b);
  return edges.slice(1).map((end, at) => {
    const covering = near.filter((mark) => mark.from <= edges[at] && mark.to >= end);
    return {
      text: text.slice(edges[at], end),
      style: covering.reduce((style, mark) => blend(style, mark.style), base),
      link: covering.find((mark) => mark.link)?.link,
    };
  });
}

/** A longer line is wrapped in pieces of about this length, each of which starts a row. */
const PIECE_LENGTH = 16_384;
/** A piece may be this much longer in order to end at a blank, so that no link is cut. */
const PIECE_SLACK = 2100;

/** Behind more quoted lines than this, a message's own text counts as ending with the last. */
const MAX_TRAILING_BLOCKS = 2000;

/** Finds where a piece of a line starts, without looking at the pieces before it. */
function pieceStart(text: string, index: number): number {
  const at = index * PIECE_LENGTH;
  if (index === 0) return 0;
  if (at + PIECE_SLACK >= text.length) return text.length;
  const ahead = text.slice(at, at + PIECE_SLACK);
  const blank = ahead.indexOf(" ");
  if (blank >= 0) return at + blank + 1;
  const escape = ahead.indexOf("\x1b");
  return at + (escape >= 0 ? escape : Math.max(0, ahead.search(/[^\p{M}\p{Cs}]/u)));
}

function lastPieceOf({ text }: Block): number {
  return Math.max(0, Math.floor((text.length - PIECE_SLACK - 1) / PIECE_LENGTH));
}

/** A wrapped block, or a part of a very long one. */
interface Piece {
  readonly block: Block;
  readonly index: number;
  /** Its offsets in the message's text. */
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** What the later rows of a quote start with. */
  readonly prefix: string;
  /** Where in `text` each row starts. */
  readonly starts: readonly number[];
  marks?: Highlight[];
}

/** A row of the screen. `piece.block` is the block that it shows a part of. */
export interface TextRow {
  readonly piece: Piece;
  readonly index: number;
}

function lastRowOf(piece: Piece): TextRow {
  return { piece, index: piece.starts.length - 1 };
}

function boundsOf({ piece, index }: TextRow): [from: number, to: number] {
  return [piece.starts[index], piece.starts[index + 1] ?? piece.text.length];
}

function endsLine({ piece, index }: TextRow): boolean {
  if (index < piece.starts.length - 1) return false;
  return piece.block.isPicture || piece.index === lastPieceOf(piece.block);
}

/** Where a row starts in the message's text. Tabs and transliteration make it an estimate. */
function offsetOf({ piece, index }: TextRow): number {
  const { start, end, starts, text, block: { isPicture } } = piece;
  const share = isPicture ? index / starts.length : (starts[index] ?? text.length) / text.length;
  return start + Math.round((share || 0) * (end - start));
}

/** A message's blocks as rows of one width. Only those in view are ever wrapped and styled. */
export class MessageText implements Rows<TextRow> {
  #lastOwn?: { readonly block?: Block };
  #counted?: { total: number; before: Map<number, number> };

  constructor(
    readonly blocks: ShownBlocks,
    readonly width: number,
    private readonly session: Session,
  ) {}

  next(row?: TextRow): TextRow | undefined {
    if (row && !endsLine(row)) {
      const { piece, index } = row;
      if (index + 1 < piece.starts.length) return { piece, index: index + 1 };
      return { piece: this.#wrap(piece.block, piece.index + 1), index: 0 };
    }
    const block = row ? this.blocks.next(row.piece.block) : this.blocks.first;
    return block && { piece: this.#wrap(this.#flowed(block), 0), index: 0 };
  }

  previous(row?: TextRow): TextRow | undefined {
    if (row?.index) return { piece: row.piece, index: row.index - 1 };
    if (row?.piece.index) return lastRowOf(this.#wrap(row.piece.block, row.piece.index - 1));
    const block = row ? this.blocks.previous(row.piece.block) : this.blocks.last;
    return block && lastRowOf(this.#wrap(this.#flowed(block), lastPieceOf(block)));
  }

  /** Counts rows in a short text, and characters in a long one. */
  shareUpTo({ piece, index }: TextRow): number {
    const { first, last } = this.blocks;
    const start = first?.start ?? 0;
    const length = (last?.end ?? 0) + 1 - start;
    if (length <= PIECE_LENGTH) {
      const { total, before } = this.#counted ??= this.#countRows();
      return ((before.get(piece.start) ?? 0) + index + 1) / total;
    }
    return (offsetOf({ piece, index: index + 1 }) + 1 - start) / length;
  }

  /** The row that shows an offset of the message's text, or one near it. */
  rowAt(offset: number): TextRow | undefined {
    const near = this.blocks.near(offset);
    if (!near) return undefined;
    const block = this.#flowed(near);
    const column = Math.max(0, offset - block.start);
    const guess = Math.min(Math.floor(column / PIECE_LENGTH), lastPieceOf(block));
    const piece = this.#wrap(block, pieceStart(block.text, guess) > column ? guess - 1 : guess);
    const index = piece.starts.findLastIndex((_, index) => offsetOf({ piece, index }) <= offset);
    return { piece, index: block.isPicture ? 0 : Math.max(0, index) };
  }

  isSame(a: TextRow, b: TextRow): boolean {
    return a.piece.start === b.piece.start && a.index === b.index;
  }

  rowLike(old: TextRow): TextRow | undefined {
    const row = this.rowAt(offsetOf(old));
    if (!row?.piece.block.isPicture || !old.piece.block.isPicture) return row;
    return { piece: row.piece, index: Math.min(old.index, row.piece.starts.length - 1) };
  }

  /** Whether nothing but quotes, blank lines and the footer follows this row. */
  endsOwnText(row: TextRow): boolean {
    const { blocks } = this;
    if (!this.#lastOwn) {
      let block = blocks.last;
      for (let tries = 0; block && (!isOwn(block) || isBlank(block)); tries++) {
        block = tries < MAX_TRAILING_BLOCKS ? blocks.previous(block) : undefined;
      }
      this.#lastOwn = { block: block ?? blocks.last };
    }
    return endsLine(row) && row.piece.end === this.#lastOwn.block?.end;
  }

  /** Finds the search hits in consecutive rows. A hit may span several of them. */
  hitsIn(rows: readonly TextRow[], query: Query): Map<TextRow, Highlight[]> {
    const texts = rows.map((row) =>
      row.piece.text.slice(...boundsOf(row)) + (endsLine(row) ? "\n" : "")
    );
    const hits = query.request.isHeadersOnly ? [] : query.hitsIn(texts.join(""));
    const style = `22;${this.session.theme.MainBlock}`;
    let end = 0;
    return new Map(rows.map((row, at) => {
      const start = end;
      end += texts[at].length;
      const shift = boundsOf(row)[0] - start;
      const own = hits.filter(([from, to]) => from < end && to > start);
      return [row, own.map(([from, to]) => ({ from: from + shift, to: to + shift, style }))];
    }));
  }

  spansOf(row: TextRow, hits: readonly Highlight[] = []): Span[] {
    const { piece, index } = row;
    const { text, block: { kind, depth, isPicture, link } } = piece;
    if (isPicture) return this.blocks.picture?.row(index) ?? [];
    const { switches, theme } = this.session;
    const style = quoteStyle(depth, theme) ??
      lineStyle(piece.block, theme);
    const [from, to] = boundsOf(row);
    if (link) return [{ text: text.slice(from, to), style, link }];
    const isWrapped = !endsLine(row);
    const end = switches.ShowCR && (!isWrapped || switches.ShowEOL) ? (isWrapped ? "↔" : "¶") : "";
    const endsInBlank = isWrapped && kind !== "art" && text[to - 1] === " ";
    const marks = [...piece.marks ??= this.#marksOf(piece), ...hits];
    return [
      { text: index > 0 || piece.index > 0 ? piece.prefix : "", style },
      ...spansOf(text, from, endsInBlank ? to - 1 : to, style, marks),
      { text: end, style: dim(theme.MainNorm) },
    ];
  }

  /** Counts all rows. `before` maps the offset of each piece to the number of rows above it. */
  #countRows(): { total: number; before: Map<number, number> } {
    const before = new Map<number, number>();
    let total = 0;
    for (let row = this.next(); row; row = this.next(lastRowOf(row.piece))) {
      before.set(row.piece.start, total);
      total += row.piece.starts.length;
    }
    return { total, before };
  }

  #flowed(block: Block): Block {
    const { blocks, width, session: { switches } } = this;
    return switches.ShowCR || blocks.picture ? block : paragraphAround(blocks, block, width);
  }

  #wrap(block: Block, index: number): Piece {
    const { blocks, width } = this;
    if (block.isPicture) {
      const starts = new Array<number>(blocks.picture?.height || 1).fill(0);
      return { block, index: 0, start: block.start, end: block.end, text: "", prefix: "", starts };
    }
    const [from, to] = [pieceStart(block.text, index), pieceStart(block.text, index + 1)];
    const text = blocks.textOf(block, from, to);
    const head = index === 0 ? text : blocks.textOf(block, 0, PIECE_SLACK);
    const prefix = block.kind === "quote" ? continuationPrefix(head, width) : "";
    const indent = widthOf(prefix);
    const wrap = (): number[] =>
      index === 0 ? rowStarts(text, width, indent) : rowStarts(text, width - indent);
    const starts = block.kind === "art" ? fullRowStarts(text.trimEnd(), CANVAS_WIDTH) : wrap();
    const end = to === block.text.length ? block.end : block.start + to;
    return { block, index, start: block.start + from, end, text, prefix, starts };
  }

  #marksOf({ text, block, start, end }: Piece): Highlight[] {
    const { blocks, session: { theme, switches: { Hyperlinks, StyleCodes } } } = this;
    const style = underlined(theme.MainLink);
    const urls = Hyperlinks ? findUrls(text) : [];
    return [
      ...blocks.colorsOf(block, start - block.start, end - block.start),
      ...urls.map(({ from, to }) => ({ from, to, style, link: text.slice(from, to) })),
      ...StyleCodes && block.kind !== "art" ? findEmphasis(text) : [],
    ];
  }
}
