// The bases that other programs wrote, read through the subcommands.

import assert from "node:assert/strict";
import { EXPECTED, FOLDERS } from "../bases/support.ts";
import { ON_UNIX, ROOT, Sandbox } from "../support/sandbox.ts";
import { spawnMsged } from "./spawn_msged.ts";

function assertAsExpected(messages, tag, folder) {
  const expected = EXPECTED[tag].map(({ written, ...fields }, at) => ({
    ...fields,
    area: tag,
    number: at + 1,
    toAddress: tag === "NETMAIL" ? "2:999/1" : null,
    // Hudson stores no seconds.
    written: folder.endsWith("hudson") ? written.replace(/\d\d$/, "00") : written,
  }));
  const actual = messages.map((message, at) => {
    const bodyStartsWith = message.body.slice(0, expected[at]?.bodyStartsWith.length);
    const fields = Object.keys(expected[at] ?? message).map((name) => [name, message[name]]);
    return { ...Object.fromEntries(fields), bodyStartsWith };
  });
  assert.deepEqual(actual, expected);
}

for (const folder of FOLDERS) {
  Deno.test(`${folder} reads as the tosser got it, and reading changes no file`, async () => {
    using box = Sandbox.withFixture(folder);
    const before = box.snapshot();
    const json = async (...args) => {
      const result = await box.run(args);
      assert.deepEqual([result.code, result.stderr], [0, ""]);
      return result.json();
    };
    for (const tag of Object.keys(EXPECTED)) {
      const messages = await json("export", tag.toLowerCase(), "--format", "jsonl");
      assertAsExpected(messages, tag, folder);
      assert.deepEqual(await json("read", tag, "3", "--json"), [messages[2]]);
      const headings = messages.map((
        { area, number, from, to, subject, written, flags, msgid },
      ) => ({
        msgid,
        area,
        number,
        from,
        to,
        subject,
        written,
        flags,
      }));
      const listed = await json("list", tag, "--json");
      assert.deepEqual(listed.map(({ unread: _, parent: __, ...shared }) => shared), headings);
    }
    const unread = folder === "golded-hudson" ? 13 : 18;
    const [, echo] = await json("areas", "--json");
    assert.deepEqual([echo.format, echo.total, echo.unread], [folder.split("-")[1], 18, unread]);
    assert.equal((await json("list", "TEST.ECHO", "--unread", "--json"))[0].number, 19 - unread);
    const hits = await json("search", "STRAßE", "--json");
    assert.deepEqual(hits.map(({ from }) => from), ["Jürgen Groß"]);
    for (
      const args of [
        "check",
        "verify",
        "read netmail 1",
        "read netmail 1 --raw",
        "export netmail --format mbox",
      ]
    ) {
      assert.notEqual((await box.run(args.split(" "))).stdout, "");
    }
    assert.deepEqual(box.snapshot(), before);
  });
}

Deno.test("dates are the same in time zones on both sides of UTC", ON_UNIX, async () => {
  using box = new Sandbox();
  const script = `
    import { main } from "${ROOT}src/cli/main.ts";
    for (const folder of Deno.args) {
      await main(["-c", \`${ROOT}fixtures/bases/\${folder}/msged.cfg\`, "export", "TEST.ECHO", "--format", "jsonl"]);
    }`;
  const program = box.write("export_all.ts", script);
  await Promise.all(["Pacific/Kiritimati", "America/St_Johns"].map(async (TZ) => {
    const { stdout } = await spawnMsged(box, FOLDERS, { env: { TZ }, program }).output();
    const messages = new TextDecoder().decode(stdout).trim().split("\n").map((line) =>
      JSON.parse(line)
    );
    FOLDERS.forEach((folder) => assertAsExpected(messages.splice(0, 18), "TEST.ECHO", folder));
  }));
});
