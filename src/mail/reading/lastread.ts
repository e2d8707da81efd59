import { countUpTo } from "../../../bases/sorted_ids.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import {
  type AreaIds,
  countUnread,
  endOfRun,
  firstUnreadAfter,
  isMarked,
  type ReadState,
  withMarks,
  withoutMessage,
  withUpTo,
} from "./read_state.ts";
import type { ReadStore } from "./read_store.ts";
import { stateFor } from "./stretches.ts";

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

  /** A quicker opposite of `isRead`, for many messages. It does not follow later changes. */
  unreadTest(): (id: number) => boolean {
    const { muted } = this.#mail;
    const { state } = this.store;
    return (id) => !isMarked(state, id) && !muted.has(id);
  }

  unreadIds(): Uint32Array {
    const isUnread = this.unreadTest();
    const ids = this.area.ids();
    return ids.subarray(countUpTo(ids, this.readUpTo)).filter(isUnread);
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

  /** Makes the messages with these ids read or unread, however many they are, and no others. */
  setRead(ids: Iterable<number>, isRead: boolean): void {
    const chosen = new Set(ids);
    if (chosen.size === 0) return;
    const state = this.#stateWith(chosen, isRead);
    this.store.set(state, { isCommand: state.upTo !== this.readUpTo });
  }

  /** Makes everything up to `id` read, and everything after it unread that has no mark. */
  movePointerTo(id: number): void {
    this.store.set(withUpTo(this.store.state, id), { isCommand: true });
  }

  /** Forgets a message that we have deleted, because new mail may take its id. */
  forget(id: number): void {
    const ids = this.area.ids();
    const old = this.store.state;
    const state = old.stretch?.ends[0].id === id
      ? this.#stateWith(new Set(), true)
      : withoutMessage(old, id);
    const wasLastRead = id <= state.upTo && countUpTo(ids, id) === countUpTo(ids, state.upTo);
    const upTo = wasLastRead && this.area.base.capabilities.reusesIds ? id - 1 : state.upTo;
    // In *.MSG, and after a pack in any format, new mail gets the ids after the last message.
    this.store.set(withUpTo(state, Math.min(upTo, ids.at(-1) ?? 0)));
  }

  save({ isFinal = true } = {}): Promise<void> {
    return this.store.save(isFinal);
  }

  #stateWith(chosen: ReadonlySet<number>, isRead: boolean): ReadState {
    const { muted } = this.#mail;
    const old = this.store.state;
    return stateFor(this.area, old, (id) => {
      if (chosen.has(id)) return isRead;
      return isMarked(old, id) || (muted.has(id) ? undefined : false);
    });
  }

  /** Asking for the ids can notice a renumbering, so take the state only afterwards. */
  get #mail(): AreaIds {
    return { ids: this.area.ids(), muted: this.mutedAfter(this.readUpTo) };
  }
}
