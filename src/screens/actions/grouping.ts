// Has an area grouped into topics, without letting keys wait for a large one.

import type { OpenArea } from "../../mail/areas/area.ts";
import type { OpenRow } from "../../mail/areas/message_source.ts";
import type { Topic, Topics } from "../../mail/threads/topics.ts";
import { withProgress } from "../dialogs/progress.ts";
import type { Session } from "../session.ts";

/** An area of up to this many messages is grouped at once, so that its screens never wait. */
const MAX_GROUPED_AT_ONCE = 2000;
const SLICE_MS = 15;

/** Does a slice of the grouping. Returns the progress, which is 1 if the topics are current. */
export function groupBriefly(open: OpenArea): number {
  // Asking for the numbering makes the area drop its topics when that changes.
  void open.numbering;
  const isSmall = open.ids().length <= MAX_GROUPED_AT_ONCE;
  return open.threads.groupUntil(isSmall ? Infinity : performance.now() + SLICE_MS);
}

/** Like `groupBriefly`, but for a frame or a key, which leave a long grouping to the idle time. */
export function startGrouping(open: OpenArea): number {
  void open.numbering;
  return open.threads.progress ?? groupBriefly(open);
}

/** The area's present topics. Returns undefined if the user cancelled. */
export async function awaitTopics(session: Session, open: OpenArea): Promise<Topics | undefined> {
  while (groupBriefly(open) < 1) {
    if (!await withProgress(session, "Finding the topics", open.threads.group())) return undefined;
    open.sync();
  }
  return open.threads.topics;
}

/** A message's topic, and the message's id by then. Undefined if it is gone or the user cancelled. */
export async function awaitTopicOf(
  session: Session,
  row: OpenRow | undefined,
): Promise<{ open: OpenArea; id: number; topic: Topic } | undefined> {
  const reference = row?.open.referenceAt(row.id);
  const topics = row && reference && await awaitTopics(session, row.open);
  const [found] = topics ? row.open.follow([reference]) : [];
  const topic = found && topics?.topicOf(found.id);
  return row && topic && { open: row.open, id: found.id, topic };
}
