import { countUpTo } from "../../../bases/sorted_ids.ts";
import { AreaSource, type OpenRow } from "../../mail/areas/message_source.ts";
import { TaggedSource } from "../../mail/areas/tagged_source.ts";
import { isSteppedOver } from "../../mail/correspondents.ts";
import { isReadable, type Message } from "../../mail/message/message.ts";
import { formatDateTime } from "../drawing/dates.ts";
import { pick } from "../dialogs/picker.ts";
import { prompt } from "../dialogs/prompt.ts";
import { bookmarkIn } from "../actions/bookmarks.ts";
import { awaitTopicOf, awaitTopics } from "../actions/grouping.ts";
import { fill, findUnread, MAX_SKIPPED_TWITS, skipIfTwit } from "../actions/marking.ts";
import { taggedSourceOf } from "../actions/tagging.ts";
import { findUnreadArea, firstUnreadTopic } from "../lists/unread_topics.ts";
import { goToMsgid } from "./following.ts";
import { catchUpAtEnd, goBack, jumpTo, jumpToReference, openArea } from "./jumping.ts";
import type { Reader } from "./reader.ts";
import { goTo } from "./way_back.ts";

/** Goes to the next area with unread mail. */
export async function openUnreadArea(reader: Reader): Promise<void> {
  const { session } = reader;
  const areas = reader.source.area ? session.areasAfter(reader.area) : session.areas();
  const area = await findUnreadArea(session, areas);
  const isByTopic = reader.page || (!reader.source.area && session.switches.Conversations);
  const topic = area && isByTopic && await firstUnreadTopic(session, area);
  if (topic) await goTo(reader, topic);
  else if (area && !isByTopic) await openArea(reader, area);
}

export async function stepArea(reader: Reader, step: 1 | -1): Promise<void> {
  const area = reader.session.areasAfter(reader.area, step).find((area) => !area.scan().problem);
  if (area) await openArea(reader, area);
}

/** The message that Right or Left leads to. Twits that Right passes over become read. */
function neighbourOf(reader: Reader, step: 1 | -1): OpenRow | undefined {
  const first = reader.neighbourIndex(step);
  for (let skipped = 0;; skipped++) {
    const row = reader.rowAt(first + skipped * step);
    if (!row || skipped >= MAX_SKIPPED_TWITS) return row;
    if (!isSteppedOver(reader.session.system, row.open, row.id)) return row;
    if (step > 0) skipIfTwit(row.open, row.id);
  }
}

export async function stepMessage(reader: Reader, step: 1 | -1): Promise<void> {
  const { session, source } = reader;
  const row = neighbourOf(reader, step);
  reader.direction = step;
  if (row) reader.show(row);
  else if (step > 0 && source.area && session.switches.RightNextUnreadArea) {
    await openUnreadArea(reader);
  } else if (reader.rowAt(reader.neighbourIndex(step))) {
    session.notices.show(`Only hidden mail comes ${step > 0 ? "after" : "before"} this message`);
  } else if (reader.row) {
    session.notices.show(
      `This is the ${step > 0 ? "last" : "first"} ${source.area ? "message" : "one"}`,
    );
  }
}

/** The next unread message that is not from a twit, in this source or else in another area. */
export async function nextUnread(reader: Reader): Promise<void> {
  const { session, source } = reader;
  reader.direction = 1;
  for (let skipped = 0;; skipped++) {
    const next = reader.neighbourIndex(1);
    const later = findUnread(session, source, next);
    const index = later < 0 ? findUnread(session, source, 0) : later;
    const row = reader.rowAt(index);
    if (!row && source.skipsRead && source.filling) {
      const { length } = source.rows;
      if (await fill(session, source, () => source.rows.length > length)) continue;
      return;
    }
    if (!row) break;
    if (skipped < MAX_SKIPPED_TWITS && skipIfTwit(row.open, row.id)) continue;
    return index === next ? reader.show(row) : await jumpTo(reader, row);
  }
  if (source.skipsRead) await openUnreadArea(reader);
  else session.notices.show("Everything here is read");
}

export async function previousUnread(reader: Reader): Promise<void> {
  reader.direction = -1;
  for (let index = reader.neighbourIndex(-1), row; (row = reader.rowAt(index)); index--) {
    const { area, id, open: { lastread } } = row;
    if (!lastread.isRead(id)) return await jumpTo(reader, row);
    if (id <= lastread.readUpTo) index = reader.source.rows.countBefore({ area, id: 0 });
  }
  reader.session.notices.show("All before this message is read");
}

/** Goes on in the order of the topic's page, and round to its start. */
export async function nextUnreadInTopic(reader: Reader): Promise<void> {
  const found = await awaitTopicOf(reader.session, reader.liveRow);
  if (!found) return;
  const { open, topic: { ids } } = found;
  const at = ids.indexOf(found.id);
  const id = [...ids.subarray(at + 1), ...ids.subarray(0, at)].find(open.lastread.unreadTest());
  if (id === undefined) reader.session.notices.show("All of this topic is read");
  else await jumpTo(reader, { area: open.area, id });
}

