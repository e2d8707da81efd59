// Going through a whole area by id, for scripts, which have no screen to follow a packer on.

import { BusyError } from "../../../bases/io/errors.ts";
import type { Area } from "./area.ts";

/**
 * Yields the results of a pass over a held area. If the area is renumbered beneath it, the pass
 * fails, since it would skip some messages and repeat others.
 */
export function* inOneNumbering<T>(area: Area, pass: Iterable<T>): Generator<T> {
  const { numbering } = area;
  for (const result of pass) {
    // Elsewhere the open files stay as they were, and the pass can finish on them.
    if (area.capabilities.isPackedInPlace) area.sync();
    if (area.numbering !== numbering) {
      const reason = "It was renumbered while it was read, so messages are missing; try again";
      throw new BusyError(area.definition.path, reason);
    }
    yield result;
  }
}

/** Reads each message after `afterId`, and passes over those that `read` does not return. */
export function* readEach<T>(
  area: Area,
  read: (id: number) => T | undefined,
  afterId = 0,
): Generator<T> {
  using _lease = area.hold();
  const results = area.ids().values().filter((id) => id > afterId).map((id) => read(id));
  for (const result of inOneNumbering(area, results)) if (result !== undefined) yield result;
}
