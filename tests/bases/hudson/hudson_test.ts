import assert from "node:assert/strict";
import {
  area,
  filledArea,
  mail,
  memoryFiles,
  numbersOf,
  openArea,
  problemsOf,
  readAll,
  USER,
} from "../support.ts";

const bbs = (name) => `/mail/area/${name}.bbs`;

function words(files, name) {
  const bytes = files.contents()[bbs(name)];
  return bytes && Array.from({ length: bytes.length / 2 }, (_, at) => numbersOf(bytes).u16(at * 2));
}

Deno.test("export lists hold the records of unsent mail, and go when empty", async () => {
  const files = memoryFiles();
  const [echo, netmail, local] = ["echo", "netmail", "local"]
    .map((kind, at) => openArea("hudson", files, { kind, board: at + 1 }));
  for (const base of [local, echo, netmail, echo]) {
    await base.append(mail("own", { flags: ["Loc"] }));
  }
  await echo.append(mail("received"));
  assert.deepEqual([words(files, "echomail"), words(files, "netmail")], [[1, 3], [2]]);
  await echo.changeAttributes(echo.read(2), { set: ["Snt"] });
  await netmail.delete(netmail.read(3));
  assert.deepEqual([words(files, "echomail"), words(files, "netmail")], [[3], undefined]);
  await echo.rewrite(echo.read(2), mail("again", { flags: ["Loc"] }));
  assert.deepEqual(words(files, "echomail"), [1, 3]);
  assert.deepEqual(words(files, "msginfo").slice(0, 7), [1, 5, 4, 3, 0, 1, 0]);
});

Deno.test("mail whose export flag a tosser took away is not listed again by a flag change", async () => {
  const files = memoryFiles();
  const base = openArea("hudson", files);
  await base.append(mail("own", { flags: ["Loc"] }));
  files.edit(bbs("msghdr"), (bytes) => void (bytes[24] &= ~0x20));
  files.remove(bbs("echomail"));
  await base.changeAttributes(base.read(1), { set: ["Rcv"] });
  assert.equal(words(files, "echomail"), undefined);
});

Deno.test("lastread has 200 words per user", async () => {
  const { files, base } = await filledArea("hudson", 2, { board: 3 });
  await base.setLastRead({ ...USER, offset: 1 }, 2);
  await base.setLastRead(USER, 1);
  assert.deepEqual(words(files, "lastread"), Object.assign(Array(400).fill(0), { 2: 1, 202: 2 }));
});

Deno.test("the number of a deleted last message is not given out again", async () => {
  const { base } = await filledArea("hudson", 2);
  await base.delete(base.read(2));
  assert.equal(await base.append(mail("new")), 3);
});

Deno.test("a base with upper-case names is read, written and checked under those", async () => {
  const { files: lower } = await filledArea("hudson", 2);
  const upper = (path) => path.replace(/\w+\.bbs/, (name) => name.toUpperCase());
  const files = memoryFiles(
    Object.fromEntries(
      Object.entries(lower.contents()).map(([path, bytes]) => [upper(path), bytes]),
    ),
  );
  const names = files.list("/mail/area");
  await openArea("hudson", files).append(mail("new"));
  assert.equal(readAll(area("hudson", files)).length, 3);
  assert.deepEqual([files.list("/mail/area"), await problemsOf(area("hudson", files))], [
    names,
    [],
  ]);
});

Deno.test("the limits of the format are refused in words", async () => {
  const { files, base } = await filledArea("hudson", 1);
  await assert.rejects(
    base.append(mail("big", { text: new Uint8Array(65536 * 255).fill(65) })),
    /16 MB/,
  );
  files.edit(bbs("msghdr"), (_, view) => view.setUint16(0, 32767, true));
  await assert.rejects(base.append(mail("late")), /reached 32767/);
  assert.throws(
    () => openArea("hudson", files, { board: 201 }),
    /Invalid board "201": expected 1 to 200/,
  );
});

Deno.test("a writer that finds the base locked asks the holder to let go", async () => {
  const { files, base } = await filledArea("hudson", 1);
  const release = files.tryLock(bbs("msginfo"), 407);
  const appended = base.append(mail("new"));
  while (!files.info("/mail/area/mbunlock.now")) {
    await new Promise((resolve) => setTimeout(resolve));
  }
  release();
  assert.equal(await appended, 2);
});
