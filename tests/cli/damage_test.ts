// What the subcommands make of damaged bases, and verify.

import assert from "node:assert/strict";
import { toByteString } from "../../bases/io/bytes.ts";
import { ON_UNIX, Sandbox } from "../support/sandbox.ts";

async function withThreeEach() {
  const box = new Sandbox();
  for (const tag of ["ECHO", "OTHER", "NOTES"]) {
    await box.toss(tag, ...["one", "two", "three"].map((subject) => ({ subject })));
  }
  return box;
}

/** Overwrites the signature of the second message of a Squish or JAM base. */
function spoilSecond(box, name, signature, occurrence) {
  const bytes = Deno.readFileSync(`${box.folder}/${name}`);
  const { index } = [...toByteString(bytes).matchAll(signature)][occurrence];
  box.write(name, bytes.fill(0x55, index, index + 4));
}

Deno.test("an unreadable message is reported and hides no other", async () => {
  using box = await withThreeEach();
  spoilSecond(box, "echo.sqd", /SD\xae\xaf/g, 1);
  spoilSecond(box, "other.jhr", /JAM\0/g, 2);
  box.write("notes/3.msg", "short");
  for (const tag of ["ECHO", "OTHER", "NOTES"]) {
    for (const args of [["list", tag, "--json"], ["export", tag, "--format", "jsonl"]]) {
      const { code, stderr, json } = await box.run(args);
      assert.deepEqual([code, ...json().map(({ number, subject }) => number + subject)], [
        1,
        "1one",
        "3three",
      ]);
      assert.ok(stderr.startsWith(`msged: ${tag} 2 is unreadable: ${box.folder}/`), stderr);
    }
    const { code, stderr } = await box.run(["read", tag, "2"]);
    assert.deepEqual([code, stderr.startsWith(`msged: ${box.folder}/`)], [1, true]);
  }
  assert.equal((await box.run(["search", "three", "--json"])).json().length, 3);
});

Deno.test("a base that cannot be opened is reported and hides no other", ON_UNIX, async () => {
  using box = await withThreeEach();
  box.write("msged.cfg", box.read("msged.cfg").replace(" echo ECHO", " msged.cfg/echo ECHO"));
  const areas = await box.run(["areas", "--json"]);
  assert.deepEqual(areas.json().map(({ total, error }) => error ? "error" : total), [
    0,
    "error",
    3,
    3,
  ]);
  const search = await box.run(["search", "two", "--json"]);
  assert.deepEqual(search.json().map(({ area }) => area), ["OTHER", "NOTES"]);
  for (const { code, stderr } of [areas, search, await box.run(["list", "ECHO"])]) {
    assert.equal(code, 1);
    assert.match(stderr, /^msged: .*echo\.sq[di]: Not a directory\n$/);
  }
  const verify = await box.run(["verify"]);
  assert.equal(verify.code, 1);
  assert.match(verify.stdout, /OTHER: 3 messages, no damage\nNOTES: 3 messages, no damage/);
});

Deno.test("verify only looks, and --repair mends with a backup", async () => {
  using box = await withThreeEach();
  box.write("echo.sqi", "");
  const before = box.snapshot();
  const found = await box.run(["verify", "echo"]);
  assert.match(found.stdout, /^ECHO: .*problems?\n {2}\S+echo\.sqi: /);
  assert.match(found.stderr, /--repair/);
  const refused = await box.run(["verify", "--repair", "--read-only"]);
  assert.deepEqual([found.code, refused.code, box.snapshot()], [1, 1, before]);
  const repaired = await box.run(["verify", "--repair"]);
  assert.equal(repaired.code, 0);
  assert.ok(Deno.statSync(/as they were are in (.+)/.exec(repaired.stdout)[1]));
  assert.equal((await box.run(["list", "echo", "--json"])).json().length, 3);
  assert.equal((await box.run(["verify"])).code, 0);
});

Deno.test("verify checks a Hudson base once for all of its boards", async () => {
  using box = Sandbox.withFixture("golded-hudson");
  const { code, stdout } = await box.run(["verify"]);
  assert.deepEqual([code, stdout], [0, `Hudson base ${box.folder}: 21 messages, no damage\n`]);
});
