import assert from "node:assert/strict";
import { fromByteString } from "../../../bases/io/bytes.ts";
import { verifyBase } from "../../../bases/verify/verify.ts";
import {
  filledArea,
  mail,
  memoryFiles,
  NOON,
  openArea,
  poke,
  readAll,
  USER,
  wordAt,
} from "../support.ts";

const file = (name) => `/mail/area/${name}`;

Deno.test("a tosser's mark in 1.msg is no message, and goes below unsent mail", async () => {
  for (
    const [from, subject] of [["-=|smapi internal|=-", "x"], ["CrashMail II", "HighWater mark"]]
  ) {
    const { files, base } = await filledArea("msg", 3);
    await base.append(mail(subject, { from: fromByteString(from), replyTo: 4 }));
    files.replace(file("5.msg"), file("1.msg"));
    assert.deepEqual([[...base.ids()], wordAt(files, file("1.msg"), 184)], [[2, 3, 4], 4]);
    await base.delete(base.read(4));
    assert.equal(await base.append(mail("own", { flags: ["Loc"] })), 4);
    assert.equal(wordAt(files, file("1.msg"), 184), 3);
  }
});

Deno.test("lastread leaves the second word alone, which may be another user's", async () => {
  const { files, base } = await filledArea("msg", 3);
  await base.setLastRead(USER, 2);
  assert.deepEqual([...files.contents()[file("lastread")]], [2, 0]);
  files.edit(file("lastread"), () => Uint8Array.of(2, 0, 3, 0));
  await base.setLastRead(USER, 4);
  assert.deepEqual([...files.contents()[file("lastread")]], [4, 0, 3, 0]);
});

Deno.test("the header's last eight bytes are told apart as stamps, or zones and points", async () => {
  const { files, base } = await filledArea("msg", 1);
  assert.deepEqual([base.read(2).arrived, base.read(2).origin.zone], [NOON, 0]);
  poke(files, file("2.msg"), 176, 3 << 16 | 1);
  poke(files, file("2.msg"), 180, 7 << 16 | 5);
  const { origin, destination, written, arrived } = base.read(2);
  assert.deepEqual([
    origin.zone,
    origin.point,
    destination.zone,
    destination.point,
    written,
    arrived,
  ], [3, 7, 1, 5, NOON, 0]);
});

Deno.test("a number that a tosser takes at the last moment is left to it", async () => {
  const files = memoryFiles();
  const theirs = new Uint8Array(200).fill(65);
  const moveIfFree = (from, to) => {
    if (to === file("2.msg")) files.openToWrite(to).write(0, theirs);
    return files.moveIfFree(from, to);
  };
  assert.equal(await openArea("msg", { ...files, moveIfFree }).append(mail("new")), 3);
  assert.deepEqual(files.contents()[file("2.msg")], theirs);
});

Deno.test("a message that a tosser at work overwrites is stored again", async () => {
  const { files, options } = await filledArea("msg", 1);
  const tossed = files.contents()[file("2.msg")];
  const info = (path) => files.info(path) && { ...files.info(path), modified: Date.now() };
  const appended = openArea("msg", { ...files, info }).append(mail("own", { flags: ["Loc"] }));
  while (!files.info(file("3.msg"))) await Promise.resolve();
  files.edit(file("3.msg"), () => tossed);
  assert.equal(await appended, 4);
  assert.deepEqual(readAll(options).map(({ subject }) => subject), ["m1", "m1", "own"]);
});

Deno.test("upper-case files are read and changed, and a hidden one is renumbered by a repair", async () => {
  const { files, base, options } = await filledArea("msg", 3);
  files.replace(file("2.msg"), file("2.MSG"));
  files.replace(file("4.msg"), file("3.MSG"));
  await base.rewrite(base.read(2), mail("changed"));
  assert.deepEqual(files.list("/mail/area").sort(), ["2.MSG", "3.MSG", "3.msg"]);
  const { problems, remaining } = await verifyBase({ ...options, repair: true });
  assert.deepEqual([problems.map(({ path }) => path), remaining], [[file("3.MSG")], []]);
  assert.deepEqual(readAll(options).map(({ subject }) => subject), ["changed", "m2", "m3"]);
});

Deno.test("numbers stop at 65535", async () => {
  const { files, base } = await filledArea("msg", 1);
  files.replace(file("2.msg"), file("65535.msg"));
  await assert.rejects(base.append(mail("new")), /reached 65535/);
  assert.deepEqual(files.list("/mail/area"), ["65535.msg"]);
});
