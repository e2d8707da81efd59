import assert from "node:assert/strict";
import { FORMATS, seededRandom } from "../../bases/support.ts";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { mail, unread } from "../inbox/support.ts";
import { memoryBox } from "../support.ts";

const DAY = 86_400;
const onDay = (day) => ({ raw: { written: Date.UTC(2026, 0, 1) / 1000 + day * DAY } });
const titled = (subject, more) => ({ subject, ...more });

/** `b>a` is a message with the MSGID b that answers a. */
const linked = (words) => words.split(" ").map((word) => mail(...word.split(">")));

async function topicsOf(box, tag = "ECHO") {
  const { json } = await box.run(["topics", tag, "--json"]);
  return json().map(({ numbers }) => numbers.join(" ")).join(" | ");
}

async function grouped(...messages) {
  using box = memoryBox();
  await box.toss("ECHO", ...messages);
  return await topicsOf(box);
}

Deno.test("topics hold whatever order the mail came in, and whatever it claims", async () => {
  for (
    const [words, topics] of [
      ["a b c>a d>c e>a", "2 | 1 3 4 5"],
      ["a b>a c>a d>b", "1 2 4 3"],
      ["b>a a", "2 1"],
      ["b>gone c d>gone e>b", "2 | 1 4 3"],
      ["a>a", "1"],
      ["a>b b>a c>b", "1 2 3"],
      ["a a b>a", "2 | 1 3"],
    ]
  ) assert.equal(await grouped(...linked(words)), topics, words);
});

Deno.test("an answer without a parent joins the latest active topic of its subject", async () => {
  const quote = " AA> The question\nThe answer";
  const long = "A subject that fills the whole of its field, right up to the very end!!";
  const cases = [
    ["1 2", titled("UPS"), titled("Re: UPS")],
    ["1 2 3", titled("UPS"), titled("RE^2: ups"), titled("Re: AW: Re[3]:  Ups ")],
    ["1 2", titled("UPS"), mail("b", "gone", { subject: "UPS" })],
    ["1 2", titled("UPS"), titled("UPS", { to: "Alice Archer", text: quote })],
    ["1 2", titled("Новый МОДЕМ", { charset: "CP866" }), titled("Re: новый модем")],
    ["1 2", titled("Новости"), titled("Re: Hовости", { charset: "KOI8-R" })],
    ["1 2", titled("Модем"), titled("Отв: Модем", { charset: "CP866" })],
    ["1 2", titled("=?UTF-8?Q?Gr=C3=BC=C3=9Fe?="), titled("AW: Grüße", { charset: "CP850" })],
    ["1 2", titled(long), titled(`Re: ${long}`.slice(0, 71))],
    ["1 2", titled("Which UPS is best for a Pi?"), titled("Re: Which UPS is best for")],
    [
      "1 | 2 3",
      titled("Rules", onDay(0)),
      titled("Rules", onDay(5)),
      titled("Re: Rules", onDay(6)),
    ],
    ["1 2 3", titled("A", onDay(0)), titled("Re: A", onDay(30)), titled("Re: A", onDay(60))],
    ["1 | 2", titled("A", onDay(0)), titled("Re: A", onDay(31))],
    ["1 | 2", titled("Rules"), titled("Rules")],
    ["1 | 2", titled("UPS"), titled("UPS", { text: quote })],
    ["1 | 2", titled("UPS"), titled("UPS", { to: "Alice Archer" })],
    ["1 | 2", titled("Help wanted with binkd"), titled("Re: Help wanted")],
    ["1 | 2", titled(""), titled("Re:")],
  ];
  for (const [topics, ...messages] of cases) {
    assert.equal(await grouped(...messages), topics, JSON.stringify(messages));
  }
});

