import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const manyAreas = (count) =>
  Array.from({ length: count }, (_, at) => `Squish e8 "Echo ${at + 1}" e${at + 1} E${at + 1}`).join(
    "\n",
  );

const selectedRow = ({ screen }) =>
  screen.lines.find((line, y) =>
    y > 1 && line && screen.xterm.buffer.active.getLine(y).getCell(1).isInverse()
  );

Deno.test("the area list shows each area's counts", async () => {
  using box = Sandbox.withFixture("hpt-jam");
  await using msged = await start(box);
  msged.sees(/NETMAIL +netmail +3 +3 +3\n/, /TEST.ECHO +echo +18 +18 +1\n/, "2 areas · 21 unread");
  await msged.press("Down Enter Right Right Esc");
  msged.sees(/TEST.ECHO +echo +18 +15\n/);
});

Deno.test("with ArealistExactMatch, typing finds only the start of a description or tag", async () => {
  using box = new Sandbox("Switch ArealistExactMatch On");
  await using msged = await start(box, "a n");
  assert.match(selectedRow(msged), /Another echo/);
  await msged.press("Backspace Space");
  assert.match(selectedRow(msged), /A test echo/);
  await msged.press("Esc o t");
  assert.match(selectedRow(msged), /OTHER/);
  await msged.press("Esc t e s t");
  msged.sees('No area matches "test"');
});

Deno.test("typing finds any part of a tag or a name, but a start first", async () => {
  using box = new Sandbox(
    "",
    `Jam e "Old computerra fans" a FANS\nJam e "A weekly" b RU.COMPUTERRA\nJam e Terraces c GARDEN`,
  );
  await using msged = await start(box);
  for (
    const [typed, tag] of [["computerra", "RU.COMP"], ["terra", "GARDEN"], ["week", "RU.COMP"]]
  ) {
    await msged.type(typed);
    assert.match(selectedRow(msged), new RegExp(tag), typed);
    await msged.press("Esc");
  }
});

const tagsShown = (msged) => msged.screen.text.match(/\bE\d+/g).join(" ");

Deno.test("SortAreas U puts the most unread first, within the keys before it", async () => {
  using box = new Sandbox("Group A E1 E2 E3\nGroup B E4 E5\nSortAreas GU", manyAreas(5));
  await box.toss("E2", {});
  await box.toss("E3", {}, {});
  await box.toss("E5", {}, {}, {});
  await using msged = await start(box);
  assert.equal(tagsShown(msged), "E3 E2 E1 E5 E4");
  assert.match(selectedRow(msged), /E3/);
  await msged.press("Enter Right +");
  assert.match(msged.screen.line(0), /^ E2/);
  assert.equal(tagsShown(await msged.press("Esc")), "E1 E2 E3 E5 E4");
  assert.equal(tagsShown(await msged.press("Ctrl-S")), "E1 E2 E3 E4 E5");
});

Deno.test("on a wide screen the counts stay near the names, and the hints name Space", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "", { columns: 200 });
  assert.ok(msged.screen.find("Unread").x < 70);
  (await msged.resize(80, 25)).sees("Space next", ": commands");
});

Deno.test("without Scan only the areas in view are counted, and # counts the rest", async () => {
  using box = new Sandbox("", manyAreas(50));
  await box.toss("E50", {});
  await using msged = await start(box);
  msged.sees("0 unread · 28 not scanned");
  await msged.press("#");
  msged.sees("28 areas scanned; 1 unread message");
  await msged.press("*");
  msged.sees("50 areas scanned");
});

Deno.test("Scan counts every area at the start", async () => {
  using box = new Sandbox("Scan", manyAreas(50));
  await box.toss("E50", {});
  await using msged = await start(box);
  msged.sees(/50 areas · 1 unread\n/);
});

