import { countUpTo } from "../../../bases/sorted_ids.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import {
  type AreaIds,
  countUnread,
  endOfRun,
  firstUnreadAfter,
  isMarked,
  withMarks,
  withoutMarks,
  withUpTo,
} from "./read_state.ts";
import type { ReadStore } from "./read_store.ts";

/** Which messages of an open area one user has read, and the commands that change it. */
export class Lastread {
  constructor(
    private readonly area: NumberedArea,
    readonly store: ReadStore,
    private readonly mutedAfter: (id: number) => ReadonlySet<number>,
  ) {}

  /** No message up to this id is unread. */
  get readUpTo(): number {
    return this.store.state.upTo;
  }

  /** The end of the unbroken run of read messages, which is what the base stores. */
  get pointer(): number {
    const mail = this.#mail;
    return endOfRun(this.store.state, mail);
  }

  /** Muted mail counts as read. */
  isRead(id: number): boolean {
    return isMarked(this.store.state, id) || this.mutedAfter(this.readUpTo).has(id);
  }

  /** Counts the unread messages whose ids lie strictly between these. */
  unreadCount(afterId = 0, beforeId = Infinity): number {
    const mail = this.#mail;
    return countUnread(this.store.state, mail, afterId, beforeId);
  }

  /** The first unread message after `id`. */
  nextUnread(id = 0): number | undefined {
    const mail = this.#mail;
    return firstUnreadAfter(this.store.state, mail, id);
  }

  /** Makes these messages read, and no others. */
  mark(messages: readonly MessageReference[]): void {
    const found = this.area.follow(messages);
    this.store.set(withMarks(this.store.state, found));
  }

  markReadUpTo(id: number): void {
    if (id > this.readUpTo) this.movePointerTo(id);
  }

  /** Makes this and all later messages unread, and leaves the earlier ones as they are. */
  markUnreadFrom(id: number): void {
    const ids = this.area.ids();
    this.store.set(withoutMarks(this.store.state, (marked) => marked >= id));
    if (id <= this.readUpTo) this.movePointerTo(ids[countUpTo(ids, id - 1) - 1] ?? 0);
  }

  /** Makes everything up to `id` read, and everything after it unread that has no mark. */
  movePointerTo(id: number): void {
    this.store.set(withUpTo(this.store.state, id), { isCommand: true });
  }

  /** Forgets a message that we have deleted, because new mail may take its id. */
  forget(id: number): void {
    const ids = this.area.ids();
    const state = withoutMarks(this.store.state, (marked) => marked === id);
    const wasLastRead = id <= state.upTo && countUpTo(ids, id) === countUpTo(ids, state.upTo);
    const upTo = wasLastRead && this.area.base.capabilities.reusesIds ? id - 1 : state.upTo;
    // In *.MSG, and after a pack in any format, new mail gets the ids after the last message.
    this.store.set(withUpTo(state, Math.min(upTo, ids.at(-1) ?? 0)));
  }

  save({ isFinal = true } = {}): Promise<void> {
    return this.store.save(isFinal);
  }

  /** Asking for the ids can notice a renumbering, so take the state only afterwards. */
  get #mail(): AreaIds {
    return { ids: this.area.ids(), muted: this.mutedAfter(this.readUpTo) };
  }
}
