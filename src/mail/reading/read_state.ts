// What one user has read of one area, as a value. The functions here read no file.

import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import type { MessageReference } from "../message/message_reference.ts";

/**
 * A long stretch of read mail beyond `upTo`, as a catch-up leaves it behind mail for the user. It
 * spares a mark for each of its messages.
 */
export interface ReadStretch {
  /** Its last message, and then earlier ones, which stand in for that if it is deleted. */
  readonly ends: readonly MessageReference[];
  /** The messages in it that it does not make read, by id. */
  readonly holes: ReadonlyMap<number, MessageReference>;
}

export interface ReadState {
  /** Every message up to this id is read. */
  readonly upTo: number;
  /** The later messages that are read, by id. */
  readonly marks: ReadonlyMap<number, MessageReference>;
  readonly stretch?: ReadStretch;
}

/** An area's messages, and those of them in muted threads, which count as read. */
export interface AreaIds {
  readonly ids: Uint32Array;
  readonly muted: ReadonlySet<number>;
}

function byIdAfter(
  afterId: number,
  messages: Iterable<MessageReference>,
): Map<number, MessageReference> {
  const byId = new Map<number, MessageReference>();
  for (const message of messages) if (message.id > afterId) byId.set(message.id, message);
  return byId;
}

export function readStretch(
  ends: readonly MessageReference[],
  holes: Iterable<MessageReference>,
): ReadStretch | undefined {
  return ends.length > 0 ? { ends, holes: byIdAfter(0, holes) } : undefined;
}

export function readState(
  upTo: number,
  marks: Iterable<MessageReference> = [],
  stretch?: ReadStretch,
): ReadState {
  const isNeeded = stretch && stretch.ends[0].id > upTo;
  return { upTo, marks: byIdAfter(upTo, marks), stretch: isNeeded ? stretch : undefined };
}

export function withUpTo({ marks, stretch }: ReadState, upTo: number): ReadState {
  return readState(upTo, marks.values(), stretch);
}

export function withMarks(state: ReadState, added: readonly MessageReference[]): ReadState {
  const fresh = added.filter(({ id }) => !isMarked(state, id));
  if (fresh.length === 0) return state;
  return readState(state.upTo, [...state.marks.values(), ...fresh], state.stretch);
}

/** Leaves out a message that is deleted. */
export function withoutMessage({ upTo, marks, stretch }: ReadState, deleted: number): ReadState {
  const isLeft = ({ id }: MessageReference): boolean => id !== deleted;
  const left = stretch &&
    readStretch(stretch.ends.filter(isLeft), stretch.holes.values().filter(isLeft));
  return readState(upTo, marks.values().filter(isLeft), left);
}

function isCovered({ upTo, stretch }: ReadState, id: number): boolean {
  return id <= upTo ||
    (stretch !== undefined && id <= stretch.ends[0].id && !stretch.holes.has(id));
}

/** Whether the message was read, as opposed to being muted or unread. */
export function isMarked(state: ReadState, id: number): boolean {
  return isCovered(state, id) || state.marks.has(id);
}

/** The end of the unbroken run of read messages. Muted ones neither break it nor end it. */
export function endOfRun(state: ReadState, { ids, muted }: AreaIds): number {
  let end = state.upTo;
  if (state.marks.size === 0 && !state.stretch) return end;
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
  const end = state.stretch?.ends[0].id ?? 0;
  const isCounted = (id: number): boolean => id > start && id < beforeId && indexOfId(ids, id) >= 0;
  let count = Math.max(0, countUpTo(ids, beforeId - 1) - countUpTo(ids, Math.max(start, end)));
  for (const id of state.stretch?.holes.keys() ?? []) if (id <= end && isCounted(id)) count++;
  if (count === 0) return 0;
  for (const id of state.marks.keys()) if (!isCovered(state, id) && isCounted(id)) count--;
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
