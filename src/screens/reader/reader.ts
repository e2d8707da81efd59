import type { Area, AreaMessage, OpenArea } from "../../mail/areas/area.ts";
import type { Marking } from "../../mail/areas/markings.ts";
import { MailError } from "../../mail/mail_error.ts";
import { isReadable, type Message } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import {
  AreaSource,
  type MessageSource,
  type OpenRow,
  type Row,
  rowIn,
} from "../../mail/areas/message_source.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Input } from "../../terminal/input.ts";
import { formatCount } from "../../text/wording.ts";
import { markSeen, type Seen } from "../actions/marking.ts";
import { taggedAmong, type TaggingScreen } from "../actions/tagging.ts";
import type { SourceList } from "../lists/source_list.ts";
import { startOf } from "../lists/unread_topics.ts";
import type { Session } from "../session.ts";
import { MessageView } from "./message_view.ts";
import { PageView } from "./page_view.ts";
import type { ReaderView } from "./reader_view.ts";
import { answerReceiptRequest } from "./receipts.ts";

const POLL_MS = 1000;
/** A narrower top line has no room to say that a thread is watched or muted. */
const MIN_WIDTH_FOR_MODE = 70;

/** Somewhere that the reader has been. */
export interface ReaderPlace {
  readonly source: MessageSource;
  readonly area: Area;
  readonly reference: MessageReference;
  /** The page that the message was on, unless it was shown alone. */
  readonly page?: PageView;
}

/** The screen that shows the mail of a source: one message at a time, or a conversation on a page. */
export class Reader implements TaggingScreen {
  isDone = false;
  readonly areTagsFresh = false;
  source: MessageSource;
  readonly single: MessageView;
  /** This is set while a conversation is shown. */
  page?: PageView;
  /** Which way the user last moved, and so which way a search goes. */
  direction: 1 | -1 = 1;
  /** The first message that was shown of this source. */
  entry?: ReaderPlace;
  /** The places that jumps have left, the latest last. */
  readonly trail: ReaderPlace[] = [];
  /** The lists and places that Esc goes back through, the latest last. */
  readonly way: (SourceList | ReaderPlace)[] = [];
  /** What a jump to the last message has marked as read, and where that jump began. */
  caughtUp?: { readonly from: MessageReference; readonly markings: readonly Marking[] };
  #wantsPage = false;
  #wantsNewPage = false;
  /** Messages that were just shown for the first time, and ask for a receipt. */
  readonly #receiptRequests: AreaMessage[] = [];
  /** What the outbox last had for the area. */
  #unsent?: readonly unknown[];

  /** `area` is that of the message on the screen, or where the reader was last. */
  constructor(
    readonly session: Session,
    public area: Area,
    readonly fallback: (input: Input) => unknown,
  ) {
    this.single = new MessageView(session, () => this.source);
    this.source = new AreaSource(area);
  }

  get view(): ReaderView {
    return this.page ?? this.single;
  }

  get open(): OpenArea {
    return this.session.openAreas.use(this.area);
  }

  /** The message on the screen, or that with the focus, if it can be read. */
  get message(): Message | undefined {
    const { message } = this.view.shown;
    return isReadable(message) ? message : undefined;
  }

  get readable(): AreaMessage | undefined {
    const { message, area } = this;
    return message && { area, message };
  }

  get current(): AreaMessage {
    const { readable, view: { shown } } = this;
    if (readable) return readable;
    throw new MailError(shown.message ? "This message cannot be read" : "There is no message here");
  }

  get targets(): MessageReference[] {
    const { reference, isGone } = this.view;
    return reference && !isGone ? [reference] : [];
  }

  /** Where the message on the screen is, or was. */
  get row(): OpenRow | undefined {
    const { reference } = this.view;
    return reference && rowIn(this.open, reference.id);
  }

  /** Like `row`, but undefined if the message is gone. */
  get liveRow(): OpenRow | undefined {
    return this.view.isGone ? undefined : this.row;
  }

