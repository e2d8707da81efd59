import { shareMsgid } from "../../../bases/identity.ts";
import type { Area, AreaMessage, OpenArea } from "../../mail/areas/area.ts";
import { isTwit } from "../../mail/correspondents.ts";
import { MailError } from "../../mail/mail_error.ts";
import { isReadable, type Message } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import {
  AreaSource,
  type MessageSource,
  type OpenRow,
  type Row,
  rowIn,
  titleOf,
} from "../../mail/areas/message_source.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Input } from "../../terminal/input.ts";
import { formatCount } from "../../text/wording.ts";
import { markSeen, type Seen } from "../actions/marking.ts";
import { drawTitle } from "../drawing/bars.ts";
import { MessagePane, titleSpans } from "../pane/message_pane.ts";
import type { Screen } from "../screen.ts";
import type { Session } from "../session.ts";
import { answerReceiptRequest } from "./receipts.ts";
import { replyLinks } from "./reply_links.ts";

const POLL_MS = 1000;
/** A narrower top line has no room to say that a thread is watched or muted. */
const MIN_WIDTH_FOR_MODE = 70;
/** A larger area is linked only when a command needs it, since that reads all of it. */
const MAX_AUTO_LINK_MESSAGES = 20_000;

/** Somewhere that the reader has been. */
export interface ReaderPlace {
  readonly source: MessageSource;
  readonly area: Area;
  readonly reference: MessageReference;
}

/** The screen that shows one message of a source at a time. */
export class Reader implements Screen {
  isDone = false;
  readonly pane: MessagePane;
  source: MessageSource;
  /** Which way the user last moved, and so which way a search goes. */
  direction: 1 | -1 = 1;
  /** The first message that was shown of this source. */
  entry?: ReaderPlace;
  /** The places that jumps have left, the latest last. */
  readonly trail: ReaderPlace[] = [];
  /** The message on the screen. If it is gone, its id only says where it was. */
  #shown?: MessageReference;
  #isGone = false;
  /** The area's ids when the message was last looked for. */
  #checkedIds?: Uint32Array;
  #linking?: Iterator<number>;
  /** A message that was just shown for the first time, and asks for a receipt. */
  #receiptRequest?: AreaMessage;
  #lock?: { readonly area: Area; release(): void };

  /** `area` is that of the message on the screen, or where the reader was last. */
  constructor(
    readonly session: Session,
    public area: Area,
    readonly fallback: (input: Input) => unknown,
  ) {
    this.pane = new MessagePane(session);
    this.source = new AreaSource(area);
  }

  get open(): OpenArea {
    return this.session.openAreas.use(this.area);
  }

  /** The message on the screen, if it can be read. */
  get message(): Message | undefined {
    return isReadable(this.pane.shown.message) ? this.pane.shown.message : undefined;
  }

  /** The message for a command that needs one. */
  get current(): AreaMessage {
    const { message, area, pane: { shown } } = this;
    if (message) return { area, message };
    throw new MailError(shown.message ? "This message cannot be read" : "There is no message here");
  }

  /** Where the message on the screen is, or was. */
  get row(): OpenRow | undefined {
    return this.#shown && rowIn(this.open, this.#shown.id);
  }

  /** Like `row`, but undefined if the message is gone. */
  get liveRow(): OpenRow | undefined {
    return this.#isGone ? undefined : this.row;
  }

  get place(): ReaderPlace | undefined {
    const { source, area } = this;
    return this.#shown && { source, area, reference: this.#shown };
  }

  /** Goes to a source, and shows no message yet. Fails if `area` cannot be read. */
  enter(source: MessageSource, area: Area): void {
    const { system, openAreas } = this.session;
    openAreas.open(area);
    if (source.area) openAreas.closeAll(area);
    if (system.settings.groupProfiles.some(({ profile }) => profile.user) && system.choices.user) {
      openAreas.closeAll();
      system.choices.user = undefined;
      openAreas.use(area);
    }
    this.source = source;
    this.area = area;
    this.entry = this.#shown = this.#checkedIds = undefined;
    this.#isGone = false;
    this.pane.show(undefined);
    this.update();
  }

