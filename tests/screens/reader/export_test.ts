import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const LONG = "word ".repeat(30).trim();

async function reading(box, message = { text: LONG }) {
  await box.toss("ECHO", message);
  return await start(box, "Down Enter");
}

Deno.test("export writes to Outfile, appends on request, and remembers the name", async () => {
  using box = new Sandbox("Outfile out.txt,t");
  await using msged = await reading(box);
  await msged.press("Alt-W Enter Enter Enter");
  const plain = box.read("out.txt");
  assert.match(
    plain,
    /^Date: {3}2026-02-14 10:05:23\nFrom: {3}Alice Archer of 2:999\/77\n[^]*\n\n(word ){15}word\n/,
  );
  await msged.press("w w Enter b a");
  assert.equal(box.read("out.txt"), `${plain}${LONG}\n`);
  await msged.type("wwnew.txt\rb");
  await msged.press("w w Enter a o");
  assert.equal(box.read("new.txt"), plain);
});

Deno.test("the file dialog enters folders, takes a mask and jumps by letter", async () => {
  using box = new Sandbox();
  for (const name of ["a.txt", "b.log", "c.txt"]) box.write(`sub/${name}`, `content of ${name}`);
  await using msged = await start(box, "Ctrl-E Home x Ctrl-S Esc Down Ctrl-E Ctrl-S Alt-I");
  (await msged.type("sub\r*.txt\r")).sees("a.txt", "c.txt");
  msged.lacks("b.log");
  (await msged.press("c Enter")).sees(
    "----- c.txt begins -----\ncontent of c.txt\n   ----- c.txt ends -----",
  );
});

Deno.test("printing and piping pass the text as input, never as a command or control code", async () => {
  using box = new Sandbox("Printer -Plaser");
  await using msged = await reading(box, { subject: "$(reboot)", text: "a\x07b" });
  await msged.press("w p");
  (await msged.type("wiwc -l\ra")).sees("Press a key");
  (await msged.press("x")).sees("$(reboot)");
  assert.deepEqual(msged.screen.programs.map(({ command }) => command), ["lpr -Plaser", "wc -l"]);
  for (const { text } of msged.screen.programs) {
    assert.match(text, /Subj: {3}\$\(reboot\)\n[^]*a␇b\n$/);
  }
});

Deno.test("the shell and a command get the terminal, and the screen comes back", async () => {
  using box = new Sandbox();
  await using msged = await reading(box);
  msged.screen.onRun = () => 3;
  (await msged.press("Alt-O")).sees("1 of 1");
  (await msged.type("!hpt toss\r")).sees("ended with code 3");
  (await msged.press("Enter")).sees("1 of 1");
  assert.deepEqual(msged.screen.programs.map(({ command }) => command), [undefined, "hpt toss"]);
});

Deno.test("a UUE file lands in the chosen folder, whatever its name, and overwrites nothing", async () => {
  using box = new Sandbox();
  await using msged = await reading(box, { text: "begin 644 ../../hi.txt\n#2&D*\n`\nend" });
  await msged.type("\x04files\r\x04files\r");
  assert.deepEqual(["hi.txt", "hi-1.txt"].map((name) => box.read(`files/${name}`)), [
    "Hi\n",
    "Hi\n",
  ]);
});

Deno.test("the hex dump shows the stored bytes", async () => {
  using box = new Sandbox();
  await using msged = await reading(box, { charset: "CP866", kludges: [], text: "Нa" });
  await msged.press("Alt-B Enter");
  assert.match(box.read("msged.txt"), /^00000000 {2}8d 61 0d +\.a\.\n$/);
});

Deno.test("Ctrl-F requests the marked files from the sender", async () => {
  using box = new Sandbox();
  await using msged = await reading(box, { text: "ONE.ZIP first\nTWO.ZIP second" });
  await msged.press("Ctrl-F Down Space Ins");
  await msged.type("three.lzh\r\r");
  msged.sees(/NETMAIL +to Alice Archer, 2:999\/77 +from 2:999\/1 +TWO.ZIP THREE/);
  assert.deepEqual(box.messages("NETMAIL"), []);
  (await msged.press("y")).sees("2 files requested");
  const [{ subject, to, attributes }] = box.messages("NETMAIL");
  assert.deepEqual([subject, to, attributes.has("Frq")], [
    "TWO.ZIP THREE.LZH",
    "Alice Archer",
    true,
  ]);
});

Deno.test("the manual's keys export to a new file: Tab, and then its name", async () => {
  using box = new Sandbox();
  await using msged = await reading(box);
  await msged.type("ww\tnew.txt\r\r");
  await msged.press("w w Down Tab");
  await msged.type("other.txt\r\r");
  for (const name of ["new.txt", "other.txt"]) assert.match(box.read(name), /^Date:/);
});
