// Reads through a whole area for a script, which fails instead of following a packer.

import { BusyError } from "../../../bases/io/errors.ts";
import { countUpTo } from "../../../bases/sorted_ids.ts";
import type { OpenArea } from "./area.ts";

/** A pass fails if its area is renumbered, since it would skip some messages and repeat others. */
export function checkNumbering(open: OpenArea, numbering: string): void {
  if (open.numbering === numbering) return;
  const reason = "It was renumbered while it was read, so messages are missing; try again";
  throw new BusyError(open.area.definition.path, reason);
}

/** Yields the results of a pass over an area, for as long as its numbering holds. */
export function* inOneNumbering<T>(open: OpenArea, pass: Iterable<T>): Generator<T> {
  const { numbering } = open;
  for (const result of pass) {
    // Elsewhere the open files stay as they were, and the pass can finish on them.
    if (open.base.capabilities.isPackedInPlace) open.sync();
    checkNumbering(open, numbering);
    yield result;
  }
}

/** Reads these messages of an area, and passes over those that `read` does not return. */
export function* readThese<T>(
  open: OpenArea,
  ids: Uint32Array,
  read: (id: number) => T | undefined,
): Generator<T> {
  const results = ids.values().map((id) => read(id));
  for (const result of inOneNumbering(open, results)) if (result !== undefined) yield result;
}

/** Like `readThese`, for each message after `afterId`. */
export function* readEach<T>(
  open: OpenArea,
  read: (id: number) => T | undefined,
  afterId = 0,
): Generator<T> {
  const ids = open.ids();
  yield* readThese(open, ids.subarray(countUpTo(ids, afterId)), read);
}
