// Where reading starts in an area, and where Space goes when a topic or an area is read.

import type { Area, OpenArea } from "../../mail/areas/area.ts";
import { AreaSource, type Row } from "../../mail/areas/message_source.ts";
import type { Topics } from "../../mail/threads/topics.ts";
import { awaitTopics } from "../actions/grouping.ts";
import { spaceTest } from "../actions/marking.ts";
import { withProgress } from "../dialogs/progress.ts";
import type { Session } from "../session.ts";
import type { Destination } from "./source_list.ts";
import { TopicList } from "./topic_list.ts";

/** A place that a packer has moved is looked for among the unread mail and so many last messages. */
const PLACE_REACH = 5000;

/** The id of the message at which the user left the area, if that is still there. */
function placeIn({ system }: Session, open: OpenArea): number | undefined {
  const { area, lastread } = open;
  const place = system.leftPlaces.in(area.profile.user.name, area.key);
  const afterId = Math.min(lastread.readUpTo, open.ids().at(-PLACE_REACH) ?? 0);
  return place && open.follow([place], { afterId }).at(0)?.id;
}

/** The first unread message after the place where the user left; or the first; or that place. */
export function startOf(session: Session, open: OpenArea): Row | undefined {
  const { area, lastread } = open;
  const place = placeIn(session, open);
  const id = lastread.nextUnread(place) ?? lastread.nextUnread() ?? place ?? open.ids().at(-1);
  return id === undefined ? undefined : { area, id };
}

/** An area's topics, with the cursor where reading would start. */
export function topicsAtStart(
  session: Session,
  open: OpenArea,
  start = startOf(session, open),
): TopicList {
  const list = new TopicList(session, new AreaSource(open.area));
  // Unless the user has skipped some mail, the topics are read from the top.
  list.startsAtUnread = start?.id === open.lastread.nextUnread();
  return start ? list.select(start) : list;
}

/** The first message for Space in a topic from number `from` on, going round. */
export function nextWanted(
  session: Session,
  open: OpenArea,
  topics: Topics,
  from: number,
): number | undefined {
  const isWanted = spaceTest(session, open);
  const numbers = topics.numbersWith(open.lastread.unreadTest(), open.lastread.readUpTo);
  const start = Math.max(0, numbers.findIndex((number) => number >= from));
  for (const number of [...numbers.slice(start), ...numbers.slice(0, start)]) {
    const id = topics.at(number).ids.find(isWanted);
    if (id !== undefined) return id;
  }
}

function hasMailForSpace(session: Session, area: Area): boolean {
  if (area.scan().unread === 0) return false;
  const { openAreas } = session;
  const open = openAreas.use(area);
  const hasMail = openAreas.attempt(() => open.lastread.unreadIds().some(spaceTest(session, open)));
  return hasMail ?? true;
}

/** The first of these areas that has mail for Space. If there is none, the user is told. */
export async function findUnreadArea(
  session: Session,
  areas: readonly Area[],
): Promise<Area | undefined> {
  let found: Area | undefined;
  function* look(): Generator<number> {
    for (const [at, area] of areas.entries()) {
      if (hasMailForSpace(session, area)) return found = area;
      yield at / areas.length;
    }
  }
  if (!await withProgress(session, "Looking for unread mail", look())) {
    session.notices.show("Stopped looking for unread mail");
  } else if (!found) session.notices.show("There is no more unread mail");
  return found;
}

/** The page at which reading by conversation starts in an area. Undefined if it is empty. */
export async function firstUnreadTopic(
  session: Session,
  area: Area,
): Promise<Destination | undefined> {
  const open = session.openAreas.open(area);
  const topics = await awaitTopics(session, open);
  if (!topics) return undefined;
  const start = startOf(session, open);
  const list = topicsAtStart(session, open, start);
  const from = list.startsAtUnread ? 0 : topics.placeOf(start?.id ?? 0)?.number ?? 0;
  const id = nextWanted(session, open, topics, from) ?? start?.id;
  list.startsAtUnread = false;
  return id === undefined ? undefined : { row: { area, id }, isConversation: true, via: [list] };
}
