import assert from "node:assert/strict";
import { memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";
import { finish } from "../../support/packer.ts";
import { focusOf, lines, ON, post, twoTopics, unreadFrom } from "./support.ts";

const FOOTER = "\n\n... A tagline\n--- Sample\n * Origin: Somewhere (2:999/77)";
const click = (msged, text) => msged.mouse(0, msged.screen.find(text));

async function boxWith(settings, ...messages) {
  const box = memoryBox(`${ON}\n${settings}`);
  await box.toss("ECHO", ...messages);
  return box;
}

Deno.test("Space reads topic after topic in tree order, then the next area", async () => {
  using box = await twoTopics();
  await box.toss("OTHER", post("Gus", "", "Muted"), post("Hal", "", "Last"));
  await (await start(box, "Down Down Enter Z"))[Symbol.asyncDispose]();
  await using msged = await start(box, "Space");
  assert.deepEqual(msged.screen.lines.slice(0, 13).map((line) => line.replace(/ {2,}/g, "  ")), [
    " ECHO  Modems  1 of 4",
    "▌Ann  14 Feb 10:05",
    "▌text of Ann",
    "",
    " Cy → Ann  14 Feb 10:05",
    " text of Cy",
    "",
    " Ed  14 Feb 10:05",
    " text of Ed",
    "",
    " Di  14 Feb 10:05",
    " text of Di",
    "",
  ]);
  (await msged.press("Space")).sees("text of Bo", "text of Flo");
  (await msged.press("Space")).sees("OTHER  Last");
  (await msged.press("Space")).sees("There is no more unread mail");
  (await msged.press("Esc")).sees("2 topics", "Muted (muted)");
});

Deno.test("a message becomes read, and gets Rcv, when its own text has ended on the screen", async () => {
  using box = await boxWith(
    "",
    post("Ann", "", "A", { text: `My answer.\n${lines(19, "own")}\n${lines(3, " AB> quote")}` }),
    post("Bo", "Ann", "A", { text: lines(30, "long"), to: "Joe Sysop" }),
    post("Cy", "Bo", "A"),
  );
  await (await start(box, "Space"))[Symbol.asyncDispose]();
  assert.equal(await unreadFrom(box), "Bo Cy");
  await (await start(box, "Space Down"))[Symbol.asyncDispose]();
  assert.equal(await unreadFrom(box), "Bo Cy");
  assert.ok(!box.messages("ECHO")[1].attributes.has("Rcv"));
  await using msged = await start(box, "Space");
  msged.sees(/^ Ann +My answer\. own 1\./m, "long 20.");
  msged.lacks("long 30.");
  await msged.press("Space");
  assert.match(msged.screen.line(1), /^▌Bo → Joe Sysop/, "the header is repeated");
  msged.sees(/^▌long 22\./m, "text of Cy");
  await msged.terminate();
  assert.equal(await unreadFrom(box), "");
  assert.ok(box.messages("ECHO")[1].attributes.has("Rcv"));
});

Deno.test("paging shows every row, in a window of any height", async () => {
  const texts = [7, 1, 23, 2].map((count, at) => lines(count, `row${at}`));
  using box = await boxWith(
    "",
    ...texts.map((text, at) => post(`m${at}`, at > 0 && "m0", "A", { text })),
  );
  for (const rows of [4, 5, 8, 9, 25]) {
    await using msged = await start(box, "Space", { rows, isReadOnly: true });
    let seen = "";
    for (let count = 0; !msged.has("no more unread") && count < 100; count++) {
      seen += msged.screen.text;
      await msged.press("Space");
    }
    assert.deepEqual(texts.join("\n").split("\n").filter((line) => !seen.includes(line)), []);
  }
});

Deno.test("long quotes and footers fold; Q, a click and a search hit unfold them", async () => {
  const text = `${lines(3, " AB> first")}\n\n${lines(2, " AB> second")}\n\nMine.${FOOTER}`;
  const short = `${lines(3, " AB> short")}\n\n... and that is my answer\n--- Sample`;
  using box = await boxWith(
    "",
    post("Ann", "", "A", { text }),
    post("Bo", "Ann", "A", { text: short }),
  );
  await using msged = await start(box, "Space");
  msged.sees(/⋯ 3 more quoted lines\n.*second 1\.\n.*second 2\./, "short 1.", "that is my answer");
  msged.lacks("first 3.", "tagline", "Sample", "Origin");
  (await msged.press("Q")).sees("first 1.", "tagline", "Origin");
  (await msged.press("Q")).lacks("first 1.");
  (await click(msged, "more quoted")).sees("first 1.", "Origin");
  (await msged.press("Q Q")).lacks("first 1.");
  (await msged.press("q Ctrl-S")).sees(">> first 1.");
  await msged.terminate();
  await using again = await start(box, "Esc / f i r s t Enter Enter |");
  again.sees("first 1.", "▌Ann");
  again.lacks("Origin");
});

Deno.test("read messages are one row each until they are opened, and stay read", async () => {
  using box = await twoTopics();
  await (await start(box, "Space"))[Symbol.asyncDispose]();
  await box.toss(
    "ECHO",
    post("Gus", "Ed", "Modems", { subject: "Cables", text: "Hello Ed!\nNew." }),
  );
  await using msged = await start(box, "Down Enter End Enter");
  msged.sees(
    / Ann +text of Ann.*\n Cy +text of Cy.*\n Ed .*\n▌Gus.*\n▌Subject: Cables\n/,
    / Di +text/,
  );
  (await msged.press("Left")).sees(/▌Ed .*\n▌text of Ed/);
  (await click(msged, "text of Ann")).sees(/▌Ann .*\n▌text of Ann/);
});

Deno.test("commands act on the message with the focus, and a reply appears in its place", async () => {
  using box = await twoTopics();
  await using msged = await start(box, "Space Right q Ctrl-S");
  await msged.type("My reply");
  (await msged.press("Ctrl-S")).sees(
    /text of Ed\n\n Joe Sysop → Cy[^]*My reply[^]*\n Di /,
    "2 of 5",
  );
  assert.equal(box.messages("ECHO").at(-1).kludgeValues.get("REPLY"), "2:999/77 Cy");
  assert.equal(focusOf(await msged.press("Right [")), "Cy");
  (await msged.press("Enter")).sees("From  Cy", "3 of 7");
  assert.equal(focusOf(await msged.press("Esc")), "Cy");
  assert.equal(focusOf(await msged.press("End d y")), "Joe");
  assert.equal(focusOf(await msged.press("u")), "Di");
  (await msged.press("Right")).sees("This is the last topic");
});

Deno.test("twits, passwords, attachments and links are as in the reader", async () => {
  using box = memoryBox(`${ON}\nTwit Troll\nAlias robot "AreaFix" 2:999/2 p "Tr0ut99"`);
  await box.toss("ECHO", post("Target", "", "Far"));
  await box.toss(
    "NETMAIL",
    post("Ann", "", "A", { text: "It is Tr0ut99 now. area://ECHO?msgid=2:999/77+Target" }),
    post("Troll", "Ann", "A", { text: "an insult" }),
    post("Bo", "Ann", "A", { text: "begin 644 a.txt\n#86)C\n`\nend" }),
  );
  await using msged = await start(box, "Space");
  msged.sees("Ann  2:999/77", "twit list", "[Attachment: a.txt");
  (await msged.press("Esc Right")).sees("hidden by your twit list");
  for (const secret of ["Tr0ut99", "insult"]) assert.ok(!msged.screen.output.includes(secret));
  (await msged.press("Enter Right V")).sees("an insult");
  (await click(msged, "area://")).sees("▌text of Target");
  (await msged.press("Backspace")).sees("▌It is");
});

Deno.test("an unreadable message is one row, which says so", async () => {
  using box = await twoTopics();
  const { files } = box.host;
  const base = box.read("echo.sqd");
  const file = files.openToWrite(`${box.folder}/echo.sqd`);
  file.write(base.lastIndexOf("\x53\x44\xae\xaf", base.indexOf("text of Di")), new Uint8Array(4));
  file.close();
  await using msged = await start(box, "Down Enter");
  msged.sees(/\(unreadable\)/, "3 topics");
  (await msged.press("Enter")).sees(/^▌Message 4 cannot be read/m);
  (await msged.press("Space")).sees("text of Ann");
  const { code, json } = await box.run(["topics", "ECHO", "--json"]);
  assert.deepEqual([code, json().map(({ numbers }) => numbers)], [1, [[4], [1, 3, 5], [2, 6]]]);
});

Deno.test("a wide window keeps the topics at the left, and a click opens one", async () => {
  using box = await twoTopics();
  await using msged = await start(box, "Space", { columns: 160 });
  msged.sees(/^ +Modems +│ ▌Ann/m, /• Tea +2 │/);
  (await click(msged, "Tea")).sees("text of Flo");
  (await msged.resize(159, 25)).lacks("Modems");
});

Deno.test("mail that is tossed onto the page is read only with the next key", async () => {
  using box = await twoTopics();
  await using msged = await start(box, "Space Right");
  await box.toss("ECHO", post("Gus", "Ann", "Modems"));
  await msged.settle();
  assert.equal(focusOf(msged), "Cy");
  msged.sees("text of Gus", "1 unread");
  (await msged.press("Left")).lacks("1 unread");
});

Deno.test("a key is dropped if another program has just removed the message with the focus", async () => {
  using node = new Node("squish", `${ON}\nSwitch Confirm Off`);
  await node.box.toss(
    "MAIN",
    ...range(1, 3).map((n) => ({ subject: "Re: A", text: `text ${n}.` })),
  );
  await using msged = await start(node.box, "Space");
  await node.pack([1]);
  (await msged.press("d")).sees("look again", "▌text 2.");
  assert.deepEqual(node.numbers(), [2, 3]);
  await node.pack([2, 3]);
  (await msged.press("d")).sees("no longer there");
  (await msged.press("Esc")).sees("There are no messages");
});

Deno.test("only the messages in view are read from a long conversation", async () => {
  using node = new Node("jam", ON);
  await node.box.toss(
    "MAIN",
    ...range(1, 400).map((n) => post(`m${n}`, n > 1 && `m${n - 1}`, "A")),
  );
  await using msged = await start(node.box, "Enter");
  using open = msged.system.area("MAIN").open();
  const [read, ids] = [open.base.read.bind(open.base), new Set()];
  open.base.read = (id) => (ids.add(id), read(id));
  (await msged.press("Enter")).sees("1 of 400");
  (await msged.press("End")).sees("400 of 400");
  assert.ok(ids.size < 20, `${ids.size} messages were read`);
});

Deno.test("with GoldED's keys, | and Esc go between the page and the reader, and Enter reads on", async () => {
  using box = await twoTopics("KeySet GoldED");
  await using msged = await start(box, "Down Enter # Space");
  assert.equal(focusOf(msged), "Cy");
  assert.equal(focusOf(await msged.press("Enter")), "Ed");
  (await msged.press("|")).sees("From  Ed");
  (await msged.press("Esc Esc")).sees("2 topics");
  (await msged.press("l Enter Esc")).sees(/ECHO +echo/);
});

Deno.test("ClassicLastread does not make the page read mail of other topics", async () => {
  using box = await twoTopics(`${ON}\nSwitch ClassicLastread On`);
  await (await start(box, "Space"))[Symbol.asyncDispose]();
  assert.equal(await unreadFrom(box), "Bo Flo");
});

Deno.test("the focus stays on its message while a packer renames the files of *.MSG", async () => {
  using node = new Node("msg", ON);
  await node.box.toss(
    "MAIN",
    ...range(1, 6).map((n) => ({ subject: "Re: A", text: `text ${n}.` })),
  );
  await node.pack([]);
  await using msged = await start(node.box, "Space Right");
  const steps = node.packSteps([1]);
  for (let count = 0; count < 3; count++) await steps.next();
  (await msged.settle()).sees("▌text 2.");
  await finish(steps);
  (await msged.press("d y")).sees("Deleted 1");
  assert.deepEqual(node.numbers(), [3, 4, 5, 6]);
});
