import assert from "node:assert/strict";
import { TO_ME } from "../../mail/inbox/support.ts";
import { memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";
import { focusOf, ON, post, twoTopics, unreadFrom } from "../conversations/support.ts";

const OPEN = "Down Enter";
const senders = (box, tag) => box.messages(tag).map(({ from }) => from).join(" ");
const taggedIn = ({ screen }) =>
  screen.lines.flatMap((line) => /^ \*\D*\d+ (\w+)/.exec(line)?.[1] ?? []).join(" ");

Deno.test("tags outlast the list and the area, and show in the reader", async () => {
  using box = await twoTopics("");
  await using msged = await start(box, `${OPEN} l Space Space Up Enter`);
  msged.sees("* 2 tagged · 2 of 6");
  (await msged.press("Right")).sees(/  2 tagged · 3 of 6/);
  assert.equal(taggedIn(await msged.press("' x Enter l")), "Ann Bo Cy");
  (await msged.press("Esc + l")).lacks("tagged");
});

Deno.test("the menu tags by topic, sender, subject, words, range and standing", async () => {
  using box = await twoTopics("");
  const mine = post("Joe Sysop", "", "Tea", { attributes: ["Loc"] });
  await box.toss("ECHO", post("Cy", "", "Other", { ...TO_ME, kludges: [] }), mine);
  await using msged = await start(box, `${OPEN} Right Right : b o o k m a r k Enter l Down`);
  const WAYS = {
    "a": "Ann Bo Cy Di Ed Flo Cy Joe",
    "c": "Di",
    "r": "Ann Cy Di Ed",
    "b": "Ann Cy Di Ed",
    "t o f Space F l o Enter": "Flo",
    "h Ctrl-U t e a Enter": "Bo Flo Joe",
    "e": "Di Ed Flo Cy Joe",
    "y": "Cy",
    "w": "Joe",
    "n": "Ed Flo Cy Joe",
    "o": "Ann Bo Cy",
    "m": "Cy Di",
    'r " g': "Bo Flo Cy Joe",
    'u Up " f': "Cy Cy",
  };
  for (const [keys, tagged] of Object.entries(WAYS)) {
    assert.equal(taggedIn(await msged.press(`" u " ${keys}`)), tagged, keys);
  }
});

Deno.test("filing from the reader asks between the tagged messages and this one", async () => {
  using box = await twoTopics("");
  await using msged = await start(box, `${OPEN} " r Right m c`);
  msged.sees("m  4 tagged messages", "c  This message");
  await msged.press("c o t h Enter m m m n o t Enter");
  assert.deepEqual(["ECHO", "OTHER", "NOTES"].map((tag) => senders(box, tag)), [
    "Bo Flo",
    "Bo",
    "Ann Cy Di Ed",
  ]);
  (await msged.press("Right ' Left d Esc d m")).sees("Delete the tagged message?");
  await msged.press("y");
  assert.equal(senders(box, "ECHO"), "Bo");
  (await msged.press("' w")).sees("1 tagged message");
});

Deno.test("a list asks about tags that were set before it was opened", async () => {
  using box = await twoTopics("Switch Confirm Off");
  await using msged = await start(box, `${OPEN} ' End l d`);
  await msged.sees("1 tagged message").press("c");
  assert.equal(senders(box, "ECHO"), "Ann Bo Cy Di Ed");
});

Deno.test("results never act on tagged mail that they do not list", async () => {
  using box = await twoTopics("");
  await using msged = await start(box, `${OPEN} " r / s u b j e c t : T e a Enter`);
  msged.lacks("tagged");
  await msged.press("Space d y");
  assert.equal(senders(box, "ECHO"), "Ann Cy Di Ed Flo");
});

Deno.test("only the tagged messages can be read, until the key is pressed again", async () => {
  using box = await twoTopics("");
  await using msged = await start(box, `${OPEN} ;`);
  msged.sees("No message of ECHO is tagged");
  (await msged.press('Enter " r ; Right')).sees("From  Cy", "2 of 4");
  (await msged.press("' Right Left")).sees("From  Ann", "1 of 3");
  (await msged.press("; Right")).sees("From  Bo");
});

Deno.test("the page shows tags, and moves a whole tagged topic", async () => {
  using box = await twoTopics(ON);
  await using msged = await start(box, `Space Right '`);
  msged.sees(/Cy → Ann +\* /, "1 tagged");
  await msged.press('" r m m m n o t Enter');
  assert.equal(senders(box, "NOTES"), "Ann Cy Di Ed");
  assert.equal(focusOf(await msged.press("Space")), "Bo");
});

Deno.test("tags follow a pack that runs while their area is closed", async () => {
  for (const format of ["squish", "jam", "msg"]) {
    using node = new Node(format);
    await node.toss(range(1, 6));
    await using msged = await start(node.box, "M A I N Enter Right ' Right Right ' x");
    await node.pack([1, 2]);
    await node.toss([7, 8]);
    (await msged.press("Enter d")).sees("1 tagged message");
    await msged.press("m y");
    assert.deepEqual(node.numbers(), [3, 5, 6, 7, 8], format);
  }
});

Deno.test("one of two equal messages keeps its tag when the area is opened again", async () => {
  using box = memoryBox();
  await box.toss("ECHO", {}, {}, { from: "Bo" });
  await using msged = await start(box, `${OPEN} Right ' x Enter d m y`);
  msged.sees("Deleted 1 message");
  assert.equal(senders(box, "ECHO"), "Alice Archer Bo");
});

Deno.test("tagged areas are caught up on and scanned together", async () => {
  using box = await twoTopics("");
  await box.toss("OTHER", post("Gus", "", "A"));
  await box.toss("NOTES", post("Hal", "", "A"));
  await using msged = await start(box, '" e Down +');
  (await msged.press("*")).sees("2 tagged areas");
  (await msged.press("m")).sees("2 areas scanned", /^ \* .*OTHER/m);
  (await msged.press("Ctrl-K m")).sees("2 messages marked as read");
  assert.equal(await unreadFrom(box), "Ann Bo Cy Di Ed Flo");
});
