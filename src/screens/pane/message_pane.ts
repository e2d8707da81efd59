import { type Address, formatFullAddress } from "../../../bases/ftn/address.ts";
import { listAttributes } from "../../../bases/ftn/attributes.ts";
import { type Area, isReadable, type Unreadable } from "../../mail/areas/area.ts";
import type { Mailbox } from "../../mail/message/email.ts";
import type { HeaderField } from "../../mail/message/header_field.ts";
import { formatSignedOffset } from "../../mail/message/kludges.ts";
import type { Message } from "../../mail/message/message.ts";
import { MessageLines } from "../../mail/message/message_lines.ts";
import { type MessageSource, titleOf } from "../../mail/areas/message_source.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { Query } from "../../mail/search/query.ts";
import type { Grid } from "../../terminal/grid.ts";
import { type Input, keyOf } from "../../terminal/input.ts";
import { Scroller } from "../../terminal/scroller.ts";
import { widthOf } from "../../text/graphemes.ts";
import type { Rotation } from "../../text/rotation.ts";
import type { Span } from "../../text/span.ts";
import {
  contentHeight,
  drawDivider,
  drawRow,
  firstThatFits,
  widthOfSpans,
} from "../drawing/bars.ts";
import { formatDateTime, formatDay, formatFullDateTime } from "../drawing/dates.ts";
import { MessageText, spansOf, type TextRow } from "./message_text.ts";
import type { Session } from "../session.ts";
import { ShownLines } from "./shown_lines.ts";
import { bold, dim } from "../drawing/theme.ts";
import { foldAttachments, type Folded } from "../../mail/attachments/folding.ts";

/** The title, three rows of header and the divider. */
export const HEADER_HEIGHT = 5;
const MIN_SYSTEM_WIDTH = 8;
const OFTEN_READ = 2;
const SIDEWAYS_COLUMNS = 20;

export function titleSpans({ theme }: Session, { name, detail }: MessageSource["title"]): Span[] {
  return [
    { text: name, style: theme.MainNetInf },
    { text: detail && `  ${detail}`, style: theme.MainHdrTxt },
  ];
}

export function areaTitle(session: Session, area: Area): Span[] {
  return titleSpans(session, titleOf(area));
}

export function headerLabel({ theme }: Session, label: string): Span {
  return { text: label.padEnd(6), style: theme.MainHeader };
}

/** Where text wraps on a screen. */
export function textWidth(grid: Pick<Grid, "width">, { system }: Session): number {
  return Math.max(1, Math.min(grid.width - 1, system.settings.right ?? Infinity));
}

/** One message on the screen, from the second row down: its header, and its text to scroll. */
export class MessagePane {
  readonly scroller = new Scroller<TextRow>();
  message?: Message | Unreadable;
  /** Shown in place of the text. */
  placeholder?: string;
  rotation: Rotation = "";
  /** Reply links, for the header. */
  links: readonly Omit<Span, "style">[] = [];
  #systemName = "";
  /** Whether MIME and UUE are shown as they are stored. */
  #isRaw = false;
  #folded?: { message: Message; value: Folded };
  #town = "";
  #lines?: { key: readonly unknown[]; value: ShownLines };
  #layout?: { lines: ShownLines; width: number; height: number; text: MessageText };
  #isNew = true;
  /** In echomail, stars would only point a password out. */
  #isPublic = false;
  /** How many columns of art are scrolled out on the left. */
  #left = 0;
  /** A search that ran out of time on this message, and is not tried on it again. */
  #slowQuery?: Query;

  /** With `isUnsaved`, the messages are still to be stored, so none is public yet. */
  constructor(private readonly session: Session, private readonly options = { isUnsaved: false }) {}

  show(message: Message | Unreadable | undefined): void {
    this.message = message;
    this.placeholder = undefined;
    this.links = [];
    this.#isRaw = false;
    this.#systemName = "";
    this.#town = "";
    this.#isNew = true;
    this.#left = 0;
    this.#slowQuery = undefined;
    const { system, switches, ui } = this.session;
    if (!isReadable(message) || !message.fromAddress) return;
    if (!switches.ShowSystem && !switches.ShowLocation) return;
    system.directory.byAddress(message.fromAddress).then((node) => {
      if (!node || this.message?.id !== message.id) return;
      this.#systemName = switches.ShowSystem ? node.system ?? "" : "";
      this.#town = switches.ShowLocation ? node.location ?? "" : "";
      ui.wake();
    });
  }

