import assert from "node:assert/strict";
import { branchesOf } from "../../../src/screens/lists/branches.ts";
import { memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { focusOf, ON, post, selectedRow, twoTopics, unreadFrom } from "./support.ts";

const senders = (box, tag) => box.messages(tag).map(({ from }) => from).join(" ");

Deno.test("topics come from MSGID and REPLY where no linker ran, and unfold", async () => {
  using box = Sandbox.withFixture("crashmail-msg");
  await using msged = await start(box, "Down Enter t");
  msged.sees(
    "15 topics · 15 with unread mail",
    /• ▸ Welcome \(for you\) +Alice Archer +3 of 4 +Dave/,
  );
  (await msged.press("Right")).sees(
    / {4}Alice Archer +First.*\n.*├ Bob Baker +A reply.*\n.*│ Carol Cooper +A deeper.*\n.*└ Dave/,
  );
  (await msged.press("Down Down Left")).lacks("Bob Baker");
  (await msged.press("T n Enter")).sees("Grüße aus Köln");
});

Deno.test("only a fork indents, and the lines connect at any depth", () => {
  const drawn = (parents, depth = 9) => branchesOf(Int32Array.from(parents), depth, "─│┌┐└┘├");
  assert.deepEqual(drawn(range(-1, 4998)), new Array(5000).fill(""));
  assert.deepEqual(drawn([-1, 0, 1, 2, 2, 0, 5, -1]), [
    "",
    "├ ",
    "│ ",
    "│ ├ ",
    "│ └ ",
    "└ ",
    "  ",
    "",
  ]);
  assert.deepEqual(drawn([-1, 0, 1, 2, 2, 1, 0], 1), [
    "",
    "├ ",
    ...new Array(4).fill("│ ┊ "),
    "└ ",
  ]);
});

Deno.test("an area opens on its first unread topic, and Ctrl-U shows only such", async () => {
  using box = await twoTopics();
  await (await start(box, "Space ="))[Symbol.asyncDispose]();
  await using msged = await start(box, "Down Enter &");
  assert.match(selectedRow(msged), /Tea \(watched\) +Bo +2 of 2 +Flo/);
  msged.sees(/★ +▸ Modems +Ann +0 of 4 +Ed/);
  (await msged.press("Ctrl-U")).lacks("Modems");
  (await msged.press("T")).sees("Everything is read. Ctrl-U shows all topics.");
});

Deno.test("a command on a topic's row acts on all of it, and a delete always asks", async () => {
  using box = await twoTopics(`${ON}\nSwitch Confirm Off`);
  await using msged = await start(box, "Down Enter d");
  msged.sees("Delete all 4 messages of this topic?");
  (await msged.press("n Down m")).sees("2 messages");
  await msged.press("m n o t Enter");
  assert.equal(senders(box, "NOTES"), "Bo Flo");
  await msged.press("Right Down Down Down d");
  assert.equal(senders(box, "ECHO"), "Ann Cy Di");
  await msged.press("Home N");
  await msged.terminate();
  assert.equal(await unreadFrom(box), "");
});

Deno.test("replying and writing work from every list", async () => {
  using box = await twoTopics();
  await using msged = await start(box, "Down Enter");
  for (
    const [keys, to] of [["q", "Ann"], ["l End Up r", "Flo"], ["/ D i Enter q", "Di"], [
      "e Enter x",
      "All",
    ]]
  ) {
    (await msged.press(`${keys} Ctrl-S y Ctrl-S`)).sees("Saved in ECHO");
    assert.equal(box.messages("ECHO").at(-1).to, to);
  }
});

Deno.test("Esc goes back one step at a time, and finds the cursor where it was", async () => {
  using box = await twoTopics();
  await box.toss("OTHER", post("Gus", "", "Mine", { to: "Joe Sysop" }));
  await using msged = await start(box, "Down Enter Right Down Down Down Enter");
  assert.equal(focusOf(msged), "Ed");
  (await msged.press("Enter F8 Enter")).sees("From  Gus");
  (await msged.press("Esc")).sees("For me");
  (await msged.press("Esc")).sees("From  Ed");
  assert.equal(focusOf(await msged.press("Esc")), "Ed");
  assert.match(selectedRow(await msged.press("Esc")), /│ Ed +text of Ed/);
  assert.match(selectedRow(await msged.press("l Enter Right Esc")), /6 Flo/);
  (await msged.press("Enter | | | Esc Esc Esc")).sees(/ECHO +echo/);
});

Deno.test("an area opens after the place where it was left, in the next run too", async () => {
  using node = new Node("squish");
  await node.toss(range(1, 6));
  const opensAt = async (keys = "") => {
    await using msged = await start(node.box, "Enter");
    const [, number] = /text (\d+)/.exec(msged.screen.text);
    if (keys) await msged.press(keys);
    return Number(number);
  };
  assert.equal(await opensAt("4 Enter"), 1);
  await node.pack([1]);
  assert.equal(await opensAt("End"), 5);
  assert.equal(await opensAt("Right Right"), 2);
  assert.equal(await opensAt(), 4);
});

Deno.test("the list keeps its place and its unfolded topics through a toss and a pack", async () => {
  using node = new Node("jam", ON);
  const mail = (n) => ({ subject: `Re: ${"ABC"[n % 3]}`, from: `S${n}`, text: `text ${n}.` });
  await node.box.toss("MAIN", ...range(1, 9).map(mail));
  await using msged = await start(node.box, "Enter Right Down Down");
  assert.match(selectedRow(msged), /S4/);
  await node.box.toss("MAIN", mail(10));
  await node.pack([1, 2]);
  assert.match(selectedRow(await msged.settle()), /S4/);
  msged.sees(/Re: C[^]*Re: B[^]*S10 +text 10/);
  await msged.terminate();
  assert.deepEqual(node.unread(), range(3, 10));
});

Deno.test("the way of reading is changed by a key, and that is kept", async () => {
  using box = await twoTopics("");
  await (await start(box, "Ctrl-V"))[Symbol.asyncDispose]();
  await using msged = await start(box, "Down Enter");
  msged.sees("2 topics");
  (await msged.press("Esc Ctrl-T")).sees("Switch Conversations On");
  (await msged.press("Enter Enter")).sees("From  Ann");
});

Deno.test("the commands of both screens can be bound", async () => {
  using box = memoryBox(`${ON}\nListKey F5 unfold\nReadKey F6 alone`);
  await box.toss("ECHO", post("Ann", "", "A"));
  await using msged = await start(box, "Down Enter F5");
  msged.sees("text of Ann");
  (await msged.press("Enter F6")).sees("From  Ann");
  assert.deepEqual(msged.app.session.notices.warnings, []);
});