  get selected(): OpenRow | undefined {
    return this.liveRow;
  }

  get tagged(): MessageReference[] {
    return taggedAmong(this.session, this.source, (row) => this.source.rows.indexOf(row) >= 0);
  }

  *allRows(): Generator<OpenRow> {
    const { openAreas } = this.session;
    for (const { area } of this.source.rows.groups) {
      const open = openAreas.use(area);
      this.source.update(open);
      const group = this.source.rows.groups.find((group) => group.area === area);
      for (const id of group?.ids ?? []) yield rowIn(open, id);
    }
  }

  get place(): ReaderPlace | undefined {
    const { source, area, page, view: { reference } } = this;
    return reference && { source, area, reference, page };
  }

  /** Goes to a source, and shows no message yet. Fails if `area` cannot be read. */
  enter(source: MessageSource, area: Area): void {
    const { system, openAreas } = this.session;
    openAreas.open(area);
    this.#notePlace();
    if (source.area) openAreas.closeAll(area);
    if (system.settings.groupProfiles.some(({ profile }) => profile.user) && system.choices.user) {
      openAreas.closeAll();
      system.choices.user = undefined;
      openAreas.use(area);
    }
    this.source = source;
    this.area = area;
    this.entry = this.caughtUp = undefined;
    this.#setPage(undefined);
    this.single.clear();
    this.update();
  }

  /** Says how the next message is to be shown: alone, on a new page, or on one that was left. */
  choosePage(page: PageView | boolean): void {
    this.#wantsPage = page !== false;
    this.#wantsNewPage = page === true;
    if (page instanceof PageView) this.#setPage(page);
  }

  /** The SquishLock switch: keeps other writers out of the area for as long as it is read. */
  async keepLock(): Promise<void> {
    const { switches, system } = this.session;
    const area = switches.SquishLock && !system.isReadOnly ? this.source.area : undefined;
    await this.session.areaLock.keep(area);
  }

  leave(): void {
    this.#notePlace();
    this.session.areaLock.drop();
    this.session.openAreas.closeAll();
  }

  /** Shows a message. Alone, that makes it read; on a page, the end of its text has to be seen. */
  show(row: Row | undefined): void {
    if (!row) return;
    const { area, id } = row;
    const open = this.session.openAreas.use(area);
    if (this.#wantsPage && this.source.area) {
      if (open.numberOf(id) === 0) return void this.sync();
      this.page?.update(this.session.openAreas.use(this.page.area));
      if (this.#wantsNewPage || !this.page?.goTo(area, id)) {
        this.#setPage(new PageView(this.session, open, id));
      }
      this.#wantsNewPage = false;
    } else {
      const seen = this.single.display(open, id);
      if (!seen) return void this.sync();
      this.#setPage(undefined);
      this.#markSeen([seen]);
    }
    this.area = area;
    this.entry ??= this.place;
  }

  rowAt(index: number): OpenRow | undefined {
    return this.session.openAreas.rowAt(this.source, index);
  }

  /** The index of the row after the current one, or before it. */
  neighbourIndex(step: 1 | -1): number {
    const { row, source: { rows } } = this;
    const before = row ? rows.countBefore(row) : 0;
    // If the message is gone, its id may now belong to another message.
    const isListed = row !== undefined && !this.view.isGone && rows.indexOf(row) >= 0;
    return step > 0 ? before + Number(isListed) : before - 1;
  }

  /** Reads the mail on the screen again, in the same place. */
  reload(): void {
    this.view.reload(this.open);
  }

  /** Picks up additions, deletions and renumbering. Returns true if the focus had to move. */
  sync(): boolean {
    this.session.openAreas.sync();
    return this.update();
  }

  /** Like `sync`, but only with what the areas have seen already. */
  update(): boolean {
    const { session: { openAreas }, open } = this;
    openAreas.update(this.source);
    return openAreas.attempt(() => this.view.update(open)) ?? false;
  }

