import assert from "node:assert/strict";
import { fromByteString, toByteString } from "../../../bases/io/bytes.ts";
import { jamCrc } from "../../../bases/jam/records.ts";
import { verifyBase } from "../../../bases/verify/verify.ts";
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
} from "../support.ts";

const [JHR, JDX] = ["/mail/area.jhr", "/mail/area.jdx"];
const [ACTIVE, FIRST_NUMBER, HIGH_WATER] = [12, 20, 24];
const headerOf = (files, id) => numbersOf(files.contents()[JDX]).u32((id - 1) * 8 + 4);

function subfieldsOf(files, id) {
  const bytes = files.contents()[JHR].subarray(headerOf(files, id));
  const { u16, u32 } = numbersOf(bytes);
  const fields = [];
  for (let at = 76; at < 76 + u32(8); at += 8 + u32(at + 4)) {
    fields.push(`${u16(at)} ${toByteString(bytes.subarray(at + 8, at + 8 + u32(at + 4)))}`);
  }
  return fields;
}

Deno.test("the CRC matches the known vectors and hpt's index", () => {
  const crc = (text) => jamCrc(fromByteString(text));
  assert.deepEqual(["All", "Marlo Twinning", "2:999/2 00000004", ""].map(crc), [
    0xc4e78e22,
    0x4adf9867,
    0x9b6c658f,
    0xffffffff,
  ]);
  const files = fixtureFiles("hpt-jam");
  const index = numbersOf(files.contents()["/mail/test.echo.jdx"]);
  readAll({ format: "jam", path: "/mail/test.echo", kind: "echo", files })
    .forEach(({ to }, at) => assert.equal(crc(to), index.u32(at * 8)));
});

Deno.test("netmail keeps addresses and kludges in subfields, and only the body as text", async () => {
  const files = memoryFiles();
  const base = openArea("jam", files, { kind: "netmail" });
  const text = fromByteString(
    "\x01INTL 1:2/3 2:999/1\r\x01TOPT 4\r\x01MSGID: m\r\x01TZUTC: 0100\rBody\r\x01Via x\r",
  );
  await base.append(mail("Hi", { text }));
  assert.deepEqual(subfieldsOf(files, 1), [
    "0 2:999/1",
    "1 1:2/3.4",
    "2 Alice Archer",
    "3 All",
    "6 Hi",
    "4 m",
    "2000 TZUTC: 0100",
    "2000 Via x",
  ]);
  assert.equal(toByteString(files.contents()["/mail/area.jdt"]), "Body\r");
  assert.equal(numbersOf(files.contents()[JHR]).u32(1024 + 52), 0x2000000);
  assert.deepEqual(base.read(1).text, text);
});

Deno.test("unknown subfields survive a rewrite", async () => {
  const { files, base } = await filledArea("jam", 1);
  poke(files, JHR, 1024 + 76, 1000);
  await base.rewrite(base.read(1), mail("new"));
  assert(subfieldsOf(files, 1).includes("1000 2:999/1"));
});

Deno.test("NULs in the text are read as line ends, and dropped at the end", async () => {
  const files = memoryFiles();
  const base = openArea("jam", files);
  await base.append(mail("Hi", { text: fromByteString("ab\rcd\r") }));
  files.edit("/mail/area.jdt", () => fromByteString("ab\0cd\0"));
  assert.equal(toByteString(base.read(1).text), "ab\rcd");
});

Deno.test("lastread has a record per name, whose highest read only grows", async () => {
  const { files, base } = await filledArea("jam", 3);
  const other = { ...USER, name: fromByteString("All") };
  for (const [user, id] of [[other, 3], [USER, 2], [other, 1]]) await base.setLastRead(user, id);
  const bytes = files.contents()["/mail/area.jlr"];
  assert.deepEqual([bytes.length, ...[0, 4, 8, 12].map(numbersOf(bytes).u32)], [
    32,
    0xc4e78e22,
    0xc4e78e22,
    1,
    3,
  ]);
  assert.equal(base.lastRead({ ...USER, name: fromByteString("JOE SYSOP") }), 2);
});

