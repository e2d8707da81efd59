// All that changes what is read: seeing a message, and the commands that say "mark".

import { pause } from "../../../bases/io/locking.ts";
import type { Area, AreaMessage, OpenArea } from "../../mail/areas/area.ts";
import { changeAttributesOf } from "../../mail/areas/area_writes.ts";
import { markAs, type Marking, undoMarking } from "../../mail/areas/markings.ts";
import {
  type MessageSource,
  type NamedSource,
  type OpenRow,
  type Row,
  rowIn,
} from "../../mail/areas/message_source.ts";
import { isToMe, isTwit } from "../../mail/correspondents.ts";
import { asksForReceipt } from "../../mail/drafts/receipt.ts";
import { type CopyKeys, copyKeysOf } from "../../mail/inbox/carbon_copies.ts";
import { isReadable, type Message, type Unreadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { counted } from "../../text/wording.ts";
import { withProgress } from "../dialogs/progress.ts";
import type { Session } from "../session.ts";
import { awaitTopicOf } from "./grouping.ts";

const MAX_UNDO_STEPS = 100;
/** One key passes over no more than this many, so that it stays quick. */
export const MAX_SKIPPED_TWITS = 1000;

/** A message that is, or has been, on the screen. */
export interface Seen {
  readonly open: OpenArea;
  readonly reference: MessageReference;
  readonly message: Message | Unreadable;
}

/** Marks a tosser's other copies of these messages as read. The inbox is asked where they are. */
function markCopiesRead(
  { inbox, writes }: Session,
  area: Area,
  messages: CopyKeys[],
  cause?: Marking,
): void {
  if (messages.length === 0) return;
  writes.start("A carbon copy is not marked as read", async () => {
    for (inbox.refresh(); inbox.work();) await pause(0);
    const copies = messages.flatMap((message) => inbox.copies.of(area, message));
    for (const [other, inOther] of Map.groupBy(copies, ({ area }) => area)) {
      using open = other.open();
      const ids = open.follow(inOther.map(({ reference }) => reference)).map(({ id }) => id);
      const marking = markAs(open, ids, true);
      cause?.copies.push(marking);
      await open.lastread.save();
      other.scan();
    }
  });
}

/** The messages among `ids` that the inbox knows. */
function inboxHitsAmong({ inbox }: Session, open: OpenArea, ids: readonly number[]): CopyKeys[] {
  const hits = inbox.hitsIn(open.area).filter((hit) => hit.reference.numbering === open.numbering);
  const wanted = new Set(hits.length > 0 ? ids : []);
  return hits.filter(({ reference }) => wanted.has(reference.id));
}

/**
 * Makes a message read, and sets Rcv on mail to the user. Returns it if it asks for a receipt.
 * `isInOrder` says that the area is read by number, which the ClassicLastread switch requires.
 */
export function markSeen(
  session: Session,
  { open, open: { area, lastread }, reference, message }: Seen,
  isInOrder: boolean,
): AreaMessage | undefined {
  const { switches, system, writes } = session;
  const wasUnread = !lastread.isRead(reference.id);
  if (switches.ClassicLastread && isInOrder) lastread.movePointerTo(reference.id);
  else lastread.mark([reference]);
  session.leftUnread.remove(rowIn(open, reference.id));
  if (!isReadable(message)) return;
  const isForMe = isToMe(system, message, open) && !isTwit(message, open);
  if (wasUnread) {
    const own = isForMe && [{ reference, copyKeys: copyKeysOf(reference, message.stored) }];
    markCopiesRead(session, area, own || inboxHitsAmong(session, open, [reference.id]));
  }
  if (!isForMe || message.attributes.has("Rcv") || area.profile.isReadOnly) return;
  writes.start("Rcv is not set", () => changeAttributesOf(area, message.stored, { set: ["Rcv"] }));
  return asksForReceipt({ area, message }) ? { area, message } : undefined;
}

export function countOf(markings: readonly Marking[]): number {
  return markings.reduce((sum, { ids }) => sum + ids.length, 0);
}

/** Makes markings the next thing that `undo` takes back. */
export function noteMarkings({ undoSteps }: Session, markings: readonly Marking[]): void {
  if (countOf(markings) > 0 && undoSteps.push(markings) > MAX_UNDO_STEPS) undoSteps.shift();
}

/** Like `markAs`, and it takes care of carbon copies and of what Space passes over. */
function mark(session: Session, open: OpenArea, ids: Iterable<number>, isRead: boolean): Marking {
  const marking = markAs(open, ids, isRead);
  for (const id of marking.ids) session.leftUnread[isRead ? "remove" : "add"](rowIn(open, id));
  if (isRead) {
    markCopiesRead(session, open.area, inboxHitsAmong(session, open, marking.ids), marking);
  }
  return marking;
}

function report(session: Session, markings: readonly Marking[], isRead = true): void {
  noteMarkings(session, markings);
  const count = counted(countOf(markings), "message");
  const key = session.keys.labelOf("current", "undo");
  const text = isRead ? `${count} marked as read` : `${count} marked as unread`;
  session.notices.show(countOf(markings) > 0 ? `${text}; ${key} takes that back` : text);
}

export function markRead(session: Session, open: OpenArea, ids: Iterable<number>): void {
  report(session, [mark(session, open, ids, true)]);
}

/** Like `markRead`, for messages of several areas. */
export function markRowsOfAreasRead(session: Session, rows: readonly Row[]): void {
  const markings = Array.from(
    Map.groupBy(rows, ({ area }) => area),
    ([area, inArea]) =>
      mark(session, session.openAreas.use(area), inArea.map(({ id }) => id), true),
  );
  report(session, markings);
}

/** Marks messages as read, or as unread if all of them are read. No other message changes. */
export function toggleRead(session: Session, messages: readonly MessageReference[]): void {
  const { system, openAreas, notices, keys } = session;
  const groups = [...Map.groupBy(messages, ({ areaKey }) => areaKey)].flatMap(([key, inArea]) => {
    const area = system.areaByKey(key);
    const open = area && openAreas.use(area);
    return open ? { open, ids: open.follow(inArea).map(({ id }) => id) } : [];
  });
  if (groups.length === 0) return;
  const isRead = groups.some(({ open, ids }) => ids.some(open.lastread.unreadTest()));
  const isMuted = ({ open, ids }: typeof groups[0]): boolean =>
    ids.every((id) => open.followedThreads.idsOf("muted", ids[0] - 1).has(id));
  if (!isRead && groups.every(isMuted)) {
    const key = keys.labelOf("current", "mute");
    return notices.complain(`Muted mail is never unread; ${key} unmutes its topic`);
  }
  report(session, groups.map(({ open, ids }) => mark(session, open, ids, isRead)), isRead);
}

export async function markTopicRead(session: Session, row: OpenRow | undefined): Promise<void> {
  const found = await awaitTopicOf(session, row);
  if (found) markRead(session, found.open, found.topic.ids);
}

/** Marks the rows of a source as read: all, or those up to and including `last`. */
export function markRowsRead(session: Session, source: MessageSource, last?: Row): void {
  const markings = [];
  for (const { area } of source.rows.groups) {
    const open = session.openAreas.use(area);
    source.update(open);
    const all = source.rows.groups.find((group) => group.area === area)?.ids ?? new Uint32Array();
    markings.push(
      mark(session, open, area === last?.area ? all.filter((id) => id <= last.id) : all, true),
    );
    if (area === last?.area) break;
  }
  report(session, markings);
}

export function markUnreadFrom(session: Session, row: OpenRow | undefined): void {
  if (!row) return;
  noteMarkings(session, [markAs(row.open, row.open.ids().filter((id) => id >= row.id), false)]);
  session.notices.show(`This and all later messages of ${row.area.tag} are unread`);
}

export async function undoMarkings(session: Session, markings: readonly Marking[]): Promise<void> {
  const [undone, renumbered]: [Marking[], string[]] = [[], []];
  await session.writes.finish();
  for (const marking of markings.flatMap((marking) => [marking, ...marking.copies])) {
    using open = marking.area.open();
    const reverse = undoMarking(open, marking);
    if (!reverse) renumbered.push(marking.area.tag);
    else if (markings.includes(marking)) undone.push(reverse);
    for (const id of reverse?.ids ?? []) session.leftUnread.remove(rowIn(open, id));
    if (!session.system.isReadOnly) await open.lastread.save();
    marking.area.scan();
  }
  const count = counted(countOf(undone), "message is", "messages are");
  if (renumbered.length > 0) {
    session.notices.complain(
      `Not undone in ${renumbered.join(", ")}: renumbered by another program`,
    );
  } else session.notices.show(markings[0].isRead ? `${count} unread again` : `${count} read again`);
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

/** Marks all of a row of the area list as read. */
export async function markEntryRead(session: Session, entry: Area | NamedSource): Promise<void> {
  try {
    if ("tag" in entry) {
      const open = session.openAreas.open(entry);
      return markRead(session, open, open.ids());
    }
    const source = await entry.open();
    if (await fill(session, source)) markRowsRead(session, source);
  } finally {
    session.openAreas.closeAll();
  }
}

/** Whether Space should go to a message: it is unread, and not because the user has just said so. */
export function wantedTest(session: Session, open: OpenArea): (id: number) => boolean {
  const isUnread = open.lastread.unreadTest();
  const left = session.leftUnread.in(open);
  return (id) => isUnread(id) && !left.has(id);
}

/** Whether a message is a twit's, which Space passes over. It then becomes read. */
export function skipIfTwit(open: OpenArea, id: number): boolean {
  const header = open.header(id);
  const reference = isReadable(header) && isTwit(header, open) && open.referenceAt(id);
  if (reference) open.lastread.mark([reference]);
  return Boolean(reference);
}

/** Like `wantedTest`, and it passes over twits, whose mail then becomes read. */
export function spaceTest(session: Session, open: OpenArea): (id: number) => boolean {
  const isWanted = wantedTest(session, open);
  let skipped = 0;
  return (id) =>
    isWanted(id) && !(skipped < MAX_SKIPPED_TWITS && skipIfTwit(open, id) && ++skipped);
}

/** The index of the first row from `start` on that Space should go to, or -1. */
export function findUnread(session: Session, source: MessageSource, start: number): number {
  for (let index = start, row; (row = session.openAreas.rowAt(source, index)); index++) {
    const { area, id, open } = row;
    if (wantedTest(session, open)(id)) return index;
    const next = open.lastread.nextUnread(id) ?? Infinity;
    index = Math.max(index, source.rows.countBefore({ area, id: next }) - 1);
  }
  return -1;
}
