// Going through a whole area by id, for scripts, which have no screen to follow a packer on.

import { BusyError } from "../../../bases/io/errors.ts";
import { countUpTo } from "../../../bases/sorted_ids.ts";
import type { Area } from "./area.ts";

/** A pass fails if its area is renumbered, since it would skip some messages and repeat others. */
export function checkNumbering(area: Area, numbering: string): void {
  if (area.numbering === numbering) return;
  const reason = "It was renumbered while it was read, so messages are missing; try again";
  throw new BusyError(area.definition.path, reason);
}

/** Yields the results of a pass over a held area, for as long as its numbering holds. */
export function* inOneNumbering<T>(area: Area, pass: Iterable<T>): Generator<T> {
  const { numbering } = area;
  for (const result of pass) {
    // Elsewhere the open files stay as they were, and the pass can finish on them.
    if (area.capabilities.isPackedInPlace) area.sync();
    checkNumbering(area, numbering);
    yield result;
  }
}

/** Reads these messages of a held area, and passes over those that `read` does not return. */
export function* readThese<T>(
  area: Area,
  ids: Uint32Array,
  read: (id: number) => T | undefined,
): Generator<T> {
  const results = ids.values().map((id) => read(id));
  for (const result of inOneNumbering(area, results)) if (result !== undefined) yield result;
}

/** The same for each message after `afterId`. */
export function* readEach<T>(
  area: Area,
  read: (id: number) => T | undefined,
  afterId = 0,
): Generator<T> {
  using _lease = area.hold();
  const ids = area.ids();
  yield* readThese(area, ids.subarray(countUpTo(ids, afterId)), read);
}
