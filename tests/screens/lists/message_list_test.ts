import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const lettered = (letters) => [...letters].map((subject) => ({ subject, text: `text ${subject}` }));
const subjects = (box, tag) => box.messages(tag).map(({ subject }) => subject).join("");

Deno.test("the list decodes every charset, and Enter or Esc decide the place", async () => {
  using box = Sandbox.withFixture("hpt-squish");
  await using msged = await start(box, "Down Enter Alt-L");
  msged.sees(/• +7 Нина Новикова +All +Новости +1 Mar 2026/, "Grüße aus Köln", "Ґанок");
  (await msged.press("Alt-S")).lacks(" All ");
  (await msged.press("End Esc")).sees("1 of 18");
  (await msged.press("l End Up Enter")).sees("17 of 18");
});

Deno.test("DirectList starts at the list, and RealMsgN shows the base's numbers", async () => {
  using box = new Sandbox("Switch DirectList On\nSwitch RealMsgN On");
  await box.toss("NOTES", ...lettered("ab"));
  await using msged = await start(box, "End Enter");
  msged.sees(/• 2 Alice.*\n +• 3 Alice/);
  (await msged.press("Esc")).sees(/NOTES +local +2 +2/);
  (await msged.press("Enter Enter 3 Enter")).sees("text b");
});

Deno.test("tagged messages are deleted together, and come back together after a restart", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", ...lettered("abcd"));
  await using msged = await start(box, "Down Enter l Space Down Space Del");
  msged.sees("Delete 2 messages?");
  await msged.press("Enter");
  assert.equal(subjects(box, "ECHO"), "bd");
  (await msged.press("Esc")).sees("text b");
  await msged.terminate();
  await using again = await start(box, "Down Enter u");
  again.sees("Brought back 2 messages", "text a");
  assert.equal(subjects(box, "ECHO"), "bdac");
});

Deno.test("+ and - tag all and none; moving and copying ask for the area once", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", ...lettered("abc"));
  await using msged = await start(box, "Down Enter l + Alt-M c n o Enter - m m o t Enter");
  assert.deepEqual(["ECHO", "NOTES", "OTHER"].map((tag) => subjects(box, tag)), ["bc", "abc", "a"]);
  await msged.press("u");
  assert.deepEqual(["ECHO", "OTHER"].map((tag) => subjects(box, tag)), ["bca", ""]);
});

Deno.test("deleting asks first, shows the next message, and U picks from the trash", async () => {
  using box = new Sandbox();
  await box.toss("NOTES", ...lettered("abc"));
  await using msged = await start(box, "End Enter d n");
  assert.equal(subjects(box, "NOTES"), "abc");
  (await msged.press("d y")).sees("text b", "1 of 2");
  (await msged.press("End Alt-D Enter Del y")).sees("There are no messages");
  (await msged.press("U")).sees(/Alice Archer: b +deleted from NOTES/);
  (await msged.press("End Enter")).sees("text a", "1 of 1");
});

Deno.test("the mouse scrolls and opens, unless UseMouse is off", async () => {
  using box = Sandbox.withFixture("hpt-jam");
  await using msged = await start(box);
  const area = msged.screen.find("TEST.ECHO");
  await msged.mouse(0, area);
  (await msged.mouse(0, area)).sees("1 of 18");
  await msged.press("l");
  const row = msged.screen.find("Big Poster");
  await msged.mouse(0, row);
  const before = (await msged.mouse(0, row)).screen.line(8);
  assert.equal((await msged.mouse(65, row)).screen.line(5), before);
  assert.notEqual(msged.screen.xterm.modes.mouseTrackingMode, "none");
  using quiet = new Sandbox("Switch UseMouse Off");
  await using mouseless = await start(quiet);
  assert.equal(mouseless.screen.xterm.modes.mouseTrackingMode, "none");
});

Deno.test("the list moves on j and k, searches, marks all as read, and has help and a palette", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {}, {}, {}, { text: "pin" }, {});
  await using msged = await start(box, "Down Enter l j j k Enter");
  msged.sees("2 of 5");
  (await msged.press("l ? PgDn")).sees("Tag or untag");
  (await msged.press("Esc : u n t a g")).sees("Untag all");
  (await msged.press("Esc / p i n Enter Enter a")).sees("4 of 5");
  (await msged.press("l R Esc x")).sees(/ECHO +echo +5\n/);
});
