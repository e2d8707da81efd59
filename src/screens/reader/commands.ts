import { textsOf } from "../../mail/message_lines.ts";
import { saveUuencodedFiles } from "../attachments.ts";
import { helpCommands, showWarnings } from "../common_commands.ts";
import { resumeDraft } from "../composer/drafts.ts";
import { answer, changeMessage, editStoredHeader, write } from "../composer/writing.ts";
import { pickArea } from "../dialogs/area_picker.ts";
import { editSwitches } from "../dialogs/switches_dialog.ts";
import { command, type CommandTable } from "../keymap.ts";
import { showMessageList } from "../lists/message_list_commands.ts";
import { askAndRunCommand, runShell } from "../programs.ts";
import { scanAreas } from "../scanning.ts";
import { browseResults, searchToList } from "../searching.ts";
import { exportHexDump, exportMessage, requestFiles } from "./extracting.ts";
import { browseTrash, deleteMessages, moveMessages, undoFiling } from "./filing_actions.ts";
import { findPersonalMail, search, searchOn, showFound } from "./finding.ts";
import * as go from "./navigation.ts";
import {
  chooseAddress,
  chooseCharset,
  chooseName,
  chooseNodelist,
  turnRotation,
} from "./options.ts";
import type { Reader } from "./reader.ts";

const does = command<Reader>;

/** Runs a command that may store mail, and shows what it stored if the area was empty. */
function writing(action: (reader: Reader) => Promise<unknown>): (reader: Reader) => Promise<void> {
  return async (reader) => {
    await action(reader);
    reader.sync();
    reader.countUnread();
    if (!reader.id) reader.show(reader.startId);
  };
}

function replying(
  name: "quote" | "repoth" | "followup" | "repext",
): (reader: Reader) => Promise<void> {
  return writing(({ session, source }) =>
    answer(session, session.system.settings.replyLetters[name], source)
  );
}

function writeNew({ session, area, message }: Reader): Promise<unknown> {
  return write(session, area, { kind: "new" }, message && { area, message });
}

async function forwardWithComment({ session, source }: Reader): Promise<void> {
  const area = await pickArea(session, "Forward to", source.area);
  if (area) await write(session, area, { kind: "forward" }, source);
}

function searchList(isEverywhere: boolean): (reader: Reader) => Promise<void> {
  return (reader) => showFound(reader, searchToList(reader.session, reader.area, { isEverywhere }));
}

