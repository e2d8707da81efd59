import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import type { OpenArea } from "../areas/area.ts";
import { markAs, type Marking } from "../areas/markings.ts";
import { checkNumbering } from "../areas/passes.ts";
import { isReadable } from "../message/message.ts";
import { AreaInbox, type InboxItem } from "./area_inbox.ts";
import type { Reasons } from "./reasons.ts";

const SLICE_MS = 10;
const HEADERS_PER_SLICE = 1000;

/**
 * Marks an area's mail as read, except what the inbox has and what cannot be read. With `before`,
 * only mail that was written earlier is marked. It changes nothing until its last step.
 */
export function* catchUp(
  open: OpenArea,
  reasons: Reasons,
  before?: WallTime,
): Generator<void, { marking: Marking; spared: number; unreadable: number }> {
  const { numbering } = open;
  // Mail that arrives from now on is not among these, so it cannot be marked unexamined.
  const unread = open.lastread.unreadIds();
  const finder = new AreaInbox(open.area, reasons);
  let hits: InboxItem[] | undefined;
  while (!(hits = finder.look(performance.now() + SLICE_MS, (hits) => hits))) yield;
  const forMe = new Set(hits.map(({ reference }) => reference.id));
  const unreadable = new Set<number>();
  for (const { found } of open.base.threadKeys(open.lastread.readUpTo)) {
    for (const { id, to } of found) if (to === 0 && !open.lastread.isRead(id)) unreadable.add(id);
    yield;
  }
  const isOld = (id: number): boolean => {
    if (unreadable.has(id)) return false;
    if (before === undefined) return true;
    const header = open.header(id);
    return isReadable(header) && header.written < before;
  };
  const old = [];
  for (const [at, id] of unread.entries()) {
    if (isOld(id)) old.push(id);
    if (before !== undefined && at % HEADERS_PER_SLICE === 0) yield;
  }
  open.sync();
  checkNumbering(open, numbering);
  const others = old.filter((id) => !forMe.has(id));
  const spared = old.length - others.length;
  return { marking: markAs(open, others, true), spared, unreadable: unreadable.size };
}
