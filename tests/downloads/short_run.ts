// What every download must do, on its own system or in an emulator.

import assert from "node:assert/strict";
import { localFiles } from "../../bases/io/local_files.ts";
import { encodeUtf8, UTF8 } from "../../maps/charset.ts";
import { VERSION } from "../../src/version.ts";
import { EXPECTED } from "../bases/support.ts";
import { eventually } from "../support/emulator.ts";
import { Sandbox } from "../support/sandbox.ts";

export const TEXT = "Schöne Grüße, привет";
const FIXTURES = ["hpt-squish", "hpt-jam", "hpt-msg", "golded-hudson"];
const POST = ["post", "--to", "All", "--subject", TEXT];

/** A download is `{ words, env }`: the command that starts it, and what that needs. */
export async function run({ words: [program, ...words], env }, box, args, input = "") {
  const child = new Deno.Command(program, {
    args: [...words, ...args],
    cwd: box.folder,
    env: { MSGED_CONFIG: "msged.cfg", XDG_STATE_HOME: box.env.XDG_STATE_HOME, ...env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
    signal: AbortSignal.timeout(300_000),
  }).spawn();
  await ReadableStream.from(input ? [encodeUtf8(input)] : []).pipeTo(child.stdin);
  const { code, stdout, stderr } = await child.output();
  return { code, stdout: UTF8.decode(stdout), stderr: UTF8.decode(stderr) };
}

export async function outputOf(...request) {
  const { code, stdout, stderr } = await run(...request);
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

export function testShortRun(name, download) {
  Deno.test(`${name}: starts, and passes on arguments and the exit code`, async () => {
    using box = new Sandbox();
    assert.equal(await outputOf(download, box, ["--version"]), `msged ${VERSION}\n`);
    const { code, stderr } = await run(download, box, ["a & b!"]);
    assert.deepEqual([code, stderr.split("\n")[0]], [2, 'msged: Unknown subcommand "a & b!"']);
  });

  for (const fixture of FIXTURES) {
    Deno.test(`${name}: reads, posts to and verifies ${fixture}`, async () => {
      using box = Sandbox.withFixture(fixture);
      const listed = await outputOf(download, box, ["list", "TEST.ECHO", "--json"]);
      assert.deepEqual(
        listed.trim().split("\n").map((line) => JSON.parse(line).subject),
        EXPECTED["TEST.ECHO"].map(({ subject }) => subject),
      );
      await outputOf(download, box, [...POST, "TEST.ECHO"], TEXT);
      const [posted] = (await box.run(["read", "TEST.ECHO", "19", "--json"])).json();
      assert.deepEqual([posted.subject, posted.body.split("\n")[0]], [TEXT, TEXT]);
      assert.match(
        await outputOf(download, box, ["verify", "TEST.ECHO"]),
        /messages, no damage\n$/,
      );
    });
  }

  Deno.test(`${name}: writes nothing while another process has the lock`, async () => {
    using box = new Sandbox();
    const files = { ECHO: "echo.sqd", OTHER: "other.jhr" };
    await Promise.all(
      Object.entries(files).map(async ([tag, file]) => {
        await box.toss(tag, {});
        const release = localFiles.tryLock(`${box.folder}/${file}`, 0);
        const { code, stderr } = await run(download, box, [...POST, tag], TEXT).finally(release);
        assert.match(stderr, /Another program has it locked/);
        assert.deepEqual([code, box.messages(tag).length], [1, 1]);
      }),
    );
  });

  Deno.test(`${name}: waits for the lock, and then writes`, async () => {
    using box = Sandbox.withFixture("golded-hudson");
    const release = localFiles.tryLock(`${box.folder}/msginfo.bbs`, 407);
    const posting = run(download, box, [...POST, "TEST.ECHO"], TEXT);
    try {
      await eventually(() => localFiles.info(`${box.folder}/mbunlock.now`), undefined, 120);
      assert.equal(box.messages("TEST.ECHO").length, 18);
    } finally {
      release();
    }
    assert.equal((await posting).stdout, "Saved as TEST.ECHO 19\n");
  });
}
