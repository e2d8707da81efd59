import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { FileError } from "../../../bases/io/errors.ts";
import { verifyBase } from "../../../bases/verify/verify.ts";
import {
  area,
  faultyFiles,
  filledArea,
  FORMATS,
  mail,
  memoryFiles,
  numbersOf,
  openArea,
  poke,
  problemsOf,
  readAll,
  summary,
  USER,
} from "../support.ts";

const unsent = (name, length, more) =>
  mail(name, { flags: ["Loc"], body: "x".repeat(length), ...more });
const nth = (base, position) => base.read(base.ids().at(position));
const atEachEnd = (name, action) =>
  [["first", 0], ["a middle", 2], ["last", -1]].map(([which, position]) => ({
    name: `${name} ${which}`,
    run: (base) => action(base, nth(base, position)),
  }));

const OPERATIONS = [
  { name: "first append", start: () => ({}), run: (base) => base.append(unsent("new", 10)) },
  { name: "short append", run: (base) => base.append(unsent("new", 10)) },
  {
    name: "long reply",
    run: (base) => base.append(unsent("new", 3000, { replyTo: base.ids()[1] })),
  },
  {
    name: "append after a crash",
    start: crashedContents,
    run: (base) => base.append(unsent("new", 10)),
  },
  ...atEachEnd("shorten", (base, old) => base.rewrite(old, unsent("changed", 10))),
  ...atEachEnd("lengthen", (base, old) => base.rewrite(old, unsent("changed", 3000))),
  ...atEachEnd("delete", (base, old) => base.delete(old)),
  {
    name: "set flags",
    run: (base) => base.changeAttributes(nth(base, 1), { set: ["Loc", "Rcv"] }),
  },
  { name: "mark sent", run: (base) => base.changeAttributes(nth(base, -1), { set: ["Snt"] }) },
  { name: "lastread", isFlushed: false, run: (base) => base.setLastRead(USER, base.ids()[3]) },
  {
    name: "another user's lastread",
    isFlushed: false,
    run: (base) => base.setLastRead(OTHER_USER, 3),
  },
];
const OTHER_USER = { name: Uint8Array.of(88), offset: 3, file: "other" };

/** Linked messages, holes that deletes left, one unsent message and a lastread pointer. */
async function usedContents(format) {
  const { files, base } = await filledArea(format, 7);
  for (const position of [4, 1]) await base.delete(nth(base, position));
  await base.append(unsent("waiting", 2000));
  await base.setLastRead(USER, base.ids()[1]);
  return files.contents();
}

async function crashedContents(format) {
  const files = memoryFiles(await usedContents(format));
  const base = openArea(format, faultyFiles(files, { at: 5 }));
  await base.rewrite(nth(base, 2), unsent("changed", 3000)).catch(() => {});
  return files.contents();
}

function stateOf(format, files) {
  return {
    messages: readAll(area(format, files)),
    lastRead: openArea(format, files).lastRead(USER),
  };
}

function assertOneOf(actual, allowed) {
  if (!allowed.some((state) => isDeepStrictEqual(state, actual))) {
    assert.deepEqual(actual, allowed[0]);
  }
}

function assertUnsentIsListed(files) {
  const { "/mail/area/echomail.bbs": list = new Uint8Array(), "/mail/area/msghdr.bbs": headers } =
    files.contents();
  const listed = Array.from({ length: list.length / 2 }, (_, at) => numbersOf(list).u16(at * 2));
  for (let record = 0; record < headers.length / 187; record++) {
    if ((headers[record * 187 + 24] & 0x21) === 0x20) assert(listed.includes(record));
  }
}