/** Changes between an area and its tagged messages. The message stays if it is among them. */
export async function readTagged(reader: Reader, isOn?: boolean): Promise<void> {
  const { session, area, source, liveRow: row } = reader;
  const wasOn = source instanceof TaggedSource;
  if (isOn === wasOn) return;
  if (wasOn) return await showInArea(reader);
  const tagged = taggedSourceOf(session, area);
  const index = Math.min(row ? tagged.rows.countBefore(row) : 0, tagged.rows.length - 1);
  await jumpTo(reader, tagged.rows.at(index), tagged, false);
}

/** In an area Space skips what is read; results are for reading one by one. */
export async function readOn(reader: Reader): Promise<void> {
  if (!reader.single.pane.scroller.isAtEnd) reader.single.pane.scroller.page(1);
  else if (reader.source.skipsRead) await nextUnread(reader);
  else await stepMessage(reader, 1);
}

export async function pageOn(reader: Reader): Promise<void> {
  if (reader.single.pane.scroller.isAtEnd) await stepMessage(reader, 1);
  else reader.single.pane.scroller.page(1);
}

/** From the bookmark itself it goes back, so that the key switches between two places. */
export function goToBookmark(reader: Reader): Promise<void> {
  const row = bookmarkIn(reader.session, reader.open);
  return row && row.id !== reader.liveRow?.id ? jumpTo(reader, row) : goBack(reader);
}

/** Goes to a row of the source, counted from its end if `index` is negative. */
export async function goToIndex(reader: Reader, index: number): Promise<void> {
  const { source: { rows: { length } }, place } = reader;
  await jumpTo(reader, reader.rowAt(index < 0 ? length + index : Math.min(index, length - 1)));
  await catchUpAtEnd(reader, place);
}

function goToId(reader: Reader, id: number | undefined): Promise<void> {
  return jumpTo(reader, id === undefined ? undefined : { area: reader.area, id });
}

export function goToLastRead(reader: Reader): Promise<void> {
  const { open } = reader;
  return goToId(reader, open.ids()[Math.max(0, countUpTo(open.ids(), open.lastread.pointer) - 1)]);
}

export async function goToEntry(reader: Reader): Promise<void> {
  if (reader.entry) await jumpToReference(reader, reader.entry);
}

/** Leaves the results for the area that the message is in. */
export async function showInArea(reader: Reader): Promise<void> {
  if (!reader.source.area) await jumpTo(reader, reader.liveRow, new AreaSource(reader.area));
}

export async function askForNumber(reader: Reader, typed?: string): Promise<void> {
  const { session } = reader;
  const answer = (await prompt(session, { title: "Go to message number", typed }))?.trim();
  if (!answer) return;
  const number = Number(answer.replaceAll(",", ""));
  if (!Number.isInteger(number) || number < 1) {
    return session.notices.complain(`Invalid message number "${answer}": expected 1 or more`);
  }
  reader.sync();
  if (reader.source.area && session.switches.RealMsgN) {
    await goToId(reader, reader.open.nearest(number));
  } else await goToIndex(reader, number - 1);
}

/** Links the threads of the message's area. Returns the message as it is afterwards. */
async function linked(reader: Reader): Promise<Message | undefined> {
  const { session } = reader;
  const isLinked = await awaitTopics(session, session.openAreas.use(reader.current.area));
  reader.sync();
  if (isLinked && !reader.liveRow) session.notices.show("This message is no longer there");
  return isLinked && reader.liveRow ? reader.current.message : undefined;
}

async function follow(reader: Reader, id: number | undefined, otherwise: string): Promise<void> {
  if (id === undefined) reader.session.notices.show(otherwise);
  else await goToId(reader, id);
}

export async function goToParent(reader: Reader): Promise<void> {
  const { open, current: { message } } = reader;
  const known = reader.liveRow && open.threads.parentOf(message.stored);
  const now = known ? message : await linked(reader);
  if (!now) return;
  const id = open.threads.parentOf(now.stored);
  const msgid = now.kludgeValues.get("REPLY");
  if (id !== undefined || !msgid) return await follow(reader, id, "This message is not a reply");
  await goToMsgid(reader, msgid, [], "The message that this one answers is not in any area");
}

export async function goToReply(
  reader: Reader,
  { asks, index = 0 }: { asks: boolean; index?: number },
): Promise<void> {
  const message = await linked(reader);
  if (!message) return;
  const { open } = reader;
  const replies = open.threads.repliesTo(message.stored);
  if (!asks || replies.length < 2) return await follow(reader, replies[index], "There is no reply");
  const choices = replies.map((id) => open.header(id)).filter((header) => isReadable(header))
    .map(({ id, from, written }) => ({
      value: open.referenceAt(id),
      label: `${open.numberOf(id)}  ${from}`,
      note: formatDateTime(written),
    }));
  const reference = await pick(reader.session, { title: "Replies", choices });
  if (reference) await jumpToReference(reader, { area: open.area, reference });
}

export async function goToNextSibling(reader: Reader): Promise<void> {
  const message = await linked(reader);
  if (!message) return;
  const { open } = reader;
  const parentId = open.threads.parentOf(message.stored);
  const parent = parentId === undefined ? undefined : open.read(parentId);
  const siblings = isReadable(parent) ? open.threads.repliesTo(parent.stored) : [];
  await follow(reader, siblings[siblings.indexOf(message.id) + 1], "There is no further reply");
}

export async function goToThreadStart(reader: Reader): Promise<void> {
  const message = reader.message && await linked(reader);
  if (message) await goToId(reader, reader.open.threads.topics?.topicOf(message.id)?.ids[0]);
}
