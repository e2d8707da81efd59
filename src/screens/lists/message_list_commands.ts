import type { Area } from "../../mail/areas/area.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import type { NamedSource } from "../../mail/areas/message_source.ts";
import {
  askAndQuitCommand,
  exchangeCommands,
  helpCommands,
  quitCommand,
} from "../common_commands.ts";
import { watchOf } from "../exchange/exchanging.ts";
import {
  chooseTagging,
  chooseTargets,
  setTags,
  tagAll,
  taggedSourceOf,
  untagAll,
} from "../actions/tagging.ts";
import { command, type CommandTable, inheriting, type Keymap } from "../keys/keymap.ts";
import { deleteMessages, exportMessages, moveMessages, undo } from "../actions/filing_actions.ts";
import { bookmarkIn, setBookmark } from "../actions/bookmarks.ts";
import { toggleStars, toggleThreadMode } from "../actions/following.ts";
import { withAnswers } from "../actions/stock_answers.ts";
import {
  fill,
  markRowsOfAreasRead,
  markRowsRead,
  markTopicRead,
  toggleRead,
} from "../actions/marking.ts";
import { TRIAGE_COMMANDS, writeNew, WRITING_COMMANDS } from "../actions/message_commands.ts";
import { findUnreadArea, firstUnreadTopic } from "./unread_topics.ts";
import { runShell } from "../files/programs.ts";
import { showScreen } from "../screen.ts";
import { askForQuery, saveSearch, startSearch } from "../actions/searching.ts";
import type { Session } from "../session.ts";
import { keymapOf } from "../keys/user_keys.ts";
import { MessageList } from "./message_list.ts";
import type { Destination, SourceList } from "./source_list.ts";
import { TopicList } from "./topic_list.ts";

const does = command<SourceList>;

function toggleTag(list: SourceList): void {
  const { cursor } = list;
  setTags(list, list.rowsAt(cursor.index));
  cursor.moveTo(cursor.index + 1);
}

function readTagged({ session, area }: SourceList): Destination | undefined {
  const source = area && taggedSourceOf(session, area);
  const row = source && session.openAreas.rowAt(source, 0);
  return row && { row, source };
}

function selectBookmark(list: SourceList): void {
  const row = list.selected && bookmarkIn(list.session, list.selected.open);
  if (row) list.select(row);
  else list.session.notices.show("This area has no bookmark");
}

function selectUnread(list: SourceList): void {
  const { cursor, session, length } = list;
  for (let step = 1; step <= length; step++) {
    const line = (cursor.index + step) % length;
    const isUnread = list.rowAt(line)?.open.lastread.unreadTest();
    if (isUnread && Iterator.from(list.idsAt(line)).some(isUnread)) return cursor.moveTo(line);
  }
  session.notices.show("Everything here is read");
}

function filing(
  action: (list: SourceList) => Promise<void>,
): (list: SourceList) => Promise<void> {
  return async (list) => {
    try {
      await action(list);
    } finally {
      list.afterChange();
    }
  };
}

async function onTargets(
  list: SourceList,
  title: string,
  action: (session: Session, targets: readonly MessageReference[]) => unknown,
): Promise<void> {
  const chosen = await chooseTargets(list, title);
  if (chosen) await action(list.session, chosen.references);
}

/** The list ends if the action leads to a message. */
function leaving(
  action: (list: SourceList) => Promise<Destination | undefined> | Destination | undefined,
): (list: SourceList) => Promise<void> {
  return async (list) => {
    list.chosen = await action(list);
    list.isDone = list.chosen !== undefined;
  };
}

function search({ session, source, selected }: SourceList): Promise<Destination | undefined> {
  return searchToList(session, source.area ?? selected?.area, false);
}

/** Mail that comes back is shown, but the topics only put their cursor on it. */
async function undoAndGo(list: SourceList): Promise<Destination | undefined> {
  const { session, source } = list;
  const { area, reference } = await undo(session) ?? {};
  if (!area || !reference) return undefined;
  const [found] = session.openAreas.use(area).follow([reference]);
  const row = found && { area, id: found.id };
  if (!row || !(list instanceof TopicList) || source.area !== area) return row && { row };
  list.afterChange();
  list.select(row);
}

/** Changes between the messages and the topics. The cursor and the tags stay on their mail. */
function changeList(list: SourceList): void {
  const { session, source, selected } = list;
  const successor = new (list instanceof TopicList ? MessageList : TopicList)(session, source);
  list.successor = selected ? successor.select(selected) : successor;
  list.isDone = true;
}

function toggleRecipients(list: SourceList): void {
  if (list instanceof MessageList) list.showsRecipients = !list.showsRecipients;
}

