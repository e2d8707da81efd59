import type { AreaKind } from "../../../bases/message_base.ts";
import { foldAttachments } from "../../mail/attachments/folding.ts";
import { MailError } from "../../mail/mail_error.ts";
import { artOf, type MessageArt } from "../../mail/message/blocks.ts";
import { type Content, contentOf, plainContent } from "../../mail/message/content.ts";
import type { HeaderField } from "../../mail/message/header_field.ts";
import { isReadable, type Message, type Unreadable } from "../../mail/message/message.ts";
import { MessageLines } from "../../mail/message/message_lines.ts";
import { shownText } from "../../mail/message/shown_text.ts";
import { firstWords } from "../../mail/message/own_words.ts";
import type { Query } from "../../mail/search/query.ts";
import type { Grid } from "../../terminal/grid.ts";
import { widthOf } from "../../text/graphemes.ts";
import type { Rotation } from "../../text/rotation.ts";
import type { Span, Style } from "../../text/span.ts";
import type { Session } from "../session.ts";
import { FoldedBlocks, MAX_FOLDED_LENGTH } from "./folded_blocks.ts";
import { MessageText, spansOf, type TextRow } from "./message_text.ts";
import { ShownBlocks } from "./shown_blocks.ts";

const SIDEWAYS_COLUMNS = 20;

/** One message as the user has chosen to see it. Nothing is decoded until its rows are needed. */
export class ShownMessage {
  /** These words are shown in place of the text. */
  placeholder?: string;
  rotation: Rotation = "";
  /** Whether long quotes and the footer are folded away. */
  isFolded = false;
  /** Whether MIME and UUE are shown as they are stored. */
  #isRaw = false;
  #isTwit = false;
  #folded?: { message: Message; content: Content };
  #layout?: { source: MessageLines | string; look: string; query?: Query; text: MessageText };
  #hit?: { query: Query; isInText: boolean };
  #firstWords?: { lines: MessageLines; words: string };
  /** How many columns of art are scrolled out on the left, and how many could be. */
  #left = 0;
  #overhang = 0;
  /** A search that ran out of time on this message, and is not tried on it again. */
  #slowQuery?: Query;

  /** `storedIn` is absent for unsaved mail. Passwords are starred unless it is public echomail. */
  constructor(
    private readonly session: Session,
    public message?: Message | Unreadable,
    private readonly storedIn?: AreaKind,
  ) {}

