// Going to a message that is not the next one, and coming back.

import type { Area } from "../../mail/areas/area.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { AreaSource, type MessageSource, type Row } from "../../mail/areas/message_source.ts";
import { counted } from "../../text/wording.ts";
import { catchUpOn } from "../actions/catching_up.ts";
import { undoMarkings } from "../actions/marking.ts";
import { startOf } from "../lists/unread_topics.ts";
import type { Reader, ReaderPlace } from "./reader.ts";

const MAX_JUMP_HISTORY = 1000;

function recordJump(reader: Reader, from: ReaderPlace | undefined): void {
  const to = reader.place;
  const hasMoved = from?.source !== to?.source || from?.area !== to?.area ||
    from?.reference.id !== to?.reference.id;
  if (from && hasMoved && reader.trail.push(from) > MAX_JUMP_HISTORY) reader.trail.shift();
}

function sourceFor({ source }: Reader, row: Row): MessageSource {
  const isListed = source.area === row.area || source.rows.indexOf(row) >= 0;
  return isListed ? source : new AreaSource(row.area);
}

function notifySkipped(reader: Reader, from: Row | undefined, { area, id }: Row): void {
  const { session, session: { keys }, trail } = reader;
  const skipped = reader.open.lastread.unreadCount(from?.area === area ? from.id : 0, id);
  if (skipped === 0 || !reader.source.area || reader.page || session.notices.current) return;
  const mark = keys.labelOf("reader", "mark_earlier");
  const back = trail.length > 0 ? `, ${keys.labelOf("reader", "back")} goes back` : "";
  session.notices.show(
    `Skipped ${counted(skipped, "unread message")}: ${mark} marks ${
      skipped > 1 ? "them" : "it"
    } read${back}`,
  );
}

/** With GoldED's keys, a jump to the end of an area is the way to catch up on it. */
export async function catchUpAtEnd(reader: Reader, from: ReaderPlace | undefined): Promise<void> {
  const { session, session: { system, keys }, area, open, source, liveRow } = reader;
  const isAtEnd = source.area && !reader.page && liveRow?.id === open.ids().at(-1);
  if (!system.settings.hasGoldedKeys || !isAtEnd || open.lastread.unreadCount() === 0) return;
  const markings = await catchUpOn(session, [area], {
    undoKey: from && keys.labelOf("reader", session.bookmarks.has(area) ? "back" : "to_bookmark"),
  });
  if (from?.area === area && markings.length > 0) {
    reader.caughtUp = { from: from.reference, markings };
  }
}

/** Coming back to where a catching up began takes it back, unless an undo has done so. */
async function undoCatchUp(reader: Reader): Promise<void> {
  const { session, session: { undoSteps }, caughtUp, liveRow: row } = reader;
  if (!caughtUp || !row || row.open.follow([caughtUp.from]).at(0)?.id !== row.id) return;
  reader.caughtUp = undefined;
  const step = undoSteps.indexOf(caughtUp.markings);
  if (step < 0) return;
  undoSteps.splice(step, 1);
  await undoMarkings(session, caughtUp.markings);
}

/** Shows a message, in `source` if given, and else in the present source or its own area. */
export async function jumpTo(
  reader: Reader,
  row: Row | undefined,
  source?: MessageSource,
  isConversation?: boolean,
): Promise<void> {
  if (!row) return;
  const place = reader.place;
  const from = reader.row;
  source ??= sourceFor(reader, row);
  if (source !== reader.source) reader.enter(source, row.area);
  if (isConversation !== undefined) reader.choosePage(isConversation);
  reader.show(row);
  recordJump(reader, place);
  await undoCatchUp(reader);
  notifySkipped(reader, from, row);
  await reader.keepLock();
}

function rowOf(reader: Reader, area: Area, reference: MessageReference): Row | undefined {
  const open = reader.session.openAreas.open(area);
  reader.update();
  const [found] = open.follow([reference]);
  return found && { area, id: found.id };
}

/** Like `jumpTo`, for a message that was noted some time ago. */
export async function jumpToReference(
  reader: Reader,
  { area, reference }: Pick<ReaderPlace, "area" | "reference">,
): Promise<void> {
  const row = rowOf(reader, area, reference);
  if (row) await jumpTo(reader, row);
  else reader.session.notices.complain("That message is no longer there");
}

export async function openArea(reader: Reader, area: Area): Promise<void> {
  const { place } = reader;
  reader.enter(new AreaSource(area), area);
  reader.show(startOf(reader.session, reader.open));
  recordJump(reader, place);
  await reader.keepLock();
}

/** Shows a place again as it was. Returns false if its message is gone. */
export async function returnTo(reader: Reader, place: ReaderPlace): Promise<boolean> {
  const { source, area, reference, page } = place;
  const row = rowOf(reader, area, reference);
  if (!row) return false;
  if (source !== reader.source) reader.enter(source, area);
  reader.choosePage(page ?? false);
  reader.show(row);
  await undoCatchUp(reader);
  await reader.keepLock();
  return true;
}

/** Returns to where the last jump began. Messages that are gone since are passed over. */
export async function goBack(reader: Reader): Promise<void> {
  for (let place; (place = reader.trail.pop());) if (await returnTo(reader, place)) return;
  reader.session.notices.show("There is no jump to go back from");
}
