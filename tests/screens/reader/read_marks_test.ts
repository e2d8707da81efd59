// A message becomes read by being shown or marked, and in no other way.

import assert from "node:assert/strict";
import { USER } from "../../bases/support.ts";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";

/** Presses keys in an area of nine, of which three are read. */
async function afterKeys(keys, lines) {
  using node = new Node("squish", lines);
  await node.toss(range(1, 9));
  const { base } = node.box.open().area("MAIN").open();
  await base.setLastRead(USER, 3);
  await using msged = await start(node.box, `Enter ${keys}`);
  const { text } = msged.screen;
  await msged.terminate();
  return { unread: node.unread().join(""), pointer: base.lastRead(USER), text };
}

for (
  const [keys, unread, pointer] of [
    ["End", "5678", 4],
    ["Home", "56789", 4],
    ["Left Left", "56789", 4],
    ["7 Enter Right", "569", 4],
    ["7 Enter Left Left", "89", 7],
    ["l End Enter", "5678", 4],
    ["/ 7 . Enter Enter a Right", "569", 4],
    ["d y u Left", "678", 5],
    ["l Down Down Space Space d y u", "5897", 4],
    ["7 Enter M", "89", 7],
    ["7 Enter N", "56789", 4],
    ["End Home Right N", "25678", 1],
    ["End Home Right N N", "5678", 4],
    ["End Home Right : m a r k _ u Enter", "23456789", 1],
    ["R u", "56789", 4],
    ["R", "", 9],
  ]
) {
  Deno.test(`${keys} leaves ${unread || "nothing"} unread`, async () => {
    const after = await afterKeys(keys);
    assert.deepEqual([after.unread, after.pointer], [unread, pointer]);
  });
}

Deno.test("ClassicLastread makes the pointer follow the reader", async () => {
  const pointerAfter = async (keys) => (await afterKeys(keys, "Switch ClassicLastread On")).pointer;
  assert.deepEqual([await pointerAfter("End"), await pointerAfter("End Home Right")], [9, 2]);
});

Deno.test("a jump over unread mail says how to mark it, in the keys that are in force", async () => {
  assert.match((await afterKeys("End")).text, /Skipped 4 unread messages: M marks them read, Back/);
  assert.doesNotMatch((await afterKeys("5 Enter")).text, /Skipped/);
  const rebound = await afterKeys("End", "ReadKey M null\nReadKey X mark_earlier");
  assert.match(rebound.text, /X marks them/);
});

Deno.test("Backspace returns from each kind of jump, one after another", async () => {
  const jumps = ["End", "Home", "6 Enter", "l Up Enter", "/ 8 . Enter Enter", "+"];
  for (const [at, number] of [4, 9, 1, 6, 5, 8].entries()) {
    const back = Array(jumps.length - at).fill("Backspace");
    assert.match((await afterKeys([...jumps, ...back].join(" "))).text, RegExp(`text ${number}`));
  }
  assert.match((await afterKeys("Right Backspace")).text, /text 5[^]*no jump/);
});

Deno.test("Esc while looking for unread mail does not say that there is none", async () => {
  using node = new Node("squish");
  await node.toss([1]);
  await node.toss([2], "WRONG");
  await using msged = await start(node.box, "Enter");
  const area = msged.system.area("WRONG");
  // An area that takes long to count, so that there is a progress box to stop.
  area.scan = () => {
    msged.screen.send("\x1b[27u");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 130);
    return { total: 1, unread: 0 };
  };
  (await msged.press("n")).sees("Stopped looking");
});