Deno.test("one key shows just the 3 of 50 areas with unread mail", async () => {
  using box = new Sandbox("", manyAreas(50));
  for (const tag of ["E3", "E30", "E50"]) await box.toss(tag, {});
  await using msged = await start(box, "Ctrl-U");
  assert.deepEqual(msged.screen.text.match(/Echo \d+/g), ["Echo 3", "Echo 30", "Echo 50"]);
  await msged.press("Enter Esc");
  assert.deepEqual(msged.screen.text.match(/Echo \d+/g), ["Echo 30", "Echo 50"]);
  await msged.press("Ctrl-U Home Tab");
  assert.match(selectedRow(msged), /Echo 30/);
});

const GROUPS = `Group "Talk" ECHO OTHER\nGroup "Mine" NOTES\nSortAreas GD`;

Deno.test("groups get separators that the cursor steps over", async () => {
  using box = new Sandbox(GROUPS);
  await using msged = await start(box, "Down");
  msged.sees(/NETMAIL.*\n─ Talk ─+\n A test echo.*\n Another echo.*\n─ Mine ─+\n NOTES/);
  assert.match(selectedRow(msged), /A test echo/);
  await msged.press("Up");
  assert.match(selectedRow(msged), /NETMAIL/);
});

Deno.test("GroupSeparators off draws none", async () => {
  using box = new Sandbox(`${GROUPS}\nSwitch GroupSeparators Off`);
  await using msged = await start(box);
  msged.lacks("Talk");
});

Deno.test("Ctrl-G and Alt-digit limit the list, and + stays in the group", async () => {
  using box = new Sandbox(GROUPS);
  await using msged = await start(box, "Alt-2");
  msged.sees("NOTES", "1 area ·");
  await msged.press("Ctrl-G t a Enter");
  msged.lacks("NOTES", "NETMAIL");
  await msged.press("Enter + +");
  assert.match(msged.screen.line(0), /^ ECHO/);
  await msged.press("Esc Alt-0");
  msged.sees("4 areas");
});

Deno.test("mail that a tosser adds shows without a key", async () => {
  using box = new Sandbox();
  await using msged = await start(box);
  await box.toss("OTHER", {}, {});
  await msged.eventuallySees(/OTHER +echo +2 +2/);
  msged.sees("2 unread");
});

Deno.test("a damaged area says so and hides no other", async () => {
  using box = new Sandbox();
  box.write("echo.sqd", "x".repeat(500));
  await box.toss("OTHER", {});
  await using msged = await start(box, "Down Enter");
  msged.sees("Not a Squish base");
  await msged.press("Enter");
  msged.sees(/ECHO +echo +error/, /OTHER +echo +1 +1/);
});

Deno.test("Ctrl-R marks an area as read", async () => {
  using box = Sandbox.withFixture("hpt-squish");
  await using _ = await start(box, "Down Ctrl-R y");
  assert.equal(box.open().area("TEST.ECHO").scan().unread, 0);
});

Deno.test("warnings do not get in the way, and Ctrl-W lists them", async () => {
  using box = new Sandbox("Orign x\nReadKey 0x71 qoute\nFunction 1 \\zz");
  await using msged = await start(box);
  msged.sees("The configuration has 3 problems: Ctrl-W", "NETMAIL");
  await msged.press("Ctrl-W");
  msged.sees(/msged.cfg:4: Unknown keyword/, '"Origin"?', '"quote"?', "msged.cfg:6:");
});

Deno.test("Esc asks before quitting unless Confirm is off; Alt-X never does", async () => {
  using box = new Sandbox();
  await using asking = await start(box, "Esc n");
  assert.equal(asking.hasEnded, false);
  assert.equal((await asking.press("Alt-X")).hasEnded, true);
  using hasty = new Sandbox("Switch Confirm Off");
  await using quitting = await start(hasty, "Esc");
  assert.equal(quitting.hasEnded, true);
});

Deno.test("Alt-1 to Alt-9 show the first nine groups, and Ctrl-O the switches", async () => {
  const digits = [..."123456789"];
  using box = new Sandbox(
    "",
    digits.map((n) => `Jam e A${n} a${n} A${n}\nGroup G${n} A${n}`).join("\n"),
  );
  await using msged = await start(box);
  for (const n of digits) (await msged.press(`Alt-${n}`)).sees("1 area ·", `A${n}`);
  (await msged.press("Ctrl-O")).sees("ChopQuote");
});
