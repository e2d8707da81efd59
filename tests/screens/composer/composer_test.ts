import assert from "node:assert/strict";
import { exitCodeOf } from "../../../src/cli/exit_code.ts";
import { bodyOf } from "../../../src/mail/message/message_lines.ts";
import { eventually, start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const NEW_NOTE = "End Enter e Ctrl-S";
const lastBody = (box, tag) => bodyOf(box.messages(tag).at(-1).lines);

/** A sandbox whose template is only the quote. */
function bare(lines = "") {
  const box = new Sandbox(`Template bare.tpl\n${lines}`);
  box.write("bare.tpl", "@m\n");
  return box;
}

Deno.test("open, read, quote and save keeps the bytes of every script", async () => {
  using box = new Sandbox();
  const text = "Привет 日本語 👩‍👩‍👧";
  await box.toss("ECHO", { text, kludges: ["MSGID: 2:999/77 1", "CHRS: UTF-8 4"] });
  await using msged = await start(box, "Down Enter q Enter Enter Enter");
  await msged.type("Yes.");
  (await msged.press("Ctrl-S")).sees("Saved in ECHO", "↓ 2");
  assert.equal(
    lastBody(box, "ECHO"),
    `Hello Alice!\n\nOn 14 Feb 2026 at 10:05, Alice Archer wrote to All:\n\n AA> ${text}\n\nYes.\n\nJoe\n\n` +
      "--- msged/lnx 7.0.0\n * Origin: Test system (2:999/1)",
  );
  assert.equal(exitCodeOf(msged.system.areas), 2);
  (await msged.press("Esc")).sees(/ECHO +echo +2\n/);
});

Deno.test("soft wrapping and resizing never change the stored bytes", async () => {
  using box = bare();
  const text = `${"wrap me ".repeat(30)}${" ".repeat(81)}end`;
  await using msged = await start(box, NEW_NOTE);
  await msged.type(text);
  await msged.resize(30, 25);
  msged.sees(/^wrap me wrap me wrap me wrap\nme wrap/m);
  await msged.press("Alt-S");
  assert.equal(lastBody(box, "NOTES"), text);
});

Deno.test("Backspace as 0x7f and as 0x08 each removes one character; BS127 Off makes 0x7f Del", async () => {
  for (const [lines, wanted] of [["", "ad"], ["Switch BS127 Off", "ab"]]) {
    using box = bare(lines);
    await using msged = await start(box, `${NEW_NOTE} a b c d Left`);
    await msged.type("\x7f\x08\x13");
    assert.equal(lastBody(box, "NOTES"), wanted);
  }
});

Deno.test("a paste is one step to undo, and its control characters are blanks", async () => {
  using box = bare();
  await using msged = await start(box, NEW_NOTE);
  (await msged.paste("one\r\x01PATH: 1\ttab\x13")).sees(/one\n PATH: 1 +tab/);
  (await msged.press("Ctrl-B")).lacks("one");
  await msged.press("Ctrl-N Ctrl-S");
  assert.match(lastBody(box, "NOTES"), /^one\n PATH: 1 +tab $/);
});

Deno.test("text is selected with Shift or the mouse, and cut and pasted", async () => {
  using box = bare();
  await using msged = await start(box, NEW_NOTE);
  await msged.type("one two three");
  await msged.press("Ctrl-Shift-Left Ctrl-X Home Ctrl-V");
  const { x, y } = msged.screen.find("one");
  await msged.mouse(0, { x, y });
  await msged.mouse(32, { x: x + 3, y });
  assert.equal(msged.screen.find("one").background, 3);
  await msged.press("- Ctrl-S");
  assert.equal(lastBody(box, "NOTES"), "three- two ");
});

Deno.test("the manual's editor keys work, and EditKey rebinds them", async () => {
  using box = bare("EditKey 0x0001 gobol\nTabSize 3");
  await using msged = await start(box, NEW_NOTE);
  await msged.type("one\rtwo\rthree");
  await msged.press(
    "Ctrl-Home Alt-A Alt-C Ctrl-End Enter Alt-P Up Up Ctrl-Y Ctrl-Home Ctrl-U Down End Ctrl-A Tab",
  );
  await msged.press("Ins T Alt-R a Alt-R Alt-R Ins Ctrl-PgDn Up Alt-Q Alt-B");
  msged.sees(/\d+ bytes, \d+% of it quoted/);
  await msged.press("Ctrl-S");
  assert.equal(lastBody(box, "NOTES"), "three\n   Tno\n A> one");
});

Deno.test("find and replace asks at each place, or replaces all", async () => {
  using box = bare();
  await using msged = await start(box, NEW_NOTE);
  await msged.type("cat Cat cat");
  await msged.press("Ctrl-Home Ctrl-R");
  (await msged.type("cat\rdog\rnyn")).sees("cat dog cat");
  (await msged.type("\x12\rowl\ra")).sees("owl dog owl");
  (await msged.type("\x06DOG\rX")).sees("owl X owl");
});

Deno.test("Ctrl-O shows the original without leaving the draft", async () => {
  using box = bare();
  await box.toss("ECHO", { text: "the question" });
  await using msged = await start(box, "Down Enter r Ctrl-S x");
  msged.lacks("the question");
  (await msged.press("Ctrl-O")).sees("the question");
  (await msged.press("Esc y")).sees("\nxy\n");
});

Deno.test("the editor shows the charset that the text will be saved in", async () => {
  using box = bare("OutputCharset CP866\nSquish l PLAIN plain");
  await using msged = await start(box, NEW_NOTE);
  (await msged.type("я")).sees("─ CP866 ─");
  await msged.type("é");
  await msged.eventuallySees(/─ UTF-8, as CP866 lacks é ─/);
  (await msged.press("Ctrl-S")).sees("Which charset?", 'CP866 lacks "é"');
  await msged.press("u Esc Home Enter e Ctrl-S ß");
  await msged.eventuallySees(/ASCII, transliterated/);
});

Deno.test("switches decide about the footer, hard returns, chopped quotes and import frames", async () => {
  const off = ["EditTearLines", "EditOriginLines", "ImportFN"].map((name) => `Switch ${name} Off`);
  using box = bare([...off, "Switch EditCROnly On", "Switch ChopQuote On"].join("\n"));
  box.write("in.txt", "a\tb\r\n");
  await box.toss("ECHO", { text: "quoted" });
  await using msged = await start(box, "Down Enter q Ctrl-S Alt-I");
  (await msged.type("in.txt\r")).sees("a       b¶\n AA> quoted\n");
  msged.lacks("Origin", "begins");
  await msged.press("Ctrl-S");
  assert.match(lastBody(box, "ECHO"), /^a {7}b\n\n--- msged.*\n \* Origin/);
});

Deno.test("Esc keeps or discards a draft, which is there after a restart", async () => {
  using box = bare();
  await using msged = await start(box, `${NEW_NOTE} a Esc d e Ctrl-S b Esc e c Esc k`);
  await msged.terminate();
  await using again = await start(box);
  again.sees("You have 1 draft");
  await again.press("Ctrl-D Enter d Ctrl-S");
  assert.deepEqual(box.messages("NOTES").map(({ lines }) => bodyOf(lines)), ["bcd"]);
  (await again.press("Ctrl-D")).sees("There are no drafts");
});

Deno.test("a hang-up loses no letter, and the draft is offered back", async () => {
  using box = bare();
  await using msged = await start(box, NEW_NOTE);
  msged.screen.send("half a thought");
  msged.screen.send(null);
  await msged.ended;
  await using again = await start(box);
  again.sees("Unfinished message");
  (await again.press("Enter")).sees("half a thought");
});

Deno.test("text is on the disk while it is typed, and no second msged takes it", async () => {
  using box = bare();
  await using msged = await start(box, NEW_NOTE);
  await msged.type("typed text");
  const isStored = () => msged.app.session.drafts.list()[0]?.draft.text === "typed text";
  await eventually(isStored);
  assert.ok(isStored());
  await using second = await start(box, "Ctrl-D Enter");
  second.sees("Another msged has this draft open");
});

Deno.test("an unknown xc: tag, a failed lookup and a locked base return to the draft", async () => {
  using box = bare();
  await box.toss("ECHO", {});
  await using msged = await start(box, "Down Enter e Ctrl-S", { lockTimeoutMs: 30 });
  (await msged.type("xc: OTHRE\rtext\x13")).sees("Not saved", 'did you mean "OTHER"');
  await msged.press("Enter Ctrl-Home Ctrl-Y");
  const release = box.host.files.tryLock(`${box.folder}/echo.sqd`, 0);
  msged.screen.send("\x13");
  await msged.eventuallySees(/Another program has it locked/);
  release();
  (await msged.press("Enter Ctrl-S")).sees("Saved in ECHO");
  assert.equal(box.messages("ECHO").length, 2);
  (await msged.type("-eBob\r5\r\x13cc: Nobody Known\r\x13")).sees("Not saved", "Nobody Known");
  (await msged.press("Enter")).sees("cc: Nobody Known");
});

Deno.test("the reply commands choose recipient, area and quote; AlterFunc redefines them", async () => {
  const cases = [
    ["", "Alt-R", "ECHO", "Alice Archer", false],
    ["", "Alt-U", "ECHO", "Bob Baker", true],
    ["", "Alt-N n e Enter", "NETMAIL", "Alice Archer", true],
    ["", "Alt-Y o t Enter", "OTHER", "Bob Baker", true],
    ["AlterFunc ReplyQuote RF", "Alt-Q", "ECHO", "Bob Baker", false],
  ];
  for (const [lines, keys, tag, to, isQuoted] of cases) {
    using box = bare(lines);
    await box.toss("ECHO", { to: "Bob Baker" });
    await using _ = await start(box, `Down Enter ${keys} Ctrl-S x Enter Ctrl-S`);
    const reply = box.messages(tag).at(-1);
    assert.deepEqual([reply.from, reply.to, reply.bytes.includes(" AA> Some")], [
      "Joe Sysop",
      to,
      isQuoted,
    ], keys);
  }
});

Deno.test("changing somebody else's or sent mail warns; changing the header does not", async () => {
  using box = bare();
  await box.toss("ECHO", {}, { from: "Joe Sysop", attributes: ["Loc", "Snt"], text: "mine" });
  await using msged = await start(box, "Down Enter Alt-C");
  msged.sees("is from Alice Archer, not from you");
  (await msged.press("Enter Ctrl-H Enter N e w Ctrl-S")).sees("Subj  New");
  (await msged.press("Right c")).sees("has been sent");
  (await msged.press("y Ctrl-S End ! Ctrl-S")).sees("mine!", "2 of 2");
});
