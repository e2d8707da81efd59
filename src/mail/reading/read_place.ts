// Checks a lastread pointer against the messages, and finds the end of what was read if the pointer
// has lost its meaning. That happens when a base is restored from a backup, when a packer leaves
// the pointer alone, and when new mail takes the numbers of deleted mail.

import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import { identityOf, shareMsgid } from "../../../bases/identity.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { countUpTo } from "../../../bases/sorted_ids.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import { type DatedMark, markOf, type ReadMark } from "./read_marks.ts";

/** What msged knew of the read mail when the base's pointer was `pointer`. */
export interface KnownPlace {
  readonly pointer: number;
  /** Some of the read messages, newest first. */
  readonly anchors: readonly ReadMark[];
  /** When the newest of them had arrived, or 0. */
  readonly arrived: WallTime;
}

/** Returns 0 if the base does not say. */
export function arrivalOf({ base }: NumberedArea, id: number): WallTime {
  return unlessFileError(() => base.readHeader(id))?.arrived ?? 0;
}

export function referencesTo(
  { key }: NumberedArea,
  marks: readonly ReadMark[],
): MessageReference[] {
  return marks.map(([id, identity, numbering]) => ({ areaKey: key, id, identity, numbering }));
}

/** The marks with their present ids. Those whose messages are gone are left out. */
export function followMarks(
  area: NumberedArea,
  marks: readonly ReadMark[],
  afterId?: number,
): MessageReference[] {
  return area.follow(referencesTo(area, marks), { afterId });
}

/** Converts the marks of version 1. One whose message is no longer at its id is left out. */
export function identifyDated(area: NumberedArea, marks: readonly DatedMark[]): ReadMark[] {
  return marks.flatMap(([id, written]) => {
    const isInPlace = unlessFileError(() => area.base.readHeader(id))?.written === written;
    const reference = isInPlace ? area.referenceAt(id) : undefined;
    return reference ? [markOf(reference)] : [];
  });
}

/** Whether the base has never had a message with the pointer's id. Not every format can tell. */
function isBeyondAllIds({ base }: NumberedArea, pointer: number): boolean {
  return pointer >= (base.nextId() ?? Infinity);
}

/** Whether the pointer may hide mail that was never read. It reads at most one message. */
export function isPointerAstray(area: NumberedArea, pointer: number, known?: KnownPlace): boolean {
  const { base } = area;
  const ids = area.ids();
  if (pointer === 0 || ids.length === 0) return false;
  if (pointer > ids[ids.length - 1] && pointer >= (base.nextId() ?? 0)) return true;
  if (known?.pointer !== pointer) return false;
  const { reusesIds } = base.capabilities;
  const lastRead = ids[countUpTo(ids, pointer) - 1] ?? 0;
  const anchor = known.anchors.slice(0, reusesIds ? 1 : undefined).find(([id]) => id === lastRead);
  if (!anchor) return reusesIds || lastRead > (known.anchors[0]?.[0] ?? Infinity);
  const message = unlessFileError(() => base.read(lastRead));
  if (!message) return false;
  // A message that another editor has changed keeps its MSGID.
  const identity = identityOf(message, area.kind);
  return !identity.startsWith(anchor[1]) && !shareMsgid(identity, anchor[1]);
}

/**
 * How many messages the anchors prove to be read, and how many more can have been read before the
 * next anchor. Mail that is tossed a second time is found too, but behind mail that is new. So an
 * anchor counts only if no more messages precede it than did before.
 */
function provenByAnchors(area: NumberedArea, known: KnownPlace): { count: number; room: number } {
  const ids = area.ids();
  const oldestFirst = known.anchors.toReversed();
  const found = area.find(referencesTo(area, oldestFirst));
  let [count, lastOldId] = [0, 0];
  for (const [at, [oldId]] of oldestFirst.entries()) {
    const id = found[at];
    if (typeof id !== "number") continue;
    const position = countUpTo(ids, id);
    const hasGrown = count > 0 && position - count > oldId - lastOldId;
    const isTossedAgain = known.arrived > 0 && id > oldId && arrivalOf(area, id) > known.arrived;
    if (position > count && !hasGrown && !isTossedAgain) [count, lastOldId] = [position, oldId];
  }
  const [nextOldId = Infinity] = oldestFirst.find(([id]) => id > lastOldId) ?? [];
  return { count, room: nextOldId - lastOldId - 1 };
}

/**
 * The id up to which the mail is read, when `pointer` is astray. Mail that may be new is left
 * unread. `storedAt` is when the pointer was stored, or 0; nothing that arrived later was read.
 */
export function findReadPlace(
  area: NumberedArea,
  pointer: number,
  storedAt: WallTime,
  known: KnownPlace = { pointer: -1, anchors: [], arrived: 0 },
): number {
  const ids = area.ids();
  const upToPointer = countUpTo(ids, pointer);
  const isOwnPointer = known.pointer === pointer;
  if (!isOwnPointer && !isBeyondAllIds(area, pointer)) {
    // The last messages may simply have been deleted, so only what is plainly new is unread.
    let count = upToPointer;
    while (count > 0 && storedAt > 0 && arrivalOf(area, ids[count - 1]) >= storedAt) count--;
    return ids[count - 1] ?? 0;
  }
  const proven = provenByAnchors(area, known);
  const readBefore = (isOwnPointer && known.arrived) || storedAt;
  const hasNewest = isOwnPointer && proven.room === Infinity && known.anchors.length > 0;
  const end = hasNewest ? 0 : Math.min(proven.count + proven.room, upToPointer);
  let { count } = proven;
  for (let at = count; at < end; at++) {
    const arrived = arrivalOf(area, ids[at]);
    if (arrived >= readBefore) break;
    if (arrived > 0) count = at + 1;
  }
  return ids[count - 1] ?? 0;
}
