import { CR, KLUDGE, KLUDGE_BYTE, LF } from "../../../bases/ftn/control_lines.ts";
import type { Switches } from "../../config/switches.ts";
import { COLOR_CODE } from "../../text/bbs/pipe_codes.ts";

/** `gateway` is a From:, To: or Reply-To: line at the top of gated mail. */
export type LineKind = "text" | "kludge" | "seenBy" | "tear" | "origin" | "gateway";

export interface MessageLine {
  readonly kind: LineKind;
  /** The unwrapped line, which is often a whole paragraph. A kludge comes without its 0x01. */
  readonly text: string;
  /** Its offsets in the whole text, without the line end. */
  readonly start: number;
  readonly end: number;
}

export const TEAR_LINE = /^---(?: |$)/;
export const ORIGIN_LINE = /^ ?\* Origin:/;
export const GATEWAY_LINE = /^(From|To|Reply-To): *(\S.*)$/is;

const LINE_END = /[\r\n]/g;
const BODY: readonly LineKind[] = ["gateway", "text", "tear", "origin"];
const MAX_GATEWAY_LINES = 4;
/** How many lines of taglines, advertisements or junk may follow an origin line. */
const MAX_LINES_AFTER_ORIGIN = 10;
const SEEN_BY = "SEEN-BY:";
const LEADING_COLORS = new RegExp(`^(?:\\x1b\\[[\\d;]*[mK]|${COLOR_CODE})+`);
const ADDRESS_AT_END = /\d:\d+\/\d[^()]{0,60}\) *$/;
const RUN_LENGTH = 16_384;

function isLineEnd(code: number): boolean {
  return code === CR || code === LF;
}

function withLineFeeds(text: string): string {
  return text.replace(text.includes("\n") ? /\r\n?/g : /\r/g, "\n");
}

function isWhiteSpace(code: number): boolean {
  if (code < 0xa0) return code === 0x20 || (code >= 0x09 && code <= CR);
  return /\s/.test(String.fromCharCode(code));
}

/**
 * The lines of a decoded text, and what each is. A line is found when it is asked for: an object
 * for each would take hundreds of times the memory of a text of short lines.
 */
export class MessageLines {
  #seenByStart = Infinity;
  #originStart = -1;
  #originEnd = -1;
  #tearStart = -1;
  #gatewayEnd = 0;
  readonly #hasLineFeeds: boolean;

  constructor(
    readonly text: string,
    private readonly hasGateway = false,
    private readonly isEchomail = false,
  ) {
    this.#hasLineFeeds = text.includes("\n");
    this.#findFooter();
    if (hasGateway) this.#findGatewayLines();
  }

  /** The lines of another text from the same area. */
  withText(text: string): MessageLines {
    return new MessageLines(text, this.hasGateway, this.isEchomail);
  }

  /** The line that holds an offset. Its line end counts as part of it. */
  around(offset: number): MessageLine {
    const isInsideEnd = this.text[offset] === "\n" && this.text[offset - 1] === "\r";
    return this.#lineAt(this.#startOf(isInsideEnd ? offset - 1 : offset));
  }