/** Reads the next topic with unread mail, in this list or else in the next area that has any. */
async function readOn(list: TopicList): Promise<void> {
  const { session, source } = list;
  if (list.chooseWanted()) return;
  if (!source.area) return session.notices.show("Everything here is read");
  const area = await findUnreadArea(session, session.areasAfter(source.area));
  list.chosen = area && await firstUnreadTopic(session, area);
  list.isDone = list.chosen !== undefined;
}

/** Marks the mail of the lines up to the cursor's. */
function markLinesRead(list: TopicList): void {
  const { session, cursor } = list;
  const lines = Array.from({ length: cursor.index + 1 }, (_, line) => line)
    .filter((line) => line === cursor.index || !list.isUnfoldedTopic(line));
  markRowsOfAreasRead(session, lines.flatMap((line) => list.rowsAt(line)));
}

// deno-fmt-ignore
export const MESSAGE_LIST_COMMANDS: CommandTable<SourceList> = {
  title: "Message list",
  helpTopic: 2,
  keyList: "messageListKeys",
  notes: ["The cursor keys, PgUp, PgDn, Home, End and the mouse move. • is unread, * is tagged, ★ is starred."],
  groups: {
    "Moving": [
      does("read", "Enter Right", "Read the message", (list) => list.choose(), { hint: "read" }),
      does("down", "j", "Next row", ({ cursor }) => cursor.moveTo(cursor.index + 1)),
      does("up", "k", "Previous row", ({ cursor }) => cursor.moveTo(cursor.index - 1)),
      does("first", "", "First row", ({ cursor }) => cursor.moveTo(0)),
      does("last", "", "Last row", ({ cursor }) => cursor.moveTo(Infinity)),
      does("bookmark", "", "Put the bookmark here", ({ session, selected }) => setBookmark(session, selected)),
      does("to_bookmark", "", "Go to the bookmark", selectBookmark),
      does("next_unread", "n Tab", "Next unread message", selectUnread),
      does("thread", "t", "Change between the messages and the topics", changeList, { hint: "topics" }),
      does("find", "/", "Search, and list the results", leaving(search)),
      does("exit", "Esc Left x Alt-X Ctrl-C", "Stop a search, or go back to where you were", (list) => list.stop()),
    ],
    "Writing": WRITING_COMMANDS.map((command) => ({ ...command, hint: undefined })),
    "Tagging and filing": [
      does("tag", "Space", "Tag or untag, and move down", toggleTag, { hint: "tag" }),
      does("tag_all", "+", "Tag all", tagAll),
      does("untag_all", "-", "Untag all", untagAll),
      does("tag_menu", '"', "Tag by topic, sender, subject, words or range", chooseTagging),
      does("tag_on", "", "Tag", (list) => setTags(list, list.rowsAt(list.cursor.index), true)),
      does("tag_off", "", "Untag", (list) => setTags(list, list.rowsAt(list.cursor.index), false)),
      does("read_tagged", ";", "Read only the tagged messages", leaving(readTagged)),
      does("delete", "d Del Alt-D", "Delete the tagged messages, or this one", filing((list) => deleteMessages(list, list instanceof TopicList)), { hint: "delete" }),
      does("move", "m Alt-M", "Move, copy, redirect or forward them", filing(moveMessages), { hint: "move" }),
      does("export", "w Alt-W", "Export them to a file, the printer or a command", filing(exportMessages)),
      does("undo", "u", "Undo the last delete, move or marking", leaving(undoAndGo)),
      does("save_search", "Ctrl-S", "Save the search as a row of the area list", ({ session, source }) => saveSearch(session, source)),
      does("mark_thread", "T", "Mark the thread as read", ({ session, selected }) => markTopicRead(session, selected)),
      does("mark_earlier", "M", "Mark all up to this message as read", ({ session, source, selected }) => selected && markRowsRead(session, source, selected)),
      does("mark_area", "R", "Mark the area, or the results, as read", ({ session, source }) => markRowsRead(session, source)),
    ],
    "Sorting out": [
      does("toggle_read", "N", "Mark as unread, or as read again", filing((list) => onTargets(list, "Mark as read or unread", toggleRead))),
      ...TRIAGE_COMMANDS,
    ],
    "For me": [
      does("inbox", "F8 I", "List the unread mail for you in all areas", leaving(({ session }) => browseSource(session, session.forMe))),
      does("watch", "&", "Watch the thread, or stop that", ({ session, selected }) => toggleThreadMode(session, selected, "watched")),
      does("mute", "Z", "Mute the thread, or stop that", ({ session, selected }) => toggleThreadMode(session, selected, "muted")),
      does("star", "=", "Star the tagged messages or this one, or unstar them", (list) => onTargets(list, "Star", toggleStars)),
      does("unsent", "", "List the mail that has yet to leave", leaving(({ session }) => browseSource(session, watchOf(session).unsent))),
      ...exchangeCommands(),
      does("starred", "%", "List the starred messages", leaving(({ session }) => browseSource(session, session.starred))),
    ],
    "Display": [
      does("recipients", "s Alt-S", "Show or hide the To column", toggleRecipients),
      does("shell", "", "Start a shell", ({ session }) => runShell(session)),
      does("null", "", "Nothing; frees a key", () => {}),
      quitCommand(),
      askAndQuitCommand(),
      ...helpCommands<SourceList>(),
    ],
  },
};