  /** Shows a text that has a placeholder, or else changes between the raw and the folded one. */
  unfold(): void {
    this.#isRaw = this.placeholder === undefined && !this.#isRaw;
    this.placeholder = undefined;
  }

  scrollSideways(direction: 1 | -1): void {
    this.#left = Math.max(0, this.#left + direction * SIDEWAYS_COLUMNS);
  }

  /** Follows cursor keys and the wheel; tells whether the input was one of those. */
  handle(input: Input): boolean {
    const [, side] = /^(?:Shift-)?(Left|Right)$/.exec(keyOf(input)) ?? [];
    if (side) this.scrollSideways(side === "Left" ? -1 : 1);
    return side !== undefined || this.scroller.handle(input);
  }

  /** `bottom` is the first row that the text must leave free. */
  draw(
    grid: Grid,
    area: Area,
    {
      bottom = contentHeight(grid, this.session),
      showsOwnAddress = this.session.switches.ShowAddr,
    } = {},
  ): void {
    const { session, message } = this;
    const { theme, system } = session;
    this.#isPublic = area.kind === "echo" && !this.options.isUnsaved;
    if (isReadable(message)) this.#drawHeader(grid, message);
    const hiddenArt = this.#drawText(grid, bottom - HEADER_HEIGHT);
    const own = { text: formatFullAddress(area.address), style: theme.MainHeader };
    const decoding = isReadable(message) ? message.decoding : undefined;
    const source = system.choices.charset ? "(chosen)" : decoding?.isGuessed ? "(guessed)" : "";
    const notes = [this.#foldNote() + hiddenArt, this.rotation, decoding?.charset.name, source]
      .join(" ").trim();
    const right = notes ? { text: notes, style: theme.MainHeader } : undefined;
    const town = this.#town ? { text: this.#town, style: dim(theme.MainHdrTxt) } : undefined;
    drawDivider(grid, HEADER_HEIGHT - 1, session, showsOwnAddress ? own : undefined, right, town);
  }

  /** Returns a note if art is wider than the window. */
  #drawText(grid: Grid, height: number): string {
    const { session, scroller } = this;
    const text = this.#layOut(textWidth(grid, session), height);
    const hits = this.#search((query) => text.hitsIn(scroller.surroundings, query));
    const rows = scroller.view.slice(0, Math.max(0, height))
      .map((row) => ({ isArt: row.piece.isArt, spans: text.spansOf(row, hits?.get(row)) }));
    const widths = rows.filter(({ isArt }) => isArt)
      .map(({ spans }) => widthOf(spans.map(({ text }) => text).join("").trimEnd()));
    const overhang = Math.max(grid.width, ...widths) - grid.width;
    this.#left = Math.min(this.#left, overhang);
    for (const [at, { isArt, spans }] of rows.entries()) {
      grid.putSpans(isArt ? -this.#left : 0, HEADER_HEIGHT + at, spans);
    }
    return overhang === 0 ? "" : `more: Shift-${this.#left < overhang ? "Right" : "Left"} `;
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
      this.session.warn(`Hits are not highlighted: ${error.message}`);
    }
  }

