import assert from "node:assert/strict";
import { TO_ME } from "../../mail/inbox/support.ts";
import { memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { range } from "../../support/node.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { focusOf, lines, ON, post, selectedRow, twoTopics, unreadFrom } from "./support.ts";

const TOPICS = "Down Enter";

Deno.test("Space reads mail again that an undo has made unread under the page", async () => {
  using box = await twoTopics();
  await using msged = await start(box, `${TOPICS} Ctrl-K a Enter u`);
  msged.sees("4 unread");
  assert.equal(focusOf(await msged.press("Space")), "Bo");
  await msged.press("x");
  assert.equal(await unreadFrom(box), "");
});

Deno.test("a topic that was marked as unread is read by opening it again", async () => {
  using box = await twoTopics();
  await using msged = await start(box, `${TOPICS} Enter Esc N Enter`);
  await msged.sees("text of Ann", "text of Di").press("x");
  assert.equal(await unreadFrom(box), "Bo Flo");
});

Deno.test("mail that was kept unread and then deleted hides no new mail from Space", async () => {
  using box = await twoTopics();
  await using msged = await start(box, `${TOPICS} R Home N d y Esc`);
  await box.toss("ECHO", post("Gus", "", "News"));
  await box.toss("NETMAIL", post("Hal", "", "Hi"));
  assert.equal(focusOf(await msged.press("* n e t Enter Enter Space")), "Gus");
});

Deno.test("Space in the topics passes over mail that was kept unread, however much", async () => {
  using box = await twoTopics();
  await using msged = await start(box, `${TOPICS} Enter Right N Space Esc`);
  await box.toss("ECHO", post("Gus", "Di", "Modems"), post("Long", "", "Long"));
  assert.equal(focusOf(await msged.press("Home Down Space")), "Gus");
  await msged.press("x");
  assert.equal(await unreadFrom(box), "Cy Long");
  await box.toss("ECHO", ...range(1, 210).map((n) => post(`n${n}`, "Long", "Long")));
  (await msged.press("Enter End N N Space")).sees("There is no more unread mail");
});

Deno.test("Space opens no page that has only twits, and the topics say what is hidden", async () => {
  using box = await twoTopics();
  await box.toss("OTHER", post("Spam", "", "Modems"));
  await using msged = await start(box, `${TOPICS} \``);
  msged.sees("Modems (hidden)");
  assert.equal(focusOf(await msged.press("Space")), "Bo");
  (await msged.press("Space")).sees("There is no more unread mail");
});

Deno.test("hiding a subject does not hide mail to the user", async () => {
  using box = await twoTopics();
  await box.toss("NETMAIL", post("Boss", "", "Re: modems", TO_ME));
  await using msged = await start(box, `${TOPICS} \` Esc Ctrl-K a`);
  msged.sees("1 for you left unread");
  (await msged.press("Ctrl-K a")).sees("Nothing was marked").lacks("takes that back");
});

Deno.test("a jump over the start of a message leaves it unread", async () => {
  using box = memoryBox(ON);
  const long = (name, parent) => post(name, parent, "A", { text: lines(60, name) });
  await box.toss("ECHO", long("Ann"), long("Bo", "Ann"), post("Cy", "Bo", "A"));
  await using msged = await start(box, "Space G");
  await msged.sees("Bo 60.").press("x");
  assert.equal(await unreadFrom(box), "Ann Bo");
});

Deno.test("M among the topics of results marks the rows down to the cursor", async () => {
  using box = await twoTopics();
  await box.toss("ECHO", post("Gus", "", "News"));
  await using msged = await start(box, "/ t e x t Enter t Home Down M");
  await msged.press("Esc");
  assert.equal(await unreadFrom(box), "Gus");
});

Deno.test("tagged topics are never deleted without a question, and come back in the list", async () => {
  using box = await twoTopics(`${ON}\nSwitch Confirm Off`);
  await using msged = await start(box, `${TOPICS} * d`);
  msged.sees("Delete 4 messages?");
  await msged.press("y u");
  assert.match(selectedRow(msged), /Modems/);
});

Deno.test("a click on a topic's arrow unfolds it, and reads nothing", async () => {
  using box = await twoTopics();
  await using msged = await start(box, TOPICS);
  (await msged.mouse(0, msged.screen.find("▸"))).sees("▾ Modems", "text of Di", "4 of 4");
});

Deno.test("undoing a marking makes its carbon copy unread too", async () => {
  using box = Sandbox.withFixture("hpt-carbon");
  const before = await unreadFrom(box, "PERSONAL");
  await using msged = await start(box, "F8 N");
  assert.notEqual(await unreadFrom(box, "PERSONAL"), before);
  await msged.press("u");
  assert.equal(await unreadFrom(box, "PERSONAL"), before);
});

Deno.test("what another msged marks as unread meanwhile stays so", async () => {
  for (const [read, unread, left] of [["1 2 4", "4", "Cy Di Ed"], ["1", "1", "Ann Bo Cy Di Ed"]]) {
    using box = await twoTopics("");
    await box.run(["mark", "ECHO", ...read.split(" "), "--read"]);
    await using msged = await start(box, "Down Enter N l");
    await box.run(["mark", "ECHO", unread, "--unread"]);
    await msged.press("End Enter x");
    assert.equal(await unreadFrom(box), left);
  }
});

Deno.test("a last sentence that starts with dots is not folded away as a tagline", async () => {
  using box = memoryBox(ON);
  await box.toss("ECHO", { text: "Words.\n\n...Но это другая история\n--- x" });
  await using msged = await start(box, "Space");
  msged.sees("...Но это другая история");
});
