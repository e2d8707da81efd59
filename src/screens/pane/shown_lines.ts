import type { Switches } from "../../config/switches.ts";
import {
  displayedKinds,
  displayedText,
  type LineKind,
  type MessageLine,
  type MessageLines,
} from "../../mail/message/message_lines.ts";
import type { Query } from "../../mail/search/search.ts";
import { drawAnsiArt, isAnsiArt, MAX_ART_LENGTH } from "../../text/ansi_art.ts";
import { rotate, type Rotation } from "../../text/rotation.ts";
import type { Span } from "../../text/span.ts";

const SEARCH_STEP = 256 * 1024;
const SEARCH_OVERLAP = 4096;
/** A user's regular expression can be slow, and must not keep a message from opening. */
const REGEX_REACH = 1024 * 1024;

export interface ShownOptions {
  readonly switches: Switches;
  readonly rotation: Rotation;
  readonly spell: (text: string) => string;
}

/** ANSI art. It stands in the place of the first line of text, for all of them. */
interface Picture {
  readonly line: MessageLine;
  readonly rows: readonly Span[][];
}

/** The lines of a message that the reader shows, at any width. */
export class ShownLines {
  readonly first?: MessageLine;
  readonly last?: MessageLine;
  readonly picture?: Picture;
  readonly #kinds: readonly LineKind[];

  constructor(private readonly lines: MessageLines, private readonly options: ShownOptions) {
    this.picture = this.#drawPicture();
    this.#kinds = displayedKinds(options.switches)
      .filter((kind) => kind !== "text" || !this.picture);
    this.first = this.#orPicture(lines.next(this.#kinds), -1, Infinity, 1);
    this.last = this.first && this.#orPicture(lines.previous(this.#kinds), -1, Infinity, -1);
  }

  next(line: MessageLine): MessageLine | undefined {
    if (line.start === this.last?.start) return undefined;
    return this.#orPicture(this.lines.next(this.#kinds, line), line.start, Infinity, 1);
  }

  previous(line: MessageLine): MessageLine | undefined {
    if (line.start === this.first?.start) return undefined;
    return this.#orPicture(this.lines.previous(this.#kinds, line), -1, line.start, -1);
  }

  /** The line at an offset of the text, or else the next that is shown, or else the last. */
  near(offset: number): MessageLine | undefined {
    if (!this.last || offset >= this.last.start) return this.last;
    const line = this.lines.around(offset);
    if (line.kind === "text" && this.picture) return this.picture.line;
    return this.#kinds.includes(line.kind) ? line : this.next(line);
  }

  /** A part of a line as it is shown. */
  textOf(line: MessageLine, from: number, to: number): string {
    const text = line.text.slice(from, to);
    if (line.kind === "text") return this.#reveal(text);
    return this.options.spell(from === 0 ? displayedText({ ...line, text }) : text);
  }

  /** The offset of the first search hit in a line that is shown. */
  firstHit(query: Query): number | undefined {
    const { lines, first, last } = this;
    const { isRegex, isHeadersOnly } = query.request;
    if (!first || !last || isHeadersOnly) return undefined;
    const end = Math.min(last.end, first.start + (isRegex ? REGEX_REACH : Infinity));
    let hiddenUntil = 0;
    for (let at = first.start; at < end; at = Math.max(at + SEARCH_STEP, hiddenUntil)) {
      const part = lines.text.slice(at, Math.min(end, at + SEARCH_STEP + SEARCH_OVERLAP));
      for (const [from] of query.hitsIn(isRegex ? part.replaceAll("\r", "\n") : part)) {
        if (at + from < hiddenUntil) continue;
        const line = lines.around(at + from);
        if (this.#kinds.includes(line.kind)) return at + from;
        hiddenUntil = line.end;
      }
    }
  }

  #reveal(text: string): string {
    return this.options.spell(rotate(text, this.options.rotation));
  }

  #drawPicture(): Picture | undefined {
    const { lines } = this;
    const line = lines.text.includes("\x1b") ? lines.next(["text"]) : undefined;
    if (!line) return undefined;
    const text = this.#reveal(lines.join(["text"], MAX_ART_LENGTH + 1));
    if (!isAnsiArt(text)) return undefined;
    const rows = drawAnsiArt(text);
    return { line, rows: rows.length > 0 ? rows : [[]] };
  }

  /** The picture's line if it starts between two offsets, and the search met it before `found`. */
  #orPicture(
    found: MessageLine | undefined,
    after: number,
    before: number,
    direction: 1 | -1,
  ): MessageLine | undefined {
    const line = this.picture?.line;
    if (!line || line.start <= after || line.start >= before) return found;
    return found && (line.start - found.start) * direction > 0 ? found : line;
  }
}
