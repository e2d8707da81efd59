// All that changes what is read: seeing a message, and the commands that say "mark".

import type { AreaMessage, OpenArea } from "../../mail/areas/area.ts";
import { changeAttributesOf } from "../../mail/areas/area_writes.ts";
import type { MessageSource, NamedSource, OpenRow, Row } from "../../mail/areas/message_source.ts";
import { isToMe, isTwit } from "../../mail/correspondents.ts";
import { asksForReceipt } from "../../mail/drafts/receipt.ts";
import { isReadable, type Message, type Unreadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { counted } from "../../text/wording.ts";
import { withProgress } from "../dialogs/progress.ts";
import type { Session } from "../session.ts";

/** A message that is, or has been, on the screen. */
export interface Seen {
  readonly open: OpenArea;
  readonly reference: MessageReference;
  readonly message: Message | Unreadable;
}

/** Makes a message read, and sets Rcv on mail to the user. Returns it if it asks for a receipt. */
export function markSeen(
  { switches, system, writes }: Session,
  { open, open: { area }, reference, message }: Seen,
): AreaMessage | undefined {
  if (switches.ClassicLastread) open.lastread.movePointerTo(reference.id);
  else open.lastread.mark([reference]);
  if (!isReadable(message) || message.attributes.has("Rcv") || area.profile.isReadOnly) return;
  if (isTwit(message, open) || !isToMe(system, message, open)) return;
  writes.start("Rcv is not set", () => changeAttributesOf(area, message.stored, { set: ["Rcv"] }));
  return asksForReceipt({ area, message }) ? { area, message } : undefined;
}

/** Builds the area's thread links. Returns false if the user cancelled. */
export async function linkThreads(session: Session, open: OpenArea): Promise<boolean> {
  for (;;) {
    const { threads } = open;
    if (!await withProgress(session, "Linking threads", threads.update())) return false;
    open.sync();
    if (open.threads === threads) return true;
  }
}

function markEach(open: OpenArea, ids: Iterable<number>): number {
  const { lastread } = open;
  const unread = [...ids].filter((id) => !lastread.isRead(id))
    .flatMap((id) => open.referenceAt(id) ?? []);
  lastread.mark(unread);
  return unread.length;
}

function notifyMarked(session: Session, count: number): void {
  session.notices.show(`${counted(count, "message")} marked as read`);
}

export async function markThreadRead(session: Session, row: OpenRow | undefined): Promise<void> {
  const reference = row?.open.referenceAt(row.id);
  if (!row || !reference || !await linkThreads(session, row.open)) return;
  const { open } = row;
  const [found] = open.follow([reference]);
  notifyMarked(session, found ? markEach(open, open.threads.threadOf(found.id)) : 0);
}

/** Marks the rows of a source as read: all, or those up to and including `last`. */
export function markRowsRead(session: Session, source: MessageSource, last?: Row): void {
  let count = 0;
  for (const { area } of source.rows.groups) {
    const open = session.openAreas.use(area);
    source.update(open);
    const all = source.rows.groups.find((group) => group.area === area)?.ids ?? new Uint32Array();
    const ids = area === last?.area ? all.filter((id) => id <= last.id) : all;
    if (source.area) {
      count += open.lastread.unreadCount(0, (ids.at(-1) ?? 0) + 1);
      open.lastread.markReadUpTo(ids.at(-1) ?? 0);
    } else count += markEach(open, ids);
    if (area === last?.area) break;
  }
  notifyMarked(session, count);
}

/** Lets a source fill, at least until `isEnough`. Returns false if the user cancelled. */
export async function fill(
  session: Session,
  source: MessageSource,
  isEnough = (): boolean => false,
): Promise<boolean> {
  function* steps(): Generator<number> {
    for (let filling; !isEnough() && (filling = source.filling);) {
      filling.advance();
      yield filling.done;
    }
  }
  try {
    return await withProgress(session, "Looking for mail", steps());
  } finally {
    source.filling?.pause();
  }
}

export async function markSourceRead(session: Session, named: NamedSource): Promise<void> {
  const source = await named.open();
  try {
    if (await fill(session, source)) markRowsRead(session, source);
  } finally {
    session.openAreas.closeAll();
  }
}

export function markUnreadFrom(session: Session, row: OpenRow | undefined): void {
  if (!row) return;
  row.open.lastread.markUnreadFrom(row.id);
  session.notices.show(`This and all later messages of ${row.area.tag} are unread`);
}

/** The index of the first unread row from `start` on, or -1. */
export function findUnread(session: Session, source: MessageSource, start: number): number {
  for (let index = start, row; (row = session.openAreas.rowAt(source, index)); index++) {
    const { area, id, open } = row;
    if (!open.lastread.isRead(id)) return index;
    const next = open.lastread.nextUnread(id) ?? Infinity;
    index = Math.max(index, source.rows.countBefore({ area, id: next }) - 1);
  }
  return -1;
}
