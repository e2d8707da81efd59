import * as edit from "../../editor/edits.ts";
import * as move from "../../editor/motions.ts";
import * as reshape from "../../editor/reshaping.ts";
import { quoteString } from "../../mail/drafts/quoting.ts";
import { nextRotation } from "../../text/rotation.ts";
import { saveUuencodedFiles } from "../files/attachments.ts";
import { askAndQuitCommand, helpCommands, quitCommand } from "../common_commands.ts";
import { editSwitches } from "../dialogs/switches_dialog.ts";
import { type Command, command, type CommandTable, type Keymap } from "../keys/keymap.ts";
import { askAndRunCommand, runShell } from "../files/programs.ts";
import type { Session } from "../session.ts";
import { keymapOf } from "../keys/user_keys.ts";
import * as act from "./actions.ts";
import { chooseOrigin, chooseTagline } from "./choosing.ts";
import type { Composer } from "./composer.ts";
import { chooseImport, importFile, importInOtherCharset } from "./importing.ts";
import { lookUpAddressee, lookUpAtCursor, lookUpSender } from "./looking_up.ts";
import { pasteQuotes } from "./quote_buffer.ts";
import { useOwnEditor } from "./own_editor.ts";
import { attachFile, insertUue } from "./attaching.ts";

const does = command<Composer>;

/** A command that is a function of the text alone. */
function edits(
  name: string,
  keys: string,
  summary: string,
  change: move.Motion,
): Command<Composer> {
  return does(name, keys, summary, ({ editor }) => editor.apply(change));
}

/** The text scrolls by as much as the cursor moves. */
function page({ editor }: Composer, direction: 1 | -1, selects = false): void {
  const { layout, state: { text } } = editor;
  const rows = direction * Math.max(1, editor.height - 1);
  editor.top = layout.step(text, layout.rowAt(text, editor.top), rows).from;
  editor.apply(selects ? move.selecting(move.vertically(rows)) : move.vertically(rows));
}

function toggleQuote({ editor, session, draft }: Composer): void {
  editor.apply((state) =>
    edit.toggleQuote(state, quoteString(session.system.settings.quote, draft.to))
  );
}

/** Another program may end this one, so the draft goes to the disk first. */
function savingDraftFirst(
  run: (session: Session) => Promise<void>,
): (composer: Composer) => Promise<void> {
  return (composer) => {
    composer.store();
    return run(composer.session);
  };
}

