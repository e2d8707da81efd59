import { isSameMessage } from "../../../bases/driver.ts";
import { FileError } from "../../../bases/errors.ts";
import type { StoredMessage } from "../../../bases/message_base.ts";
import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import { type Area, isReadable } from "../../mail/area.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { Message } from "../../mail/message.ts";
import type { Source } from "../../mail/new_drafts.ts";
import { Threads } from "../../mail/threads.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Input } from "../../terminal/input.ts";
import { formatCount } from "../../text/wording.ts";
import { drawRow } from "../bars.ts";
import { areaTitle, MessagePane } from "../message_pane.ts";
import type { Screen } from "../screen.ts";
import type { Session } from "../session.ts";

const NO_IDS = new Uint32Array(0);
const LOOK_AGAIN_MS = 1000;
const MOST_LINKS = 4;
/** A larger area is linked only when a command needs it, since that reads all of it. */
const LARGEST_LINKED_AREA = 20_000;

/** `inOrder` moves the lastread pointer; a `jump` marks the one message as read. */
export type Way = "inOrder" | "jump";

/** The screen that shows one message at a time, and the user's place in the area. */
export class Reader implements Screen {
  isDone = false;
  readonly pane: MessagePane;
  ids: Uint32Array = NO_IDS;
  /** Of the message on the screen, which may since have been deleted; 0 if there is none. */
  id = 0;
  threads: Threads;
  /** Changes whenever ids may have come to mean other messages. */
  epoch = 0;
  /** Which way the user last moved, and so which way a search goes. */
  direction: 1 | -1 = 1;
  entryId = 0;
  /** The places that following reply links left. */
  trail: number[] = [];
  #unread = 0;
  #isGone = false;
  #lastHead?: StoredMessage;
  #linking?: Iterator<number>;
  #releaseLock?: () => void;
  #nextSave = 0;

  constructor(
    readonly session: Session,
    public area: Area,
    readonly fallback: (input: Input) => unknown,
  ) {
    this.pane = new MessagePane(session);
    this.threads = new Threads(area.base);
  }

  /** The message on the screen, if it can be read. */
  get message(): Message | undefined {
    return isReadable(this.pane.message) ? this.pane.message : undefined;
  }

  /** The message for a command that needs one. */
  get source(): Source {
    const { message, area, pane } = this;
    if (message) return { area, message };
    throw new MailError(pane.message ? "This message cannot be read" : "There is no message here");
  }

  /** Goes to an area, and shows no message yet. */
  async enter(area: Area): Promise<void> {
    const { system, switches } = this.session;
    if (area === this.area) await this.leave();
    area.visit();
    if (area !== this.area) await this.leave();
    if (system.settings.groupSettings.size > 0 && system.chosenUser) {
      system.chosenUser = undefined;
      area.forgetLastread();
    }
    Object.assign(this, { area, id: 0, trail: [], entryId: 0, threads: new Threads(area.base) });
    this.ids = NO_IDS;
    this.pane.show(undefined);
    this.sync();
    if (switches.SquishLock && !system.isReadOnly) this.#releaseLock = await area.base.hold();
  }

  /** The first unread message, or else the last. */
  get startId(): number {
    return this.area.lastread.nextUnread() ?? this.ids.at(-1) ?? 0;
  }

