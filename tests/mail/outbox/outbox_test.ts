import assert from "node:assert/strict";
import { parseAddress } from "../../../bases/ftn/address.ts";
import { changeAttributesOf } from "../../../src/mail/areas/area_writes.ts";
import { Outbox } from "../../../src/mail/outbox/outbox.ts";
import { FORMATS } from "../../bases/support.ts";
import { Node } from "../../support/node.ts";
import { ROOT, Sandbox } from "../../support/sandbox.ts";
import { memoryBox } from "../support.ts";

const mine = (subject, ...attributes) => ({ subject, attributes: ["Loc", ...attributes] });
const listed = async (box) => (await box.run(["outbox", "--json"])).json();
const subjects = async (box) => (await listed(box)).map(({ subject }) => subject);

function settled(outbox) {
  while (outbox.work());
  return outbox;
}

/** Counts how often a file whose path matches is opened. */
function countOpenings(box, pattern) {
  const { files } = box.host;
  const counter = { count: 0 };
  box.host.files = {
    ...files,
    openToRead: (path) => (counter.count += Number(pattern.test(path)), files.openToRead(path)),
  };
  return counter;
}

for (const format of FORMATS) {
  Deno.test(`${format}: lists unsent mail, however old, until it is exported`, async () => {
    using node = new Node(format);
    const { box } = node;
    await box.toss("MAIN", mine("old"), mine("gone", "Snt"), ...Array(100).fill({}), mine("new"));
    assert.deepEqual(await subjects(box), ["old", "new"]);
    const all = (await box.run(["list", "MAIN", "--json"])).json();
    assert.deepEqual(await listed(box), [all[0], all.at(-1)]);
    await node.scan();
    const { code, stdout } = await box.run(["outbox"]);
    assert.deepEqual([code, stdout], [0, ""]);
  });
}

Deno.test("leaves out what no tosser is going to send", async () => {
  using box = memoryBox();
  await box.toss("NOTES", mine("local"));
  await box.toss("ECHO", mine("scanned", "Scn"));
  const raw = { destination: parseAddress("2:999/2") };
  await box.toss("NETMAIL", mine("to this system"), { ...mine("to another"), raw });
  assert.deepEqual(await subjects(box), ["to another"]);
});

Deno.test("says so if an area cannot be read", async () => {
  using box = memoryBox();
  await box.toss("ECHO", mine("hidden"));
  await box.toss("OTHER", mine("shown"));
  box.write("echo.sqd", "damaged");
  const { code, stdout, stderr } = await box.run(["outbox"]);
  assert.equal(code, 1);
  assert.match(stdout, /^OTHER .* shown\n$/);
  assert.match(stderr, /ECHO may have unsent mail that is not listed: .*echo\.sqd/);
});

Deno.test("a later start reads only the areas that have changed", async () => {
  using box = memoryBox();
  await box.toss("ECHO", {});
  await box.toss("OTHER", {});
  await settled(new Outbox(box.open())).sentAreas.save();
  await box.toss("OTHER", mine("from another editor"));
  const openings = countOpenings(box, /echo\.sq/);
  assert.deepEqual([settled(new Outbox(box.open())).count, openings.count], [1, 0]);
});

Deno.test("outbox.json of version 1 is understood", async () => {
  using box = memoryBox();
  await box.toss("ECHO", {});
  const area = box.open().area("ECHO");
  box.host.files.makeFolder(`${box.folder}/state/msged`);
  box.write(
    "state/msged/outbox.json",
    Deno.readFileSync(`${ROOT}fixtures/state/outbox-version-1.json`),
  );
  const { sentAreas } = new Outbox(box.open());
  assert.ok(sentAreas.has("/mail/echo", "11:900:1772362800000,12:24:1772362800000"));
  assert.ok(!sentAreas.has(area.key, area.version()));
});

Deno.test("notices attributes that change inside a *.MSG file", async () => {
  using box = new Sandbox("", "Fido e8 MAIN main MAIN");
  await box.toss("MAIN", mine("mine", "Snt"));
  Deno.utimeSync(`${box.folder}/main`, 1, 1);
  const change = (attributes, system = box.open()) => {
    const area = system.area("MAIN");
    return changeAttributesOf(area, area.peek((open) => open.read(2).stored), attributes);
  };
  const system = box.open();
  const outbox = settled(new Outbox(system));
  await outbox.sentAreas.save();
  await change({ clear: ["Snt"] }, system);
  assert.equal(settled(outbox).count, 1);
  assert.deepEqual(await subjects(box), ["mine"]);
  await change({ set: ["Snt"] });
  outbox.recheckUnsent();
  assert.equal(settled(outbox).count, 0);
});
