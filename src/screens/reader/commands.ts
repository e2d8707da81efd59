import type { Switches } from "../../config/switches.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MessageSource } from "../../mail/areas/message_source.ts";
import type { Saved } from "../../mail/saving/saving.ts";
import { listAttachments, saveAttachments } from "../files/attachments.ts";
import {
  askAndQuitCommand,
  exchangeCommands,
  helpCommands,
  quitCommand,
  showWarnings,
} from "../common_commands.ts";
import { watchOf } from "../exchange/exchanging.ts";
import { resumeDraft } from "../composer/drafts.ts";
import { editStoredHeader } from "../composer/writing.ts";
import { pickContact, pickNode } from "../dialogs/people.ts";
import { editSwitches } from "../dialogs/switches_dialog.ts";
import { command, type CommandTable } from "../keys/keymap.ts";
import { MessageList } from "../lists/message_list.ts";
import { type Destination, SourceList } from "../lists/source_list.ts";
import { TopicList } from "../lists/topic_list.ts";
import {
  browseResults,
  browseSource,
  searchToList,
  showList,
} from "../lists/message_list_commands.ts";
import {
  browseTrash,
  deleteMessages,
  exportMessages,
  moveMessages,
  undo,
} from "../actions/filing_actions.ts";
import { setBookmark } from "../actions/bookmarks.ts";
import { toggleStars, toggleThreadMode } from "../actions/following.ts";
import { markRowsRead, markTopicRead, markUnreadFrom, toggleRead } from "../actions/marking.ts";
import { TRIAGE_COMMANDS, WRITING_COMMANDS } from "../actions/message_commands.ts";
import { chooseTagging, tagSelected } from "../actions/tagging.ts";
import { askAndRunCommand, runShell } from "../files/programs.ts";
import { scanAreas } from "../scanning.ts";
import type { Session } from "../session.ts";
import { showSubscriptions } from "../subscriptions/commands.ts";
import { browseAndWrite, rememberSender } from "./correspondents.ts";
import { exportHexDump, requestFiles } from "./extracting.ts";
import { findPersonalMail, search, searchNext } from "./finding.ts";
import { chooseLink, copyLinkToMessage } from "./following.ts";
import { goBack, jumpToReference } from "./jumping.ts";
import * as go from "./navigation.ts";
import {
  chooseAddress,
  chooseAreaOrigin,
  chooseAreaTagline,
  chooseAreaTemplate,
  chooseCharset,
  chooseName,
  chooseNodelist,
  cycleRotation,
} from "./options.ts";
import type { Reader } from "./reader.ts";
import { sendReceipt } from "./receipts.ts";
import { goTo, stepBack, toggleConversation } from "./way_back.ts";

const does = command<Reader>;

/** Runs a command that may store mail, and shows what it stored if the area was empty. */
function writing(action: (reader: Reader) => Promise<unknown>): (reader: Reader) => Promise<void> {
  return async (reader) => {
    await action(reader);
    reader.afterChange();
  };
}

/** Moves on from a message that the user has removed, and back from a page that is empty then. */
async function moveOn(reader: Reader): Promise<void> {
  reader.moveOnIfGone();
  if (reader.page?.isGone) await stepBack(reader);
}

/** Runs a list, in which the user may pick another message or remove the one on the screen. */
function listing(
  list: (reader: Reader) => Promise<Destination | undefined>,
): (reader: Reader) => Promise<void> {
  return async (reader) => {
    const { place, area: { removalCount: removals } } = reader;
    const chosen = await list(reader);
    reader.update();
    if (chosen) await goTo(reader, chosen, place);
    else if (reader.area.removalCount > removals) await moveOn(reader);
  };
}

/** Shows the list that the user came from, if it is of this kind and source, or else a new one. */
function listSource(
  Kind: typeof MessageList | typeof TopicList,
): (reader: Reader) => Promise<void> {
  return listing(({ session, source, way, row, liveRow }) => {
    const isSame = (other: MessageSource): boolean =>
      other === source || (source.area !== undefined && other.area === source.area);
    const known = way.findLast((step) => step instanceof Kind && isSame(step.source));
    const list = known instanceof SourceList ? known : new Kind(session, source);
    list.cursor.center();
    if (liveRow) list.select(liveRow);
    else if (row && Kind === MessageList) list.cursor.index = source.rows.countBefore(row);
    return showList(list);
  });
}