  /** The next line of one of these kinds after `line`, or the first of all. */
  next(kinds: readonly LineKind[], line?: { end: number }): MessageLine | undefined {
    let start = line ? this.#startAfter(line.end) : 0;
    for (; start < this.text.length; start = this.#startAfter(this.#endOf(start))) {
      if (kinds.includes(this.#kindAt(start))) return this.#lineAt(start);
    }
  }

  /** The nearest line of one of these kinds before `line`, or the last of all. */
  previous(kinds: readonly LineKind[], line?: { start: number }): MessageLine | undefined {
    const { text } = this;
    for (let start = line?.start ?? text.length; start > 0;) {
      if (text.charCodeAt(start - 1) === LF) start--;
      if (text.charCodeAt(start - 1) === CR) start--;
      start = this.#startOf(start);
      if (kinds.includes(this.#kindAt(start))) return this.#lineAt(start);
    }
  }

  *ofKinds(kinds: readonly LineKind[]): Generator<MessageLine> {
    for (let line = this.next(kinds); line; line = this.next(kinds, line)) yield line;
  }

  /** The lines of these kinds as they are stored, with LF between them, cut at `limit`. */
  join(kinds: readonly LineKind[], limit = Infinity): string {
    // Parts are joined in batches, so that millions of short runs are never held at once.
    const joined: string[] = [];
    const parts: string[] = [];
    let length = 0;
    for (const run of this.#runsOf(kinds)) {
      const part = withLineFeeds(run.slice(0, 2 * (limit - length)));
      if (parts.length === RUN_LENGTH) joined.push(parts.splice(0).join("\n"));
      parts.push(part);
      length += part.length + 1;
      if (length > limit) break;
    }
    return (joined.length > 0 ? [...joined, ...parts] : parts).join("\n").slice(0, limit);
  }

  /** The first `limit` kludge lines. Unlike `ofKinds`, this does not visit the other lines. */
  kludges(limit = Infinity): string[] {
    const { text } = this;
    const kludges = text.startsWith("AREA:") ? [this.#lineAt(0).text] : [];
    let at = text.indexOf(KLUDGE);
    for (; at >= 0 && kludges.length < limit; at = text.indexOf(KLUDGE, at + 1)) {
      const start = at;
      at = this.#endOf(start);
      if (start === 0 || isLineEnd(text.charCodeAt(start - 1))) {
        kludges.push(text.slice(start + 1, at));
      }
    }
    return kludges;
  }

  seenByLines(): string[] {
    const lines = [];
    for (let start = this.#seenByStart; start < this.text.length;) {
      const { kind, text, end } = this.#lineAt(start);
      if (kind === "seenBy") lines.push(text);
      start = this.#startAfter(end);
    }
    return lines;
  }

  get origin(): string | undefined {
    if (this.#originStart < 0) return undefined;
    return this.text.slice(this.#originStart, this.#originEnd).replace(/[\r\n]+/, " ");
  }

  /** The last line that looks like an origin, however much text follows. hpt goes by that one. */
  get lastOriginLike(): string | undefined {
    const at = this.text.lastIndexOf("* Origin:");
    const line = at < 0 ? "" : this.around(at).text;
    return ORIGIN_LINE.test(line.trimStart()) ? line : undefined;
  }

  get gatewayLines(): string[] {
    if (this.#gatewayEnd === 0) return [];
    const top = new MessageLines(this.text.slice(0, this.#gatewayEnd));
    top.#gatewayEnd = this.#gatewayEnd;
    return textsOf(top, "gateway");
  }

  /** Yields adjacent lines of these kinds as one string, which is far cheaper than line by line. */
  *#runsOf(kinds: readonly LineKind[]): Generator<string> {
    for (let start = 0; start < this.text.length;) {
      const [from, end] = this.#nextRun(kinds, start);
      if (from >= 0) yield this.text.slice(from, end);
      start = this.#startAfter(end);
    }
  }

  #nextRun(kinds: readonly LineKind[], start: number): [from: number, end: number] {
    let from = -1;
    let end = start;
    let lastKind;
    let isWanted = false;
    for (; start < this.text.length; start = this.#startAfter(end)) {
      const kind = this.#kindAt(start);
      if (kind !== lastKind) isWanted = kinds.includes(lastKind = kind);
      const lineEnd = kind === "text" ? this.#endOfText(start) : this.#endOf(start);
      if (from >= 0 && (!isWanted || lineEnd - from > RUN_LENGTH)) break;
      if (from < 0 && isWanted) from = start;
      end = lineEnd;
    }
    return [from, end];
  }

  /** The end of this line of text, or of a later one if only text lies between. */
  #endOfText(start: number): number {
    let limit = Math.min(start + RUN_LENGTH / 2, this.text.length, this.#seenByStart);
    if (this.#originStart > start) limit = Math.min(limit, this.#originStart);
    if (this.#tearStart > start) limit = Math.min(limit, this.#tearStart);
    const kludge = this.text.slice(start, limit).indexOf(KLUDGE);
    let last = (kludge < 0 ? limit : start + kludge) - 1;
    if (this.text[last] === "\n" && this.text[last - 1] === "\r") last--;
    return this.#endOf(Math.max(start, last));
  }

  #endOf(offset: number): number {
    const { text } = this;
    // The first characters are tested by hand: starting a search costs too much for tiny lines.
    for (const near = offset + 3; offset < near; offset++) {
      if (offset >= text.length || isLineEnd(text.charCodeAt(offset))) return offset;
    }
    if (!this.#hasLineFeeds) {
      const end = text.indexOf("\r", offset);
      return end < 0 ? text.length : end;
    }
    LINE_END.lastIndex = offset;
    return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
  }

  #startOf(offset: number): number {
    const { text } = this;
    if (!this.#hasLineFeeds && offset > 0) return text.lastIndexOf("\r", offset - 1) + 1;
    while (offset > 0 && !isLineEnd(text.charCodeAt(offset - 1))) offset--;
    return offset;
  }

  #startAfter(end: number): number {
    const { text } = this;
    const isPair = end + 1 < text.length && text.charCodeAt(end) === CR &&
      text.charCodeAt(end + 1) === LF;
    return end + (isPair ? 2 : 1);
  }

  #kindAt(start: number): LineKind {
    const { text } = this;
    const code = text.charCodeAt(start);
    if (code === KLUDGE_BYTE || (start === 0 && text.startsWith("AREA:"))) return "kludge";
    if (start >= this.#seenByStart && text.startsWith(SEEN_BY, start)) return "seenBy";
    if (start >= this.#originStart && start < this.#originEnd) return "origin";
    if (start === this.#tearStart) return "tear";
    return start < this.#gatewayEnd ? "gateway" : "text";
  }

  #lineAt(start: number): MessageLine {
    const end = this.#endOf(start);
    const from = this.text.charCodeAt(start) === KLUDGE_BYTE ? start + 1 : start;
    return { kind: this.#kindAt(start), text: this.text.slice(from, end), start, end };
  }

  /** The start of the nearest line before `start` that is neither blank nor a kludge, or -1. */
  #contentLineBefore(start: number): number {
    do {
      while (start > 0 && isWhiteSpace(this.text.charCodeAt(start - 1))) start--;
      if (start <= 0) return -1;
      start = this.#startOf(start);
    } while (this.#kindAt(start) === "kludge");
    return start;
  }

  // Tear, origin and SEEN-BY lines count only near the end; further up they are ordinary text.
  #findFooter(): void {
    let start = this.#contentLineBefore(this.text.length);
    while (start >= 0 && this.text.startsWith(SEEN_BY, start)) {
      this.#seenByStart = start;
      start = this.#contentLineBefore(start);
    }
    if (this.#startsLike(start, ORIGIN_LINE)) {
      this.#originStart = start;
      this.#originEnd = this.#endOf(start);
    } else if (this.isEchomail || this.#seenByStart < Infinity) this.#findEarlierOrigin(start);
    if (this.#originStart >= 0) start = this.#contentLineBefore(this.#originStart);
    if (this.#startsLike(start, TEAR_LINE)) this.#tearStart = start;
  }

  #startsLike(start: number, pattern: RegExp): boolean {
    if (start < 0) return false;
    const head = this.text.slice(start, Math.min(start + 48, this.#endOf(start)));
    return pattern.test(head.replace(LEADING_COLORS, ""));
  }

  /** Finds an origin that is not the last line, because text follows or its address was wrapped. */
  #findEarlierOrigin(start: number): void {
    let seenByStart = this.#seenByStart;
    let below = -1;
    for (let count = 0; start >= 0 && !this.#startsLike(start, ORIGIN_LINE);) {
      // A tear line starts the message's own footer, so an origin above it is a forwarded one.
      if (this.#startsLike(start, TEAR_LINE)) return;
      if (this.text.startsWith(SEEN_BY, start)) seenByStart = start;
      else if (++count > MAX_LINES_AFTER_ORIGIN) return;
      below = start;
      start = this.#contentLineBefore(start);
    }
    // An origin with neither a tear line nor SEEN-BY may be pasted text.
    const hasTear = this.#startsLike(this.#contentLineBefore(start), TEAR_LINE);
    if (start < 0 || (!hasTear && seenByStart === Infinity)) return;
    const hasAddress = (end: number): boolean =>
      ADDRESS_AT_END.test(this.text.slice(Math.max(start, end - 100), end));
    const end = this.#endOf(start);
    const ends = below === this.#startAfter(end) ? [end, this.#endOf(below)] : [end];
    const originEnd = ends.find(hasAddress);
    if (originEnd === undefined) return;
    this.#originStart = start;
    this.#originEnd = originEnd;
    this.#seenByStart = seenByStart;
  }

  #findGatewayLines(): void {
    for (const { text, end } of this.ofKinds(["text"]).take(MAX_GATEWAY_LINES)) {
      const isField = GATEWAY_LINE.test(text) && /\S[@!]\w/.test(text);
      if (isField || (text === "" && this.#gatewayEnd > 0)) this.#gatewayEnd = end + 1;
      if (!isField) return;
    }
  }
}

export function textsOf(lines: MessageLines, ...kinds: LineKind[]): string[] {
  return Array.from(lines.ofKinds(kinds), ({ text }) => text);
}

/** The text with tear and origin lines, but without kludges and SEEN-BY. */
export function bodyOf(lines: MessageLines): string {
  return lines.join(BODY);
}

/** The kinds of line that the display switches let through. */
export function displayedKinds(switches: Switches): LineKind[] {
  const isShown: Record<LineKind, boolean> = {
    text: true,
    kludge: switches.ShowNotes,
    gateway: switches.ShowNotes,
    seenBy: switches.ShowSeenBys || switches.ShowNotes,
    tear: switches.ShowTearlines,
    origin: switches.ShowOrigins,
  };
  return (Object.keys(isShown) as LineKind[]).filter((kind) => isShown[kind]);
}

/** A kludge is shown with `@` for its 0x01. */
export function displayedText(kind: LineKind, text: string): string {
  return kind === "kludge" ? `@${text}` : text;
}
