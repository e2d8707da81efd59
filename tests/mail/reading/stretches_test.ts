// Marking many messages, with unread ones among them.

import assert from "node:assert/strict";
import { FORMATS, seededRandom, USER } from "../../bases/support.ts";
import { Node, numberOf, range } from "../../support/node.ts";
import { ROOT } from "../../support/sandbox.ts";

const COUNT = 230;

async function setRead(node, numbers, isRead) {
  using open = node.box.open().area("MAIN").open();
  const ids = open.ids().filter((id) => numbers.includes(numberOf(open.base.read(id))));
  open.lastread.setRead(ids, isRead);
  await open.lastread.save();
}

async function caughtUp(format, spared) {
  const node = new Node(format);
  await node.toss(range(1, COUNT));
  await setRead(node, range(1, COUNT).filter((number) => !spared.includes(number)), true);
  return node;
}

for (const format of FORMATS) {
  Deno.test(`${format}: exactly the spared mail stays unread, through tosses and packs`, async () => {
    using node = await caughtUp(format, [3, 120]);
    assert.ok(node.box.read("state/msged/read.json").length < 2000, "no mark for each message");
    using open = node.box.open().area("MAIN").open();
    assert.equal(open.numberOf(open.base.lastRead(USER)), 2);
    const random = seededRandom(FORMATS.indexOf(format) + 1);
    let [unread, last] = [new Set([3, 120]), COUNT];
    for (const purged of [[1, 50], [COUNT], [3, COUNT - 1]]) {
      await node.pack(purged);
      await node.toss([++last]);
      const toggled = 60 + random(50);
      await setRead(node, [toggled], unread.has(toggled));
      unread = unread.symmetricDifference(new Set([toggled, last])).difference(new Set(purged));
      assert.deepEqual(node.unread(), [...unread].sort((a, b) => a - b));
      assert.equal(node.box.open().area("MAIN").scan().unread, unread.size);
    }
  });
}

Deno.test("the pointer passes a stretch once the mail that was spared is read", async () => {
  using node = await caughtUp("squish", [3]);
  using open = node.box.open().area("MAIN").open();
  open.lastread.mark([open.referenceAt(3)]);
  await open.lastread.save();
  assert.equal(open.base.lastRead(USER), COUNT);
  assert.doesNotMatch(node.box.read("state/msged/read.json"), /stretch/);
});

Deno.test("mail that is tossed again does not make a stretch reach over new mail", async () => {
  using node = await caughtUp("squish", [3]);
  await node.pack([COUNT]);
  await node.toss([900, 901, COUNT]);
  assert.deepEqual(node.unread(), [3, 900, 901, COUNT]);
});

Deno.test("a reader that is open keeps another's catch-up, and follows a pack", async () => {
  using node = new Node("jam");
  await node.toss(range(1, COUNT));
  using open = node.box.open().area("MAIN").open();
  open.lastread.mark([open.referenceAt(7)]);
  await setRead(node, range(1, COUNT).filter((number) => ![5, 7, 9].includes(number)), true);
  await open.lastread.save();
  assert.deepEqual(node.unread(), [5, 9]);
  await node.pack([1, 2]);
  open.sync();
  assert.deepEqual([...open.lastread.unreadIds()].map((id) => numberOf(open.base.read(id))), [
    5,
    9,
  ]);
});

Deno.test("a stored stretch, place and choices of version 1 hold", async () => {
  using node = new Node("squish");
  await node.toss(range(1, COUNT));
  for (const name of ["read", "places", "choices"]) {
    const sample = Deno.readTextFileSync(`${ROOT}fixtures/state/conversations/${name}.json`);
    node.box.host.files.makeFolder(`${node.box.folder}/state/msged`);
    node.box.write(`state/msged/${name}.json`, sample.replaceAll("/mail", node.box.folder));
  }
  assert.deepEqual(node.unread(), [3, 120]);
  const system = node.box.open();
  const area = system.area("MAIN");
  using open = area.open();
  assert.equal(open.follow([system.leftPlaces.in("Joe Sysop", area.key)])[0].id, 77);
  const { stdout } = await node.box.run(["check"]);
  for (const choice of ["Conversations On", "from Troll", '"Flame"', "area WRONG"]) {
    assert.ok(stdout.includes(choice), stdout);
  }
});