  #fold(message: Message): Folded {
    if (this.#folded?.message !== message) {
      this.#folded = { message, value: foldAttachments(this.session.system, message) };
    }
    return this.#folded.value;
  }

  /** Says that the text is not the stored one, and names the keys for that. */
  #foldNote(): string {
    const { message, session: { keys } } = this;
    if (!isReadable(message) || this.placeholder !== undefined) return "";
    const { lines, hasFiles, refusal } = this.#fold(message);
    if (refusal) return `${refusal} `;
    if (lines === message.lines) return "";
    const files = hasFiles ? `${keys.labelOf("reader", "attachments")} files  ` : "";
    return `${files}${keys.labelOf("reader", "unfold")} ${this.#isRaw ? "fold" : "raw"} `;
  }

  /** The message's lines, or the words that stand in for them. */
  #content(): MessageLines | string {
    const { message, placeholder } = this;
    if (isReadable(message)) {
      return placeholder ?? (this.#isRaw ? message : this.#fold(message)).lines;
    }
    return message ? `This message cannot be read.\n${message.problem}` : placeholder ?? "";
  }

  #shownLines(): ShownLines {
    const { session, session: { switches, system: { passwords } } } = this;
    const spell = (text: string): string =>
      session.spell(this.#isPublic ? text : passwords.hideInText(text));
    const content = this.#content();
    const key = [content, this.rotation, Object.values(switches).join()];
    if (!this.#lines?.key.every((part, at) => part === key[at])) {
      const isNote = typeof content === "string";
      const lines = isNote ? new MessageLines(`\n${content}`.replace(/^/gm, " ")) : content;
      const rotation = isNote ? "" : this.rotation;
      this.#lines = {
        key,
        value: new ShownLines(lines, { switches, rotation, spell }, this.#lines?.value),
      };
    }
    return this.#lines.value;
  }

  /** Lays the text out anew if anything changed, and keeps the place in it. */
  #layOut(width: number, height: number): MessageText {
    const { scroller, session: { theme, switches } } = this;
    const lines = this.#shownLines();
    const old = this.#isNew ? undefined : this.#layout;
    if (old?.lines === lines && old.width === width && old.height === height) return old.text;
    const text = new MessageText(lines, { width, theme, switches });
    const isScrolled = old && !scroller.isAtStart;
    scroller.show(text, height, isScrolled ? text.rowLike(scroller.view[0]) : undefined);
    const hit = !old && !scroller.isAtEnd
      ? this.#search((query) => lines.firstHit(query))
      : undefined;
    if (hit !== undefined) this.#bringIntoView(text, hit, height);
    this.#layout = { lines, width, height, text };
    this.#isNew = false;
    return text;
  }

  #bringIntoView(text: MessageText, offset: number, height: number): void {
    const { scroller } = this;
    let top = text.rowAt(offset);
    const isInView = scroller.view.some(({ piece, index }) =>
      piece.start === top?.piece.start && index === top.index
    );
    if (!top || isInView) return;
    for (let lead = height >> 2; lead > 0; lead--) top = text.previous(top) ?? top;
    scroller.show(text, height, top);
  }

  #drawHeader(grid: Grid, message: Message): void {
    const { session } = this;
    const { theme, switches } = session;
    const { MainHdrTxt: style } = theme;
    const value = (field: HeaderField, content: string, base = style): Span[] => {
      const text = session.spell(content);
      const hits = this.#search((query) => query.hitsIn(text, field))?.map(([from, to]) => ({
        from,
        to,
        style: theme.MainBlock,
      }));
      return spansOf(text, 0, text.length, base, hits ?? []);
    };
    const person = (field: "from" | "to", address?: Address, email?: Mailbox): Span[] => [
      headerLabel(session, field === "from" ? "From" : "To"),
      ...value(field, email?.name ?? message[field]),
      {
        text: `  ${email?.address ?? (address ? formatFullAddress(address) : "")}`,
        style: dim(style),
      },
    ];
    const { stored, utcOffset, email } = message;
    const zone = utcOffset === undefined ? "" : ` ${formatSignedOffset(utcOffset)}`;
    const arrival = switches.DateArvd && stored.arrived
      ? `  arrived ${formatDateTime(stored.arrived)}`
      : "";
    const links = this.links.map((link) => ({ ...link, style }));
    const hasRoom = grid.width - widthOfSpans(links) - arrival.length >= 40;
    const attributeLabels = [
      ...listAttributes(message.attributes),
      ...(stored.timesRead ?? 0) > OFTEN_READ ? ["Read"] : [],
    ];
    const sender = person("from", message.fromAddress, email.from);
    const recipient = person("to", message.toAddress, email.to);
    const { written } = message;
    const dates = [formatFullDateTime(written) + zone, formatDateTime(written), formatDay(written)]
      .map((text) => [{ text, style }]);
    // The date gives way to the address: it shrinks, and then moves a row down.
    const date = firstThatFits(grid, widthOfSpans(sender), dates);
    const systemRoom = grid.width - widthOfSpans([...sender, ...date ?? []]) - 5;
    const system = systemRoom >= Math.min(MIN_SYSTEM_WIDTH, widthOf(this.#systemName))
      ? this.#systemName
      : "";
    const gap = { text: widthOfSpans(links) > 0 ? "  " : "", style };
    const lowerDate = date
      ? undefined
      : firstThatFits(grid, widthOfSpans([...recipient, gap, ...links]), dates);
    drawRow(grid, 1, [
      ...sender,
      { text: system && `  ${system}`, style: dim(style) },
    ], date);
    drawRow(grid, 2, recipient, [
      ...lowerDate ? [...lowerDate, gap] : [],
      ...links,
      { text: hasRoom && date ? arrival : "", style: dim(style) },
    ]);
    const kind = this.#isPublic ? "echo" : undefined;
    const subject = session.system.passwords.hideInSubject(message.subject, kind);
    drawRow(grid, 3, [
      headerLabel(session, "Subj"),
      ...value("subject", subject, bold(style)),
    ], [
      { text: attributeLabels.join(" "), style: dim(style) },
    ]);
  }
}