// deno-fmt-ignore
export const EDITOR_COMMANDS: CommandTable<Composer> = {
  title: "Editor",
  helpTopic: 1,
  keyList: "editorKeys",
  notes: ["Type on without Enter: paragraphs wrap by themselves. The draft is kept on the disk as you type."],
  groups: {
    "The message": [
      does("quit", "Ctrl-S Alt-S F2", "Save the message", act.save, { hint: "save", aliases: ["save"] }),
      does("abort", "Esc", "Leave, keeping or discarding the draft", act.abort, { hint: "leave" }),
      does("postpone", "Ctrl-Q", "Keep as a draft for later", act.postpone),
      does("inbox", "F8", "Keep as a draft, and list the unread mail for you", act.leaveForInbox),
      does("edithdr", "Ctrl-E Alt-E", "Change the header", act.changeHeader, { hint: "header" }),
      does("external", "F4", "Go on in your own editor: Editor, $VISUAL or $EDITOR", useOwnEditor),
      does("charset", "Alt-M", "Pick the charset of this message", act.pickCharset),
      does("original", "Ctrl-O", "Read the message that you answer", act.showOriginal),
      does("origin", "Alt-G", "Choose the origin", chooseOrigin),
      does("tagline", "Alt-N", "Choose the tagline", chooseTagline),
      does("import", "Alt-I", "Import a text file", (c) => importFile(c, { isQuote: false })),
      does("import_quote", "Shift-F7", "Import a text file as a quote", (c) => importFile(c, { isQuote: true })),
      does("import_menu", "", "Choose how to insert a file", chooseImport),
      does("import_charset", "Shift-F8", "Read the imported file in another charset", importInOtherCharset),
      does("paste_quotes", "Ctrl-F11", "Paste the quotes that you collected in the reader", pasteQuotes),
      does("uuencode", "Alt-F", "Insert a file as UUE", insertUue),
      does("attach", "Alt-J", "Pick a file for a file attach", attachFile),
      does("export", "Alt-W", "Export to a file, the printer or a command", act.exportDraft),
      does("bytecount", "Alt-B", "Count the bytes and the share of quotes", act.countBytes),
    ],
    "Moving": [
      edits("left", "Left", "One character left", move.left),
      edits("right", "Right", "One character right", move.right),
      edits("up", "Up", "One row up", move.vertically(-1)),
      edits("down", "Down", "One row down", move.vertically(1)),
      edits("wordleft", "Ctrl-Left Alt-Left", "One word left", move.wordLeft),
      edits("wordright", "Ctrl-Right Alt-Right", "One word right", move.wordRight),
      edits("gobol", "Home", "Start of the row", move.rowStart),
      edits("goeol", "End", "End of the row", move.rowEnd),
      does("pgup", "PgUp", "Page up", (c) => page(c, -1)),
      does("pgdn", "PgDn", "Page down", (c) => page(c, 1)),
      does("top", "Ctrl-PgUp", "Top of the screen", ({ editor }) => editor.apply(move.vertically(0, editor.top))),
      does("bottom", "Ctrl-PgDn", "Bottom of the screen", ({ editor }) => editor.apply(move.vertically(editor.height - 1, editor.top))),
      edits("first", "Ctrl-Home", "Start of the text", move.textStart),
      edits("last", "Ctrl-End", "End of the text", move.textEnd),
      does("find", "Ctrl-F", "Find text", (c) => act.find(c, { asks: true })),
      does("find_next", "Ctrl-G F3", "Find it again", (c) => act.find(c, { asks: false })),
    ],
    "Changing": [
      does("undo", "Ctrl-B Ctrl-_ Alt-Z", "Undo", (c) => c.editor.undo() || c.session.notices.show("There is nothing to undo")),
      does("redo", "Ctrl-N Alt-Y", "Redo", (c) => c.editor.redo() || c.session.notices.show("There is nothing to redo")),
      edits("newline", "Enter", "End the paragraph", edit.newline),
      does("tab", "Tab", "Blanks up to the next tab stop", (c) => c.editor.apply((state, layout) => edit.tab(state, layout, c.session.system.settings.tabSize))),
      does("backtab", "Shift-Tab", "Back to the previous tab stop", (c) => c.editor.apply((state, layout) => edit.backTab(state, layout, c.session.system.settings.tabSize))),
      edits("backspace", "Backspace Ctrl-H", "Delete the character to the left", edit.deleteBackward),
      edits("del", "Del", "Delete the character at the cursor", edit.deleteForward),
      edits("killword", "Ctrl-T Ctrl-Del", "Delete to the next word", edit.deleteWord),
      edits("killword_left", "Ctrl-W Alt-Backspace", "Delete the word to the left", edit.deleteWordBackward),
      edits("deleol", "Alt-K", "Delete to the end of the row", edit.deleteToRowEnd),
      edits("delbol", "", "Delete to the start of the row", edit.deleteToRowStart),
      edits("emacskill", "Ctrl-K", "Delete to the end of the row, or the line break", edit.killLine),
      does("delline", "Ctrl-Y Alt-D", "Delete the row", (c) => c.editor.deleteRow(c.session.switches.Carthy)),
      does("undel", "Ctrl-U", "Bring back a deleted row", ({ editor }) => editor.undeleteRow()),
      does("forget_deleted", "", "Forget the deleted rows", ({ editor }) => editor.forgetDeletedRows()),
      edits("zap", "Alt-L", "Delete quotes from here to your next line", edit.zapQuotes),
      edits("dupline", "", "Repeat the line", reshape.duplicateLine),
      edits("copy_above", "", "Type the character above the cursor", (state, layout) => edit.insert(state, edit.characterAbove(state, layout))),
      does("reflow", "", "Refill the quote, or join the lines of the paragraph", (c) => c.editor.apply((state) => reshape.reflow(state, c.session.system.settings.quoteRight))),
      edits("uppercase", "", "Make the character upper case", (state) => reshape.changeCase(state, "upper")),
      edits("lowercase", "", "Make the character lower case", (state) => reshape.changeCase(state, "lower")),
      edits("togglecase", "", "Change the character's case", (state) => reshape.changeCase(state, "other")),
      edits("bold", "", "Put the word between stars, for bold", (state) => reshape.setStyle(state, "*")),
      edits("italic", "", "Put it between slashes, for italics", (state) => reshape.setStyle(state, "/")),
      edits("underline", "", "Put it between underscores", (state) => reshape.setStyle(state, "_")),
      edits("reverse", "", "Put it between number signs, for reverse video", (state) => reshape.setStyle(state, "#")),
      edits("plain", "", "Take such marks off the word", (state) => reshape.setStyle(state, "")),
      does("toggleq", "Alt-Q", "Make the line a quote, or plain", toggleQuote),
      does("replace", "Ctrl-R", "Find and replace", act.findAndReplace),
      does("insert", "Ins", "Change between inserting and overwriting", (c) => c.isOverwriting = !c.isOverwriting),
      does("rot", "Alt-R", "Type in ROT13, ROT47 or plain", (c) => c.rotation = nextRotation(c.rotation)),
    ],
    "Spelling": [
      does("spell", "F7", "Correct the misspelt word, or add it to my words", (c) => c.proofreader?.correct()),
      does("spell_next", "F6", "Go to the next misspelt word", (c) => c.proofreader?.goToNext()),
      does("spell_remove", "", "Remove one of my words", (c) => c.proofreader?.removeOwnWord()),
    ],
    "Selecting": [
      edits("select_left", "Shift-Left", "Select to the left", move.selecting(move.left)),
      edits("select_right", "Shift-Right", "Select to the right", move.selecting(move.right)),
      edits("select_up", "Shift-Up", "Select upwards", move.selecting(move.vertically(-1))),
      edits("select_down", "Shift-Down", "Select downwards", move.selecting(move.vertically(1))),
      edits("select_wordleft", "Ctrl-Shift-Left", "Select a word to the left", move.selecting(move.wordLeft)),
      edits("select_wordright", "Ctrl-Shift-Right", "Select a word to the right", move.selecting(move.wordRight)),
      edits("select_bol", "Shift-Home", "Select to the start of the row", move.selecting(move.rowStart)),
      edits("select_eol", "Shift-End", "Select to the end of the row", move.selecting(move.rowEnd)),
      does("select_pgup", "Shift-PgUp", "Select a page upwards", (c) => page(c, -1, true)),
      does("select_pgdn", "Shift-PgDn", "Select a page downwards", (c) => page(c, 1, true)),
      edits("select_first", "Ctrl-Shift-Home", "Select to the start of the text", move.selecting(move.textStart)),
      edits("select_last", "Ctrl-Shift-End", "Select to the end of the text", move.selecting(move.textEnd)),
      edits("select_all", "Ctrl-A", "Select everything", move.selectAll),
      edits("anchor", "Ctrl-Space Alt-A", "Drop an anchor; two mark a block, one a row", edit.dropAnchor),
      edits("unblock", "Alt-U", "Remove the anchors and the selection", ({ text, cursor }) => ({ text, cursor, anchors: [] })),
      does("cut", "Ctrl-X Alt-C", "Cut", (c) => act.copyBlock(c, true)),
      does("copy", "Ctrl-C", "Copy", (c) => act.copyBlock(c, false)),
      does("delblock", "", "Delete what is selected", (c) => c.editor.takeBlock({ cuts: true })),
      does("paste", "Ctrl-V Alt-P", "Paste", (c) => c.paste(c.session.clipboard)),
      does("forget_copied", "", "Forget what was cut or copied", ({ session }) => session.clipboard = ""),
    ],
    "Other": [
      does("lookup", "F10", "Look up the surname or address at the cursor in the nodelist", lookUpAtCursor),
      does("lookup_to", "Shift-F10", "Look up the recipient", lookUpAddressee),
      does("lookup_from", "", "Look up the sender", lookUpSender),
      does("uudecode", "Ctrl-D", "Save UUE-encoded files", (c) => saveUuencodedFiles(c.session, c.editor.state.text.split("\n"))),
      does("setup", "Alt-T", "Change switches", (c) => editSwitches(c.session)),
      does("shell", "Alt-O", "Start a shell", savingDraftFirst(runShell)),
      does("oscmd", "Alt-1", "Run a command", savingDraftFirst(askAndRunCommand)),
      quitCommand(""),
      askAndQuitCommand(),
      does("null", "", "Nothing; frees a key", () => {}),
      ...helpCommands<Composer>({ palette: "Ctrl-P", help: "F1 Alt-H" }),
    ],
  },
};

export function editorKeymap(system: Session["system"]): Keymap<Composer> {
  return keymapOf(EDITOR_COMMANDS, system);
}
