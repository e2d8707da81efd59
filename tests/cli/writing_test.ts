// The options of post, and delete.

import assert from "node:assert/strict";
import { Sandbox } from "../support/sandbox.ts";

const ALIAS = 'Alias af "AreaFix" 2:999/2 pk "secret"\nUserList users\nAddress 21:1/100';

/** Posts, and returns the message as `read --json` has it. */
async function post(box, line, input = "Text") {
  const { code, stderr, json } = await box.run(["post", ...line.split(" "), "--json"], { input });
  assert.equal(code, 0, stderr);
  const [{ area, number }] = json();
  return { stderr, ...(await box.run(["read", area, `${number}`, "--json"])).json()[0] };
}

Deno.test("post finds the recipient by address, alias or nodelist", async () => {
  using box = new Sandbox(ALIAS);
  box.write("users", "Baker, Bob 21:1/5");
  const sent = async (options) => {
    const { to, toAddress, fromAddress, subject, flags } = await post(box, `netmail ${options}`);
    return [to, toAddress, fromAddress, subject, ...flags].join("|");
  };
  assert.equal(
    await sent("--to Pia --address .5 --subject Hi"),
    "Pia|2:999/1.5|2:999/1|Hi|Pvt|Loc",
  );
  assert.equal(await sent("--to af --subject="), "AreaFix|2:999/2|2:999/1|secret|Pvt|K/s|Loc");
  assert.equal(
    await sent("--to af --subject -q --address 7"),
    "AreaFix|2:999/7|2:999/1|-q|Pvt|K/s|Loc",
  );
  assert.equal(
    await sent("--to 21:1/5 --subject Hi --flags cra,DIR"),
    "Bob Baker|21:1/5|21:1/100|Hi|Pvt|Cra|Loc|Dir",
  );
});

Deno.test("--reply-to fills in recipient and subject, unless they are given", async () => {
  using box = new Sandbox();
  await box.toss("NETMAIL", { to: "Joe Sysop", kludges: ["MSGID: 2:999/77 1a"] });
  const plain = await post(box, "netmail --reply-to 1");
  assert.deepEqual([plain.to, plain.toAddress, plain.subject, plain.body], [
    "Alice Archer",
    "2:999/77",
    "Hello",
    "Text",
  ]);
  assert.ok(plain.kludges.includes("REPLY: 2:999/77 1a"));
  const changed = await post(box, "netmail --reply-to 1 --subject New --address 2:999/9");
  assert.deepEqual([changed.to, changed.toAddress, changed.subject], [
    "Alice Archer",
    "2:999/9",
    "New",
  ]);
});

Deno.test("post takes any line ends and a byte order mark, and warns of a useless --address", async () => {
  using box = new Sandbox();
  const { body, stderr } = await post(
    box,
    "notes --to All --subject Hi --address 1:2/3",
    "\ufeffä\r\nb\rc\n\x1a",
  );
  assert.deepEqual([body, stderr], [
    "ä\nb\nc",
    "msged: NOTES holds no netmail, so the address has no effect\n",
  ]);
});

Deno.test("post names each copy that it saves", async () => {
  using box = new Sandbox();
  const { stdout } = await box.run(["post", "echo", "--to", "All", "--subject", "Hi"], {
    input: "xc: other\nText",
  });
  assert.equal(stdout, "Saved as ECHO 1\nSaved as OTHER 1\n");
});

Deno.test("a post or delete that fails exits 1 and changes no file", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {});
  const before = box.snapshot();
  const FAILURES = [
    [
      "post echo --to All --subject x",
      /Line 2 of standard input is not UTF-8/,
      Uint8Array.of(65, 10, 0x81),
    ],
    ["post netmail --to Nobody --subject x", /"Nobody" is not an alias/],
    ["post echo --reply-to 2", /ECHO has no message 2/],
    ["post echo --to All --subject x --read-only", /--read-only/],
    ["--read-only post other --to All --subject x", /--read-only/],
    ["--read-only delete echo 1", /--read-only/],
  ];
  for (const [line, cause, input = "Text"] of FAILURES) {
    const { code, stdout, stderr } = await box.run(line.split(" "), { input });
    assert.deepEqual([code, stdout], [1, ""], line);
    assert.match(stderr, cause);
  }
  assert.deepEqual(box.snapshot(), before);
});

