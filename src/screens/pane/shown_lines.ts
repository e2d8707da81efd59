import type { Switches } from "../../config/switches.ts";
import { TAB_STOP } from "../../mail/export/plain_text.ts";
import {
  displayedKinds,
  displayedText,
  type LineKind,
  type MessageLine,
  type MessageLines,
} from "../../mail/message/message_lines.ts";
import { artOf, type MessageArt } from "../../mail/message/message_art.ts";
import type { Query } from "../../mail/search/query.ts";
import { drawAnsiArt, type Picture } from "../../text/ansi_art.ts";
import { coloredSpans, offsetsWithAnsi, withoutAnsi } from "../../text/colored_text.ts";
import { widthOf } from "../../text/graphemes.ts";
import { rotate, type Rotation } from "../../text/rotation.ts";
import type { Span } from "../../text/span.ts";
import { expandTabs } from "../../text/wrap.ts";

const SEARCH_STEP = 256 * 1024;
const SEARCH_OVERLAP = 4096;
/** A user's regular expression can be slow, and must not keep a message from opening. */
const REGEX_REACH = 1024 * 1024;
/** How far back the colour of a line is looked for. */
const COLOR_REACH = 16_384;

export interface ShownOptions {
  readonly switches: Switches;
  readonly rotation: Rotation;
  readonly spell: (text: string) => string;
}

/** The lines of a message that the reader shows, at any width. */
export class ShownLines {
  readonly first?: MessageLine;
  readonly last?: MessageLine;
  readonly isColored: boolean;
  /** Art that moves the cursor. One line stands for all of its lines. */
  readonly picture?: { readonly line: MessageLine; readonly rows: Picture };
  readonly #art: MessageArt;
  readonly #lines: MessageLines;
  readonly #kinds: readonly LineKind[];

  /** `earlier` lends its picture if it shows the same message, since drawing one is costly. */
  constructor(
    private readonly stored: MessageLines,
    private readonly options: ShownOptions,
    earlier?: ShownLines,
  ) {
    const same = earlier?.stored === stored ? earlier : undefined;
    this.#art = same ? same.#art : artOf(stored);
    const { lines, isColored, picture } = this.#art;
    this.#lines = lines;
    this.isColored = isColored;
    this.picture = same?.picture ??
      (picture && { line: picture, rows: drawAnsiArt(options.spell(picture.text)) });
    this.#kinds = displayedKinds(options.switches);
    this.first = this.#orPicture(lines.next(this.#kinds));
    this.last = this.first && this.#orPicture(lines.previous(this.#kinds));
  }

  next(line: MessageLine): MessageLine | undefined {
    if (line.start === this.last?.start) return undefined;
    return this.#orPicture(this.#lines.next(this.#kinds, line));
  }

  previous(line: MessageLine): MessageLine | undefined {
    if (line.start === this.first?.start) return undefined;
    return this.#orPicture(this.#lines.previous(this.#kinds, line));
  }

  /** The texts of the lines before `line`, the nearest first. */
  *textsAbove(line: MessageLine): Generator<string> {
    for (let above = this.previous(line); above; above = this.previous(above)) yield above.text;
  }

  /** The line at an offset of the text, or else the next that is shown, or else the last. */
  near(offset: number): MessageLine | undefined {
    if (!this.last || offset >= this.last.start) return this.last;
    const line = this.#lines.around(offset);
    return this.#kinds.includes(line.kind) ? this.#orPicture(line) : this.next(line);
  }

  /** A part of a line as it is shown. */
  textOf(line: MessageLine, from: number, to: number): string {
    return this.#spansOf(line, from, to, "").map(({ text }) => text).join("");
  }

  /** The same text, in the colours that its writer gave it. */
  spansOf(line: MessageLine, from: number, to: number): Span[] {
    const start = line.start + from;
    const before = this.#lines.text.slice(Math.max(0, start - COLOR_REACH), start);
    return this.#spansOf(line, from, to, line.kind === "text" ? before : "");
  }

  /** The offset of the first search hit in a line that is shown. */
  firstHit(query: Query): number | undefined {
    const { first, last } = this;
    const lines = this.#lines;
    const { isRegex, isHeadersOnly } = query.request;
    if (!first || !last || isHeadersOnly) return undefined;
    const end = Math.min(last.end, first.start + (isRegex ? REGEX_REACH : Infinity));
    let hiddenUntil = 0;
    for (let at = first.start; at < end; at = Math.max(at + SEARCH_STEP, hiddenUntil)) {
      const part = lines.text.slice(at, Math.min(end, at + SEARCH_STEP + SEARCH_OVERLAP));
      const plain = this.isColored ? withoutAnsi(part) : part;
      const offsetOf = this.isColored ? offsetsWithAnsi(part) : (offset: number) => offset;
      for (const [start] of query.hitsIn(isRegex ? plain.replaceAll("\r", "\n") : plain)) {
        const from = offsetOf(start);
        if (at + from < hiddenUntil) continue;
        const line = lines.around(at + from);
        if (this.#kinds.includes(line.kind)) return at + from;
        hiddenUntil = line.end;
      }
    }
  }

  #spansOf(line: MessageLine, from: number, to: number, before: string): Span[] {
    const { spell, rotation } = this.options;
    const part = line.text.slice(from, to);
    const spans = this.isColored && line.kind !== "kludge"
      ? coloredSpans(part, before)
      : [{ text: from === 0 ? displayedText({ ...line, text: part }) : part, style: "" }];
    const hasTabs = spans.length > 1 && part.includes("\t");
    let column = 0;
    return spans.map((span) => {
      const revealed = spell(line.kind === "text" ? rotate(span.text, rotation) : span.text);
      const text = expandTabs(revealed, TAB_STOP, column);
      if (hasTabs) column += widthOf(text);
      return { text, style: span.style };
    });
  }

  /** The picture's line in place of any line within it. */
  #orPicture(found: MessageLine | undefined): MessageLine | undefined {
    const line = this.picture?.line;
    return line && found && found.start >= line.start && found.start <= line.end ? line : found;
  }
}
