// Some tossers export exactly the mail whose DateProcessed is 0, and set nothing else when they do.

import assert from "node:assert/strict";
import { viewOf } from "../../../bases/io/bytes.ts";
import { rewriteMessage } from "../../../src/mail/areas/area_writes.ts";
import { Filing } from "../../../src/mail/filing/filing.ts";
import { undoLatest } from "../../../src/mail/filing/undo.ts";
import { start } from "../../support/emulator.ts";
import { NOW, Sandbox } from "../../support/sandbox.ts";

const AREAS = `Jam e8 ONE one ONE\nJam e8 TWO two TWO\nJam mp8 NETMAIL netmail
Jam l8 NOTES notes\nSquish e8 SQUISH squish SQUISH\nQuick e8 HUDSON 1 HUDSON`;
const [RECEIVED_AT, PROCESSED_AT] = [40, 44];
const WALL_CLOCK = NOW / 1000 + 3600;
const WRITTEN = Date.UTC(2026, 1, 14, 10, 5, 23) / 1000;
const SCANNED = WALL_CLOCK + 600;

const openBox = () => new Sandbox("QuickBBS hudson", AREAS);
const post = (box, tag) => box.run(["post", tag, "--to", "All", "--subject", "Hi"], { input: "x" });

function headersOf(box, name) {
  const [bytes, index] = ["jhr", "jdx"].map((end) =>
    Deno.readFileSync(`${box.folder}/${name}.${end}`)
  );
  const places = new Int32Array(index.buffer).filter((place, at) => at % 2 === 1 && place >= 0);
  return { bytes, places: [...places] };
}

function datesOf(box, name, offset = PROCESSED_AT) {
  const { bytes, places } = headersOf(box, name);
  return places.map((place) => viewOf(bytes).getUint32(place + offset, true));
}

function exportByDate(box, name) {
  const { bytes, places } = headersOf(box, name);
  for (const place of places) viewOf(bytes).setUint32(place + PROCESSED_AT, SCANNED, true);
  box.write(`${name}.jhr`, bytes);
}

function lastOf(system, tag) {
  const area = system.area(tag);
  using open = area.open();
  return { area, message: open.read(open.ids().at(-1)) };
}

function file(system, verb, from, to) {
  return new Filing(system)[verb](lastOf(system, from), to && system.area(to));
}

Deno.test("new JAM mail has no DateProcessed, and shows no arrival", async () => {
  using box = openBox();
  await post(box, "ONE");
  await box.run(["post", "NETMAIL", "--to", "Al", "--address", "2:999/7", "--subject", "Hi"]);
  assert.deepEqual([datesOf(box, "one"), datesOf(box, "netmail")], [[0], [0]]);
  assert.deepEqual(datesOf(box, "one", RECEIVED_AT), [0]);
  await using msged = await start(box, "Enter");
  msged.sees("Joe Sysop");
  msged.lacks("arrived", "1970");
});

Deno.test("unsent mail with an old date is kept from a purge by DateReceived", async () => {
  using box = openBox();
  await box.toss("NETMAIL", { attributes: ["Loc"], raw: { arrived: WALL_CLOCK } });
  assert.deepEqual(datesOf(box, "netmail"), [0]);
  assert.deepEqual(datesOf(box, "netmail", RECEIVED_AT), [WALL_CLOCK]);
});

Deno.test("a change that takes Snt away clears DateProcessed, and one that sets it fills it", async () => {
  using box = openBox();
  await box.toss("ONE", { attributes: ["Loc", "Snt"], raw: { arrived: SCANNED } });
  const system = box.open();
  for (const [names, date] of [["Loc", 0], ["Loc Pvt", 0], ["Loc Snt", WRITTEN]]) {
    const { area, message: { stored } } = lastOf(system, "ONE");
    await rewriteMessage(area, stored, { ...stored, attributes: new Set(names.split(" ")) });
    assert.deepEqual(datesOf(box, "one"), [date], names);
  }
});

for (const [state, date] of [["unsent", 0], ["exported", SCANNED]]) {
  Deno.test(`own ${state} mail stays so when it is copied, moved and undeleted`, async () => {
    using box = openBox();
    await post(box, "ONE");
    if (date) exportByDate(box, "one");
    const system = box.open();
    await file(system, "copy", "ONE", "TWO");
    await file(system, "move", "ONE", "NOTES");
    await file(system, "move", "NOTES", "ONE");
    await file(system, "delete", "ONE");
    await undoLatest(system);
    assert.deepEqual([datesOf(box, "one"), datesOf(box, "two")], [[date], [date]]);
  });
}

Deno.test("from another format, only own unsent mail comes without DateProcessed", async () => {
  using box = openBox();
  const system = box.open();
  await post(box, "SQUISH");
  await file(system, "copy", "SQUISH", "ONE");
  await box.toss("SQUISH", { raw: { arrived: SCANNED } });
  await file(system, "copy", "SQUISH", "ONE");
  await box.toss("HUDSON", {});
  await file(system, "move", "HUDSON", "ONE");
  assert.deepEqual(datesOf(box, "one"), [0, SCANNED, box.messages("ONE")[2].written]);
});

Deno.test("a copy of mail without an arrival gets one, or sqpack would purge it", async () => {
  using box = openBox();
  await box.toss("HUDSON", {});
  await file(box.open(), "copy", "HUDSON", "SQUISH");
  const [{ stored }] = box.messages("SQUISH");
  assert.equal(stored.arrived, Date.UTC(2026, 1, 14, 10, 5) / 1000);
});
