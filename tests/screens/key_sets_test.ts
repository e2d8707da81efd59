import assert from "node:assert/strict";
import { KEY_SCREENS } from "../../src/config/golded/key_functions.ts";
import { goldedKeySet, keysOf } from "../../src/config/golded/keys.ts";
import { AREA_LIST_COMMANDS } from "../../src/screens/areas/area_list_commands.ts";
import { EDITOR_COMMANDS } from "../../src/screens/composer/commands.ts";
import { HEADER_COMMANDS } from "../../src/screens/header/header_commands.ts";
import { Keymap } from "../../src/screens/keys/keymap.ts";
import { MESSAGE_LIST_COMMANDS } from "../../src/screens/lists/message_list_commands.ts";
import { READER_COMMANDS } from "../../src/screens/reader/commands.ts";
import { memoryBox, rawText } from "../mail/support.ts";
import { start } from "../support/emulator.ts";

const TABLES = [
  AREA_LIST_COMMANDS,
  MESSAGE_LIST_COMMANDS,
  READER_COMMANDS,
  HEADER_COMMANDS,
  EDITOR_COMMANDS,
];

async function goldedBox(lines = "") {
  const box = memoryBox(`${lines}\nKeySet GoldED`);
  const long = Array.from({ length: 60 }, (_, at) => `row ${at}.`).join("\n");
  await box.toss("ECHO", { text: long }, { text: "the second" }, { text: "the third" });
  return box;
}

Deno.test("every function of GoldED names a command of its screen", () => {
  for (const { list, functions } of Object.values(KEY_SCREENS)) {
    const keymap = new Keymap(TABLES.find(({ keyList }) => keyList === list), { os: "linux" });
    assert.deepEqual(functions.filter(([, command]) => !keymap.named(command)), []);
  }
});

Deno.test("GoldED's keys move in the reader, and the help shows them", async () => {
  using box = await goldedBox();
  await using msged = await start(box, "Down Enter");
  (await msged.press("End")).sees("row 59.");
  (await msged.press("Home")).sees("row 0.");
  (await msged.press("Enter")).sees("row 25.");
  (await msged.press("Tab >")).sees("the third");
  (await msged.press("Backspace")).sees("row 0.");
  (await msged.press("Backspace")).sees("the third");
  (await msged.press("?")).sees(/End.* Bottom of the text/);
  (await msged.press("Esc")).sees("# topics");
  (await msged.press("X")).sees("Quit msged?");
  assert.ok((await msged.press("y")).hasEnded);
});

Deno.test("the editor saves on GoldED's Ctrl-Z and on msged's Ctrl-S", async () => {
  using box = await goldedBox();
  await using msged = await start(box, "Down Enter");
  for (const [index, key] of ["Ctrl-Z", "Ctrl-S"].entries()) {
    await msged.press("E Enter s Ctrl-S a b Left Alt-1");
    await msged.type("\x1bOS"); // F4
    await msged.press(key);
    assert.equal(box.messages("ECHO").length, 4 + index);
    assert.match(box.messages("ECHO").at(-1).bytes, /\raB\raB\r/);
  }
});

Deno.test("Alt-B refills a quote", async () => {
  using box = await goldedBox();
  await using msged = await start(box, "Down Enter e Enter s Ctrl-S");
  await msged.paste(" A> one\n A> two\nmine");
  (await msged.press("Up Up Alt-B")).sees(/ A> one two *\n *mine/);
});

Deno.test("the lists take bindings, which beat the key set wherever they stand", async () => {
  using box = await goldedBox("AreaKey F5 down\nAreaKey F2 open\nListKey Tab last");
  await using msged = await start(box, "F5 F2 l Tab Enter");
  msged.sees("the third");
});

Deno.test("Tab finds the next area that matches what was typed", async () => {
  using box = await goldedBox();
  await using msged = await start(box, "n Tab Enter");
  msged.sees("NOTES");
  msged.lacks("NETMAIL");
});

Deno.test("a wrong binding of a list is a problem with its place", async () => {
  using box = memoryBox("AreaKey F5 opn\nListKey Hyper-X tag");
  await using msged = await start(box, "Ctrl-W");
  msged.sees(/:4: Unknown function "opn"/, /:5: Unknown key "Hyper-X"/);
});

Deno.test("Ctrl-Q quits from the editor, and the text stays as a draft", async () => {
  using box = await goldedBox();
  await using msged = await start(box, "Down Enter e Enter s Ctrl-S k e p t Ctrl-Q");
  assert.ok(msged.hasEnded);
  assert.match(msged.app.session.drafts.list()[0].draft.text, /kept/);
});

Deno.test("the list has the bookmark and the tag menu", async () => {
  using box = await goldedBox();
  await using msged = await start(box, "Down Enter l Down Tab End Backspace");
  (await msged.press("s a")).sees("3 tagged");
  (await msged.press("s u")).lacks("3 tagged");
  (await msged.press("Enter")).sees("the second");
});

Deno.test("* goes to the next reply to the same message", async () => {
  using box = memoryBox("KeySet GoldED");
  const text = (id, more = "") => rawText(`\x01MSGID: 2:999/2 ${id}\r${more}text ${id}\r`);
  const reply = "\x01REPLY: 2:999/2 1\r";
  await box.toss("ECHO", text(1), text(2, reply), text(3), text(4, reply));
  await using msged = await start(box, "Down Enter Right *");
  msged.sees("text 4");
  (await msged.press("*")).sees("There is no further reply");
});

Deno.test("under GoldED's keys, every command that had a key has one, and GoldED's all work", () => {
  const keySet = goldedKeySet({ file: "golded.cfg", line: 1 });
  for (const { list, functions } of Object.values(KEY_SCREENS)) {
    const table = TABLES.find(({ keyList }) => keyList === list);
    const keymap = new Keymap(table, { os: "linux" }, keySet[list]);
    assert.deepEqual(keymap.problems, []);
    const lost = keymap.commands.filter((it) => it.keys.length > 0 && !keymap.keysOf(it).length);
    assert.deepEqual(lost.map(({ name }) => name), []);
    for (const [, command, keys] of functions) {
      for (const key of keys?.split(" ").flatMap(keysOf) ?? []) {
        assert.equal(keymap.commandOn(key), keymap.named(command), key);
      }
    }
  }
});

Deno.test("under GoldED's keys, a delete is undone by the key that its note names", async () => {
  using box = await goldedBox();
  await using msged = await start(box, "Down Enter d y");
  msged.sees("_ brings it back");
  assert.equal(box.messages("ECHO").length, 2);
  await msged.press("_");
  assert.equal(box.messages("ECHO").length, 3);
});

Deno.test("under GoldED's keys, a draft is put aside and resumed", async () => {
  using box = await goldedBox();
  await using msged = await start(box, "Down Enter e Enter s Ctrl-S k e p t F5");
  msged.sees("The draft is kept: Ctrl-D resumes it");
  (await msged.press("Ctrl-D Enter")).sees(/^kept/m);
});
