import assert from "node:assert/strict";
import { DamageError, FileError } from "../../../bases/io/errors.ts";
import { readOnly } from "../../../bases/io/read_only.ts";
import { verifyBase } from "../../../bases/verify/verify.ts";
import {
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
} from "../support.ts";

const path = (ending) => `/mail/area${ending}`;
const cut = (ending, size) => (files) => files.edit(path(ending), (bytes) => bytes.slice(0, size));
const lose = (ending) => (files) => files.remove(path(ending));
const set = (ending, at, value) => (files) => poke(files, path(ending), at, value);
const both = (...spoilers) => (files) => spoilers.forEach((spoil) => spoil(files));
const frame = (files, number) => numbersOf(files.contents()[path(".sqi")]).u32((number - 1) * 12);
const inFrame = (number, field, value) => (files) =>
  poke(files, path(".sqd"), frame(files, number) + field, value);
const inHeader = (number, field, value) => (files) =>
  poke(
    files,
    path(".jhr"),
    numbersOf(files.contents()[path(".jdx")]).u32(number * 8 - 4) + field,
    value,
  );

// Each case spoils an area of five messages. `cause` is what verify says; `readable`, how many
// still read whole; `whole`, how many do after a repair; `append`, whether one is still allowed.
const CASES = {
  squish: {
    "truncated data": { spoil: cut(".sqd", -100), cause: /should have/, readable: 4, whole: 4 },
    "short index": { spoil: cut(".sqi", 30), cause: /2 records for 5/, append: true },
    "missing index": { spoil: lose(".sqi"), cause: /missing/, append: true },
    "wiped base header": {
      spoil: (files) => files.edit(path(".sqd"), (bytes) => bytes.fill(0, 0, 256)),
      cause: /base header/,
    },
    "bad signature": {
      spoil: inFrame(3, 0, 0),
      cause: /no frame starts/,
      readable: 4,
      append: true,
    },
    "length past the end": {
      spoil: inFrame(2, 16, 0x7fffffff),
      cause: /impossible lengths/,
      readable: 4,
      append: true,
    },
    "capacity over the next frame": {
      spoil: inFrame(2, 12, 2000),
      cause: /runs past byte/,
      append: true,
    },
    "cyclic chain": { spoil: inFrame(5, 4, 256), cause: /loops back/ },
    "broken chain and no index": {
      spoil: both(inFrame(2, 4, 7), lose(".sqi")),
      cause: /no frame starts/,
      readable: 2,
    },
    "message in the free chain": {
      spoil: both(set(".sqd", 112, 256), set(".sqd", 116, 256)),
      cause: /type 0 in the free chain/,
    },
    "two counts": { spoil: set(".sqd", 4, 2), cause: /both 2 and 5/ },
    "low counts": {
      spoil: both(set(".sqd", 4, 2), set(".sqd", 8, 2)),
      cause: /5 frames/,
      readable: 2,
    },
    "low end of frames": { spoil: set(".sqd", 120, 300), cause: /runs past byte 300/ },
    "low next id": { spoil: set(".sqd", 20, 3), cause: /not been given out/ },
    "record for another frame": {
      spoil: set(".sqi", 12, 256),
      cause: /no message for it/,
      readable: 4,
      append: true,
    },
    "record out of order": { spoil: set(".sqi", 28, 1), cause: /out of order/, append: true },
    "tosser died while rewriting": {
      spoil: both(inFrame(3, 24, 3), set(".sqi", 24, 0)),
      cause: /did not finish/,
      readable: 4,
      append: true,
    },
  },
  jam: {
    "truncated text": {
      spoil: cut(".jdt", -100),
      cause: /text that runs past/,
      readable: 4,
      whole: 4,
    },
    "truncated headers": {
      spoil: cut(".jhr", -150),
      cause: /Message 5 has no header/,
      readable: 4,
      whole: 4,
    },
    "short index": { spoil: cut(".jdx", 19), cause: /lacks 3 of the messages/ },
    "missing index": { spoil: lose(".jdx"), cause: /missing/ },
    "wiped base header": {
      spoil: (files) => files.edit(path(".jhr"), (bytes) => bytes.fill(0, 0, 1024)),
      cause: /base header/,
    },
    "bad signature": {
      spoil: inHeader(3, 0, 0),
      cause: /no header at byte/,
      readable: 4,
      append: true,
    },
    "subfields past the end": {
      spoil: inHeader(2, 8, 0xfffffff0),
      cause: /subfields/,
      readable: 4,
      append: true,
    },
    "record for another header": {
      spoil: set(".jdx", 12, 1024),
      cause: /header of message 1/,
      readable: 4,
      append: true,
    },
    "record past the end": {
      spoil: set(".jdx", 12, 1e9),
      cause: /no header at byte/,
      readable: 4,
      append: true,
    },
  },
  hudson: {
    "truncated text": {
      spoil: cut("/msgtxt.bbs", -200),
      cause: /runs past the end/,
      readable: 4,
      whole: 4,
    },
    "truncated headers": {
      spoil: cut("/msghdr.bbs", -100),
      cause: /4 headers need/,
      readable: 4,
      whole: 4,
    },
    "index one record short": { spoil: cut("/msgidx.bbs", -3), cause: /Has 12 bytes/, readable: 4 },
    "missing index": { spoil: lose("/msgidx.bbs"), cause: /missing/, readable: 0 },
    "missing names": { spoil: lose("/msgtoidx.bbs"), cause: /missing/ },
    "missing counts": { spoil: lose("/msginfo.bbs"), cause: /missing/, append: true },
    "wrong counts": {
      spoil: set("/msginfo.bbs", 6, 9),
      cause: /9 messages on board 1/,
      append: true,
    },
    "wrong number in a header": {
      spoil: set("/msghdr.bbs", 187, 0x10063),
      cause: /its header, 99/,
      readable: 4,
      append: true,
    },
    "stray export record": {
      spoil: (files) => files.openToWrite(path("/netmail.bbs")).write(0, Uint8Array.of(99, 0)),
      cause: /record 99/,
      append: true,
    },
  },
  msg: {
    "truncated file": {
      spoil: cut("/3.msg", 100),
      cause: /less than a message header/,
      readable: 4,
      whole: 4,
      append: true,
    },
  },
};

