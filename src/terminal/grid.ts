import { graphemes, graphemeWidth, isSimple } from "../text/graphemes.ts";
import { printable } from "../text/printable.ts";
import type { Span, Style } from "../text/span.ts";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

type ClickTarget = Omit<Box, "height"> & Pick<Span, "link" | "key">;

const MAX_GRAPHEME_LENGTH = 32;

function asCellText(grapheme: string): string {
  if (grapheme.length > MAX_GRAPHEME_LENGTH) return "\ufffd";
  // Terminals give these no column of their own, which would shift the rest of the row.
  if (!/^[\p{M}\p{Cf}\p{Cs}\u1160-\u11ff]/u.test(grapheme)) return grapheme;
  return /^\p{Mn}/u.test(grapheme) ? ` ${grapheme}` : " ";
}

/** As many cells of a text as fit into `room`. */
function cellsOf(text: string, room: number): string[] {
  const cells = [];
  for (const grapheme of graphemes(text)) {
    const width = graphemeWidth(grapheme);
    if (cells.length + width > room) break;
    cells.push(asCellText(grapheme));
    if (width === 2) cells.push("");
  }
  return cells;
}

/** A screenful of cells. Whatever text is put here, no cell holds a control character. */
export class Grid {
  /** The second cell of a wide character is "". */
  readonly characters: string[];
  readonly styles: Style[];
  readonly links: (string | undefined)[];
  /** The parts of the top view that can be clicked, in the order of drawing. */
  targets: ClickTarget[] = [];
  cursor?: { x: number; y: number };

  /** How far apart two rows are in the arrays. */
  readonly #stride: number;

  /** A part of `whole` shares its arrays, in which its first cell has the index `origin`. */
  constructor(
    readonly width: number,
    readonly height: number,
    whole?: Grid,
    private readonly origin = 0,
  ) {
    this.characters = whole?.characters ?? new Array(width * height).fill(" ");
    this.styles = whole?.styles ?? new Array(width * height).fill("");
    this.links = whole?.links ?? new Array(width * height).fill(undefined);
    this.#stride = whole ? whole.#stride : width;
  }

  /** Writes text, clipped at column `limit`; returns the column after it. */
  put(x: number, y: number, { text, style, link, key }: Span, limit: number = this.width): number {
    const end = Math.min(limit, this.width);
    if (y < 0 || y >= this.height || x >= end || text === "") return x;
    const safe = printable(text.slice(0, (end - x) * MAX_GRAPHEME_LENGTH)).replaceAll(
      "\u00ad",
      "-",
    );
    const cells = isSimple(safe) ? safe.slice(0, end - x) : cellsOf(safe, end - x);
    const row = this.#startOf(y);
    const first = x >= 0 ? 0 : cells[-x] === "" ? 1 - x : -x;
    this.#claim(row + x + first, row + x + cells.length, style, link);
    for (let at = first; at < cells.length; at++) this.characters[row + x + at] = cells[at];
    if (link || key) this.targets.push({ x: x + first, y, width: cells.length - first, link, key });
    return x + cells.length;
  }

  targetAt(x: number, y: number): ClickTarget | undefined {
    return this.targets.findLast((it) => it.y === y && x >= it.x && x < it.x + it.width);
  }

  putSpans(x: number, y: number, spans: readonly Span[], limit?: number): number {
    return spans.reduce((at, span) => this.put(at, y, span, limit), x);
  }

  /** `character` must be one column wide, and must not come from mail: it is not escaped. */
  fill({ x, y, width, height }: Box, style: Style, character = " "): void {
    this.targets = this.targets.filter((it) =>
      it.y < y || it.y >= y + height || it.x >= x + width || it.x + it.width <= x
    );
    const left = Math.max(0, x);
    const right = Math.min(x + width, this.width);
    for (let row = Math.max(0, y); left < right && row < Math.min(y + height, this.height); row++) {
      const start = this.#startOf(row);
      this.#claim(start + left, start + right, style);
      this.characters.fill(character, start + left, start + right);
    }
  }

  /** Clears a box in `style`, and lets `draw` use it as a grid of its own that clips at its edges. */
  within<T>(box: Box, style: Style, draw: (part: Grid) => T): T {
    const { x, y } = box;
    const width = Math.max(0, Math.min(box.width, this.width - x));
    const height = Math.max(0, Math.min(box.height, this.height - y));
    const part = new Grid(width, height, this, this.#startOf(y) + x);
    this.fill(box, style);
    const result = draw(part);
    this.targets.push(...part.targets.map((it) => ({ ...it, x: x + it.x, y: y + it.y })));
    return result;
  }

  #startOf(row: number): number {
    return this.origin + row * this.#stride;
  }

  /** Styles cells that are about to get new characters. */
  #claim(from: number, to: number, style: Style, link?: string): void {
    if (from >= to) return;
    const { characters } = this;
    // Half of a wide character cannot stay.
    if (characters[from] === "") characters[from - 1] = " ";
    if (characters[to] === "") characters[to] = " ";
    this.styles.fill(style, from, to);
    this.links.fill(link, from, to);
  }
}
