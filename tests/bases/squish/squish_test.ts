import assert from "node:assert/strict";
import { fromByteString } from "../../../bases/io/bytes.ts";
import { BusyError } from "../../../bases/io/errors.ts";
import { indexHash } from "../../../bases/squish/records.ts";
import { assertInvariants } from "../invariants.ts";
import {
  filledArea,
  fixtureFiles,
  mail,
  memoryFiles,
  numbersOf,
  openArea,
  poke,
  problemsOf,
  readAll,
  USER,
  wordAt,
} from "../support.ts";

const [SQD, SQI] = ["/mail/area.sqd", "/mail/area.sqi"];
const [SKIP_MSG, HIGH_WATER, FIRST_FREE, MAX_MSG] = [12, 16, 112, 124];
const header = (files) => numbersOf(files.contents()[SQD]);

Deno.test("the name hash matches the known vectors and hpt's index", () => {
  const hash = (name, isReceived = false) => indexHash(fromByteString(name), isReceived);
  assert.deepEqual([hash("All"), hash("Marlo Twinning"), hash("J\x94rg M\x81ller")], [
    0x682c,
    0x3e0860f7,
    0x1778cad2,
  ]);
  assert.equal(hash("ALL", true), 0x8000682c);
  const files = fixtureFiles("hpt-squish");
  const index = numbersOf(files.contents()["/mail/test.echo.sqi"]);
  readAll({ format: "squish", path: "/mail/test.echo", kind: "echo", files })
    .forEach(({ to }, at) => assert.equal(hash(to), index.u32(at * 12 + 8)));
});

Deno.test("a message is laid out as the format says", async () => {
  const files = memoryFiles();
  const text = fromByteString("\x01A: 1\r\x01B: 2\rBody\r");
  const message = mail("Hi", { text, flags: ["Loc", "Pvt"] });
  await openArea("squish", files).append({ ...message, written: message.written + 5 });
  const stored = files.contents()[SQD].subarray(256 + 28);
  assert.equal(numbersOf(stored).u32(0), 0x20101);
  assert.deepEqual([164, 166].map(numbersOf(stored).u16), [46 << 9 | 3 << 5 | 1, 12 << 11 | 2]);
  assert.deepEqual(
    stored.subarray(218),
    fromByteString("01 Mar 26  12:00:05\0\x01A: 1\x01B: 2\0Body\r\0"),
  );
  assert.equal(openArea("squish", files).read(1).written, message.written + 5);
});

Deno.test("lastread is a UMSGID at four times the user's number", async () => {
  const { files, base } = await filledArea("squish", 3);
  await base.setLastRead({ ...USER, offset: 2 }, 3);
  await base.setLastRead(USER, 1);
  assert.deepEqual([...files.contents()["/mail/area.sql"]], [1, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0]);
  assert.deepEqual([0, 1, 2, 9].map((offset) => base.lastRead({ ...USER, offset })), [1, 0, 3, 0]);
});

Deno.test("the high-water mark goes below a message that becomes unsent", async () => {
  const { files, base } = await filledArea("squish", 5);
  poke(files, SQD, HIGH_WATER, 5);
  await base.rewrite(base.read(2), mail("received"));
  assert.equal(wordAt(files, SQD, HIGH_WATER), 5);
  await base.rewrite(base.read(4), mail("own", { flags: ["Loc"] }));
  assert.equal(wordAt(files, SQD, HIGH_WATER), 3);
  await base.changeAttributes(base.read(2), { set: ["Loc"] });
  assert.equal(wordAt(files, SQD, HIGH_WATER), 1);
});

Deno.test("a free frame is used again by the first message that fits", async () => {
  const { files, base } = await filledArea("squish", 3);
  await base.delete(base.read(1));
  await base.append(mail("long", { body: "x".repeat(2000) }));
  assert.equal(header(files).u32(FIRST_FREE), 256);
  const size = files.contents()[SQD].length;
  await base.append(mail("short"));
  assert.deepEqual([header(files).u32(FIRST_FREE), files.contents()[SQD].length], [0, size]);
  assertInvariants("squish", files);
});

