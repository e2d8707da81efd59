// Watching and muting threads, and starring messages.

import type { ThreadMode } from "../../mail/threads/followed_threads.ts";
import type { OpenRow } from "../../mail/areas/message_source.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { counted } from "../../text/wording.ts";
import type { Session } from "../session.ts";
import { awaitTopicOf } from "./grouping.ts";

const NOTICES = {
  watched: { on: "New mail in this thread will be in For me", off: "No longer watched" },
  muted: { on: "Muted: this thread does not count as unread", off: "No longer muted" },
};

/** Gives the message's thread a mode, or takes it away if the thread has it. */
export async function toggleThreadMode(
  session: Session,
  row: OpenRow | undefined,
  mode: ThreadMode,
): Promise<void> {
  session.checkWritable();
  const found = await awaitTopicOf(session, row);
  if (!found) return;
  const { open, open: { area }, topic } = found;
  const isOn = open.followedThreads.modeOfTopic(topic.ids) !== mode;
  await open.followedThreads.setMode(topic.ids, isOn ? mode : undefined);
  session.inbox.lookAgainAt(area);
  const key = session.keys.labelOf("current", mode === "muted" ? "mute" : "watch");
  session.notices.show(isOn ? `${NOTICES[mode].on}; ${key} takes that back` : NOTICES[mode].off);
}

/** Stars the messages, or takes their stars away if all have one. */
export async function toggleStars(
  session: Session,
  messages: readonly MessageReference[],
): Promise<void> {
  const { stars } = session.system;
  session.checkWritable();
  if (messages.length === 0) return;
  if (messages.some(({ identity }) => identity === "")) {
    throw new MailError("A message that cannot be read cannot be starred");
  }
  const isOn = !messages.every((message) => stars.has(message));
  await stars.set(messages, isOn);
  const count = counted(messages.length, "message");
  session.notices.show(isOn ? `${count} added to Starred` : `${count} removed from Starred`);
}
