import fc from "fast-check";
import assert from "node:assert/strict";
import { cleanText, Editor } from "../../src/editor/editor.ts";
import * as edit from "../../src/editor/edits.ts";
import { findNext, replaceAll } from "../../src/editor/find.ts";
import * as move from "../../src/editor/motions.ts";
import { setStyle } from "../../src/editor/reshaping.ts";

/** An editor 12 columns wide, with the cursor where `|` is. */
function editorOf(marked, width = 12) {
  const editor = new Editor(marked.replace("|", ""), marked.indexOf("|"));
  editor.rowsInView(width, 5);
  return editor;
}

function shown({ state: { text, cursor } }) {
  return `${text.slice(0, cursor)}|${text.slice(cursor)}`;
}

function check(before, commands, after) {
  const editor = editorOf(before);
  for (const command of [commands].flat()) editor.apply(command);
  assert.equal(shown(editor), after);
}

const typing = (text, options = {}) =>
  [...text].map((key) => (state) =>
    edit.type(state, key, { quoteMargin: 20, isOverwriting: false, ...options })
  );
const [up, down] = [move.vertically(-1), move.vertically(1)];

Deno.test("the cursor moves and deletes by grapheme", () => {
  check("a|👩‍👩‍👧b", move.right, "a👩‍👩‍👧|b");
  check("e\u0301|x", move.left, "|e\u0301x");
  check("a👩‍👩‍👧|b", edit.deleteBackward, "a|b");
  check("|🇩🇪🇫🇷", edit.deleteForward, "|🇫🇷");
  check("|a", [move.left, edit.deleteBackward], "|a");
  check("a|", [move.right, edit.deleteForward], "a|");
});

Deno.test("up and down follow wrapped rows and keep the column", () => {
  check("one t|wo three four five", down, "one two three| four five");
  check("abcde|f\nx\nabcdef", [down, down], "abcdef\nx\nabcde|f");
  check("abcd|ef\n日本語", down, "abcdef\n日本|語");
  check("ab|c", [up, down], "ab|c");
});

Deno.test("Home and End keep to the row", () => {
  check("one two thr|ee four five", move.rowStart, "one two |three four five");
  check("o|ne two three", move.rowEnd, "one two| three");
  check("one two t|hree", move.rowEnd, "one two three|");
});

Deno.test("words are stepped over and deleted", () => {
  check("|one  two\nthree", [move.wordRight, move.wordRight], "one  two\n|three");
  check("one two\n|three", move.wordLeft, "one |two\nthree");
  check("o|ne two", edit.deleteWord, "o|two");
  check("one two|", edit.deleteWordBackward, "one |");
});

Deno.test("deleol leaves an empty line alone, emacskill removes it", () => {
  check("a|bc\nd", [edit.deleteToRowEnd, edit.deleteToRowEnd], "a|\nd");
  check("a\n|\nd", edit.killLine, "a\n|d");
});

Deno.test("Carthy keeps the cursor on the emptied last line", () => {
  const deleteRow = (stays) => (state, layout) => edit.deleteRow(state, layout, stays);
  check("a\nb|b\nc", [deleteRow(true), deleteRow(true), deleteRow(true)], "a\n|");
  check("a\nb|b", deleteRow(false), "|a");
  check("one two thr|ee four five\nx", deleteRow(true), "one two |five\nx");
});

Deno.test("undel brings back deleted rows in order", () => {
  const editor = editorOf("a\n|b\nc\nd");
  editor.deleteRow(true);
  editor.deleteRow(true);
  editor.undeleteRow();
  editor.undeleteRow();
  assert.equal(shown(editor), "a\n|b\nc\nd");
});

Deno.test("zap deletes quotes and empty lines up to your own text", () => {
  check(" A> 1\n A|> 2\n\n B>> 3\nmine\n A> 4", edit.zapQuotes, " A> 1\n|mine\n A> 4");
});

Deno.test("toggleq adds and removes a prefix", () => {
  const toggle = (state) => edit.toggleQuote(state, " AB> ");
  check("te|xt", toggle, " AB> te|xt");
  check(" XY>> te|xt", toggle, "te|xt");
});

Deno.test("Tab reaches the next stop, and overwriting stops at the line's end", () => {
  check("ab|c", (state, layout) => edit.tab(state, layout, 4), "ab  |c");
  check("a|b\nc", typing("xyz", { isOverwriting: true }), "axyz|\nc");
});

Deno.test("words typed into a full quote push the rest on under its prefix", () => {
  check(" TE>> one |two three", typing("and "), " TE>> one and |two\n TE>> three");
  check(
    " TE> one |two three\n TE> four\nmine",
    typing("and "),
    " TE> one and |two\n TE> three four\nmine",
  );
  check(" TE> one two three|", typing(" four"), " TE> one two three\n TE> four|");
  check("x > 5 is true for all|", typing(" x"), "x > 5 is true for all x|");
});

Deno.test("Enter inside a quote leaves both halves quoted", () => {
  check(" AB> one| two", edit.newline, " AB> one\n| AB> two");
  check(" AB> one|", edit.newline, " AB> one\n|");
  check("| AB> one", edit.newline, "\n| AB> one");
});