Deno.test("topics follow mail that arrives and goes, and take the base's own links", async () => {
  using box = memoryBox();
  await box.toss("ECHO", ...linked("a b>a c>b a"));
  using open = box.open().area("ECHO").open();
  const pages = () => {
    open.sync();
    const topics = open.threads.allTopics();
    return range(0, topics.count - 1).map((at) => topics.at(at).ids.join(" ")).join(" | ");
  };
  assert.equal(pages(), "1 2 3 | 4");
  await box.toss("ECHO", { subject: "e", raw: { replyTo: 3 } });
  assert.equal(pages(), "4 | 1 2 3 5");
  await open.base.delete(open.base.read(1));
  assert.equal(pages(), "4 2 3 5", "a duplicate takes the place of the original");
});

Deno.test("each message is in exactly one topic, after the message that it answers", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = seededRandom(seed);
    const messages = range(1, 25).map(() => {
      const subject = ["A", "Re: A", "B", "Re: B"][random(4)];
      return mail(`m${random(25)}`, random(4) > 0 && `m${random(30)}`, { subject });
    });
    using box = memoryBox();
    await box.toss("ECHO", ...messages);
    const pages = (await box.run(["topics", "ECHO", "--json"])).json().map((it) => it.numbers);
    assert.deepEqual(pages.flat().sort((a, b) => a - b), range(1, 25), `Seed ${seed}`);
    const newest = pages.map((numbers) => Math.max(...numbers));
    assert.deepEqual(newest, newest.toSorted((a, b) => a - b));
    const list = (await box.run(["list", "ECHO", "--json"])).json();
    for (const { number, parent } of list.filter(({ parent }) => parent)) {
      const page = pages.find((numbers) => numbers.includes(number));
      assert.ok(page.slice(0, page.indexOf(number)).includes(parent), `Seed ${seed}`);
      assert.ok(messages[number - 1].kludges.includes(`REPLY: ${list[parent - 1].msgid}`));
    }
  }
});

Deno.test("topics and list print what the tossers' bases hold", async () => {
  for (const name of ["hpt-squish", "crashmail-msg", "golded-hudson"]) {
    using box = Sandbox.withFixture(name);
    const [first] = (await box.run(["topics", "TEST.ECHO", "--json"])).json();
    const isRead = name === "golded-hudson";
    assert.deepEqual([first.subject, first.numbers], ["Welcome", [1, 2, 3, 4]]);
    assert.equal(first.unread, isRead ? 0 : 4);
    const { stdout } = await box.run(["topics", "TEST.ECHO", "--unread"]);
    assert.equal(/^ +1 +4 of 4 +Alice Archer +Welcome$/m.test(stdout), !isRead);
    const list = (await box.run(["list", "TEST.ECHO", "--json"])).json().slice(0, 6);
    assert.deepEqual(list.map(({ parent }) => parent), [null, 1, 2, 1, null, null]);
    assert.deepEqual(list.map(({ unread }) => unread), [...new Array(5).fill(!isRead), true]);
  }
});

for (const format of FORMATS) {
  Deno.test(`${format}: muting covers answers that only their subject ties in`, async () => {
    using node = new Node(format);
    const { box } = node;
    await box.toss("MAIN", mail("a", "", { subject: "Flame" }), mail("x"));
    await (await start(box, "Enter Z"))[Symbol.asyncDispose]();
    await box.toss(
      "MAIN",
      mail("b", "", { subject: "Re: flame" }),
      mail("c", "b"),
      { subject: "Re^2: Flame" },
      mail("d", "gone", { subject: "Flame" }),
      mail("y", "x", { subject: "Re: Flame" }),
      mail("new", "", { subject: "Flame" }),
    );
    assert.equal(await unread(box, "MAIN"), "x Re: Flame Flame");
  });
}

Deno.test("a thread that an earlier release muted takes in such answers too", async () => {
  using box = memoryBox();
  await box.toss("ECHO", mail("a", "", { subject: "Flame" }));
  await (await start(box, "Down Enter Z"))[Symbol.asyncDispose]();
  const path = "state/msged/threads.json";
  assert.match(box.read(path), /"shapes"/);
  box.write(path, box.read(path).replace(/,"shapes":\[-?\d+\]/, ""));
  await box.toss("ECHO", { subject: "Re: Flame" }, { subject: "Re: Other" });
  assert.equal(await unread(box, "ECHO"), "Re: Other");
});