  /** Shows what a command has stored, if the area was empty. */
  afterChange(): void {
    this.sync();
    this.session.openAreas.attempt(() => this.reload());
    if (!this.row && !this.page) this.show(startOf(this.session, this.open));
  }

  /** Drops the key if the message with the focus is gone, so that it cannot act on another. */
  intercept(): boolean {
    this.#markPageSeen();
    const isLost = this.sync();
    if (isLost) this.#reportLoss();
    return isLost;
  }

  async followUp(): Promise<void> {
    if (this.page && !this.isDone) {
      this.session.ui.rehearse();
      this.#markPageSeen();
    }
    for (let request; (request = this.#receiptRequests.shift());) {
      await answerReceiptRequest(this.session, request);
    }
  }

  /** Before the user reads on, mail on the page that an undo has made unread counts again. */
  async reopenUnread(): Promise<void> {
    if (this.page?.reopenUnread(this.open)) await this.followUp();
  }

  idle(): number {
    const { openAreas } = this.session;
    if (this.sync()) this.#reportLoss();
    // A tosser can mark a message as sent in a way that `sync` does not see.
    const unsent = this.session.mailWatch?.outbox.unsentIn(this.area);
    if (this.#unsent?.length && unsent !== this.#unsent) openAreas.attempt(() => this.reload());
    this.#unsent = unsent;
    openAreas.saveIfDue();
    return this.source.poll?.() || openAreas.attempt(() => this.view.work(this.open)) ? 0 : POLL_MS;
  }

  draw(grid: Grid): string {
    const { openAreas, theme } = this.session;
    // A dialog's command may have changed the area, and a page reads it by id.
    if (this.page) this.update();
    const text = openAreas.attempt(() => this.#badges(grid)) ?? "";
    return this.view.draw(grid, this.open, { text, style: theme.MainHeader });
  }

  /** After the user has removed the message on the screen: the next one, or else the last. */
  moveOnIfGone(): void {
    this.sync();
    if (!this.view.isGone || this.page) return;
    const row = this.rowAt(Math.min(this.neighbourIndex(1), this.source.rows.length - 1));
    if (row) this.show(row);
    else if (this.source.whenEmpty) {
      this.isDone = true;
    } else this.enter(this.source.area ? this.source : new AreaSource(this.area), this.area);
  }

  #setPage(page: PageView | undefined): void {
    if (page === this.page) return;
    if (page && this.page) page.isFolded = this.page.isFolded;
    this.page?.leave();
    this.page = page;
  }

  #markSeen(messages: readonly Seen[]): void {
    for (const seen of messages) {
      const request = markSeen(this.session, seen, !this.page);
      if (request) this.#receiptRequests.push(request);
    }
  }

  /** Mail that appears while no key is pressed becomes read only with the next key. */
  #markPageSeen(): void {
    this.session.openAreas.attempt(() => this.#markSeen(this.page?.takeSeen(this.open) ?? []));
  }

  #reportLoss(): void {
    this.session.notices.complain("Another program has just removed this message; look again");
  }

  #notePlace(): void {
    const { area, source, session: { system }, targets: [reference] } = this;
    if (reference && source.area) system.leftPlaces.note(area.profile.user.name, reference);
  }

  #badges({ width }: Grid): string {
    const { area, open, message, page, view: { reference } } = this;
    const star = reference && !page && area.stars.has(reference) ? "★" : undefined;
    const { followedThreads } = open;
    const mode = message && width >= MIN_WIDTH_FOR_MODE &&
      (page
        ? followedThreads.modeOfTopic(page.pane.topic.ids)
        : followedThreads.modeOf(message.stored));
    const tags = this.session.tags.in(open);
    const count = tags.size > 0 && width >= MIN_WIDTH_FOR_MODE &&
      `${formatCount(tags.size)} tagged`;
    const tag = [!page && tags.has(reference?.id ?? 0) && "*", count].filter(Boolean).join(" ");
    return [star, tag, mode].map((badge) => badge ? `${badge} · ` : "").join("");
  }
}
