import assert from "node:assert/strict";
import { toByteString } from "../../../bases/io/bytes.ts";
import { BusyError } from "../../../bases/io/errors.ts";
import { pause } from "../../../bases/io/locking.ts";
import { verifyBase } from "../../../bases/verify/verify.ts";
import { finish, packSteps, runTo } from "../../support/packer.ts";
import { area, filledArea, mail, openArea, problemsOf } from "../support.ts";

const isFirst = ({ id }) => id === 1;

function subjects(format, files) {
  const base = openArea(format, files);
  base.refresh();
  return Array.from(base.ids(), (id) => toByteString(base.read(id).subject));
}

/** A base of three that a packer has been at for so many steps; undefined past the last. */
async function halfPacked(format, count) {
  const { files } = await filledArea(format, 3);
  const before = subjects(format, files);
  const locks = [];
  const tryLock = (...spot) => locks[locks.push(files.tryLock(...spot)) - 1];
  const steps = packSteps(area(format, { ...files, tryLock }), isFirst);
  for (; count > 0; count--) if ((await steps.next()).done) return undefined;
  const die = (since = 0) => {
    for (const release of locks) release();
    for (const path of Object.keys(files.contents())) {
      if (path.includes("_tmp")) files.touch(path, since);
    }
  };
  return { files, before, steps, die };
}

for (const format of ["squish", "jam"]) {
  Deno.test(`${format}: at each step of a pack, reading is whole and a write waits`, async () => {
    for (let count = 1, pack; (pack = await halfPacked(format, count)); count++) {
      const { files, before, steps } = pack;
      assert.deepEqual(subjects(format, files).slice(-2), before.slice(1));
      const saving = openArea(format, files).append(mail("new"));
      await pause(1);
      await finish(steps);
      assert.equal(await saving, 3);
      assert.deepEqual(subjects(format, files), [...before.slice(1), "new"]);
      assert.deepEqual(await problemsOf(area(format, files)), []);
    }
  });

  Deno.test(`${format}: a packer that died at any step blocks nothing and costs nothing`, async () => {
    for (const isRepaired of [false, true]) {
      for (let count = 1, pack; (pack = await halfPacked(format, count)); count++) {
        const { files, before, die } = pack;
        die();
        if (isRepaired) await verifyBase(area(format, files, { repair: true }));
        await openArea(format, files).append(mail("new"));
        assert.deepEqual(subjects(format, files).slice(-3), [...before.slice(1), "new"]);
        assert.deepEqual(await problemsOf(area(format, files)), []);
      }
    }
  });

  Deno.test(`${format}: a packer that may only be slow is not interfered with`, async () => {
    const { files, die } = await halfPacked(format, 6);
    die(Date.now() - 20_000);
    const contents = files.contents();
    await assert.rejects(
      openArea(format, files, { lockTimeoutMs: 1 }).append(mail("new")),
      BusyError,
    );
    assert.deepEqual(files.contents(), contents);
  });

  Deno.test(`${format}: stray leftovers never replace a good file`, async () => {
    const { files: packed, steps } = await halfPacked(format, 3);
    const leftovers = Object.entries(packed.contents()).filter(([path]) => path.includes("_tmp"));
    await finish(steps);
    for (const [path, bytes] of leftovers.flatMap(([path, all]) => [[path, all], [path, []]])) {
      const { files, base } = await filledArea(format, 3);
      files.openToWrite(path).write(0, Uint8Array.from(bytes));
      const before = subjects(format, files);
      await base.append(mail("new"));
      assert.deepEqual([before.length, subjects(format, files)], [3, [...before, "new"]]);
    }
  });

  Deno.test(`${format}: a write that a packer's copy just missed is made again`, async () => {
    const writes = {
      append: [(base) => base.append(mail("new"), { settleMs: 20 }), ([, b, c]) => [b, c, "new"]],
      delete: [(base) => base.delete(base.read(2), { settleMs: 20 }), ([, , c]) => [c]],
      rewrite: [
        (base) => base.rewrite(base.read(2), mail("new"), { settleMs: 20 }),
        ([, , c]) => ["new", c],
      ],
    };
    for (const [name, [write, expected]] of Object.entries(writes)) {
      // The packer has read the base, but its copy appears only after the write.
      const { files, before, steps } = await halfPacked(format, 1);
      const copies = Object.keys(files.contents()).filter((path) => path.includes("_tmp"));
      for (const path of copies) files.remove(path);
      const writing = write(openArea(format, files));
      await pause(0);
      await runTo(steps, "removed");
      await finish(steps);
      await writing;
      assert.deepEqual(subjects(format, files), expected(before), name);
    }
  });

  Deno.test(`${format}: a kept lock moves to the files that replace the old ones`, async () => {
    const { files, base } = await filledArea(format, 3);
    const release = await base.hold();
    await finish(packSteps(area(format, files), isFirst));
    await base.append(mail("new"));
    await assert.rejects(
      openArea(format, files, { lockTimeoutMs: 0 }).append(mail("no")),
      BusyError,
    );
    release();
    await openArea(format, files).append(mail("next"));
    assert.deepEqual(subjects(format, files).slice(2), ["new", "next"]);
  });
}
