import type { Switches } from "../../config/switches.ts";
import type { MessageLine } from "../../mail/message/message_lines.ts";
import type { Query } from "../../mail/search/query.ts";
import type { Rows } from "../../terminal/scroller.ts";
import type { Picture } from "../../text/ansi_art.ts";
import { CANVAS_WIDTH } from "../../text/ansi_canvas.ts";
import { isDrawing } from "../../text/colored_text.ts";
import { widthOf } from "../../text/graphemes.ts";
import { findEmphasis, findUrls } from "../../text/links.ts";
import { quoteDepth } from "../../text/quotes.ts";
import type { Span, Style } from "../../text/span.ts";
import { continuationPrefix, fullRowStarts, rowStarts } from "../../text/wrap.ts";
import { paragraphAround } from "./quote_flow.ts";
import type { ShownLines } from "./shown_lines.ts";
import { blend, dim, type Theme } from "../drawing/theme.ts";

/** A stretch of a line that looks different. */
export interface Highlight {
  readonly from: number;
  readonly to: number;
  readonly style: Style;
  readonly link?: string;
}

export function quoteStyle(
  line: string,
  theme: Theme,
  earlier?: Iterable<string>,
): Style | undefined {
  return [theme.MainQuote, theme.MainQuote2, theme.MainQuote3][(quoteDepth(line, earlier) - 1) % 3];
}

/** Cuts a part of a line into spans, where marks begin and end. */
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
/** How far a piece goes on to end with a blank: further than the longest link. */
const PIECE_SLACK = 2100;

/** Where a piece of a line starts. It needs no look at the pieces before. */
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

function lastPieceOf({ text }: MessageLine): number {
  return Math.max(0, Math.floor((text.length - PIECE_SLACK - 1) / PIECE_LENGTH));
}

/** A wrapped line, or a piece of a very long one, or a picture. */
interface Piece {
  readonly line: MessageLine;
  readonly index: number;
  /** Its offsets in the message's text. */
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly style: Style;
  /** What the later rows of the line start with. */
  readonly prefix: string;
  /** Where in `text` each row starts. */
  readonly starts: readonly number[];
  /** Whether its rows keep their width in any window, and are scrolled sideways. */
  readonly isArt: boolean;
  readonly picture?: Picture;
  marks?: Highlight[];
}

function picturePiece(line: MessageLine, picture: Picture): Piece {
  const { start, end } = line;
  const starts = new Array<number>(Math.max(1, picture.height)).fill(0);
  return {
    line,
    index: 0,
    start,
    end,
    text: "",
    style: "",
    prefix: "",
    starts,
    isArt: true,
    picture,
  };
}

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
  return piece.picture !== undefined || piece.index === lastPieceOf(piece.line);
}

/** Where a row starts in the message's text. Tabs and transliteration make it an estimate. */
function offsetOf({ piece, index }: TextRow): number {
  const { start, end, starts, text, picture } = piece;
  const share = picture ? index / starts.length : (starts[index] ?? text.length) / text.length;
  return start + Math.round((share || 0) * (end - start));
}

export interface TextOptions {
  readonly width: number;
  readonly theme: Theme;
  readonly switches: Switches;
}

/** A message's lines as rows of one width. Only the lines in view are ever wrapped and styled. */
export class MessageText implements Rows<TextRow> {
  #counted?: { total: number; before: Map<number, number> };

  constructor(private readonly lines: ShownLines, private readonly options: TextOptions) {}

