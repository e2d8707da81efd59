import assert from "node:assert/strict";
import { builtInCharset } from "../../maps/charsets.ts";
import { KeyDecoder } from "../../src/terminal/key_decoder.ts";
import { latinKey, latinText } from "../../src/terminal/keyboard_layout.ts";
import { start } from "../support/emulator.ts";
import { Sandbox } from "../support/sandbox.ts";

const keysOf = (bytes, options) => new KeyDecoder(options).feed(bytes).map(({ key }) => key);

Deno.test("in an 8-bit locale, letters are letters", () => {
  for (const charset of ["KOI8-R", "CP866", "CP1251"].map(builtInCharset)) {
    assert.deepEqual(keysOf(charset.encode("соНЁ\x1bq"), { charset }), [..."соНЁ", "Alt-Q"]);
  }
});

Deno.test("SyncTERM's editing keys are understood", () => {
  const bytes = new TextEncoder().encode("\x1b[K\x1b[V\x1b[U\x1b[@");
  assert.deepEqual(keysOf(bytes), ["End", "PgUp", "PgDn", "Ins"]);
});

Deno.test("Cyrillic letters are named by their keys", () => {
  assert.equal(latinText("руддщ ЦЩКДВ іїє хъжэбю ХЪЖБЮ№"), "hello WORLD s]' [];',. {}:<>#");
  assert.deepEqual(["Alt-Й", "Ctrl-Ы", "Alt-Х", "Esc"].map(latinKey), [
    "Alt-Q",
    "Ctrl-S",
    "Alt-[",
    "Esc",
  ]);
});

Deno.test("a Russian layout works on screens and in dialogs, and types in the editor", async () => {
  using box = new Sandbox("ReadKey г view");
  await box.toss("ECHO", {}, {});
  await using msged = await start(box);
  (await msged.press("у с р")).sees("Find: ech");
  (await msged.press("Enter т")).sees("2 of 2");
  (await msged.press("г")).sees("@CHRS");
  (await msged.press(",")).sees("Reader: keys");
  (await msged.press("й")).lacks("Reader: keys");
  (await msged.press("Ж")).sees("Commands");
  await msged.press("Esc д в н ч");
  assert.equal(box.messages("ECHO").length, 1);
  await msged.press("у Ctrl-S й ж . Alt-ы");
  assert.match(box.messages("ECHO")[1].lines.text, /йж\./);
});

Deno.test("in the area list, a letter finds an area before it stands for a command", async () => {
  using box = new Sandbox("", 'Squish e8 "Железо" hard HARD');
  await using msged = await start(box, "Ж");
  msged.sees("Find: Ж");
  (await msged.press("Esc .")).sees("Search");
  using latin = new Sandbox();
  await using other = await start(latin, "Ж");
  other.sees("Commands");
});

Deno.test("Ctrl-Z and Ctrl-L can be rebound", async () => {
  using box = new Sandbox("ReadKey Ctrl-L view\nReadKey F5 suspend\nEditKey Ctrl-Z undo");
  await box.toss("ECHO", {});
  await using msged = await start(box, "Down Enter Ctrl-L");
  msged.sees("@CHRS");
  (await msged.press("F5 e Ctrl-S % % Ctrl-Z")).lacks("%%");
  assert.equal(msged.screen.stops.length, 1);
});

Deno.test("on Windows, Ctrl-Z undoes typing and deleting", async () => {
  using box = new Sandbox();
  box.host.os = "windows";
  await box.toss("ECHO", {}, {});
  await using msged = await start(box, "Down Enter d y Ctrl-Z");
  msged.sees("Brought back 1");
  (await msged.press("e Ctrl-S % %")).sees("%%");
  (await msged.press("Ctrl-Z")).lacks("%%");
  assert.deepEqual(msged.screen.stops, []);
});

Deno.test("Ctrl-Q quits from the reader and the list, and what was read stays read", async () => {
  for (const keys of ["Ctrl-Q", "l Ctrl-Q"]) {
    using box = new Sandbox();
    await box.toss("ECHO", {}, {});
    await using msged = await start(box, `Down Enter ${keys}`);
    assert.ok(msged.hasEnded && !msged.screen.isRaw);
    assert.equal(box.open().area("ECHO").open().lastread.unreadCount(), 1);
  }
});

Deno.test("Shift with a function key counts from F1 on the Linux console, and from F3 in rxvt", async () => {
  for (const [term, first, last] of [["linux", "F1", "F8"], ["rxvt-unicode", "F3", "F10"]]) {
    const sent = new TextEncoder().encode("\x1b[25~\x1b[34~");
    assert.deepEqual(keysOf(sent, { terminalType: term }), [`Shift-${first}`, `Shift-${last}`]);
    using box = new Sandbox(`AreaKey Shift-${first} help`);
    box.env.TERM = term;
    await using msged = await start(box);
    (await msged.type("\x1b[25~")).sees("Type a part of");
  }
});