  async leave(): Promise<void> {
    const { area, session } = this;
    if (!area.isVisited) return;
    await session.finishWrites();
    this.#saveLastread();
    await session.finishWrites();
    this.#releaseLock?.();
    [area.isVisited, this.#releaseLock] = [false, undefined];
    area.release();
    area.scan();
  }

  show(id: number, way: Way = "inOrder"): void {
    const { area, pane, session } = this;
    const message = area.read(id);
    [this.id, this.#isGone] = [message ? id : 0, false];
    this.entryId ||= this.id;
    pane.show(message);
    if (!message) return this.sync();
    if (way === "inOrder") area.lastread.moveTo(id);
    else area.lastread.mark(id);
    this.countUnread();
    this.#describeLinks();
    if (!isReadable(message)) return;
    if (session.system.isTwit(message)) {
      pane.placeholder = "A Twit line folds this message. V shows it.";
    } else if (!message.attributes.has("Rcv") && session.system.isToMe(message, area)) {
      const change = { set: ["Rcv"] } as const;
      session.inBackground(
        "Rcv is not set",
        () => area.base.changeAttributes(message.stored, change),
      );
    }
  }

  /** The message before or after the current one. */
  neighbour(step: 1 | -1): number | undefined {
    const before = countUpTo(this.ids, this.id - 1);
    // If the message is gone, one that has its id is a new one.
    const isPassed = this.ids[before] === this.id && !this.#isGone;
    return this.ids[step > 0 ? before + Number(isPassed) : before - 1];
  }

  countUnread(): void {
    this.#unread = this.area.lastread.unreadCount();
  }

  /** Reads the current message again, in the same place. */
  reload(): void {
    this.pane.message = this.area.read(this.id) ?? this.pane.message;
  }

  /** Takes in what was added, deleted or renumbered, and stays on the same message. */
  sync(): void {
    const { area } = this;
    try {
      area.base.refresh();
      if (area.ids() === this.ids) return;
      this.ids = area.ids();
      this.#noteRenumbering();
      this.#follow();
      if (this.ids.length > 0) area.lastread.keepWithinBase();
      this.countUnread();
      this.#linking = this.ids.length <= LARGEST_LINKED_AREA ? this.threads.update() : undefined;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.session.warn(error.message);
    }
  }

  intercept(): boolean {
    this.sync();
    return false;
  }

  idle(): number {
    this.sync();
    if (performance.now() >= this.#nextSave && !this.session.isWriting) this.#saveLastread();
    if (!this.#linking) return LOOK_AGAIN_MS;
    try {
      if (!this.#linking.next().done) return 0;
      this.#describeLinks();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
    this.#linking = undefined;
    return LOOK_AGAIN_MS;
  }

  draw(grid: Grid): string {
    const { session, area, ids, pane } = this;
    const { theme, switches } = session;
    const number = indexOfId(ids, this.id) + 1;
    const place = `${formatCount(number)} of ${formatCount(ids.length)}`;
    const more = { text: switches.DMore ? ` (${place})` : "", style: theme.MainHdrTxt };
    drawRow(grid, 0, [...areaTitle(session, area), more], [
      this.#isGone
        ? { text: "deleted by another program", style: theme.MainWarn }
        : { text: place, style: theme.MainHdrTxt },
      {
        text: this.#unread > 0 ? ` · ${formatCount(this.#unread)} unread` : "",
        style: theme.MainHeader,
      },
    ]);
    if (!pane.message) {
      pane.placeholder = ids.length > 0
        ? "Mail has arrived. Right shows it."
        : "There are no messages in this area. Press e to write one.";
    }
    pane.draw(grid, area);
    return pane.scroller.progress;
  }

  #saveLastread(): void {
    this.#nextSave = performance.now() + LOOK_AGAIN_MS;
    this.session.inBackground("Lastread is not saved", async () => await this.area.lastread.save());
  }

  // Renumbering closes gaps, so it cannot leave the last message's id alone.
  #noteRenumbering(): void {
    const { area } = this;
    const old = this.#lastHead;
    const [now, last] = [old && area.heading(old.id), area.heading(this.ids.at(-1) ?? 0)];
    if (old && !(isReadable(now) && isSameMessage(old, now.stored))) this.epoch++;
    this.#lastHead = isReadable(last) ? last.stored : undefined;
  }

  #follow(): void {
    const { area, message } = this;
    if (!message) return this.reload();
    if (this.#isGone) return;
    const now = area.read(this.id);
    // A change of the sender puts another address into MSGID, and keeps the serial.
    const serialOf = ({ values }: Message): string | undefined =>
      values.get("MSGID")?.split(" ").at(-1);
    const isChanged = isReadable(now) && now.written === message.written &&
      serialOf(now) === serialOf(message);
    const id = area.currentIdOf(message.stored) ?? (isChanged ? this.id : undefined);
    this.#isGone = id === undefined;
    if (id === undefined) return;
    if (id !== this.id) {
      const wasAtPointer = this.id === area.lastread.pointer;
      area.forgetLastread();
      if (wasAtPointer) area.lastread.resetTo(id);
      [this.id, this.entryId, this.trail] = [id, id, []];
    }
    this.reload();
  }

  #describeLinks(): void {
    const { message, threads, ids } = this;
    if (!message) return;
    const numberOf = (id: number): number => indexOfId(ids, id) + 1;
    const parent = threads.parentOf(message.stored);
    const replies = threads.repliesTo(message.stored).map(numberOf);
    const shown = [...replies.slice(0, MOST_LINKS), ...replies.length > MOST_LINKS ? ["…"] : []];
    this.pane.links = [
      parent ? `↑ ${numberOf(parent)}` : "",
      shown.length ? `↓ ${shown.join(" ")}` : "",
    ]
      .join("  ").trim();
  }
}