function countWhole(options, originals) {
  const found = new Set(readAll(options).map((message) => JSON.stringify(message)));
  return originals.filter((message) => found.has(JSON.stringify(message))).length;
}

const nonEmpty = (files) =>
  Object.entries(files.contents()).filter(([, bytes]) => bytes.length > 0);

for (const [format, cases] of Object.entries(CASES)) {
  for (const [name, { spoil, cause, readable = 5, whole = 5, append }] of Object.entries(cases)) {
    Deno.test(`${format}: ${name}`, async () => {
      const { files, options } = await filledArea(format, 5);
      const originals = readAll(options);
      spoil(files);
      const spoiled = files.contents();
      assert.equal(countWhole(options, originals), readable);
      const problems = await problemsOf({ ...options, files: readOnly(files) });
      assert.match(problems.map(({ cause }) => cause).join("\n"), cause);

      const written = memoryFiles(spoiled);
      const appended = openArea(format, written).append(mail("new"));
      if (append) {
        await appended;
        assert.equal(countWhole({ ...options, files: written }, originals), readable);
      } else {
        await assert.rejects(appended, {
          name: "DamageError",
          message: /^\/mail\/area.*msged verify --repair/,
        });
        assert.deepEqual(nonEmpty(written), nonEmpty(files));
      }

      const report = await verifyBase({ ...options, repair: true });
      assert.deepEqual([report.problems, report.repaired, report.remaining], [problems, true, []]);
      assert.equal(countWhole(options, originals), whole);
      assert(readAll(options).every(({ unreadable }) => !unreadable));
      for (const [path, bytes] of Object.entries(spoiled)) {
        const copy = files.contents()[`${report.backup}/${path.split("/").at(-1)}`];
        assert.deepEqual(copy ?? files.contents()[path], bytes, `${path} is kept as it was`);
      }
      await openArea(format, files).append(mail("new"));
      assert.deepEqual(await problemsOf(options), []);
    });
  }
}