function searchList(isEverywhere: boolean): (reader: Reader) => Promise<void> {
  return listing(({ session, area }) => searchToList(session, area, isEverywhere));
}

function filing(action: (reader: Reader) => Promise<void>): (reader: Reader) => Promise<void> {
  return async (reader) => {
    const hasTags = reader.tagged.length > 0;
    const { area } = hasTags ? reader : reader.current;
    if (!hasTags && !reader.liveRow) throw new MailError("This message is no longer there");
    const removals = area.removalCount;
    await action(reader);
    if (area.removalCount > removals) await moveOn(reader);
  };
}

function switching(name: keyof Switches, isOn?: boolean): (reader: Reader) => void {
  return ({ session: { switches, system } }) =>
    system.choices.setSwitches({ [name]: isOn ?? !switches[name] });
}

function toggleRealNumbers(reader: Reader): void {
  const { switches, notices } = reader.session;
  switching("RealMsgN")(reader);
  notices.show(
    switches.RealMsgN ? "Messages have the base's own numbers" : "Messages count from 1",
  );
}

function restoring(
  action: (session: Session) => Promise<Saved | undefined>,
): (reader: Reader) => Promise<void> {
  return async (reader) => {
    const restored = await action(reader.session);
    if (restored) await jumpToReference(reader, restored);
  };
}