Deno.test("typing replaces a selection, but not an anchored block", () => {
  check("a|bcd", [move.selecting(move.right), move.selecting(move.right), ...typing("X")], "aX|d");
  check("a|bcd", [edit.dropAnchor, move.right, edit.dropAnchor, ...typing("X")], "abX|cd");
});

Deno.test("two anchors mark the text between them, and one marks its row", () => {
  const editor = editorOf("a|bc\ndef\nghi");
  editor.apply(edit.dropAnchor);
  assert.equal(editor.takeBlock({ cuts: false }), "abc\n");
  for (const command of [down, edit.dropAnchor, move.textStart, ...typing("12")]) {
    editor.apply(command);
  }
  assert.equal(editor.takeBlock({ cuts: true }), "bc\nd");
  assert.equal(shown(editor), "12a|ef\nghi");
});

Deno.test("find ignores case, goes round, and takes no character as a pattern", () => {
  check(
    "Ёж (1) |ёж",
    [(state) => findNext(state, "ЁЖ"), (state) => findNext(state, "ЁЖ")],
    "Ёж| (1) ёж",
  );
  check("|a (1) a", (state) => replaceAll(state, "(1)", "$&"), "|a $& a");
  assert.equal(findNext(editorOf("|abc").state, "a.c"), undefined);
});

Deno.test("undo takes typing back a word at a time", () => {
  const editor = editorOf("|");
  for (const command of typing("one two")) editor.apply(command);
  editor.undo();
  assert.equal(shown(editor), "one |");
  editor.redo();
  assert.equal(shown(editor), "one two|");
});

Deno.test("text from outside loses tabs and control characters", () => {
  assert.equal(cleanText("a\tb\r\n\x01MSGID\x1b[0m\rc"), "a       b\n MSGID [0m\nc");
});

Deno.test("any commands can be undone and redone, and the cursor stays in view", () => {
  const commands = [
    ...typing("a >日\u0301"),
    ...[move.left, move.right, up, down, move.wordLeft, move.rowEnd, move.textEnd].flatMap((
      m,
    ) => [m, move.selecting(m)]),
    ...[
      edit.newline,
      edit.deleteBackward,
      edit.deleteForward,
      edit.killLine,
      edit.zapQuotes,
      edit.deleteWord,
    ],
    (state, layout) => edit.deleteRow(state, layout, false),
    (state) => edit.insert(state, " AB> a quote that is too long\n AB> next"),
  ];
  const start = " AB> one two three\n AB> four\n\nplain words in a row";
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...commands), { maxLength: 60, size: "max" }),
      fc.integer({ min: 1, max: 30 }),
      (run, width) => {
        const editor = editorOf(`|${start}`, width);
        for (const command of run) {
          editor.apply(command);
          const rows = editor.rowsInView(width, 3);
          assert.ok(rows[0].from <= editor.state.cursor && editor.state.cursor <= rows.at(-1).to);
        }
        const end = editor.state.text;
        while (editor.undo());
        assert.equal(editor.state.text, start);
        while (editor.redo());
        assert.equal(editor.state.text, end);
      },
    ),
    { seed: 7, numRuns: 400 },
  );
});

Deno.test("a quote that grows flows only into a line of the same prefix", () => {
  const [before, after] = [" A> one two three fo|", " A> one two three\n A> fou|"];
  check(`${before}\n A> five`, typing("u"), `${after} five`);
  for (const next of [" B> five", " A>> five", " A> B> five", "five", " A> "]) {
    check(`${before}\n${next}`, typing("u"), `${after}\n${next}`);
  }
});

Deno.test("joining two lines of one quote drops the second prefix", () => {
  check(" AA>> the kettle|\n AA>> is on", edit.deleteForward, " AA>> the kettle| is on");
  check(" AA> a \n| AA> b", edit.deleteBackward, " AA> a |b");
  check(" AA> a|\n AA>", edit.killLine, " AA> a|");
  check(" AA> a|\n BB> b", edit.deleteForward, " AA> a| BB> b");
  check("|\n AA> b", edit.deleteForward, "| AA> b");
});

Deno.test("text is deleted back to the row's start, and blanks to the last tab stop", () => {
  const backTab = (state, layout) => edit.backTab(state, layout, 4);
  check("a\nbc|d", edit.deleteToRowStart, "a\n|d");
  check("      |a", [backTab, backTab], "|a");
  check("abcdef|", backTab, "abcd|ef");
});

Deno.test("the character above is copied, or else a blank", () => {
  const copy = (state, layout) => edit.insert(state, edit.characterAbove(state, layout));
  check("ab\n|", [copy, copy, copy], "ab\nab |");
  check("|a", copy, " |a");
});

Deno.test("a style's marks go around the word, in the place of another's", () => {
  const style = (mark) => (state) => setStyle(state, mark);
  check("a wo|rd, b", style("*"), "a *word*|, b");
  check("*wo|rd*", style("_"), "_word_|");
  check("/word/|", style(""), "word|");
  check("a |", style("*"), "a *|*");
});
