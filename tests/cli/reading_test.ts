// areas, list, read, export and search.

import assert from "node:assert/strict";
import { toByteString } from "../../bases/io/bytes.ts";
import { builtInCharset } from "../../maps/charsets.ts";
import { Sandbox } from "../support/sandbox.ts";
import { spawnMsged } from "./spawn_msged.ts";

const FOOTER = "--- Tool\n * Origin: There (2:999/2.15)";
const GREETING = {
  subject: "Grüße",
  charset: "CP850",
  attributes: ["Pvt", "Loc"],
  kludges: ["MSGID: 2:999/2.15 1a", "CHRS: CP850 2"],
  text: `Schön.\nFrom here\n${FOOTER}\nSEEN-BY: 999/1 2\n\x01PATH: 999/2`,
};
const HEADING = {
  area: "ECHO",
  number: 1,
  from: "Alice Archer",
  to: "All",
  subject: "Grüße",
  written: "2026-02-14T10:05:23",
  flags: ["Pvt", "Loc"],
};

async function withMail() {
  const box = new Sandbox("Group Talk ECHO");
  await box.toss("ECHO", GREETING, { subject: "Answer", kludges: ["REPLY: 2:999/2.15 1a"] });
  await box.toss("OTHER", { from: "Нина", text: "schön und gut" });
  return box;
}

Deno.test("areas prints counts as a table or as JSON", async () => {
  using box = await withMail();
  assert.deepEqual((await box.run(["areas"])).stdout.split("\n").slice(0, 3), [
    "Area     Format  Kind       Total   Unread  Description",
    "NETMAIL  squish  netmail        0        0  NETMAIL",
    "ECHO     squish  echo           2        2  A test echo",
  ]);
  const [netmail, echo] = (await box.run(["areas", "--json"])).json();
  assert.equal(netmail.group, null);
  assert.deepEqual(echo, {
    tag: "ECHO",
    description: "A test echo",
    format: "squish",
    kind: "echo",
    path: `${box.folder}/echo`,
    address: "2:999/1",
    group: "Talk",
    total: 2,
    unread: 2,
  });
});

Deno.test("list and read have exactly the documented JSON fields", async () => {
  using box = await withMail();
  assert.deepEqual((await box.run(["list", "echo", "--json"])).json()[0], {
    ...HEADING,
    unread: true,
    msgid: "2:999/2.15 1a",
    parent: null,
  });
  assert.deepEqual((await box.run(["read", "echo", "1", "--json"])).json(), [{
    ...HEADING,
    fromAddress: "2:999/2.15",
    toAddress: null,
    msgid: "2:999/2.15 1a",
    charset: "CP850",
    kludges: [...GREETING.kludges, "PATH: 999/2"],
    seenBy: ["999/1 2"],
    body: `Schön.\nFrom here\n${FOOTER}`,
  }]);
  assert.equal((await box.run(["read", "echo", "2", "--json"])).json()[0].msgid, null);
});

Deno.test("list, read and export print text for people, and --raw the stored bytes", async () => {
  using box = await withMail();
  assert.match(
    (await box.run(["list", "echo"])).stdout,
    /^ {4}1 {2}2026-02-14 10:05 {2}Alice Archer +All +Grüße\n/,
  );
  const { stdout } = await box.run(["read", "echo", "1"]);
  assert.match(
    stdout,
    /^Date: +2026-02-14 10:05:23\nFrom: +Alice Archer of 2:999\/2.15\n[^]*\n\nSchön.\n[^]*15\)\n$/,
  );
  assert.ok(
    (await box.run(["export", "echo", "--format", "text"])).stdout.startsWith(`${stdout}\nDate:`),
  );
  const { bytes } = await box.run(["read", "echo", "1", "--raw"]);
  assert.equal(toByteString(bytes), box.messages("ECHO")[0].bytes);
});

Deno.test("an mbox links replies and protects From lines", async () => {
  using box = await withMail();
  const entries = (await box.run(["export", "echo", "--format", "mbox"])).stdout.split(/^From /m)
    .slice(1);
  assert.equal(entries.length, 2);
  assert.match(entries[0], /\n\nSchön.\n>From here\n/);
  assert.equal(/^In-Reply-To: (.+)/m.exec(entries[1])[1], /^Message-ID: (.+)/m.exec(entries[0])[1]);
});

Deno.test("search takes a glob, a regular expression or headers only, and exits 1 on no match", async () => {
  using box = await withMail();
  const hits = async (line) => {
    const { code, json } = await box.run(["search", "--json", ...line.split(" ")]);
    return [code, ...json().map(({ area, number }) => `${area} ${number}`)];
  };
  assert.deepEqual(await hits("SCHÖN"), [0, "ECHO 1", "OTHER 1"]);
  assert.deepEqual(await hits("schön --area o*"), [0, "OTHER 1"]);
  assert.deepEqual(await hits("^sch.n\\.$ --regex"), [0, "ECHO 1"]);
  assert.deepEqual(await hits("нина --headers"), [0, "OTHER 1"]);
  assert.deepEqual(await hits("schön --headers"), [1]);
  assert.deepEqual((await box.run(["search", "grüße", "--json"])).json(), [HEADING]);
  assert.match((await box.run(["search", "gut"])).stdout, /^OTHER +1 .* Нина /);
});