Deno.test("delete takes the message at a position, in each format", async () => {
  using box = new Sandbox("QuickBBS .\nQuick e H 1 HUDSON");
  for (const tag of ["ECHO", "OTHER", "NOTES", "HUDSON"]) {
    await box.toss(tag, ...[..."abcd"].map((subject) => ({ subject })));
    for (const number of ["2", "2"]) assert.equal((await box.run(["delete", tag, number])).code, 0);
    const left = (await box.run(["list", tag, "--json"])).json();
    assert.deepEqual(left.map(({ number, subject }) => number + subject), ["1a", "2d"]);
  }
  assert.equal((await box.run(["verify"])).code, 0);
});

Deno.test("on Windows, piped text that is not UTF-8 is in the console's code page", async () => {
  using box = new Sandbox();
  const post = (bytes, codePage) =>
    box.run(["post", "echo", "--to", "All", "--subject", "x"], {
      input: Uint8Array.from(bytes),
      codePage,
    });
  assert.match((await post([0x84, 0xa0, 13, 10], 866)).stderr, /was read as CP866/);
  assert.equal((await post([0xd0, 0x94, 0xd0, 0xb0], 866)).stderr, "");
  assert.equal((await post([0x84, 0xa0], 65001)).code, 1);
  assert.equal((await post([0xff, 0xfe, 0x41, 0], 866)).code, 1);
  for (const number of ["1", "2"]) {
    assert.match((await box.run(["read", "echo", number])).stdout, /^Да$/m);
  }
});

Deno.test("post names the character for which a message leaves its readers' charset", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { charset: "CP866", text: "Привет" });
  const reply = (input) => box.run(["post", "ECHO", "--reply-to", "1"], { input });
  assert.equal((await reply("Да, спасибо")).stderr, "");
  const { code, stderr } = await reply("Да — спасибо");
  assert.equal(code, 0);
  assert.match(stderr, /CP866 lacks "—" \(U\+2014\).* UTF-8/);
  assert.match(box.messages("ECHO").at(-1).bytes, /CHRS: UTF-8 4/);
});

Deno.test("post also warns if only the origin does not fit the readers' charset", async () => {
  using box = new Sandbox("OutputCharset CP437\nInArea ECHO Origin Дом");
  const { stderr } = await box.run(["post", "ECHO", "--to", "All", "--subject", "s"], {
    input: "plain",
  });
  assert.match(stderr, /CP437 lacks "Д"/);
});

Deno.test("the warning is about the charset of the message answered, not the area's", async () => {
  using box = new Sandbox();
  const western = { charset: "CP850", text: "Grüße" };
  await box.toss("ECHO", { charset: "CP866", text: "Привет" }, ...Array(5).fill(western));
  const { stderr } = await box.run(["post", "ECHO", "--reply-to", "1"], { input: "Да, Jörg" });
  assert.match(stderr, /CP866 lacks "ö"/);
});

Deno.test("post --from names the sender, on one line, and keeps the address", async () => {
  using box = new Sandbox();
  const { from, fromAddress } = await post(box, "echo --to All --subject Hi --from Stats\rRöbot");
  assert.deepEqual([from, fromAddress], ["Stats Röbot", "2:999/1"]);
  const empty = await box.run(["post", "echo", "--to=All", "--subject=Hi", "--from= "]);
  assert.deepEqual([empty.code, box.messages("ECHO").length], [2, 1]);
});

Deno.test("post --charset reads the input in that charset, and refuses what is not in it", async () => {
  using box = new Sandbox();
  const line = "notes --to All --subject Hi --charset";
  const legacy = await post(box, `${line} ibm866`, Uint8Array.of(0x8d, 0xa5, 0xe2, 13, 10));
  assert.deepEqual([legacy.body, legacy.stderr], ["Нет", ""]);
  assert.match((await post(box, `${line} latin-1`, "Grüße")).stderr, /looks like UTF-8/);
  const input = Uint8Array.of(0x41, 13, 0xe2);
  for (
    const [name, wanted, cause] of [
      ["ascii", 1, /Line 2 of standard input is not ASCII/],
      ["utf8", 1, /Line 2 of standard input is not UTF-8/],
      ["CP8666", 2, /Unknown charset "CP8666"; did you mean "CP866"/],
    ]
  ) {
    const { code, stderr } = await box.run(["post", ...line.split(" "), name], { input });
    assert.match(stderr, cause);
    assert.equal(code, wanted);
  }
  assert.equal(box.messages("NOTES").length, 2);
});
