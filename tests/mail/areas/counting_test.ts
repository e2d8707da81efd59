import assert from "node:assert/strict";
import { quickCount } from "../../../bases/quick_count.ts";
import { filledArea, openArea, poke, seededRandom, USER } from "../../bases/support.ts";
import { memoryFiles } from "../../bases/memory_files.ts";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";
import { mail, readElsewhere } from "../inbox/support.ts";

const ENDINGS = { squish: ["sqd", "sqi", "sql"], jam: ["jhr", "jdx", "jlr"] };

function driversCount(format, files) {
  const base = openArea(format, files);
  const [ids, pointer] = [base.ids(), base.lastRead(USER)];
  return { total: ids.length, unread: ids.filter((id) => id > pointer).length, pointer };
}

/** As a newly started msged counts. */
function scan(node) {
  return node.box.open().area("MAIN").scan();
}

async function pressAndQuit(box, keys) {
  await using _msged = await start(box, keys);
}

for (const [format, endings] of Object.entries(ENDINGS)) {
  Deno.test(`${format}: however a base is damaged, a quick count is the driver's or none`, async () => {
    const { files, base, options } = await filledArea(format, 9);
    await base.delete(base.read(3));
    await base.delete(base.read(8));
    await base.setLastRead(USER, 5);
    assert.deepEqual(quickCount(files, options, USER), { total: 7, unread: 3, pointer: 5 });
    const random = seededRandom(1);
    const outcomes = { counted: 0, refused: 0 };
    for (let round = 0; round < 1500; round++) {
      const contents = structuredClone(files.contents());
      for (let faults = 1 + random(2); faults > 0; faults--) {
        const path = `${options.path}.${endings[random(3)]}`;
        const bytes = contents[path] ?? new Uint8Array();
        const at = random(Math.min(bytes.length, 132)) & ~3;
        const fault = random(8);
        if (fault === 0) delete contents[path];
        else if (fault === 1) contents[path] = bytes.slice(0, at + random(4));
        else if (fault < 4) bytes.fill(0xff, at, at + 4);
        else bytes.fill(0, at, at + 4)[at] = random(12);
      }
      const damaged = memoryFiles(contents);
      const quick = quickCount(damaged, options, USER);
      outcomes[quick ? "counted" : "refused"]++;
      if (quick) assert.deepEqual(quick, driversCount(format, damaged), `round ${round}`);
    }
    assert.ok(outcomes.counted > 300 && outcomes.refused > 300, JSON.stringify(outcomes));
  });

  Deno.test(`${format}: counts see new mail, and files in another letter case`, async () => {
    using node = new Node(format);
    await node.toss(range(1, 5));
    await readElsewhere(node.box, "MAIN", 2);
    const area = node.box.open().area("MAIN");
    assert.deepEqual(area.scan(), { total: 5, unread: 3 });
    await node.toss([6]);
    assert.deepEqual(area.scan(), { total: 6, unread: 4 });
    for (const ending of endings.toReversed()) {
      const { path } = node.locations.MAIN;
      node.files.replace(`${path}.${ending}`, `${path}.${ending.toUpperCase()}`);
      assert.deepEqual(scan(node), { total: 6, unread: 4 }, ending);
    }
  });

  Deno.test(`${format}: counts leave out marked mail and muted threads`, async () => {
    using marked = new Node(format);
    await marked.toss(range(1, 5));
    await pressAndQuit(marked.box, "Enter End");
    assert.deepEqual(scan(marked), { total: 5, unread: 3 });

    using muted = new Node(format);
    await muted.box.toss("MAIN", mail("a"), mail("b"), mail("c", "b"));
    const area = muted.box.open().area("MAIN");
    area.open().threads.allTopics();
    await area.open().followedThreads.setMode([area.open().ids()[1]], "muted");
    assert.deepEqual(scan(muted), { total: 3, unread: 1 });
  });

  Deno.test(`${format}: at each step of a pack, no base is counted as emptier than it is`, async () => {
    using node = new Node(format);
    await node.toss(range(1, 6));
    for await (const step of node.packSteps([1, 2])) {
      const { total, unread } = scan(node);
      assert.ok([4, 6].includes(total) && unread === total, `${step}: ${unread} of ${total}`);
    }
  });
}

Deno.test("jam: a deletion that only the header shows is left to the driver", async () => {
  const { files, base, options } = await filledArea("jam", 4);
  const [ATTRIBUTES, ACTIVE_COUNT] = [52, 12];
  poke(files, `${options.path}.jhr`, base.index().places[1] + ATTRIBUTES, 0x80000000);
  poke(files, `${options.path}.jhr`, ACTIVE_COUNT, 3);
  assert.equal(quickCount(files, options, USER), undefined);
  assert.equal(driversCount("jam", files).total, 3);
});

Deno.test("jam: after a packer wiped the pointer, the count goes by the anchors", async () => {
  using node = new Node("jam");
  await node.toss(range(1, 5));
  await pressAndQuit(node.box, "Enter Right");
  node.files.openToWrite(`${node.locations.MAIN.path}.jlr`).truncate(0);
  assert.deepEqual(scan(node), { total: 5, unread: 3 });
});
