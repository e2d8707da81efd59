// Describes any set of read messages with few references, and finds a stretch again after a pack.

import { countUpTo } from "../../../bases/sorted_ids.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { trailIds } from "./landmarks.ts";
import { markOf, type StoredStretch } from "./read_marks.ts";
import { referencesTo } from "./read_place.ts";
import { type ReadState, readState, type ReadStretch, readStretch } from "./read_state.ts";

/** A stretch must spare this many marks. Marks are more exact when a packer sorts the mail. */
const MIN_SPARED_MARKS = 200;

/** Whether a message is read. Undefined leaves that open, as for muted mail. */
export type ReadTest = (id: number) => boolean | undefined;

/** The state in which exactly the messages that pass `isRead` are read. */
export function stateFor(area: NumberedArea, old: ReadState, isRead: ReadTest): ReadState {
  const ids = area.ids();
  let first = 0;
  for (let at = 0, verdict; at < ids.length && (verdict = isRead(ids[at])) !== false; at++) {
    if (verdict) first = at + 1;
  }
  const later = ids.subarray(first);
  let [spared, mostSpared, end] = [0, MIN_SPARED_MARKS, 0];
  for (const id of later) {
    const verdict = isRead(id);
    spared += verdict ? 1 : verdict === false ? -1 : 0;
    if (spared > mostSpared) [mostSpared, end] = [spared, id];
  }
  const referencesOf = (wanted: Iterable<number>): MessageReference[] =>
    [...wanted].flatMap((id) =>
      old.marks.get(id) ?? old.stretch?.holes.get(id) ?? area.referenceAt(id) ?? []
    );
  const within = countUpTo(later, end);
  const holes = referencesOf(later.subarray(0, within).filter((id) => isRead(id) === false));
  const stretch = readStretch(referencesOf(trailIds(later, end)), holes);
  return readState(
    ids[first - 1] ?? 0,
    referencesOf(later.subarray(within).filter(isRead)),
    stretch,
  );
}

/** The stretch with its present ids. If in doubt it ends earlier, which leaves mail unread. */
export function followStretch(
  area: NumberedArea,
  stretch: ReadStretch | undefined,
  afterId: number,
): ReadStretch | undefined {
  if (!stretch) return undefined;
  const { numbering } = area;
  const found = area.find(stretch.ends, { afterId });
  // Packers never raise an id, so a match further on is mail that was tossed again.
  const ends = stretch.ends.flatMap((end, at) => {
    const id = found[at];
    return typeof id === "number" && id <= end.id ? { ...end, id, numbering } : [];
  });
  const holes = [...stretch.holes.values()];
  // A message that cannot be read at present may well be the one that was left unread.
  const unreadable = holes.filter(({ id }) => area.referenceAt(id)?.identity === "");
  return readStretch(ends, [...unreadable, ...area.follow(holes, { afterId })]);
}

export function storedStretch(stretch: ReadStretch | undefined): StoredStretch | undefined {
  return stretch &&
    { ends: stretch.ends.map(markOf), holes: Array.from(stretch.holes.values(), markOf) };
}

export function stretchFrom(area: NumberedArea, stored?: StoredStretch): ReadStretch | undefined {
  return stored && readStretch(referencesTo(area, stored.ends), referencesTo(area, stored.holes));
}

/** A text that is equal for stretches of the same messages, under any ids. */
export function signatureOfStretch(stored?: StoredStretch): string {
  return stored ? [stored.ends[0], ...stored.holes].map(([, identity]) => identity).join() : "";
}