Deno.test("lastread falls back on the .sql of MsgEd TE", async () => {
  const { files, base } = await filledArea("jam", 3);
  files.openToWrite("/mail/area.sql").write(0, Uint8Array.of(2, 0, 0, 0));
  assert.equal(base.lastRead(USER), 2);
  await base.setLastRead(USER, 3);
  assert.equal(base.lastRead(USER), 3);
});

Deno.test("both high-water marks go below a message that becomes unsent", async () => {
  const { files, base } = await filledArea("jam", 5);
  poke(files, JHR, HIGH_WATER, 4);
  files.openToWrite("/mail/area.cmhw").write(0, Uint8Array.of(5, 0, 0, 0));
  await base.changeAttributes(base.read(3), { set: ["Loc"] });
  const { [JHR]: headers, "/mail/area.cmhw": crashMail } = files.contents();
  assert.deepEqual([numbersOf(headers).u32(HIGH_WATER), crashMail[0]], [2, 2]);
});

Deno.test("a message that only its header calls deleted is gone, and no damage", async () => {
  const signs = {
    "GoldED+ clears the CRC": (files) => poke(files, JDX, 8, 0xffffffff),
    "CrashMail lowers the count": (files) => poke(files, JHR, ACTIVE, 2),
    "nothing else shows it": () => {},
  };
  for (const [name, leaveSign] of Object.entries(signs)) {
    const { files, base, options } = await filledArea("jam", 3);
    poke(files, JHR, headerOf(files, 2) + 52, 0x80000000);
    leaveSign(files);
    if (name.startsWith("nothing")) assert.equal(base.read(2), undefined);
    assert.deepEqual([...base.ids()], [1, 3], name);
    assert.deepEqual(await problemsOf(options), []);
  }
});

Deno.test("a wrong count of active messages is no damage, and the next write corrects it", async () => {
  for (const count of [0, 2, 0xfefeff03]) {
    const { files, base, options } = await filledArea("jam", 3);
    poke(files, JHR, ACTIVE, count);
    assert.deepEqual(await problemsOf(options), []);
    await base.append(mail("new"));
    assert.equal(numbersOf(files.contents()[JHR]).u32(ACTIVE), 4);
  }
});

Deno.test("numbers start at BaseMsgNum", async () => {
  const files = memoryFiles();
  const base = openArea("jam", files);
  await base.create();
  poke(files, JHR, FIRST_NUMBER, 500);
  await base.append(mail("a"));
  await base.append(mail("b", { replyTo: 500 }));
  assert.deepEqual([[...base.ids()], base.read(500).replies], [[500, 501], [501]]);
});

Deno.test("a base whose BaseMsgNum is 0 can be changed, checked and repaired", async () => {
  const { files, base, options } = await filledArea("jam", 3);
  poke(files, JHR, FIRST_NUMBER, 0);
  for (const id of [1, 2, 3]) poke(files, JHR, headerOf(files, id) + 48, id - 1);
  await base.changeAttributes(base.read(1), { set: ["Rcv"] });
  assert.deepEqual(await problemsOf(options), []);
  const messages = readAll(options);
  files.remove(JDX);
  await verifyBase({ ...options, repair: true });
  assert.deepEqual(readAll(options), messages);
});

Deno.test("a loop among the replies ends the list, and still takes a new reply", async () => {
  const { files, base } = await filledArea("jam", 2);
  await base.append(mail("re", { replyTo: 1 }));
  poke(files, JHR, headerOf(files, 3) + 32, 2);
  assert.deepEqual(base.read(1).replies, [2, 3]);
  await base.append(mail("re", { replyTo: 1 }));
  assert.deepEqual(base.read(1).replies, [2, 3, 4]);
});

Deno.test("a write gives hpt's base the .jlr without which CrashMail wipes it", async () => {
  const files = fixtureFiles("hpt-jam");
  await openArea("jam", files, { path: "/mail/test.echo" }).append(mail("new"));
  assert.equal(files.info("/mail/test.echo.jlr").size, 0);
});