// deno-fmt-ignore
export const READER_COMMANDS: CommandTable<Reader> = {
  title: "Reader",
  helpTopic: 0,
  notes: ["A digit starts a jump to that message number. Ctrl-L repaints, and Ctrl-Z suspends."],
  groups: {
    "Reading": [
      does("read_on", "Space", "Next page, then next unread message or area", go.readOn, { hint: "next" }),
      does("next", "Right Enter", "Next message", (r) => go.stepMessage(r, 1)),
      does("previous", "Left", "Previous message", (r) => go.stepMessage(r, -1)),
      does("next_unread", "n", "Next unread message", go.nextUnread),
      does("down", "Down j", "Scroll down", (r) => r.pane.scroller.scroll(1)),
      does("up", "Up k", "Scroll up", (r) => r.pane.scroller.scroll(-1)),
      does("pgdn", "PgDn", "Page down", (r) => r.pane.scroller.page(1)),
      does("pgup", "PgUp b", "Page up", (r) => r.pane.scroller.page(-1)),
      does("top", "^ Ctrl-Home", "Top of the text", (r) => r.pane.scroller.scroll(-Infinity)),
      does("bottom", "G Ctrl-End", "Bottom of the text", (r) => r.pane.scroller.scroll(Infinity)),
      does("first", "Home", "First message", (r) => go.goTo(r, r.ids[0])),
      does("slast", "End", "Last message", (r) => go.goTo(r, r.ids.at(-1))),
      does("last", "", "The last message that you have read", go.goToLastRead),
      does("astart", "", "The message at which you entered the area", (r) => go.goTo(r, r.entryId)),
      does("jump", "g Alt-G", "Go to a message number", (r) => go.askForNumber(r)),
      does("next_area", "+", "Next area", (r) => go.stepArea(r, 1)),
      does("prev_area", "-", "Previous area", (r) => go.stepArea(r, -1)),
      does("exit", "Esc x Alt-X Alt-A Ctrl-C", "Back to the area list", (r) => r.isDone = true, { aliases: ["quit"] }),
    ],
    "Writing": [
      does("quote", "q Alt-Q", "Reply with a quote", replying("quote"), { hint: "quote" }),
      does("newmsg", "e Ins Alt-E", "Write a new message", writing(writeNew), { hint: "new" }),
      does("reply", "r Alt-R", "Reply without a quote", writing((r) => answer(r.session, "R", r.source))),
      does("repoth", "o Alt-N", "Reply in another area", replying("repoth")),
      does("followup", "F Alt-U", "Reply to the recipient", replying("followup")),
      does("repext", "y Alt-Y", "Reply to the recipient in another area", replying("repext")),
      does("forward", "f", "Forward with a comment", writing(forwardWithComment)),
      does("change", "c Alt-C", "Change this message", writing((r) => changeMessage(r.session, r.source))),
      does("edithdr", "h Ctrl-H", "Change its header", writing((r) => editStoredHeader(r.session, r.source))),
      does("drafts", "D", "Take up a draft", writing((r) => resumeDraft(r.session))),
      does("freq", "Ctrl-F", "Request files that the message names", writing(requestFiles)),
    ],
    "Lists and threads": [
      does("list", "l Alt-L", "List the messages", (r) => showMessageList(r, "list"), { hint: "list" }),
      does("thread", "t", "Show the threads as a tree", (r) => showMessageList(r, "threads"), { hint: "thread" }),
      does("link_to", "] Ctrl-Right", "Go to a reply", (r) => go.goToReply(r, { asks: true })),
      does("u-next", "Tab", "Go to the first reply", (r) => go.goToReply(r, { asks: false })),
      does("link_from", "[ Ctrl-Left", "Go to the message that this one answers", go.goToParent),
      does("home", "{", "Go to the start of the thread", go.goToThreadStart),
      does("back", "Backspace", "Go back from a followed link", go.goBack),
      does("mark_thread", "T", "Mark the thread as read", (r) => go.markThreadRead(r, r.id)),
      does("mark_area", "R", "Mark the area as read", (r) => go.markReadUpTo(r, r.ids.at(-1))),
      does("mark_unread", "N", "Mark this and all later messages as unread", (r) => go.markReadUpTo(r, r.neighbour(-1))),
    ],
    "Searching": [
      does("find", "/", "Search, and list the results", searchList(false), { hint: "search" }),
      does("find_all", "S", "Search all areas", searchList(true)),
      does("results", "L", "List the results again", (r) => showFound(r, browseResults(r.session))),
      does("search", "s Alt-F", "Search on from here", (r) => search(r, false)),
      does("hdrsearch", "z Alt-Z", "Search the headers on from here", (r) => search(r, true)),
      does("search_next", ".", "Next message with a hit", (r) => searchOn(r, 1)),
      does("search_previous", ",", "Previous message with a hit", (r) => searchOn(r, -1)),
      does("pmail", "i Alt-P", "Next message to you, in any area", (r) => findPersonalMail(r, r.session.areasAfter(r.area))),
      does("spmail", "p P", "Next message to you in this area", (r) => findPersonalMail(r, []), { aliases: ["cur-pmail"] }),
      does("scan", "*", "Scan all areas", (r) => scanAreas(r.session, "all")),
      does("scan_unscanned", "#", "Scan the areas not yet scanned", (r) => scanAreas(r.session, "unscanned")),
    ],
    "Filing": [
      does("delete", "d Del Alt-D", "Delete", (r) => deleteMessages(r, [r.id])),
      does("move", "m Alt-M", "Move, copy, redirect or forward", (r) => moveMessages(r, [r.id])),
      does("undo", "u", "Undo the last delete or move", undoFiling),
      does("trash", "U", "Bring back a message from the trash", browseTrash),
      does("export", "w Alt-W", "Export to a file, the printer or a command", exportMessage),
      does("uudecode", "Ctrl-D", "Save UUE-encoded files", (r) => saveUuencodedFiles(r.session, textsOf(r.source.message.lines, "text"))),
      does("hexdump", "H Alt-B", "Write a hex dump to a file", exportHexDump),
    ],
    "Display and options": [
      does("view", "v Alt-V Alt-K", "Show or hide kludges", ({ session: { switches } }) => switches.ShowNotes = !switches.ShowNotes),
      does("unfold", "V", "Show a twit's message", (r) => r.pane.placeholder = undefined),
      does("rot_next", ">", "ROT13, ROT47, plain", (r) => turnRotation(r, 1)),
      does("rot_previous", "<", "ROT47, ROT13, plain", (r) => turnRotation(r, -1)),
      does("selchs", "C Alt-T", "Read mail in another charset", chooseCharset, { aliases: ["sel_chs"] }),
      does("config", "O Alt-S", "Change switches", (r) => editSwitches(r.session)),
      does("chngaddr", "Ctrl-W", "Choose your address", chooseAddress),
      does("name", "Ctrl-U", "Choose your name", chooseName),
      does("chnodel", "Ctrl-N", "Choose the nodelist", chooseNodelist),
      does("shell", "$ Alt-O", "Start a shell", (r) => runShell(r.session)),
      does("dos", "!", "Run a command", (r) => askAndRunCommand(r.session)),
      does("warnings", "W", "Show the warnings", (r) => showWarnings(r.session)),
      does("null", "", "Nothing; frees a key", () => {}),
      ...helpCommands<Reader>(),
    ],
  },
};