/** Both ways on from a fault must work: simply writing again, and repairing first. */
async function assertRecovers(format, contents, allowed) {
  const files = memoryFiles(contents);
  const state = stateOf(format, files);
  assertOneOf(state, allowed);
  const next = mail("next");
  const id = await openArea(format, files).append(next);
  assert.deepEqual(readAll(area(format, files)), [...state.messages, { id, ...summary(next) }]);
  assert.deepEqual(await problemsOf(area(format, files)), []);
  if (format === "hudson") assertUnsentIsListed(files);

  const repaired = memoryFiles(contents);
  assert.deepEqual((await verifyBase({ ...area(format, repaired), repair: true })).remaining, []);
  assertOneOf(stateOf(format, repaired), allowed);
}

/** Fails each step of an operation in each way, and counts the faults. */
async function tryEveryFault(format, start, run, check, counts) {
  for (const fault of ["crash", "full"]) {
    for (let at = 0;; at++) {
      const files = memoryFiles(start);
      const faulty = faultyFiles(files, { at, fault });
      const base = openArea(format, faulty);
      const error = await run(base).then(() => undefined, (error) => error);
      base.close();
      if (!faulty.struck) {
        assert.ifError(error);
        assert(at > 0);
        break;
      }
      assert(error instanceof FileError, `the failure of change ${at} is reported: ${error}`);
      assert.equal(files.openCount, 0);
      const powerCuts = fault === "crash" ? files.afterPowerCuts() : [];
      for (const [cut, contents] of [files.contents(), ...powerCuts].entries()) {
        await check(contents).catch((cause) => {
          throw new Error(`${fault} at change ${at}, power cut ${cut}`, { cause });
        });
      }
      counts[fault]++;
      counts.power += powerCuts.length;
    }
  }
}

for (const format of FORMATS) {
  Deno.test(`${format}: a fault at any step leaves the old state or the new`, async (test) => {
    const counts = { crash: 0, full: 0, power: 0 };
    for (const { name, start = usedContents, run, isFlushed = true } of OPERATIONS) {
      await test.step(name, async () => {
        const contents = await start(format);
        const files = memoryFiles(contents);
        const before = stateOf(format, files);
        await run(openArea(format, files));
        const after = stateOf(format, files);
        if (isFlushed) {
          assert.notDeepEqual(after, before);
          assert.deepEqual(files.afterPowerCuts(), [], "everything is flushed before it returns");
        }
        const check = (left) => assertRecovers(format, left, [before, after]);
        await tryEveryFault(format, contents, run, check, counts);
      });
    }
    console.log(
      `${format}: ${counts.crash} crashes, ${counts.full} full disks, ${counts.power} power cuts`,
    );
  });
}

Deno.test("squish: a fault while max_msg makes room costs only the oldest messages", async () => {
  const files = memoryFiles(await usedContents("squish"));
  poke(files, "/mail/area.sqd", 124, 5);
  const old = readAll(area("squish", files));
  const added = { id: 9, ...summary(unsent("new", 10)) };
  const allowed = [old, old.slice(1), old.slice(2), [...old.slice(2), added]];
  const check = async (contents) => {
    const left = memoryFiles(contents);
    assertOneOf(readAll(area("squish", left)), allowed);
    await openArea("squish", left).append(mail("next"));
    assert.deepEqual(await problemsOf(area("squish", left)), []);
  };
  const counts = { crash: 0, full: 0, power: 0 };
  await tryEveryFault(
    "squish",
    files.contents(),
    (base) => base.append(unsent("new", 10)),
    check,
    counts,
  );
  console.log(
    `max_msg: ${counts.crash} crashes, ${counts.full} full disks, ${counts.power} power cuts`,
  );
});

for (const format of ["jam", "hudson"]) {
  Deno.test(`${format}: an append that finds the disk full leaves every file as it was`, async () => {
    const contents = await usedContents(format);
    const files = memoryFiles(contents);
    const base = openArea(format, faultyFiles(files, { at: 2, fault: "full" }));
    await assert.rejects(base.append(unsent("new", 3000)), /No space left/);
    assert.deepEqual(files.contents(), contents);
  });
}
