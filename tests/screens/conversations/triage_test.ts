import assert from "node:assert/strict";
import { UTF8 } from "../../../maps/charset.ts";
import { inbox, TO_ME } from "../../mail/inbox/support.ts";
import { memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";
import { NOW, Sandbox } from "../../support/sandbox.ts";
import { ON, post, twoTopics, unreadFrom } from "./support.ts";

const GROUPED = `Squish e8 A a A\nJam e8 B b B\nFido e8 C c C`;
const daysAgo = (days) => ({ raw: { written: NOW / 1000 - days * 86_400 } });

async function firstDay() {
  const box = memoryBox("Scan", GROUPED);
  for (const tag of "ABC") {
    await box.toss(
      tag,
      post("old", "", "x", daysAgo(20)),
      post(`mine${tag}`, "", "x", { ...TO_ME, ...daysAgo(10) }),
      post("older", "", "x", daysAgo(30)),
      post("new", "", "x", daysAgo(1)),
    );
  }
  return box;
}

const unreadOfAll = async (box) =>
  (await Promise.all([..."ABC"].map((tag) => unreadFrom(box, tag)))).join(" | ");

Deno.test("one command catches up on all areas, spares my mail, and can be undone", async () => {
  using box = await firstDay();
  await using msged = await start(box, "Ctrl-K Enter");
  msged.sees("9 messages marked as read, 3 for you left unread; Ctrl-B takes that back");
  assert.equal(await unreadOfAll(box), "mineA | mineB | mineC");
  (await msged.press("Ctrl-B")).sees("9 messages are unread again", "12 unread");
  assert.equal(await unreadFrom(box, "C"), "old mineC older new");
});

Deno.test("a catch-up can be limited to an area, to chosen ones, and to old mail", async () => {
  using box = await firstDay();
  await using msged = await start(box, "Ctrl-K o 2 5 Enter c");
  assert.equal(await unreadFrom(box, "A"), "old mineA new");
  await msged.press("Ctrl-K o Enter s Down Space Enter");
  assert.equal(await unreadOfAll(box), "old mineA new | mineB new | old mineC older new");
  (await msged.press("Ctrl-K o x Enter")).sees('Invalid number of days "x"');
});

Deno.test("a catch-up on a group leaves the others, and mail that cannot be read stays unread", async () => {
  using box = memoryBox('Group "Talk" A B', GROUPED);
  for (const tag of "ABC") await box.toss(tag, post("Ann", "", "x"));
  await using msged = await start(box, "Ctrl-K g");
  assert.equal(await unreadOfAll(box), " |  | Ann");
  for (const name of ["a.sqd", "a.sqi"]) box.write(name, "x".repeat(500));
  (await msged.press("Ctrl-K a")).sees(
    "1 message marked as read, but: A has 1 message that cannot be read",
  );
});

Deno.test("a marking is undone after a pack, or else it is said that it is not", async () => {
  for (const [count, notice] of [[5, "4 messages are unread again"], [205, "Not undone in MAIN"]]) {
    using node = new Node("jam");
    await node.toss(range(1, count));
    await using msged = await start(node.box, "Ctrl-K Enter");
    await node.pack([1]);
    await node.toss([900]);
    (await msged.press("Ctrl-B")).sees(notice);
    assert.deepEqual(node.unread(), count === 5 ? [2, 3, 4, 5, 900] : [900]);
  }
});

Deno.test("N makes one message unread in every view, and Space passes over it", async () => {
  for (const keys of ["Space Right N", "Space Right Enter N Esc", "Space l Home Down Down N Esc"]) {
    using box = await twoTopics();
    await using msged = await start(box, `${keys} Space Space`);
    msged.sees("There is no more unread mail");
    await msged.terminate();
    assert.equal(await unreadFrom(box), "Cy", keys);
  }
});

Deno.test("a sender and a subject are hidden with one key, for good, and can be taken back", async () => {
  using box = await twoTopics("");
  await box.toss(
    "OTHER",
    post("Ann", "", "Hi", TO_ME),
    post("*", "", "Star"),
    post("Zed", "", "Z"),
  );
  await (await start(box, "Down Enter ~ Right ` Esc Down Enter Right ~"))[Symbol.asyncDispose]();
  assert.equal(await inbox(box), "");
  await using msged = await start(box, "Down Enter End");
  msged.sees("twit list");
  (await msged.press("Left")).sees("text of Ed");
  (await msged.press("Home")).sees("twit list");
  (await msged.press(": c h o i c e s Enter")).sees("from Ann is hidden", '"Tea" is hidden');
  (await msged.press("Enter Esc")).sees("text of Ann");
  (await msged.press("+ End")).sees("text of Zed");
});

Deno.test("a hidden area leaves the list and Space, but its mail for me is not hidden", async () => {
  using box = await twoTopics();
  await box.toss("ECHO", post("Gus", "", "Mine", TO_ME));
  await (await start(box, "Down Ctrl-X"))[Symbol.asyncDispose]();
  await using msged = await start(box, "Space");
  msged.sees("There is no unread mail", "1 hidden", "For me");
  msged.lacks("A test echo");
  (await msged.press("Ctrl-T Enter")).sees("A test echo");
});

Deno.test("a saved search shows how much of its mail is unread", async () => {
  using box = await twoTopics("");
  await box.toss("OTHER", post("Gus", "", "Modems"));
  await box.open().savedSearches.put({ name: "Tech", pattern: "subject:modems" });
  await box.open().savedSearches.put({ name: "Wrong", pattern: "x", area: "GONE" });
  await using msged = await start(box);
  await msged.eventuallySees(/Tech +search +5\n.*Wrong +search +error/);
  await msged.press("Down Enter Esc");
  await msged.eventuallySees(/Tech +search +4\n/);
});

Deno.test("hpt's carbon copy and its original are listed once, and read together", async () => {
  using box = Sandbox.withFixture("hpt-carbon");
  const { json } = await box.run(["inbox", "--json"]);
  assert.deepEqual(json().map(({ area, number }) => `${area} ${number}`), ["TALK 1", "TALK 3"]);
  await using msged = await start(box);
  msged.sees(/For me +2 +2/);
  (await msged.press("F8")).sees("2 messages");
  await msged.press("Enter x");
  assert.equal(await unreadFrom(box, "PERSONAL"), "Carol Cooper");
  (await msged.press("p e r Enter")).sees("Shall we meet");
  assert.equal(await unreadFrom(box, "TALK"), "Bob Baker");
});

Deno.test("mail that only claims another's MSGID is no carbon copy of it", async () => {
  using box = memoryBox();
  const original = post("Ann", "", "A", TO_ME);
  await box.toss("ECHO", original);
  const kludges = ["AREA:ECHO", ...original.kludges];
  await box.toss("NOTES", { ...original, kludges, text: "Something else" });
  assert.equal(await inbox(box), "A:to A:to");
});

Deno.test("mail that a script posts is read, unless it is a note to the user", async () => {
  using box = await twoTopics();
  for (const to of ["All", "Joe Sysop"]) {
    await box.run(["post", "ECHO", "--to", to, "--subject", "Mine"], { input: "Text." });
  }
  const { json } = await box.run(["list", "ECHO", "--json"]);
  assert.deepEqual(json().map(({ unread }) => unread), [...new Array(6).fill(true), false, true]);
});

Deno.test("the text is copied whole or without quotes, and never with control codes", async () => {
  using box = memoryBox(ON);
  const quotes = range(1, 5).map((n) => ` AB> ${n}`).join("\n");
  await box.toss("ECHO", { text: `${quotes}\n\nМой \x1b[31mответ\x07\n\n--- Sample` });
  await using msged = await start(box, "Space");
  const copied = async (key) => {
    const { output } = (await msged.press(key)).screen;
    return UTF8.decode(Uint8Array.fromBase64(output.match(/(?<=\x1b\]52;c;).*?(?=\x07)/g).at(-1)));
  };
  assert.equal(await copied("Ctrl-Y"), `${quotes}\n\nМой ответ␇\n\n--- Sample`);
  assert.equal(await copied("Ctrl-X"), "Мой ответ␇");
});