  /** Hides the text of a message that has become a twit's, and shows one that no longer is. */
  setTwit(isTwit: boolean): void {
    if (isTwit === this.#isTwit) return;
    this.#isTwit = isTwit;
    const key = this.session.keys.labelOf("reader", "unfold");
    const text = `Hidden: this sender or subject is on your twit list. ${key} shows it.`;
    this.placeholder = isTwit ? text : undefined;
  }

  /** Shows a text that has a placeholder, or else changes between the raw and the folded one. */
  unfold(): void {
    this.#isRaw = this.placeholder === undefined && !this.#isRaw;
    this.placeholder = undefined;
  }

  scrollSideways(direction: 1 | -1): void {
    this.#left = Math.max(0, this.#left + direction * SIDEWAYS_COLUMNS);
  }

  /** A name or the subject as it is shown, with its search hits. */
  fieldSpans(field: HeaderField, style: Style): Span[] {
    const { message, session, session: { system: { passwords }, theme } } = this;
    if (!isReadable(message)) return [];
    const text = session.transliterate(
      field === "subject"
        ? passwords.hideInSubject(message.subject, this.storedIn)
        : message.email[field]?.name ?? message[field],
    );
    const hits = this.#search((query) => query.hitsIn(text, field)) ?? [];
    const marks = hits.map(([from, to]) => ({ from, to, style: theme.MainBlock }));
    return spansOf(text, 0, text.length, style, marks);
  }

  /** The rows of the text, wrapped at `width`. The result is a new object only after a change. */
  rows(width: number): MessageText {
    const { session, session: { switches } } = this;
    const content = this.#content();
    const isNote = typeof content === "string";
    const source = isNote ? content : content.lines;
    const rotation = isNote ? "" : this.rotation;
    const isFolded = this.isFolded && (isNote || content.lines.text.length <= MAX_FOLDED_LENGTH);
    const look = [rotation, isFolded, ...Object.values(switches)].join();
    const query = isFolded ? session.query : undefined;
    const old = this.#layout?.source === source ? this.#layout : undefined;
    const isAlike = old?.look === look && old.query === query;
    if (isAlike && old.text.width === width) return old.text;
    const earlier = old?.text.blocks;
    const art = earlier?.art ??
      artOf(isNote ? plainContent(new MessageLines(`\n${content}`.replace(/^/gm, " "))) : content);
    const blocks = earlier && isAlike ? earlier : this.#blocksOf(art, rotation, isFolded, earlier);
    this.#layout = { source, look, query, text: new MessageText(blocks, width, session) };
    return this.#layout.text;
  }

  /** Whether the current search has a hit in the text. That of a twit's message does not count. */
  hasHitInText(): boolean {
    const { message, session: { query } } = this;
    if (!query?.hasLines || !isReadable(message) || this.placeholder !== undefined) return false;
    if (this.#hit?.query !== query) {
      const text = message.lines.text.length > MAX_FOLDED_LENGTH
        ? ""
        : shownText(contentOf(message));
      this.#hit = { query, isInText: this.#hasHit(text) };
    }
    return this.#hit.isInText;
  }

  /** The start of what the sender wrote, for a row that stands for the whole message. */
  firstWords(): string {
    const { message, placeholder } = this;
    if (placeholder !== undefined || !isReadable(message)) return placeholder ?? "";
    if (this.#firstWords?.lines !== message.lines) {
      const words = firstWords(message, this.#fold(message), (line) => this.#hidePasswords(line));
      this.#firstWords = { lines: message.lines, words };
    }
    return this.#firstWords.words;
  }

  /** The row that has the first hit of the current search. */
  firstHit(text: MessageText): TextRow | undefined {
    const offset = this.#search((query) => text.blocks.firstHit(query));
    return offset === undefined ? undefined : text.rowAt(offset);
  }

  /** Draws rows from the grid's top down. `around` adds neighbours into which a hit may reach. */
  draw(grid: Grid, text: MessageText, rows: readonly TextRow[], around = rows): void {
    const hits = this.#search((query) => text.hitsIn(around, query));
    const spans = rows.map((row) => text.spansOf(row, hits?.get(row)));
    const isArt = (at: number): boolean => rows[at].piece.block.kind === "art";
    const widths = spans.filter((_, at) => isArt(at))
      .map((row) => widthOf(row.map(({ text }) => text).join("").trimEnd()));
    this.#overhang = Math.max(grid.width, ...widths) - grid.width;
    this.#left = Math.min(this.#left, this.#overhang);
    spans.forEach((row, at) => grid.putSpans(isArt(at) ? -this.#left : 0, at, row));
  }

  /** Says how the rows last drawn differ from the stored text, and names the keys for that. */
  get notes(): string {
    const side = this.#left < this.#overhang ? "Right" : "Left";
    return `${this.#foldNote()}${this.#overhang ? `more: Shift-${side} ` : ""} ${this.rotation}`;
  }

  #hidePasswords(text: string): string {
    return this.storedIn === "echo" ? text : this.session.system.passwords.hideInText(text);
  }

  #hasHit(text: string): boolean {
    return this.#search((query) => query.hasLines && query.hitsIn(text).length > 0) ?? false;
  }

  #blocksOf(
    art: MessageArt,
    rotation: Rotation,
    isFolded: boolean,
    earlier?: ShownBlocks,
  ): ShownBlocks {
    const { switches } = this.session;
    const transliterate = (text: string): string =>
      this.session.transliterate(this.#hidePasswords(text));
    const whole = new ShownBlocks(art, { switches, rotation }, transliterate, earlier);
    if (!isFolded) return whole;
    return new FoldedBlocks(art, { switches, rotation }, transliterate, whole)
      .fold([...whole], switches.ShowNotes, (text) => this.#hasHit(text));
  }

  /** Runs the current search. If it takes too long, the message is shown without its hits. */
  #search<T>(find: (query: Query) => T): T | undefined {
    const { query } = this.session;
    if (!query || query === this.#slowQuery) return undefined;
    try {
      return find(query);
    } catch (error) {
      if (!(error instanceof MailError)) throw error;
      this.#slowQuery = query;
      this.session.notices.warn(`Hits are not highlighted: ${error.message}`);
    }
  }

  #fold(message: Message): Content {
    if (this.#folded?.message !== message) {
      this.#folded = { message, content: foldAttachments(this.session.system, message) };
    }
    return this.#folded.content;
  }

  #foldNote(): string {
    const { message, session: { keys } } = this;
    if (!isReadable(message) || this.placeholder !== undefined) return "";
    const { lines, inserts, refusal } = this.#fold(message);
    if (refusal) return `${refusal} `;
    if (lines === message.lines) return "";
    const hasFiles = inserts.values().some(({ kind }) => kind === "attachment");
    const files = hasFiles ? `${keys.labelOf("reader", "attachments")} files  ` : "";
    return `${files}${keys.labelOf("reader", "unfold")} ${this.#isRaw ? "fold" : "raw"} `;
  }

  /** The message's content, or the words that stand in for it. */
  #content(): Content | string {
    const { message, placeholder } = this;
    if (isReadable(message)) {
      return placeholder ?? (this.#isRaw ? plainContent(message.lines) : this.#fold(message));
    }
    return message ? `This message cannot be read.\n${message.problem}` : placeholder ?? "";
  }
}
