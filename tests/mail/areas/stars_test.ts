import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { Node } from "../../support/node.ts";
import { NOW } from "../../support/sandbox.ts";
import { FORMATS } from "../support.ts";

const DAY_MS = 24 * 60 * 60 * 1000;

/** The first message has a star. */
async function starredNode(format, numbers) {
  const node = new Node(format, "Switch Confirm Off");
  await node.toss(numbers);
  await node.toss([9], "WRONG");
  await after(node, 0, "Enter =");
  return node;
}

/** Runs msged so many days later, and gives it to `check` after the keys. */
async function after(node, days, keys, check = () => {}) {
  node.box.host.now = () => NOW + days * DAY_MS;
  await using msged = await start(node.box, keys);
  check(msged);
}

const OPEN_STARRED = "w r o n g Enter %";
const hasOneStar = (msged) => msged.sees(/Starred +1\n/);

for (const format of FORMATS) {
  Deno.test(`${format}: a star stays when a duplicate of its message is deleted`, async () => {
    using node = await starredNode(format, [1, 2, 1]);
    await after(node, 0, "m a i n Enter End d");
    assert.deepEqual(node.numbers(), [1, 2]);
    await after(node, 40, "", hasOneStar);
    await after(node, 40, "m a i n Enter Home d Esc", (msged) => msged.lacks("Starred  "));
  });

  Deno.test(`${format}: a star stays while its base is away, which is said`, async () => {
    using node = await starredNode(format, [1, 2]);
    const paths = Object.keys(node.files.contents())
      .filter((path) => path.startsWith(node.locations.MAIN.path));
    for (const path of paths) node.files.replace(path, `/away${path}`);
    for (const days of [0, 40]) {
      await after(node, days, OPEN_STARRED, (msged) => msged.sees("starred messages of MAIN"));
    }
    for (const path of paths) node.files.replace(`/away${path}`, path);
    await after(node, 40, "", hasOneStar);
  });
}

Deno.test("a star stays while its message cannot be read", async () => {
  using node = await starredNode("jam", [1, 2]);
  const path = `${node.locations.MAIN.path}.jdt`;
  node.files.replace(path, "/away");
  for (const days of [0, 40]) await after(node, days, OPEN_STARRED);
  node.files.replace("/away", path);
  await after(node, 40, "", hasOneStar);
});

Deno.test("a missing message keeps its star for 30 days", async () => {
  for (const [days, starCount] of [[29.99, 1], [30, 0]]) {
    using node = await starredNode("squish", [1, 2]);
    await node.pack([1]);
    for (const day of [0, 20, days]) await after(node, day, OPEN_STARRED);
    await node.toss([1]);
    await after(node, days, OPEN_STARRED);
    assert.equal(node.box.open().stars.all.length, starCount);
    if (starCount > 0) await after(node, days, "", hasOneStar);
  }
});

Deno.test("a star whose message has come back unnoticed does not expire", async () => {
  using node = await starredNode("squish", [1, 2]);
  await node.pack([1]);
  await after(node, 0, OPEN_STARRED);
  await node.toss([1]);
  await after(node, 40, "w r o n g Enter = d");
  await after(node, 40, "m a i n Enter End", (msged) => msged.sees("★"));
});