// deno-fmt-ignore
export const READER_COMMANDS: CommandTable<Reader> = {
  title: "Reader",
  helpTopic: 0,
  keyList: "readerKeys",
  notes: ["A digit starts a jump to that message number."],
  groups: {
    "Reading": [
      does("read_on", "Space", "Next page, then next unread message or area", go.readOn, { hint: "next" }),
      does("page_on", "", "Next page, then next message", go.pageOn),
      does("next", "Right Enter", "Next message", (r) => go.stepMessage(r, 1)),
      does("previous", "Left", "Previous message", (r) => go.stepMessage(r, -1)),
      does("next_unread", "n", "Next unread message", go.nextUnread),
      does("down", "Down j", "Scroll down", (r) => r.single.pane.scroller.scroll(1)),
      does("up", "Up k", "Scroll up", (r) => r.single.pane.scroller.scroll(-1)),
      does("pgdn", "PgDn", "Page down", (r) => r.single.pane.scroller.page(1)),
      does("pgup", "PgUp b", "Page up", (r) => r.single.pane.scroller.page(-1)),
      does("top", "^ Ctrl-Home", "Top of the text", (r) => r.single.pane.scroller.scroll(-Infinity)),
      does("bottom", "G Ctrl-End", "Bottom of the text", (r) => r.single.pane.scroller.scroll(Infinity)),
      does("scroll_right", "Shift-Right )", "Scroll a wide picture right", (r) => r.view.shown.scrollSideways(1)),
      does("scroll_left", "Shift-Left (", "Scroll a wide picture left", (r) => r.view.shown.scrollSideways(-1)),
      does("first", "Home", "First message", (r) => go.goToIndex(r, 0)),
      does("slast", "End", "Last message", (r) => go.goToIndex(r, -1)),
      does("last", "", "The last message that you have read", go.goToLastRead),
      does("previous_unread", "", "Previous unread message", go.previousUnread),
      does("next_in_topic", "", "Next unread message of this topic", go.nextUnreadInTopic),
      does("astart", "", "The message at which you entered the area", go.goToEntry),
      does("jump", "g Alt-G", "Go to a message number", (r) => go.askForNumber(r)),
      does("back", "Backspace", "Go back to where the last jump began", goBack),
      does("bookmark", "", "Put the bookmark here", (r) => setBookmark(r.session, r.liveRow)),
      does("to_bookmark", "", "Go to the bookmark, or else back", go.goToBookmark),
      does("next_area", "+", "Next area", (r) => go.stepArea(r, 1)),
      does("prev_area", "-", "Previous area", (r) => go.stepArea(r, -1)),
      does("step_back", "Esc", "Back to the list that you came from, or else to the area list", stepBack),
      does("exit", "x Alt-X Alt-A Ctrl-C", "Back to the area list", (r) => r.isDone = true, { aliases: ["quit"] }),
      quitCommand(),
      askAndQuitCommand(),
    ],
    "Writing": [
      ...WRITING_COMMANDS,
      does("edithdr", "h Ctrl-H", "Change its header", writing((r) => editStoredHeader(r.session, r.current))),
      does("drafts", "D", "Resume a draft", writing((r) => resumeDraft(r.session))),
      does("receipt", "K", "Send a receipt for this netmail", (r) => sendReceipt(r.session, r.current, `Tell ${r.current.message.from} that you have opened this message?`)),
      does("nodelist", "B F10", "Browse the nodelist, and write to a node", writing((r) => browseAndWrite(r, pickNode))),
      does("lookup_recipient", "", "Look up the recipient in the nodelist", writing((r) => browseAndWrite(r, pickNode, "recipient"))),
      does("addressbook", "A Alt-F10", "Open the address book", writing((r) => browseAndWrite(r, pickContact))),
      does("add_sender", "@", "Put the sender in the address book", rememberSender),
      does("subscriptions", "E", "Subscribe to echoes, or leave them", writing((r) => showSubscriptions(r.session)), { aliases: ["areafix"] }),
      does("freq", "Ctrl-F", "Request files that the message names", writing(requestFiles)),
    ],
    "Lists and threads": [
      does("list", "l Alt-L", "List the messages", listSource(MessageList), { hint: "list" }),
      does("thread", "t", "List the topics", listSource(TopicList), { hint: "topics" }),
      does("conversation", "|", "Show the whole conversation on one page, or the message alone", toggleConversation),
      does("link_to", "] Ctrl-Right", "Go to a reply", (r) => go.goToReply(r, { asks: true })),
      does("u-next", "Tab", "Go to the first reply", (r) => go.goToReply(r, { asks: false })),
      does("next_sibling", "", "Go to the next reply to the same message", go.goToNextSibling),
      does("link_from", "[ Ctrl-Left", "Go to the message that this one answers", go.goToParent),
      does("home", "{", "Go to the start of the thread", go.goToThreadStart),
      does("links", "J", "List the message's links, to open or copy one", chooseLink),
      does("copy_link", "Y", "Copy the link to this message", copyLinkToMessage),
      does("mark_thread", "T", "Mark the thread as read", (r) => markTopicRead(r.session, r.liveRow)),
      does("mark_earlier", "M", "Mark all up to this message as read", (r) => r.liveRow && markRowsRead(r.session, r.source, r.liveRow)),
      does("mark_area", "R", "Mark the area, or the results, as read", (r) => markRowsRead(r.session, r.source)),
      does("mark_unread", "", "Mark this and all later messages as unread", (r) => markUnreadFrom(r.session, r.row)),
    ],
    "Sorting out": [
      does("toggle_read", "N", "Mark as unread, or as read again", (r) => toggleRead(r.session, r.targets)),
      ...TRIAGE_COMMANDS,
    ],
    "Tagging": [
      does("tag", "'", "Tag the message, or untag it", (r) => tagSelected(r)),
      does("tag_menu", '"', "Tag by topic, sender, subject, words or range", chooseTagging),
      does("read_tagged", ";", "Read only the tagged messages, or all again", (r) => go.readTagged(r)),
      does("tag_on", "", "Tag the message", (r) => tagSelected(r, true)),
      does("tag_off", "", "Untag the message", (r) => tagSelected(r, false)),
      does("read_tagged_on", "", "Read only the tagged messages", (r) => go.readTagged(r, true)),
      does("read_tagged_off", "", "Read all messages again", (r) => go.readTagged(r, false)),
    ],
    "For me": [
      does("inbox", "F8 I", "List the unread mail for you in all areas", listing(({ session }) => browseSource(session, session.forMe))),
      does("watch", "&", "Watch the thread, or stop that", (r) => toggleThreadMode(r.session, r.liveRow, "watched")),
      does("mute", "Z", "Mute the thread, or stop that", (r) => toggleThreadMode(r.session, r.liveRow, "muted")),
      does("star", "=", "Star the message, or unstar it", ({ session, current: { area, message } }) => toggleStars(session, [area.referenceTo(message.stored)])),
      does("unsent", "", "List the mail that has yet to leave", listing(({ session }) => browseSource(session, watchOf(session).unsent))),
      ...exchangeCommands(),
      does("starred", "%", "List the starred messages", listing(({ session }) => browseSource(session, session.starred))),
    ],
    "Searching": [
      does("find", "/", "Search, and list the results", searchList(false), { hint: "search" }),
      does("find_all", "S", "Search all areas", searchList(true)),
      does("results", "L", "List the results again", listing((r) => browseResults(r.session))),
      does("in_area", "a", "Leave the results for this message's area", go.showInArea),
      does("search", "s Alt-F", "Search on from here", (r) => search(r, false)),
      does("hdrsearch", "z Alt-Z", "Search the headers on from here", (r) => search(r, true)),
      does("search_next", ".", "Next message with a hit", (r) => searchNext(r, 1)),
      does("search_previous", ",", "Previous message with a hit", (r) => searchNext(r, -1)),
      does("pmail", "i Alt-P", "Next message to you, in any area", (r) => findPersonalMail(r, r.session.areasAfter(r.area))),
      does("spmail", "p P", "Next message to you in this area", (r) => findPersonalMail(r, []), { aliases: ["cur-pmail"] }),
      does("scan", "*", "Scan all areas", (r) => scanAreas(r.session, "all")),
      does("scan_unscanned", "#", "Scan the areas not yet scanned", (r) => scanAreas(r.session, "unscanned")),
    ],
    "Filing": [
      does("delete", "d Del Alt-D", "Delete", filing((r) => deleteMessages(r))),
      does("move", "m Alt-M", "Move, copy, redirect or forward", filing(moveMessages)),
      does("undo", "u", "Undo the last delete, move or marking", restoring(undo)),
      does("trash", "U", "Bring back a message from the trash", restoring(browseTrash)),
      does("export", "w Alt-W", "Export to a file, the printer or a command", filing(exportMessages)),
      does("attachments", "X", "List the attachments, to save or open one", (r) => listAttachments(r.session, r.current)),
      does("uudecode", "Ctrl-D", "Save all attachments", (r) => saveAttachments(r.session, r.current)),
      does("hexdump", "H Alt-B", "Write a hex dump to a file", exportHexDump),
    ],
    "Display and options": [
      does("view", "v Alt-V Alt-K", "Show or hide kludges", switching("ShowNotes")),
      does("view_on", "", "Show kludges", switching("ShowNotes", true)),
      does("view_off", "", "Hide kludges", switching("ShowNotes", false)),
      does("real_numbers", "", "Show the base's own message numbers, or count from 1", toggleRealNumbers),
      does("styles", "", "Show *bold* and _underlined_ words so, or plainly", switching("StyleCodes")),
      does("fold_quotes", "Q", "Fold long quotes and footers, or show them", ({ view }) => view.isFolded = !view.isFolded),
      does("fold_quotes_on", "", "Fold long quotes and footers", ({ view }) => view.isFolded = true),
      does("fold_quotes_off", "", "Show quotes and footers whole", ({ view }) => view.isFolded = false),
      does("unfold", "V", "Show a twit's message, or the raw MIME and UUE", (r) => r.view.shown.unfold()),
      does("rot_next", ">", "ROT13, ROT47, plain", (r) => cycleRotation(r, 1)),
      does("rot_previous", "<", "ROT47, ROT13, plain", (r) => cycleRotation(r, -1)),
      does("selchs", "C Alt-T", "Read mail in another charset", chooseCharset, { aliases: ["sel_chs"] }),
      does("config", "O Alt-S", "Change switches", (r) => editSwitches(r.session)),
      does("chngaddr", "Ctrl-W", "Choose your address", chooseAddress),
      does("name", "Ctrl-U", "Choose your name", chooseName),
      does("origin", "Ctrl-O", "Choose the origin for this area", chooseAreaOrigin),
      does("tagline", "", "Choose the tagline for this area", chooseAreaTagline),
      does("template", "Ctrl-T", "Choose the template for this area", chooseAreaTemplate),
      does("chnodel", "Ctrl-N", "Choose the nodelist", chooseNodelist),
      does("shell", "$ Alt-O", "Start a shell", (r) => runShell(r.session)),
      does("dos", "!", "Run a command", (r) => askAndRunCommand(r.session)),
      does("warnings", "W", "Show the warnings", (r) => showWarnings(r.session)),
      does("null", "", "Nothing; frees a key", () => {}),
      ...helpCommands<Reader>(),
    ],
  },
};