  /** The SquishLock switch: keeps other writers out of the area for as long as it is read. */
  async keepLock(): Promise<void> {
    const { switches, system } = this.session;
    const area = switches.SquishLock && !system.isReadOnly ? this.source.area : undefined;
    if (area === this.#lock?.area) return;
    this.#releaseLock();
    if (area) this.#lock = { area, release: await this.session.openAreas.use(area).lock() };
  }

  leave(): void {
    this.#releaseLock();
    this.session.openAreas.closeAll();
  }

  /** Shows a message, which makes it read. */
  show(row: Row | undefined): void {
    const seen = row && this.display(row);
    if (seen) this.#receiptRequest = markSeen(this.session, seen) ?? this.#receiptRequest;
  }

  /** Puts a message on the screen, and changes nothing about it. Returns it unless it is gone. */
  display({ area, id }: Row): Seen | undefined {
    const { session, pane } = this;
    const open = session.openAreas.use(area);
    const message = open.read(id);
    if (!message) return void this.sync();
    const reference = isReadable(message) ? area.referenceTo(message.stored) : open.referenceAt(id);
    if (area !== this.area) this.#checkedIds = this.#linking = undefined;
    this.area = area;
    this.#shown = reference;
    this.#isGone = false;
    this.entry ??= this.place;
    pane.show(message, area.kind);
    this.#describeLinks();
    if (isReadable(message) && isTwit(message, open)) pane.shown.hideAsTwit();
    return reference && { open, reference, message };
  }

  rowAt(index: number): OpenRow | undefined {
    return this.session.openAreas.rowAt(this.source, index);
  }

  /** The index of the row after the current one, or before it. */
  neighbourIndex(step: 1 | -1): number {
    const { row, source: { rows } } = this;
    const before = row ? rows.countBefore(row) : 0;
    // If the message is gone, its id may now belong to another message.
    const isListed = row !== undefined && !this.#isGone && rows.indexOf(row) >= 0;
    return step > 0 ? before + Number(isListed) : before - 1;
  }

  /** Reads the current message again, in the same place. */
  reload(): void {
    const { liveRow: row, pane } = this;
    const message = row?.open.read(row.id, this.message);
    pane.shown.message = message ?? pane.shown.message;
    if (isReadable(message)) this.#shown = this.area.referenceTo(message.stored);
  }

  /** Picks up additions, deletions and renumbering, and stays on the same message. */
  sync(): void {
    this.session.openAreas.sync();
    this.update();
  }

  /** Like `sync`, but only with what the areas have seen already. */
  update(): void {
    const { session: { openAreas }, open } = this;
    openAreas.update(this.source);
    openAreas.attempt(() => {
      const ids = open.ids();
      if (ids === this.#checkedIds) return;
      this.#checkedIds = ids;
      this.#follow();
      this.#linking = ids.length <= MAX_AUTO_LINK_MESSAGES ? open.threads.update() : undefined;
    });
  }

  intercept(): boolean {
    this.sync();
    return false;
  }

  followUp(): Promise<void> | undefined {
    const request = this.#receiptRequest;
    this.#receiptRequest = undefined;
    return request && answerReceiptRequest(this.session, request);
  }

  idle(): number {
    const { openAreas } = this.session;
    this.sync();
    openAreas.saveIfDue();
    if (this.source.poll?.()) return 0;
    if (openAreas.attempt(() => this.#linking?.next().done === false)) return 0;
    if (this.#linking) openAreas.attempt(() => this.#describeLinks());
    this.#linking = undefined;
    return POLL_MS;
  }

  draw(grid: Grid): string {
    const { session, area, open, source, pane, liveRow } = this;
    const { theme, switches, openAreas } = session;
    const { length } = source.rows;
    const number = liveRow ? source.rows.indexOf(liveRow) + 1 : 0;
    const within = source.area ? "" : `"${source.title.name}": `;
    const place = `${within}${formatCount(number)} of ${formatCount(length)}`;
    const more = { text: switches.DMore ? ` (${place})` : "", style: theme.MainHdrTxt };
    const unread = openAreas.attempt(() => open.lastread.unreadCount());
    const badges = {
      text: openAreas.attempt(() => this.#badges(grid)) ?? "",
      style: theme.MainHeader,
    };
    const position = this.#isGone
      ? { text: "deleted by another program", style: theme.MainWarn }
      : { text: place, style: theme.MainHdrTxt };
    const rest = {
      text: unread ? ` · ${formatCount(unread)} unread` : "",
      style: theme.MainHeader,
    };
    drawTitle(grid, [...titleSpans(session, titleOf(area)), more], [
      [badges, position, rest],
      [badges, position],
      [this.#isGone ? position : { ...position, text: place.slice(within.length) }],
    ]);
    if (!pane.shown.message) {
      const { keys } = this.session;
      pane.shown.placeholder = length > 0
        ? `Mail has arrived. ${keys.labelOf("reader", "next")} shows it.`
        : `There are no messages in this area. Press ${
          keys.labelOf("reader", "newmsg")
        } to write one.`;
    }
    pane.draw(grid, area);
    return pane.scroller.progress;
  }

  /** After the user has removed the message on the screen: the next one, or else the last. */
  moveOnIfGone(): void {
    this.sync();
    if (!this.#isGone) return;
    const row = this.rowAt(Math.min(this.neighbourIndex(1), this.source.rows.length - 1));
    if (row) this.show(row);
    else if (this.source.whenEmpty) {
      this.isDone = true;
    } else this.enter(this.source.area ? this.source : new AreaSource(this.area), this.area);
  }

  #badges({ width }: Grid): string {
    const { area, open, message } = this;
    const star = this.#shown && area.stars.has(this.#shown) ? "★" : undefined;
    const mode = message && width >= MIN_WIDTH_FOR_MODE &&
      open.followedThreads.modeOf(message.stored);
    return [star, mode].map((badge) => badge ? `${badge} · ` : "").join("");
  }

  #releaseLock(): void {
    this.#lock?.release();
    this.#lock = undefined;
  }

  #follow(): void {
    const { open } = this;
    const shown = this.#shown;
    if (!shown) return;
    const { numbering } = open;
    let [found] = this.#isGone ? [] : open.follow([shown]);
    if (!found && !this.#isGone) {
      const successor = open.referenceAt(shown.id);
      if (successor && shareMsgid(successor.identity, shown.identity)) found = successor;
    }
    this.#isGone = !found;
    // A purged message's position is unknown. Resume at the pointer, which skips no unread mail.
    const gap = shown.numbering === numbering ? shown.id : open.lastread.pointer + 1;
    this.#shown = found ?? { ...shown, id: gap, numbering };
    this.reload();
  }

  #describeLinks(): void {
    const { message, open } = this;
    if (message && !this.#isGone) this.pane.links = replyLinks(open, message);
  }
}