Deno.test("search narrows by header and date, and PATTERN stays one plain phrase", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: 'from:x -y "z"' }, {
    from: "Нина",
    to: "Bob",
    subject: "Modems",
    charset: "CP866",
  });
  const hits = async (...words) => {
    const { code, json } = await box.run(["search", "--json", ...words]);
    return [code, ...json().map(({ number }) => number)];
  };
  assert.deepEqual(await hits('from:x -y "z"'), [0, 1]);
  assert.deepEqual(await hits("z y"), [1]);
  assert.deepEqual(await hits("--from", "НИН", "--to", "bo", "--subject", "dem"), [0, 2]);
  assert.deepEqual(await hits("from:x", "--to", "bob"), [1]);
  assert.deepEqual(await hits("--unread", "--after", "2001-01-01"), [0, 1, 2]);
  assert.deepEqual(await hits("--before", "2001-01-01"), [1]);
  for (const words of [[], ["--after", "yesterday"], ["--from", ""], ["--area", "ECHO"]]) {
    assert.equal((await box.run(["search", ...words])).code, 2, words.join(" "));
  }
});

Deno.test("what is not there exits 1, with its name", async () => {
  using box = await withMail();
  const FAILURES = {
    "list ECHP": `There is no area "ECHP" in ${box.configPath}; did you mean "ECHO"?`,
    "search x --area ECHP": `No area's tag matches "ECHP"; did you mean "ECHO"?`,
    "read ECHO 0": "ECHO has no message 0; it has 2 messages",
    "delete ECHO 3": "ECHO has no message 3; it has 2 messages",
    "read NOTES 1": "NOTES has no message 1; it has 0 messages",
  };
  for (const [line, cause] of Object.entries(FAILURES)) {
    const { code, stdout, stderr } = await box.run(line.split(" "));
    assert.deepEqual([code, stdout, stderr], [1, "", `msged: ${cause}\n`]);
  }
});

const PRINTING = [
  "areas",
  "list ECHO",
  "list ECHO --json",
  "read ECHO 1",
  "read ECHO 1 --raw",
  "read ECHO 1 --json",
  "search evil",
  "export ECHO --format text",
  "export ECHO --format mbox",
  "export ECHO --format jsonl",
];

Deno.test("control codes in mail never reach a terminal", async () => {
  const evil = "evil\x1b]0;x\x07\x9b2J\u202e\x08 Л";
  using box = new Sandbox("", `Jam e8 "${evil}" echo ECHO`);
  await box.toss("ECHO", {
    from: evil,
    to: evil,
    subject: evil,
    text: evil,
    kludges: ["CHRS: UTF-8 4", `MSGID: ${evil}`],
  });
  for (const line of PRINTING) {
    box.env.LANG = "en_US.UTF-8";
    const { stdout } = await box.run(line.split(" "), { isTerminal: true });
    assert.match(stdout, /evil.*Л/, line);
    assert.doesNotMatch(stdout, /[\0-\x09\x0b-\x1f\x7f-\x9f\u202e]/, line);
    // In UTF-8, Л ends in the byte that starts a command on these terminals.
    for (box.env.LANG of ["de_DE.ISO-8859-1", "C"]) {
      const { bytes } = await box.run(line.split(" "), { isTerminal: true });
      assert.doesNotMatch(toByteString(bytes), /[^\n -~]/, line);
    }
  }
  const { json } = await box.run(["read", "ECHO", "1", "--json"], { isTerminal: true });
  assert.equal(json()[0].body, evil);
});

Deno.test("text follows an 8-bit locale, data is UTF-8, and a log in the C locale loses nothing", async () => {
  using box = await withMail();
  box.env.LANG = "ru_RU.KOI8-R";
  const { bytes } = await box.run(["read", "other", "1"]);
  assert.match(builtInCharset("KOI8-R").decode(bytes), /Нина[^]*schon und gut/);
  assert.equal((await box.run(["list", "other", "--json"])).json()[0].from, "Нина");
  box.env.LANG = "C";
  assert.match((await box.run(["read", "other", "1"])).stdout, /Нина[^]*schön und gut/);
});

Deno.test(
  "a closed pipe is no error, but a full disk is",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    using box = new Sandbox();
    await box.toss("ECHO", { text: "word ".repeat(100_000) });
    const args = ["export", "ECHO", "--format", "jsonl"];
    const [piped, full] = [
      spawnMsged(box, args),
      spawnMsged(box, args, { redirection: ">/dev/full" }),
    ];
    await piped.stdout.cancel();
    await full.stdout.cancel();
    const outcome = async (
      child,
    ) => [await new Response(child.stderr).text(), (await child.status).code];
    assert.deepEqual(await outcome(piped), ["", 0]);
    assert.deepEqual(await outcome(full), ["msged: Standard output: No space left on device\n", 1]);
  },
);

Deno.test("search --query takes the terms of the screen, beside PATTERN and the options", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "six watts" }, { from: "Bob", text: "watts, six -x" });
  await box.toss("OTHER", { text: "six solar watts" });
  const found = async (...args) => {
    const { code, json } = await box.run(["search", "--json", ...args]);
    return code || json().map(({ area, number }) => area + number).join(" ");
  };
  assert.equal(await found("--query", "watts six"), "ECHO1 ECHO2 OTHER1");
  assert.equal(await found("--query", '"six watts"'), "ECHO1");
  assert.equal(await found("--query", "-solar -from:bob"), "ECHO1");
  assert.equal(await found("--query", "area:oth is:unread"), "OTHER1");
  assert.equal(await found("--query", "six -area:other", "--from", "alice"), "ECHO1");
  assert.equal(await found("--query", "from:alice", "--area", "o*"), "OTHER1");
  assert.equal(await found("--query", "watts", "six -x"), "ECHO2");
  assert.equal(await found("--query", "s.x s area:other", "--regex"), "OTHER1");
  assert.equal(await found("from:bob"), 1);
  for (const query of ["", "from:", "is:new", "after:May"]) {
    assert.equal(await found("--query", query), 2, query);
  }
});
