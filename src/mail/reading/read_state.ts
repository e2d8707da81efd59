// What one user has read of one area, as a value. The functions here read no file.

import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import type { MessageReference } from "../message/message_reference.ts";

export interface ReadState {
  /** Every message up to this id is read. */
  readonly upTo: number;
  /** The later messages that are read, by id. */
  readonly marks: ReadonlyMap<number, MessageReference>;
}

/** An area's messages, and those of them in muted threads, which count as read. */
export interface AreaIds {
  readonly ids: Uint32Array;
  readonly muted: ReadonlySet<number>;
}

export function readState(upTo: number, marks: Iterable<MessageReference> = []): ReadState {
  const later = Iterator.from(marks).filter(({ id }) => id > upTo);
  return { upTo, marks: new Map(later.map((mark) => [mark.id, mark])) };
}

export function withUpTo({ marks }: ReadState, upTo: number): ReadState {
  return readState(upTo, marks.values());
}

export function withMarks(state: ReadState, added: readonly MessageReference[]): ReadState {
  const fresh = added.filter(({ id }) => !isMarked(state, id));
  return fresh.length > 0 ? readState(state.upTo, [...state.marks.values(), ...fresh]) : state;
}

export function withoutMarks(state: ReadState, isDropped: (id: number) => boolean): ReadState {
  return readState(state.upTo, state.marks.values().filter(({ id }) => !isDropped(id)));
}

/** Whether the message was read, as opposed to being muted or unread. */
export function isMarked({ upTo, marks }: ReadState, id: number): boolean {
  return id <= upTo || marks.has(id);
}

/** The end of the unbroken run of read messages. Muted ones neither break it nor end it. */
export function endOfRun(state: ReadState, { ids, muted }: AreaIds): number {
  let end = state.upTo;
  if (state.marks.size === 0) return end;
  for (const id of ids.subarray(countUpTo(ids, end))) {
    if (isMarked(state, id)) end = id;
    else if (!muted.has(id)) break;
  }
  return end;
}

/** Counts the unread messages whose ids lie strictly between `afterId` and `beforeId`. */
export function countUnread(
  state: ReadState,
  { ids, muted }: AreaIds,
  afterId: number,
  beforeId: number,
): number {
  const start = Math.max(afterId, state.upTo);
  let count = Math.max(0, countUpTo(ids, beforeId - 1) - countUpTo(ids, start));
  if (count === 0) return 0;
  const isCounted = (id: number): boolean => id > start && id < beforeId && indexOfId(ids, id) >= 0;
  for (const id of state.marks.keys()) if (isCounted(id)) count--;
  for (const id of muted) if (!isMarked(state, id) && isCounted(id)) count--;
  return count;
}

export function firstUnreadAfter(
  state: ReadState,
  { ids, muted }: AreaIds,
  afterId: number,
): number | undefined {
  return ids.subarray(countUpTo(ids, Math.max(afterId, state.upTo)))
    .find((id) => !isMarked(state, id) && !muted.has(id));
}
