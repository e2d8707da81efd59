// What the conversation page does in place of the reader's commands, or besides them.

import type { Topics } from "../../mail/threads/topics.ts";
import { awaitTopics } from "../actions/grouping.ts";
import { markRead, wantedTest } from "../actions/marking.ts";
import { reply } from "../actions/message_commands.ts";
import { command, type CommandTable } from "../keys/keymap.ts";
import { nextWanted } from "../lists/unread_topics.ts";
import type { ConversationPane } from "../pane/conversation_pane.ts";
import { openUnreadArea } from "./navigation.ts";
import type { Reader } from "./reader.ts";
import { stepBack, toggleConversation } from "./way_back.ts";

const does = command<Reader>;

function onPane(
  action: (pane: ConversationPane, reader: Reader) => unknown,
): (reader: Reader) => unknown {
  return async (reader) => {
    const { page } = reader;
    if (!page || page.isGone) return;
    await reader.reopenUnread();
    await action(page.pane, reader);
  };
}

/** The area's topics and the number of the present one. Undefined if the user cancelled. */
async function presentTopic(
  reader: Reader,
): Promise<{ topics: Topics; number?: number } | undefined> {
  const topics = await awaitTopics(reader.session, reader.open);
  reader.update();
  return topics && { topics, number: topics.placeOf(reader.liveRow?.id ?? 0)?.number };
}

/** The next unread message of this topic, or else of a later one, or else of the next area. */
async function nextUnread(reader: Reader): Promise<void> {
  const found = await presentTopic(reader);
  if (!found) return;
  await reader.reopenUnread();
  const { session, open, area, page } = reader;
  const { topics, number = 0 } = found;
  const later = page?.isGone
    ? undefined
    : page?.pane.topic.ids.subarray(page.pane.indexOf(page.pane.focus) + 1);
  const id = later?.find(wantedTest(session, open)) ?? nextWanted(session, open, topics, number);
  if (id === undefined) await openUnreadArea(reader);
  else reader.show({ area, id });
}

async function readOn(reader: Reader): Promise<void> {
  const { page } = reader;
  await reader.reopenUnread();
  if (page && !page.isGone && page.pane.hasTextBelow) page.pane.turn(1);
  else await nextUnread(reader);
}

/** Opens a topic that is so many after the present one, at its first unread message. */
export async function stepTopic(reader: Reader, step: number): Promise<void> {
  const { topics, number } = await presentTopic(reader) ?? {};
  if (!topics || number === undefined) return;
  if (number + step < 0 || number + step >= topics.count) {
    return reader.session.notices.show(
      step > 0 ? "This is the last topic" : "This is the first topic",
    );
  }
  const { ids } = topics.at(number + step);
  reader.show({ area: reader.area, id: ids.find(reader.open.lastread.unreadTest()) ?? ids[0] });
}

function stepMessage(step: 1 | -1): (reader: Reader) => unknown {
  return onPane((pane, reader) => {
    const index = pane.indexOf(pane.focus) + step;
    reader.direction = step;
    return index in pane.topic.ids ? pane.goTo(pane.entryAt(index)) : stepTopic(reader, step);
  });
}

function pageOn(pane: ConversationPane, reader: Reader): unknown {
  return pane.hasTextBelow ? pane.turn(1) : stepMessage(1)(reader);
}

/** Opens a closed message. On an open one it does what it does in the reader. */
function unfold(pane: ConversationPane): void {
  if (pane.focus.isOpen) pane.shownOf(pane.focus).unfold();
  else pane.goTo(pane.focus);
}

function markEarlier(pane: ConversationPane, { session, open }: Reader): void {
  markRead(session, open, pane.topic.ids.subarray(0, pane.indexOf(pane.focus) + 1));
}

// deno-fmt-ignore
export const OWN_PAGE_COMMANDS: CommandTable<Reader> = {
  title: "Conversation",
  notes: ["The bar at the left marks the message that commands act on. A click moves it, and unfolds."],
  pinned: ["read_on"],
  groups: {
    "The page": [
      does("read_on", "Space", "Next page, then next topic or area with unread mail", readOn, { hint: "next" }),
      does("next", "Right", "Next message, then next topic", stepMessage(1)),
      does("previous", "Left", "Previous message, then previous topic", stepMessage(-1)),
      does("next_unread", "n", "Next unread message", nextUnread),
      does("quote", "q Alt-Q", "Reply with a quote", (r) => reply(r).then(() => r.afterChange()), { hint: "reply" }),
      does("conversation", "Enter |", "Show this message alone, with its whole header", toggleConversation, { hint: "alone", aliases: ["alone"] }),
      does("fold_quotes", "Q", "Show or fold long quotes and footers", ({ view }) => view.isFolded = !view.isFolded, { hint: "quotes" }),
      does("unfold", "V", "Open a message that is one row, or show a twit's or the raw MIME and UUE", onPane(unfold)),
      does("step_back", "Esc", "Back to where you came from", stepBack, { hint: "back" }),
      does("down", "Down j", "Scroll down", onPane((pane) => pane.scroll(1))),
      does("up", "Up k", "Scroll up", onPane((pane) => pane.scroll(-1))),
      does("pgdn", "PgDn", "Page down", onPane((pane) => pane.turn(1))),
      does("pgup", "PgUp b", "Page up", onPane((pane) => pane.turn(-1))),
      does("page_on", "", "Next page, then next message", onPane(pageOn)),
      does("next_in_topic", "", "Next unread message", nextUnread),
      does("top", "^ Ctrl-Home", "Top of the page", onPane((pane) => pane.scroll(-Infinity))),
      does("bottom", "G Ctrl-End", "Bottom of the page", onPane((pane) => pane.scroll(Infinity))),
      does("first", "Home", "First message of the topic", onPane((pane) => pane.goTo(pane.entryAt(0)))),
      does("slast", "End", "Last message of the topic", onPane((pane) => pane.goTo(pane.entryAt(pane.topic.ids.length - 1)))),
      does("mark_earlier", "M", "Mark the page down to this message as read", onPane(markEarlier)),
    ],
  },
};