Deno.test("a long chain of small free frames does not stop a write", async () => {
  const files = memoryFiles();
  const base = openArea("squish", files);
  for (let count = 0; count < 300; count++) await base.append(mail("small"));
  for (const id of base.ids()) await base.delete(base.read(id));
  await base.append(mail("long", { body: "x".repeat(2000) }));
  await base.append(mail("small"));
  assert.deepEqual([...base.ids()], [301, 302]);
  assertInvariants("squish", files);
});

Deno.test("max_msg deletes the oldest after skip_msg, but no unsent mail", async () => {
  const { files, base } = await filledArea("squish", 6);
  poke(files, SQD, MAX_MSG, 4);
  poke(files, SQD, SKIP_MSG, 1);
  await base.append(mail("own", { flags: ["Loc"], replyTo: 2 }));
  assert.deepEqual([...base.ids()], [1, 5, 6, 7]);
  assert.equal(base.read(7).replyTo, 0);
  for (const name of ["a", "b", "c"]) await base.append(mail(name));
  assert.deepEqual([...base.ids()], [1, 7, 8, 9, 10]);
  poke(files, SQD, SKIP_MSG, 50);
  await base.append(mail("d"));
  assert.equal(base.ids().length, 6);
  assertInvariants("squish", files);
});

Deno.test("a message links to nine replies, and to another once one is gone", async () => {
  const { base } = await filledArea("squish", 1);
  for (let count = 0; count < 10; count++) await base.append(mail("re", { replyTo: 1 }));
  assert.deepEqual(base.read(1).replies, [2, 3, 4, 5, 6, 7, 8, 9, 10]);
  await base.delete(base.read(4));
  await base.append(mail("re", { replyTo: 1 }));
  assert.deepEqual(base.read(1).replies, [2, 3, 5, 6, 7, 8, 9, 10, 12]);
});

Deno.test("attribute bits without a name survive changes", async () => {
  const { files, base } = await filledArea("squish", 1);
  poke(files, SQD, 256 + 28, 0xa0000);
  await base.changeAttributes(base.read(1), { set: ["Rcv"] });
  await base.rewrite(base.read(1), mail("new", { flags: ["Pvt"] }));
  assert.deepEqual(base.read(1).extras.bits, [0xa0001]);
});

Deno.test("slack after the index records is no damage", async () => {
  const { files, options } = await filledArea("squish", 2);
  files.edit(SQI, (bytes) => Uint8Array.of(...bytes, ...bytes, ...Array(24).fill(0xff)));
  assert.deepEqual([readAll(options).length, await problemsOf(options)], [2, []]);
});

Deno.test("records that a tosser cut off or left as a hole are put back by a write", async () => {
  for (const spoil of [(bytes) => bytes.slice(0, 24), (bytes) => bytes.fill(0, 12, 24)]) {
    const { files, options } = await filledArea("squish", 4);
    files.edit(SQI, spoil);
    assert.equal(readAll(options).length, 4);
    await openArea("squish", files).append(mail("new"));
    assertInvariants("squish", files);
  }
});

Deno.test("a write waits for a tosser that has reserved a record, but not for a dead one", async () => {
  const { files } = await filledArea("squish", 3);
  poke(files, SQI, 24, 0);
  const justWritten = { ...files, info: (path) => ({ ...files.info(path), modified: Date.now() }) };
  await assert.rejects(
    openArea("squish", justWritten, { lockTimeoutMs: 5 }).append(mail("new")),
    BusyError,
  );
  const base = openArea("squish", files);
  assert.equal(await base.append(mail("new")), 4);
  assert.throws(() => base.read(3), /Another program is writing the message/);
});