const topicsDo = command<TopicList>;

/** What the list of topics has besides the commands of the message list, or in their place. */
// deno-fmt-ignore
export const OWN_TOPIC_COMMANDS: CommandTable<TopicList> = {
  title: "Topics",
  notes: ["A command on a topic's row acts on all its messages, and a reply goes to the first. • is unread, * is tagged, ★ is starred."],
  pinned: ["read_on"],
  groups: {
    "Topics": [
      topicsDo("read", "Enter", "Read the conversation", (list) => list.choose(), { hint: "read" }),
      topicsDo("read_on", "Space", "Read the next topic with unread mail", readOn, { hint: "next" }),
      topicsDo("unfold", "Right", "Show the topic's messages, and then read it", (list) => list.setUnfolded(true) || list.choose(), { hint: "unfold" }),
      topicsDo("fold", "Left", "Hide the topic's messages", (list) => list.setUnfolded(false)),
      topicsDo("unread_only", "Ctrl-U", "Show only topics with unread mail, or all", (list) => list.showsUnreadOnly = !list.showsUnreadOnly, { hint: "unread" }),
      topicsDo("newmsg", "e Ins Alt-E", "Start a new topic", writeNew, { hint: "new" }),
      topicsDo("thread", "l t", "List the messages by their numbers", changeList, { hint: "list" }),
      topicsDo("tag", "*", "Tag or untag, and move down", toggleTag),
      topicsDo("mark_earlier", "M", "Mark all down to this row as read", markLinesRead),
    ],
  },
};

export function messageListKeymap(system: Session["system"]): Keymap<SourceList> {
  return keymapOf(withAnswers(MESSAGE_LIST_COMMANDS, system.settings), system);
}

export function topicListKeymap(system: Session["system"]): Keymap<TopicList> {
  const table = inheriting(OWN_TOPIC_COMMANDS, withAnswers(MESSAGE_LIST_COMMANDS, system.settings));
  return keymapOf(table, system);
}

/** Shows a list, and any that takes its place. Returns the message that the user picked. */
export async function showList(
  list: SourceList,
  predecessor?: SourceList,
): Promise<Destination | undefined> {
  const { session: { system }, source } = list;
  list.reopen();
  list.areTagsFresh ||= predecessor?.areTagsFresh ?? false;
  try {
    if (list instanceof TopicList) await showScreen(list, topicListKeymap(system));
    else await showScreen(list, messageListKeymap(system));
  } finally {
    source.filling?.pause();
  }
  const { chosen, successor } = list;
  if (successor) return await showList(successor, list);
  return chosen && { ...chosen, via: [list, ...chosen.via ?? []] };
}

/** Lists a named source, or else leads straight to its first message. */
export async function browseSource(
  session: Session,
  named: NamedSource,
  asList = true,
): Promise<Destination | undefined> {
  const source = await named.open();
  if (!asList && !await fill(session, source, () => source.rows.length > 0)) return undefined;
  const row = asList ? undefined : session.openAreas.rowAt(source, 0);
  return row ? { row, source } : await showList(new MessageList(session, source));
}

/** Lists the latest search's results again. */
export async function browseResults(session: Session): Promise<Destination | undefined> {
  const { results } = session;
  if (!results) throw new MailError("There has been no search yet");
  const { source, index } = results;
  const list = new MessageList(session, source);
  list.cursor.index = Math.max(0, index);
  const chosen = await showList(list);
  if (chosen?.source === source) {
    results.index = source.rows.indexOf(chosen.row);
    session.query = source.query;
  }
  return chosen;
}

/** Searches one area or all, and lists the messages as they are found. */
export async function searchToList(
  session: Session,
  area: Area | undefined,
  isEverywhere: boolean,
): Promise<Destination | undefined> {
  const everywhere = { key: "Tab", label: "all areas", isOn: isEverywhere };
  const query = await askForQuery(session, "Search", { more: [everywhere] });
  if (!query) return undefined;
  startSearch(session, query, { area: everywhere.isOn ? undefined : area });
  return await browseResults(session);
}
