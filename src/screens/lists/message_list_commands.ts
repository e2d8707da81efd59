import type { Area } from "../../mail/areas/area.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import type { MessageSource, NamedSource } from "../../mail/areas/message_source.ts";
import { askAndQuitCommand, helpCommands, quitCommand } from "../common_commands.ts";
import { withProgress } from "../dialogs/progress.ts";
import { ask } from "../dialogs/question.ts";
import { command, type CommandTable, type Keymap } from "../keys/keymap.ts";
import {
  deleteMessages,
  exportMessages,
  moveMessages,
  undoFiling,
} from "../actions/filing_actions.ts";
import { bookmarkIn, setBookmark } from "../actions/bookmarks.ts";
import { toggleStars, toggleThreadMode } from "../actions/following.ts";
import { fill, markRowsRead, markThreadRead } from "../actions/marking.ts";
import { runShell } from "../files/programs.ts";
import { showScreen } from "../screen.ts";
import { askForQuery, saveSearch, startSearch } from "../actions/searching.ts";
import type { Session } from "../session.ts";
import { keymapOf } from "../keys/user_keys.ts";
import { type Destination, MessageList } from "./message_list.ts";

const does = command<MessageList>;

function toggleTag({ tags, selected, cursor }: MessageList): void {
  if (selected) tags.toggle(selected);
  cursor.moveTo(cursor.index + 1);
}

async function tagAll(list: MessageList): Promise<void> {
  function* steps(): Generator<number> {
    for (let line = 0, row; (row = list.rowAt(line)); line++) {
      list.tags.add(row);
      yield line / list.length;
    }
  }
  await withProgress(list.session, "Tagging", steps());
}

async function chooseTagging(list: MessageList): Promise<void> {
  const answer = await ask(list.session, "Tags", "Which messages should be tagged?", [
    { id: "all", label: "All", key: "a" },
    { id: "none", label: "None", key: "n" },
  ]);
  if (answer === "all") await tagAll(list);
  else if (answer) list.tags.clear();
}

function selectBookmark(list: MessageList): void {
  const row = list.selected && bookmarkIn(list.session, list.selected.open);
  if (row) list.select(row);
  else list.session.notices.show("This area has no bookmark");
}

function selectUnread(list: MessageList): void {
  const { cursor, session, length } = list;
  for (let step = 1; step <= length; step++) {
    const line = (cursor.index + step) % length;
    const row = list.rowAt(line);
    if (row && !row.open.lastread.isRead(row.id)) return cursor.moveTo(line);
  }
  session.notices.show("Everything here is read");
}

function filing(
  action: (session: Session, targets: MessageReference[]) => Promise<void>,
): (list: MessageList) => Promise<void> {
  return async (list) => {
    try {
      await action(list.session, list.targets);
    } finally {
      list.session.openAreas.sync();
      list.update();
    }
  };
}

/** The list ends if the action leads to a message. */
function leaving(
  action: (list: MessageList) => Promise<Destination | undefined>,
): (list: MessageList) => Promise<void> {
  return async (list) => {
    list.chosen = await action(list);
    list.isDone = list.chosen !== undefined;
  };
}

function search({ session, source, selected }: MessageList): Promise<Destination | undefined> {
  return searchToList(session, source.area ?? selected?.area, false);
}

async function undo({ session }: MessageList): Promise<Destination | undefined> {
  const { area, reference } = await undoFiling(session) ?? {};
  if (!area || !reference) return undefined;
  const [found] = session.openAreas.use(area).follow([reference]);
  return found && { row: { area, id: found.id } };
}

// deno-fmt-ignore
export const MESSAGE_LIST_COMMANDS: CommandTable<MessageList> = {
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
      does("thread", "t", "Change between list and threads", (list) => list.showThreads(!list.threads), { hint: "threads" }),
      does("find", "/", "Search, and list the results", leaving(search)),
      does("exit", "Esc Left x Alt-X Ctrl-C", "Stop a search, or go back to where you were", (list) => list.stop()),
    ],
    "Tagging and filing": [
      does("tag", "Space", "Tag or untag, and move down", toggleTag, { hint: "tag" }),
      does("tag_all", "+", "Tag all", tagAll),
      does("untag_all", "-", "Untag all", ({ tags }) => tags.clear()),
      does("tag_menu", "", "Choose between tagging all and none", chooseTagging),
      does("delete", "d Del Alt-D", "Delete the tagged messages, or this one", filing(deleteMessages), { hint: "delete" }),
      does("move", "m Alt-M", "Move, copy, redirect or forward them", filing(moveMessages), { hint: "move" }),
      does("export", "w Alt-W", "Export them to a file, the printer or a command", filing(exportMessages)),
      does("undo", "u", "Undo the last delete or move", leaving(undo)),
      does("save_search", "Ctrl-S", "Save the search as a row of the area list", ({ session, source }) => saveSearch(session, source)),
      does("mark_thread", "T", "Mark the thread as read", ({ session, selected }) => markThreadRead(session, selected)),
      does("mark_earlier", "M", "Mark all up to this message as read", ({ session, source, selected }) => selected && markRowsRead(session, source, selected)),
      does("mark_area", "R", "Mark the area, or the results, as read", ({ session, source }) => markRowsRead(session, source)),
    ],
    "For me": [
      does("inbox", "F8 I", "List the unread mail for you in all areas", leaving(({ session }) => browseSource(session, session.forMe))),
      does("watch", "&", "Watch the thread, or stop that", ({ session, selected }) => toggleThreadMode(session, selected, "watched")),
      does("mute", "Z", "Mute the thread, or stop that", ({ session, selected }) => toggleThreadMode(session, selected, "muted")),
      does("star", "=", "Star the tagged messages or this one, or unstar them", ({ session, targets }) => toggleStars(session, targets)),
      does("starred", "%", "List the starred messages", leaving(({ session }) => browseSource(session, session.starred))),
    ],
    "Display": [
      does("recipients", "s Alt-S", "Show or hide the To column", (list) => list.showsRecipients = !list.showsRecipients),
      does("shell", "", "Start a shell", ({ session }) => runShell(session)),
      does("null", "", "Nothing; frees a key", () => {}),
      quitCommand(),
      askAndQuitCommand(),
      ...helpCommands<MessageList>(),
    ],
  },
};

export function messageListKeymap(system: Session["system"]): Keymap<MessageList> {
  return keymapOf(MESSAGE_LIST_COMMANDS, system);
}

/** Returns the message that the user picked. */
export async function showMessageList(
  session: Session,
  source: MessageSource,
  { index = 0, showsThreads = false } = {},
): Promise<Destination | undefined> {
  const list = new MessageList(session, source, Math.max(0, index));
  try {
    if (showsThreads) await list.showThreads(true);
    await showScreen(list, messageListKeymap(session.system));
  } finally {
    source.filling?.pause();
  }
  return list.chosen;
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
  return row ? { row, source } : await showMessageList(session, source);
}

/** Lists the latest search's results again. */
export async function browseResults(session: Session): Promise<Destination | undefined> {
  const { results } = session;
  if (!results) throw new MailError("There has been no search yet");
  const { source, index } = results;
  const chosen = await showMessageList(session, source, { index });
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
