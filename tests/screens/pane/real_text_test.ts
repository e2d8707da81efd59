import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { textsOf } from "../../../src/mail/message/message_lines.ts";
import { compileQuery } from "../../../src/mail/search/query.ts";
import { start } from "../../support/emulator.ts";
import { ROOT, Sandbox } from "../../support/sandbox.ts";

const PROSE = "Seventeen patient operators compared their modem settings throughout the " +
  "afternoon, although nobody remembered which initialisation string had worked before.";

function caseBox(name) {
  const box = new Sandbox();
  cpSync(`${ROOT}fixtures/cases/${name}`, box.folder, { recursive: true });
  return box;
}

Deno.test("ansi-signature: prose with colours wraps as prose, and is quoted without codes", async () => {
  for (const columns of [60, 80, 120]) {
    using box = caseBox("ansi-signature");
    await using msged = await start(box, "Enter", { columns });
    const { screen } = msged;
    const look = () => [screen.lines.slice(5, -1), screen.find("BB>").color];
    const colored = look();
    const y = screen.lines.indexOf("Ann");
    assert.equal(screen.xterm.buffer.active.getLine(y).getCell(0).getFgColor(), 14);
    await msged.press("Right");
    assert.deepEqual(colored, look());
    (await msged.press("Left q Ctrl-S")).sees(/ AA> Ann\n/);
    msged.lacks("[0m", "Sample");
  }
});

Deno.test("false-quote: lines with a > in them are quoted unchanged", async () => {
  using box = caseBox("false-quote");
  const lines = textsOf(box.messages("T")[0].lines, "text");
  await using msged = await start(box, "Enter");
  await msged.press("V");
  for (const line of lines) assert.equal(msged.screen.find(line).color, -1, line);
  (await msged.press("q Ctrl-S")).sees(lines.map((line) => ` AA> ${line}`).join("\n"));
});

Deno.test("origin-not-last: the sender comes from the origin line", async () => {
  using box = caseBox("origin-not-last");
  const { json } = await box.run(["-c", box.configPath, "read", "T", "1", "--json"]);
  assert.equal(json()[0].fromAddress, "1:123/456");
});

Deno.test("pipe-codes: the box is straight and coloured", async () => {
  using box = caseBox("pipe-codes");
  await using msged = await start(box, "Enter");
  msged.sees("+------------+\n: Ann Ash    :\n+------------+\n");
  assert.equal(msged.screen.find("Ash    :").color, 14);
});

Deno.test("art scrolls sideways while the prose around it wraps", async () => {
  const art = `L${"▒".repeat(78)}R`;
  for (const drawn of [art, `\x1b[32m${art}`, `\n\x1b[A${art}`]) {
    using box = new Sandbox();
    const prose = drawn === art ? PROSE : `\x1b[31m${PROSE}`;
    await box.toss("ECHO", { text: `${prose}\n${drawn}\n${prose}` });
    await using msged = await start(box, "Down Enter", { columns: 50 });
    msged.sees("\nL▒", "Shift-Right", /(their modem\n[^]*){2}/);
    msged.lacks("▒R");
    (await msged.press("Shift-Right )")).sees(`\n${"▒".repeat(49)}R\nSeventeen`, "Shift-Left");
    (await msged.press("Shift-Left (")).sees("\nL▒");
  }
});

Deno.test("a colour lasts into the next lines, and hits are marked in coloured text", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "\x1b[31mone\ntwo\x1b[0m\tthree" });
  await using msged = await start(box, "Down Enter");
  msged.app.session.query = await compileQuery({ pattern: "three" }, []);
  const { screen } = await msged.settle();
  assert.equal(screen.find("two").color, 1);
  assert.deepEqual([screen.find("three").x, screen.find("three").background], [8, 3]);
});

Deno.test("a regular expression that times out leaves the reader open", async () => {
  const slow = `${"a".repeat(40)}!`;
  for (const message of [{ text: slow }, { subject: slow }, { text: slow + "\nb".repeat(50) }]) {
    using box = new Sandbox();
    await box.toss("ECHO", message);
    await using msged = await start(box);
    msged.app.session.query = await compileQuery({ pattern: "(a+)+\\1$", isRegex: true }, [], 20);
    (await msged.press("Down Enter")).sees(slow, "Hits are not highlighted");
    (await msged.press("v")).sees("@CHRS");
  }
});
