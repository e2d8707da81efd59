import type { Area, OpenArea } from "../../mail/areas/area.ts";
import { isReadable, type Message, type Unreadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { isSameSubject, subjectOf } from "../../mail/threads/subjects.ts";
import { type Topic, topicOfOne } from "../../mail/threads/topics.ts";
import type { Grid } from "../../terminal/grid.ts";
import { Scroller } from "../../terminal/scroller.ts";
import type { Session } from "../session.ts";
import { textWidth } from "./message_pane.ts";
import { PagePainter } from "./page_drawing.ts";
import { PageEntries, type PageEntry } from "./page_entries.ts";
import { type PageContent, type PageRow, PageRows } from "./page_rows.ts";
import type { ShownMessage } from "./shown_message.ts";

/** Above the message that a page goes to, so many closed ones are shown for context. */
const CONTEXT_ROWS = 2;

/** A whole topic as one scrolling text, in which one message has the focus. It marks nothing as read. */
export class ConversationPane implements PageContent {
  topic: Topic;
  focus: PageEntry;
  /** Whether long quotes and footers are folded. */
  isFolded = true;
  readonly entries: PageEntries;
  readonly #scroller = new Scroller<PageRow>({ staysFull: false });
  #rows = new PageRows(this, 1);
  #height = 1;
  #indexes = { ids: new Uint32Array(0) as Uint32Array, known: new Map<number, number>() };
  /** Whether the next frame must bring the focus into view. */
  #isFocusNew = true;
  /** The rows of the last frame, and where it was. */
  #drawn: { readonly rows: readonly PageRow[]; readonly y: number } = { rows: [], y: 0 };

  constructor(
    private readonly session: Session,
    private readonly area: Area,
    id: number,
    startsOpen: (id: number) => boolean,
  ) {
    this.entries = new PageEntries(session, () => this.#open, startsOpen);
    this.topic = topicOfOne(id);
    this.focus = this.entries.at(id);
  }

  get progress(): string {
    return this.#scroller.progress;
  }

  /** Whether more text follows the view. Rows of closed messages alone are not worth a page. */
  get hasTextBelow(): boolean {
    const { below } = this.#scroller;
    const next = below?.part === "gap" ? this.#rows.next(below) : below;
    return next !== undefined && next.part !== "summary";
  }

  entryAt(index: number): PageEntry {
    return this.entries.at(this.topic.ids[index]);
  }

  /** Returns -1 if the message has left the topic. */
  indexOf(entry: PageEntry): number {
    const { ids } = this.topic;
    if (this.#indexes.ids !== ids) this.#indexes = { ids, known: new Map() };
    if (!this.entries.has(entry)) return -1;
    const { id } = entry.reference;
    const index = this.#indexes.known.get(id) ?? ids.indexOf(id);
    this.#indexes.known.set(id, index);
    return index;
  }

  shownOf(entry: PageEntry): ShownMessage {
    const shown = this.entries.shownOf(entry);
    shown.isFolded = this.isFolded && !entry.isUnfolded;
    return shown;
  }

  /** Whether a message's subject differs from that of its parent, or else of the topic. */
  hasOwnSubject(entry: PageEntry): boolean {
    const { message } = this.entries.shownOf(entry);
    const index = this.indexOf(entry);
    if (index <= 0 || !isReadable(message)) return false;
    const parent = this.#open.header(this.topic.ids[Math.max(0, this.topic.parents[index])]);
    return !isReadable(parent) || !isSameSubject(subjectOf(message), subjectOf(parent));
  }

  /** Gives a message the focus, opens it, and brings it into view. */
  goTo(entry: PageEntry): void {
    this.focus = entry;
    entry.isOpen = entry.wasBegun = this.#isFocusNew = true;
  }

  /** The message that the last frame had in a row of the screen. */
  entryAtRow(y: number): PageEntry | undefined {
    return this.#drawn.rows[y - this.#drawn.y]?.entry;
  }

  /** Where nothing is left to scroll, the focus moves instead. An infinite count goes to an end. */
  scroll(count: number): void {
    const scroller = this.#scroller;
    this.#layOut();
    const isStuck = count > 0 ? scroller.isAtEnd : scroller.isAtStart;
    if (!isStuck) scroller.scroll(count);
    const inView = this.#entriesInView();
    if (isStuck || !Number.isFinite(count)) {
      const step = Number.isFinite(count) ? Math.sign(count) : count;
      const index = Math.max(0, Math.min(inView.length - 1, inView.indexOf(this.focus) + step));
      this.focus = inView[index] ?? this.focus;
    } else if (!inView.includes(this.focus)) {
      this.focus = inView.at(count > 0 ? 0 : -1) ?? this.focus;
    }
  }

  /** Shows the next or the previous screenful. Reading goes on at its top, which gets the focus. */
  turn(direction: 1 | -1): void {
    const scroller = this.#scroller;
    this.#layOut();
    const { below, view } = scroller;
    if (direction < 0 || !below) return this.scroll(direction * Math.max(1, this.#height - 1));
    const next = below.part === "gap" ? this.#rows.next(below) : below;
    // The row that stays from the old view is the one that the repeated header covers.
    const isWithin = next?.part === "text" || next?.part === "subject";
    scroller.show(this.#rows, this.#height, isWithin && view.length > 1 ? view.at(-1) : next);
    this.focus = next?.entry ?? this.focus;
  }

  /** The messages whose own text has ended in the last frame for the first time. */
  takeSeen(): { reference: MessageReference; message: Message | Unreadable }[] {
    return this.#drawn.rows.flatMap((row) => {
      const { entry } = row;
      const { message } = this.entries.shownOf(entry);
      if (!message || !entry.wasBegun || entry.wasSeen || !this.#endsOwnText(row)) return [];
      entry.wasSeen = true;
      return { reference: entry.reference, message };
    });
  }

  /** Forgets the last frame, because the page has left the screen or its rows are out of date. */
  forgetFrame(): void {
    this.#drawn = { rows: [], y: 0 };
  }

  /** `y` is the screen's row at which `grid` starts. */
  draw(grid: Grid, y: number): void {
    this.#rows = new PageRows(this, textWidth(grid, this.session));
    this.#height = grid.height;
    this.#layOut();
    for (const { entry, part } of this.#scroller.view) {
      entry.wasBegun ||= part === "head" || part === "summary";
    }
    const rows = this.#rowsInView();
    new PagePainter(this.session, this.#open, this, grid).paint(rows, this.focus);
    this.#drawn = { rows, y };
  }

  get #open(): OpenArea {
    return this.session.openAreas.use(this.area);
  }

  #endsOwnText(row: PageRow): boolean {
    if (row.part === "summary") return !isReadable(this.entries.shownOf(row.entry).message);
    if (row.part === "text") return row.text.endsOwnText(row.row);
    return row.part === "head" && this.#rows.lastOf(row.entry).part !== "text";
  }

  /** A view that starts inside a message repeats its header, so that it is clear who is speaking. */
  #rowsInView(): PageRow[] {
    const rows = this.#scroller.view.slice(0, this.#height);
    const isInside = rows.length > 1 && (rows[0].part === "text" || rows[0].part === "subject");
    return isInside ? rows.with(0, { entry: rows[0].entry, part: "head" }) : rows;
  }

  #entriesInView(): PageEntry[] {
    const rows = this.#scroller.view.filter(({ part }) => part !== "gap");
    return [...new Set(rows.map(({ entry }) => entry))];
  }

  /** Fills the view anew from its top row, since any message may have changed its shape. */
  #layOut(): void {
    const [scroller, rows] = [this.#scroller, this.#rows];
    const top = scroller.view.values().map((row) => rows.rowLike(row)).find((row) => row);
    scroller.show(rows, this.#height, top ?? rows.firstOf(this.focus));
    if (this.#isFocusNew || !top) this.#revealFocus(top === undefined);
    this.#isFocusNew = false;
  }

  #revealFocus(isFirst: boolean): void {
    const [scroller, rows, { focus }] = [this.#scroller, this.#rows, this];
    const isInView = (row: PageRow): boolean => scroller.view.some((it) => rows.isSame(it, row));
    const [first, last] = [rows.firstOf(focus), rows.lastOf(focus)];
    if (isFirst || !isInView(first) || !isInView(last)) this.#showFrom(first);
    const shown = this.shownOf(focus);
    const hit = first.part === "head" && rows.textRow(focus, (text) => shown.firstHit(text));
    if (hit) scroller.reveal(hit);
  }

  /** Closed messages above `first` stay in view. Open ones do not, or that would make them read. */
  #showFrom(first: PageRow): void {
    const [scroller, rows, height] = [this.#scroller, this.#rows, this.#height];
    scroller.show(rows, height, first);
    let top = first;
    let room = Math.max(Math.min(CONTEXT_ROWS, height >> 2), height - scroller.view.length);
    for (; room > 0; room--) {
      const above = rows.previous(top);
      if (above?.part !== "summary") break;
      top = above;
    }
    scroller.show(rows, height, top);
  }
}
