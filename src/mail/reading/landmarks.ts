// The read messages that msged remembers, to find its place again when the ids have changed.

import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import { countUpTo } from "../../../bases/sorted_ids.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { markOf, type ReadMark, type ReadRecord } from "./read_marks.ts";
import { arrivalOf, type KnownPlace } from "./read_place.ts";
import type { ReadState } from "./read_state.ts";

/** The trail has this many of the last messages read, and a sample of the earlier ones. */
const DENSE_TRAIL = 8;

export interface Landmarks {
  /** The last messages of the unbroken run, newest first. They locate its end after renumbering. */
  readonly anchors: readonly MessageReference[];
  /** Read messages back to the area's start, as of the last save. They locate it in a backup. */
  readonly trail: readonly ReadMark[];
  /** When the newest anchor arrived, or 0. */
  readonly arrived: WallTime;
}

export const NO_LANDMARKS: Landmarks = { anchors: [], trail: [], arrived: 0 };

/** The stored anchors are left out, because they are not known to be in place. */
export function landmarksOf(record: ReadRecord): Landmarks {
  const packed = record.trail ? String(record.trail).matchAll(/(\d+):(\w+)/g) : [];
  const trail = Array.from(packed, ([, id, identity]): ReadMark => [+id, identity]);
  return { anchors: [], trail, arrived: Number(record.arrived) || 0 };
}

export function storedLandmarks(
  landmarks: Landmarks,
  anchorCount: number,
): Pick<ReadRecord, "anchors" | "trail" | "arrived"> {
  const anchors = landmarks.anchors.slice(0, anchorCount).map(markOf);
  const trail = trailBefore(landmarks, anchors).map(([id, identity]) => `${id}:${identity}`);
  return { anchors, trail: trail.join(" ") || undefined, arrived: landmarks.arrived || undefined };
}

export function knownPlace(
  landmarks: Landmarks,
  anchors: readonly ReadMark[],
  pointer: number,
): KnownPlace {
  const { arrived } = landmarks;
  return { pointer, anchors: [...anchors, ...trailBefore(landmarks, anchors)], arrived };
}

/** Anchors the state's `upTo`. Only messages that are not known yet are read. */
export function landmarksAt(
  area: NumberedArea,
  old: Landmarks,
  { upTo, marks }: ReadState,
  anchorCount: number,
): Landmarks {
  const ids = area.ids();
  const end = countUpTo(ids, upTo);
  const anchors = Array.from(ids.subarray(Math.max(0, end - anchorCount), end)).reverse().flatMap(
    (id) => marks.get(id) ?? old.anchors.find((one) => one.id === id) ?? area.referenceAt(id) ?? [],
  );
  return { ...old, anchors, arrived: end > 0 ? arrivalOf(area, ids[end - 1]) : 0 };
}

export function withTrail(area: NumberedArea, old: Landmarks, upTo: number): Landmarks {
  const known = new Map(
    [...old.trail, ...old.anchors.map(markOf)]
      .filter(([, , numbering]) => numbering === area.numbering).map((mark) => [mark[0], mark]),
  );
  const trail = trailIds(area.ids(), upTo).flatMap((id) => {
    const reference = known.has(id) ? undefined : area.referenceAt(id);
    const mark = reference ? markOf(reference) : known.get(id);
    return mark ? [mark] : [];
  });
  return { ...old, trail };
}

/**
 * The read messages that are worth remembering, newest first. They thin out towards the start, so
 * that a backup of any age holds some, and the earlier ones stay the same while the user reads on.
 */
export function trailIds(ids: Uint32Array, readUpTo: number): number[] {
  const end = countUpTo(ids, readUpTo);
  const start = Math.max(0, end - DENSE_TRAIL);
  const trail = new Set(ids.slice(start, end).reverse());
  for (let step = 2; step < start; step *= 2) trail.add(ids[start - start % step - step]);
  return [...trail];
}

function trailBefore({ trail }: Landmarks, anchors: readonly ReadMark[]): ReadMark[] {
  const [oldestId = 0] = anchors.at(-1) ?? [];
  return trail.filter(([id]) => id < oldestId);
}
