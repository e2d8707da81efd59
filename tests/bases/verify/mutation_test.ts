import assert from "node:assert/strict";
import { FileError } from "../../../bases/io/errors.ts";
import { openBase } from "../../../bases/open_base.ts";
import { verifyBase } from "../../../bases/verify/verify.ts";
import { filledArea, FORMATS, mail, memoryFiles, readAll, seededRandom, USER } from "../support.ts";

const RUNS = Number(Deno.env.get("MSGED_MUTATIONS") ?? 500);
const TELLING_NUMBERS = [
  0,
  1,
  2,
  255,
  256,
  1024,
  0xffff,
  0x7fffffff,
  0x80000000,
  0xfffffffe,
  0xffffffff,
];
const MAX_FILE_SIZE = 1024 * 1024;

/** Spoils one to three places, mostly among the bytes that are not plain text or padding. */
function mutate(files, random) {
  const paths = Object.keys(files.contents());
  for (let count = 1 + random(3); count > 0; count--) {
    files.edit(paths[random(paths.length)], (bytes, view) => {
      if (bytes.length < 8) return;
      const structural = [...bytes.keys()].filter((at) => bytes[at] > 0 && bytes[at] < 32);
      const near = (structural[random(structural.length)] ?? 0) - random(2);
      const at = Math.max(0, Math.min(random(4) ? near : random(bytes.length), bytes.length - 4));
      return [
        () => view.setUint32(at, TELLING_NUMBERS[random(TELLING_NUMBERS.length)], true),
        () => view.setUint32(at, view.getUint32(random(bytes.length - 4), true), true),
        () => view.setUint8(at, bytes[at] ^ 1 << random(8)),
        () => view.setUint8(at, random(256)),
        () => bytes.fill(random(2) * 255, at, at + random(200)),
        () => bytes.copyWithin(at, random(bytes.length)).slice(0, random(3) ? at : bytes.length),
      ][random(6)]();
    });
  }
}

/** A FileError is a fair answer to damage; anything else thrown is a crash. */
async function refusable(action) {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
}

/** Fails on a write that would make a huge file, instead of making it. */
function bounded(files) {
  const openToWrite = (path) => {
    const file = files.openToWrite(path);
    const write = (position, bytes) => {
      assert(
        position + bytes.length < MAX_FILE_SIZE,
        `${path} grows to ${position + bytes.length}`,
      );
      file.write(position, bytes);
    };
    return { ...file, write };
  };
  return { ...files, openToWrite };
}

async function exercise(options, originals, contents) {
  const intact = async (files) => {
    const found = await refusable(() => readAll({ ...options, files })) ?? [];
    return originals.filter(({ subject, text }) =>
      found.some((other) => other.subject === subject && other.text === text)
    );
  };
  const files = bounded(memoryFiles(contents));
  const base = openBase({ ...options, files });
  const before = await intact(files);
  const found = await verifyBase({ ...options, files });
  if (found.problems.length === 0) {
    assert(
      readAll({ ...options, files }).every(({ unreadable }) => !unreadable),
      "verify sees unreadable mail",
    );
  }
  await refusable(
    () => [
      base.lastRead(USER),
      ...base.sieve(() => [0], 1),
      ...base.threadKeys(),
    ],
  );

  const target = await refusable(() => base.read(base.ids()[1] ?? 0));
  await refusable(() => base.append(mail("new", { replyTo: target?.id ?? 0 })));
  if (target) {
    await refusable(() => base.rewrite(target, { ...target, attributes: new Set(["Loc"]) }));
    await refusable(() => base.delete(target));
  }
  const left = await intact(files);
  const isTarget = ({ subject }) => target && subject === String.fromCharCode(...target.subject);
  assert.deepEqual(
    before.filter((message) => !left.includes(message) && !isTarget(message)),
    [],
    "writes harm no other mail",
  );

  const repaired = bounded(memoryFiles(contents));
  const report = await verifyBase({ ...options, files: repaired, repair: true });
  const kept = await intact(repaired);
  assert.deepEqual(
    before.filter((message) => !kept.includes(message)),
    [],
    "a repair loses no mail",
  );
  if (report.repaired) assert.deepEqual(report.remaining, []);
}

for (const format of FORMATS) {
  Deno.test(`${format}: ${RUNS} mutated bases cause no crash, and no loss by a write or a repair`, async () => {
    const { files: source, base, options } = await filledArea(format, 7);
    await base.delete(base.read(base.ids()[2]));
    await base.rewrite(
      base.read(base.ids()[0]),
      mail("m1", { flags: ["Loc"], body: "x".repeat(600) }),
    );
    await base.setLastRead(USER, base.ids()[1]);
    const originals = readAll(options);
    const failures = [];
    for (let seed = 1; seed <= RUNS; seed++) {
      const files = memoryFiles(source.contents());
      mutate(files, seededRandom(Math.imul(seed, 0x9e3779b1)));
      await exercise(options, originals, files.contents())
        .catch((error) => failures.push(`seed ${seed}: ${error.message}`));
    }
    assert.equal(failures.length, 0, failures.join("\n"));
  });
}