Deno.test("a base whose data file is missing is neither written to nor repaired", async () => {
  for (
    const [format, ending] of [["squish", ".sqd"], ["jam", ".jhr"], ["jam", ".jdt"], [
      "hudson",
      "/msghdr.bbs",
    ], ["hudson", "/msgtxt.bbs"]]
  ) {
    const { files, base, options } = await filledArea(format, 2);
    files.remove(path(ending));
    const before = files.contents();
    await assert.rejects(base.append(mail("new")), DamageError);
    const { repaired, remaining } = await verifyBase({ ...options, repair: true });
    assert(!repaired && remaining.some((problem) => problem.path === path(ending)), ending);
    assert.deepEqual(files.contents(), before);
  }
});

Deno.test("a file of another kind is left alone", async () => {
  for (const [format, ending] of [["squish", ".sqd"], ["jam", ".jhr"]]) {
    const contents = { [path(ending)]: new Uint8Array(5000).fill(65) };
    const files = memoryFiles(contents);
    const base = openArea(format, files);
    assert.throws(() => base.ids(), /Not a (Squish|JAM) base/);
    await assert.rejects(base.append(mail("new")), DamageError);
    assert.equal(
      (await verifyBase({ format, path: path(""), kind: "echo", files, repair: true })).repaired,
      false,
    );
    assert.deepEqual(files.contents(), contents);
  }
});

Deno.test("a repair does not start without the lock, or without a whole backup", async () => {
  const { files, base, options } = await filledArea("squish", 3);
  cut(".sqi", 12)(files);
  const before = files.contents();
  const full = faultyFiles(files, { at: 2, fault: "full" });
  await assert.rejects(verifyBase({ ...options, files: full, repair: true }), /No space left/);
  assert.deepEqual(files.contents(), before);
  const release = await base.hold();
  const repair = verifyBase({ ...options, repair: true });
  await new Promise((resolve) => setTimeout(resolve, 20));
  assert.deepEqual(files.contents(), before);
  release();
  assert.equal((await repair).backup, "/mail/area.bak1");
  cut(".sqi", 12)(files);
  assert.equal((await verifyBase({ ...options, repair: true })).backup, "/mail/area.bak2");
});

Deno.test("verify looks again at a base that changed while it was being checked", async () => {
  const { files, options } = await filledArea("squish", 3);
  const index = files.contents()[path(".sqi")];
  poke(files, path(".sqi"), 0, 0);
  const onProgress = (done) => done > 0.6 && done < 1 && files.edit(path(".sqi"), () => index);
  assert.deepEqual(await problemsOf({ ...options, onProgress }), []);
});

for (const format of FORMATS) {
  Deno.test(`${format}: verify reports rising progress`, async () => {
    const { options } = await filledArea(format, 20);
    const seen = [];
    assert.equal(
      (await verifyBase({ ...options, onProgress: (done) => seen.push(done) })).messages,
      20,
    );
    assert(
      seen.length > 10 && seen.at(-1) === 1 && seen.every((done, at) => done > (seen[at - 1] ?? 0)),
    );
  });

  Deno.test(`${format}: files without permission are named, and nothing is written`, async () => {
    const { files, options } = await filledArea(format, 3);
    const before = files.contents();
    const deny = (path) => {
      throw new FileError(path, "Permission denied");
    };
    const unwritable = openArea(format, { ...files, openToWrite: deny });
    await assert.rejects(unwritable.append(mail("new")), {
      message: /^\/mail\/area.*: Permission denied$/,
    });
    assert.deepEqual([unwritable.ids().length, files.contents()], [3, before]);

    const secret = path(
      { squish: ".sqd", jam: ".jdt", hudson: "/msgidx.bbs", msg: "/3.msg" }[format],
    );
    const unreadable = {
      ...options,
      files: {
        ...files,
        openToRead: (path) => path === secret ? deny(path) : files.openToRead(path),
      },
    };
    assert.deepEqual(await problemsOf(unreadable), [{ path: secret, cause: "Permission denied" }]);
    if (format !== "msg") {
      assert.throws(() => readAll(unreadable), { message: `${secret}: Permission denied` });
    } else {assert.deepEqual(readAll(unreadable).map(({ subject }) => subject), [
        "m1",
        undefined,
        "m3",
      ]);}
  });
}
