// Two msged that save what they have read at the same moment.

import assert from "node:assert/strict";
import { pause } from "../../../bases/io/locking.ts";
import { spawnMsged } from "../../cli/spawn_msged.ts";
import { Node, range } from "../../support/node.ts";
import { ROOT, Sandbox } from "../../support/sandbox.ts";
import { mail, unread } from "../inbox/support.ts";
import { FORMATS } from "../support.ts";

function reader(node, numbers) {
  const area = node.box.open().area("MAIN");
  const open = area.open();
  for (const number of numbers) open.lastread.mark([open.referenceAt(open.ids()[number - 1])]);
  return open.lastread;
}

for (const format of FORMATS) {
  Deno.test(`${format}: of two saves at once, neither undoes the other's pointer or marks`, async () => {
    for (const step of ["slice", "toReversed"]) {
      using node = new Node(format);
      await node.toss(range(1, 8));
      const readers = [reader(node, [1, 2, 3, 5]), reader(node, [1, 7])][step]();
      await Promise.all(readers.map((lastread) => lastread.save()));
      assert.deepEqual(node.unread(), [4, 6, 8]);
    }
  });
}

Deno.test("read.json is not changed while another msged holds its lock", async () => {
  using node = new Node("squish");
  await node.toss(range(1, 4));
  const release = node.files.tryLock(node.box.open().state.lockFile("read.lock"), 0);
  const saves = [[2], [4]].map((numbers) => reader(node, numbers).save());
  await pause(5);
  assert.deepEqual(node.unread(), [1, 2, 3, 4]);
  release();
  await Promise.all(saves);
  assert.deepEqual(node.unread(), [1, 3]);
});

Deno.test("two processes that save in the same millisecond keep each other's marks", async () => {
  const ROUNDS = 8;
  using box = new Sandbox();
  const names = range(0, 2 * ROUNDS).map((number) => mail(`m${number}`));
  for (const tag of ["ECHO", "OTHER", "NOTES"]) await box.toss(tag, ...names);
  const program = `${ROOT}tests/mail/areas/other_reader.ts`;
  const readers = [0, 1].map(() => {
    const child = spawnMsged(box, [box.configPath], { program, stdin: "piped" });
    return { child, input: child.stdin.getWriter(), output: child.stdout.getReader() };
  });
  const saveAtOnce = (...jobs) => {
    const time = Date.now() + 15;
    return Promise.all(readers.map(async ({ input, output }, at) => {
      await input.write(new TextEncoder().encode(JSON.stringify({ ...jobs[at], time })));
      await output.read();
    }));
  };
  for (const round of range(1, ROUNDS)) {
    const [odd, even] = [[2 * round - 1], [2 * round]];
    await saveAtOnce({ tag: "ECHO", positions: odd }, { tag: "OTHER", positions: odd });
    await saveAtOnce({ tag: "OTHER", positions: even }, { tag: "ECHO", positions: even });
    await saveAtOnce({ tag: "NOTES", positions: odd }, { tag: "NOTES", positions: even });
  }
  for (const { child, input, output } of readers) {
    await input.close();
    output.releaseLock();
    assert.equal(new TextDecoder().decode((await child.output()).stderr), "");
  }
  for (const tag of ["ECHO", "OTHER", "NOTES"]) assert.equal(await unread(box, tag), "m0", tag);
});