  next(row?: TextRow): TextRow | undefined {
    if (row && !endsLine(row)) {
      const { piece, index } = row;
      if (index + 1 < piece.starts.length) return { piece, index: index + 1 };
      return { piece: this.#wrap(piece.line, piece.index + 1), index: 0 };
    }
    const line = row ? this.lines.next(row.piece.line) : this.lines.first;
    return line && { piece: this.#wrap(this.#flowed(line), 0), index: 0 };
  }

  previous(row?: TextRow): TextRow | undefined {
    if (row?.index) return { piece: row.piece, index: row.index - 1 };
    if (row?.piece.index) return lastRowOf(this.#wrap(row.piece.line, row.piece.index - 1));
    const line = row ? this.lines.previous(row.piece.line) : this.lines.last;
    return line && lastRowOf(this.#wrap(this.#flowed(line), lastPieceOf(line)));
  }

  /** Counts rows in a short text, and characters in a long one. */
  shareUpTo({ piece, index }: TextRow): number {
    const { first, last } = this.lines;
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
    const near = this.lines.near(offset);
    if (!near) return undefined;
    const line = this.#flowed(near);
    const column = Math.max(0, offset - line.start);
    const guess = Math.min(Math.floor(column / PIECE_LENGTH), lastPieceOf(line));
    const piece = this.#wrap(line, pieceStart(line.text, guess) > column ? guess - 1 : guess);
    const index = piece.starts.findLastIndex((_, index) => offsetOf({ piece, index }) <= offset);
    return { piece, index: piece.picture ? 0 : Math.max(0, index) };
  }

  /** The row that takes the place of one from another layout of the message. */
  rowLike(old: TextRow): TextRow | undefined {
    const row = this.rowAt(offsetOf(old));
    if (!row?.piece.picture || !old.piece.picture) return row;
    return { piece: row.piece, index: Math.min(old.index, row.piece.starts.length - 1) };
  }

  /** The search hits in each of some rows that follow each other. A hit may span several. */
  hitsIn(rows: readonly TextRow[], query: Query): Map<TextRow, Highlight[]> {
    const texts = rows.map((row) =>
      row.piece.text.slice(...boundsOf(row)) + (endsLine(row) ? "\n" : "")
    );
    const hits = query.request.isHeadersOnly ? [] : query.hitsIn(texts.join(""));
    const style = `22;${this.options.theme.MainBlock}`;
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
    if (piece.picture) return piece.picture.row(index);
    const { text, style } = piece;
    const { switches, theme } = this.options;
    const [from, to] = boundsOf(row);
    const isWrapped = !endsLine(row);
    const end = switches.ShowCR && (!isWrapped || switches.ShowEOL) ? (isWrapped ? "↔" : "¶") : "";
    const marks = [...piece.marks ??= this.#marksOf(piece), ...hits];
    return [
      { text: index > 0 || piece.index > 0 ? piece.prefix : "", style },
      ...spansOf(
        text,
        from,
        isWrapped && !piece.isArt && text[to - 1] === " " ? to - 1 : to,
        style,
        marks,
      ),
      { text: end, style: dim(theme.MainNorm) },
    ];
  }

  /** How many rows there are in all, and before the piece at each offset. */
  #countRows(): { total: number; before: Map<number, number> } {
    const before = new Map<number, number>();
    let total = 0;
    for (let row = this.next(); row; row = this.next(lastRowOf(row.piece))) {
      before.set(row.piece.start, total);
      total += row.piece.starts.length;
    }
    return { total, before };
  }

  #flowed(line: MessageLine): MessageLine {
    const { lines, options: { width, switches } } = this;
    return switches.ShowCR || lines.picture ? line : paragraphAround(lines, line, width);
  }

  #wrap(line: MessageLine, index: number): Piece {
    const { lines, options: { width, theme } } = this;
    if (line.start === lines.picture?.line.start) return picturePiece(line, lines.picture.rows);
    const [from, to] = [pieceStart(line.text, index), pieceStart(line.text, index + 1)];
    const text = lines.textOf(line, from, to);
    const head = index === 0 ? text : lines.textOf(line, 0, PIECE_SLACK);
    const quote = quoteStyle(head, theme, lines.textsAbove(line));
    const isArt = line.kind === "text" && quote === undefined && isDrawing(text, lines.isColored);
    const prefix = quote === undefined ? "" : continuationPrefix(head, width);
    const indent = widthOf(prefix);
    const wrap = (): number[] =>
      index === 0 ? rowStarts(text, width, indent) : rowStarts(text, width - indent);
    return {
      line,
      index,
      start: line.start + from,
      end: to === line.text.length ? line.end : line.start + to,
      text,
      style: line.kind === "text" ? quote ?? theme.MainNorm : theme.MainKludge,
      prefix,
      starts: isArt ? fullRowStarts(text.trimEnd(), CANVAS_WIDTH) : wrap(),
      isArt,
    };
  }

  #colorsOf({ line, start, end }: Piece): Highlight[] {
    let to = 0;
    return this.lines.spansOf(line, start - line.start, end - line.start)
      .map(({ text, style }) => ({ from: to, to: to += text.length, style }))
      .filter(({ style }) => style !== "");
  }

  #marksOf(piece: Piece): Highlight[] {
    const { text, isArt } = piece;
    const { Hyperlinks, StyleCodes } = this.options.switches;
    const urls = Hyperlinks ? findUrls(text) : [];
    return [
      ...this.lines.isColored ? this.#colorsOf(piece) : [],
      ...urls.map(({ from, to }) => ({ from, to, style: "4", link: text.slice(from, to) })),
      ...StyleCodes && !isArt ? findEmphasis(text) : [],
    ];
  }
}
