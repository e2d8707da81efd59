import assert from "node:assert/strict";
import { start } from "../support/emulator.ts";
import { Sandbox } from "../support/sandbox.ts";

const unread = async (box, tag) =>
  (await box.run(["list", tag, "--unread", "--json"])).json().map(({ number }) => number).join("");

for (const lines of ["", "Switch ClassicLastread On"]) {
  Deno.test(`mark changes the named messages and no others, with "${lines}"`, async () => {
    using box = new Sandbox(`${lines}\nQuickBBS .\nQuick e8 Hudson 1 HUDSON`);
    for (const tag of ["ECHO", "OTHER", "NOTES", "HUDSON"]) {
      await box.toss(tag, ...[1, 2, 3, 4].map((number) => ({ text: `${number}` })));
      const steps = [
        ["4 2 2 --read", "2 messages", "13"],
        ["--read", "4 messages", ""],
        ["2 --unread", "1 message", "2"],
        ["--unread", "4 messages", "1234"],
      ];
      for (const [words, count, wanted] of steps) {
        const { code, stdout, stderr } = await box.run(["mark", tag, ...words.split(" ")]);
        assert.ok(stdout.startsWith(`Marked ${count} in ${tag}`), stdout);
        assert.deepEqual(
          [code, stderr, await unread(box, tag)],
          [0, "", wanted],
          `${tag} ${words}`,
        );
      }
    }
  });
}

Deno.test("mark changes nothing if a part of its command line is wrong", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {}, {});
  const mistakes = {
    "1": 2,
    "1 --read --unread": 2,
    "1 x --read": 2,
    "1 3 --read": 1,
    "--read --read-only": 1,
  };
  for (const [words, wanted] of Object.entries(mistakes)) {
    const { code, stdout } = await box.run(["mark", "ECHO", ...words.split(" ")]);
    assert.deepEqual([code, stdout, await unread(box, "ECHO")], [wanted, "", "12"], words);
  }
});

Deno.test("mark says that muted mail stays read", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { kludges: ["MSGID: 2:999/77 1"] }, { subject: "Other" });
  {
    await using msged = await start(box, "Down Enter :");
    await msged.type("mute");
    await msged.press("Enter");
  }
  const { code, stdout, stderr } = await box.run(["mark", "ECHO", "--unread"]);
  assert.match(stdout + stderr, /Marked 1 message[^]*leaves out 1 message/);
  assert.deepEqual([code, await unread(box, "ECHO")], [1, "2"]);
});

Deno.test("mark refuses an area whose reading is not stored", async () => {
  using box = new Sandbox("Switch UseLastr Off");
  await box.toss("NOTES", {});
  const { code, stdout, stderr } = await box.run(["mark", "NOTES", "--read"]);
  assert.deepEqual([code, stdout, /UseLastr is off/.test(stderr)], [1, "", true]);
});
