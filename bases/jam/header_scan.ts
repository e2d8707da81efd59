// This file finds message headers in the .jhr file, with or without the index.

import type { DataFile } from "../io/file_system.ts";
import { FileWindow } from "../io/file_window.ts";
import type { Index } from "../sorted_ids.ts";
import {
  BASE_HEADER,
  DELETED,
  type JamBaseHeader,
  type JamMessageHeader,
  MESSAGE_HEADER,
  SIGNATURE,
} from "./records.ts";

/** A larger gap between message numbers is taken for damage, not for a purge. */
const MAX_NUMBER_GAP = 100_000;

/** Returns undefined if no header starts there. */
export function messageHeaderAt(headers: DataFile, place: number): JamMessageHeader | undefined {
  const header = place < BASE_HEADER.size ? undefined : MESSAGE_HEADER.read(headers, place);
  return header?.signature === SIGNATURE ? header : undefined;
}

/** Compares the low byte only: CrashMail garbles the others in headers that it rewrites. */
export function hasNumber({ number }: JamMessageHeader, wanted: number): boolean {
  return number % 256 === wanted % 256;
}

/** Whether the header belongs to message `id`. If BaseMsgNum is 0, hpt's numbers are one lower. */
export function belongsTo(header: JamMessageHeader, id: number, base: JamBaseHeader): boolean {
  return hasNumber(header, id) || (base.firstNumber === 0 && hasNumber(header, id - 1));
}

/** Maps each number to the place of its newest header, unless that header is marked deleted. */
export function scanHeaders(
  headers: DataFile,
  onPlace?: (place: number) => void,
): Map<number, number> {
  const { size, fields } = MESSAGE_HEADER;
  const window = new FileWindow(headers);
  const places = new Map<number, number>();
  const end = headers.size();
  for (let place = BASE_HEADER.size, at; (at = window.show(place, size)) >= 0;) {
    const { view } = window;
    if (fields.signature.read(view, at) !== SIGNATURE || fields.revision.read(view, at) !== 1) {
      place++;
      continue;
    }
    const number = fields.number.read(view, at);
    const next = place + size + fields.subfieldsLength.read(view, at);
    if (fields.attributes.read(view, at) & DELETED) places.delete(number);
    else if (next <= end) places.set(number, place);
    onPlace?.(place);
    // If the length does not lead to a header, distrust it: it could skip many.
    const following = window.show(next, size);
    const leadsOn = following >= 0 && fields.signature.read(window.view, following) === SIGNATURE;
    place = leadsOn ? next : place + size;
  }
  return places;
}

/** The scanned messages whose numbers lie beyond the end of the index. */
export function findUnindexed(
  scanned: ReadonlyMap<number, number>,
  nextNumber: number,
  indexedPlaces: Iterable<number>,
): Index {
  const known = new Set(indexedPlaces);
  const beyond = Uint32Array.from(scanned.keys())
    .filter((id) => id >= nextNumber && !known.has(scanned.get(id) ?? 0)).sort();
  const leap = beyond.findIndex((id, at) => id - (beyond[at - 1] ?? nextNumber) > MAX_NUMBER_GAP);
  const ids = leap < 0 ? beyond : beyond.subarray(0, leap);
  return { ids, places: ids.map((id) => scanned.get(id) ?? 0) };
}
