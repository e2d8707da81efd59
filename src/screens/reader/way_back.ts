// The way between the lists, the page and the reader: going to what was picked, and back with Esc.

import { AreaSource } from "../../mail/areas/message_source.ts";
import { showList } from "../lists/message_list_commands.ts";
import { type Destination, SourceList } from "../lists/source_list.ts";
import { TopicList } from "../lists/topic_list.ts";
import { catchUpAtEnd, jumpTo, returnTo } from "./jumping.ts";
import type { Reader, ReaderPlace } from "./reader.ts";

/**
 * Adds a list to the way back. An area's own list starts a new way. Search results and the like
 * are a detour from `from`, and replace an earlier detour, so the way stays short.
 */
function addList({ way, session }: Reader, list: SourceList, from?: ReaderPlace): void {
  const detour = way.findIndex((step) => step instanceof SourceList && !step.source.area);
  if (list.source.area) way.length = 0;
  else if (detour >= 0) way.length = detour;
  else if (from) way.push(from);
  // In GoldED, the list only picks a message, and Esc then leaves the area.
  const isPicker = session.system.settings.hasGoldedKeys && list.source.area;
  if (!isPicker || list instanceof TopicList) way.push(list);
}

/** Shows what the user has picked in a list. `from` is where they were before that list. */
export async function goTo(reader: Reader, chosen: Destination, from?: ReaderPlace): Promise<void> {
  const { row, source, isConversation = false, via = [] } = chosen;
  const isInArea = isConversation && reader.source.area !== row.area;
  await jumpTo(reader, row, isInArea ? new AreaSource(row.area) : source, isConversation);
  via.forEach((list, at) => addList(reader, list, at === 0 ? from : undefined));
  const hasSkipped = from?.area === row.area && via.length === 1 && via[0].source.area &&
    reader.open.lastread.unreadCount(from.reference.id) > 0;
  if (hasSkipped) await catchUpAtEnd(reader, from);
}

/** The list that Esc shows, with its cursor on the present message. Undefined if none fits. */
function listAt(
  { session, area, source, liveRow }: Reader,
  list: SourceList,
): SourceList | undefined {
  const hasLeftArea = list.source.area && list.source.area !== area;
  if (hasLeftArea && !(list instanceof TopicList && source.area)) return undefined;
  const shown = hasLeftArea ? new TopicList(session, new AreaSource(area)) : list;
  return liveRow && (shown.source.area || shown.source === source) ? shown.select(liveRow) : shown;
}

/** Goes back to where the user came from, and in the end to the area list. */
export async function stepBack(reader: Reader): Promise<void> {
  for (let step, isFirst = true; (step = reader.way.pop()); isFirst = false) {
    if (!(step instanceof SourceList)) {
      if (await returnTo(reader, step)) return;
      continue;
    }
    const list = isFirst ? listAt(reader, step) : step;
    const chosen = list && await showList(list);
    reader.update();
    if (chosen) return await goTo(reader, chosen);
  }
  reader.isDone = true;
}

/** Changes between a message alone and the page of its conversation. Esc comes back. */
export async function toggleConversation(reader: Reader): Promise<void> {
  const { place, liveRow: row, way, area } = reader;
  if (!place || !row) return;
  const last = way.at(-1);
  const other = last instanceof SourceList || !last?.page === !place.page ? undefined : last;
  // Going to and fro must not lengthen the way back.
  if (other?.area === area && (other.page || other.source.area)) way.pop();
  else way.push(place);
  if (!reader.source.area) reader.enter(new AreaSource(area), area);
  reader.choosePage(!place.page && (other?.area === area && other.page || true));
  reader.show(row);
  await reader.keepLock();
}
