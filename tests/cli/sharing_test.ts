// `post` beside other programs.

import assert from "node:assert/strict";
import { HAS_CRASHMAIL, setUpTosser } from "../support/crashmail.ts";
import { Sandbox } from "../support/sandbox.ts";
import { spawnMsged } from "./spawn_msged.ts";

Deno.test("CrashMail sends a reply and netmail, once", { ignore: !HAS_CRASHMAIL }, async () => {
  using box = new Sandbox("OutputCharset CP866", "Fido e8 TEST area TEST\nFido mp NETMAIL net");
  const tosser = setUpTosser(box.folder);
  tosser.toss("Question");
  await box.run(["post", "TEST", "--reply-to", "1"], { input: "Новый\n" });
  const netmail = ["--to", "Bob", "--address", "2:999/7.1", "--subject", "Private"];
  await box.run(["post", "NETMAIL", ...netmail], { input: "Hello.\n" });
  const packets = tosser.scan();
  assert.match(packets, /01 Mar 26  12:00:00\0.*Joe Sysop\0Question\0AREA:TEST\r\x01MSGID: /s);
  assert.match(
    packets,
    /CHRS: CP866 2\r\x8d\xae\xa2\xeb\xa9\r.*\(2:999\/1\)\rSEEN-BY: 999\/1 2\r/s,
  );
  assert.match(packets, /Private\0\x01INTL 2:999\/7 2:999\/1\r\x01TOPT 1\r.*\rHello\.\r/s);
  assert.equal(tosser.scan(), packets);
});

Deno.test("processes that post at once lose nothing, and repeat no MSGID", async () => {
  using box = new Sandbox();
  const post = async (subject) => {
    const args = ["post", "ECHO", "--to", "All", "--subject", subject];
    const child = spawnMsged(box, args, { stdin: "piped" });
    await new Blob(["xc: OTHER\nText.\n"]).stream().pipeTo(child.stdin);
    return await child.output();
  };
  const subjects = [..."abcdef"];
  const outcomes = await Promise.all(subjects.map(post));
  assert.deepEqual(outcomes.map(({ code }) => code), [0, 0, 0, 0, 0, 0]);
  const areas = ["ECHO", "OTHER"].map((tag) => box.messages(tag));
  for (const mail of areas) assert.deepEqual(mail.map(({ subject }) => subject).sort(), subjects);
  assert.equal(new Set(areas.flat().map(({ kludgeValues }) => kludgeValues.get("MSGID"))).size, 12);
});
