// The rules of Windows, on the files in memory.

import assert from "node:assert/strict";
import { toByteString } from "../../../bases/io/bytes.ts";
import { verifyBase } from "../../../bases/verify/verify.ts";
import { memoryBox } from "../../mail/support.ts";
import { finish, packSteps, runTo } from "../../support/packer.ts";
import { area, filledArea, mail, memoryFiles, openArea, problemsOf } from "../support.ts";

async function onWindows(format, count) {
  const files = memoryFiles((await filledArea(format, count)).files.contents(), {
    isWindows: true,
  });
  return { files, base: openArea(format, files) };
}

for (const format of ["squish", "jam", "hudson"]) {
  Deno.test(`${format}: on Windows no file stays open, not even between the steps of a pass`, async () => {
    const { files, base } = await onWindows(format, 40);
    const ids = [];
    for (const { found } of base.threadKeys()) {
      ids.push(...found.map(({ id }) => id));
      await undefined;
      assert.equal(files.openCount, 0);
    }
    assert.deepEqual(ids, [...base.ids()]);
    assert.equal(ids.length, 40);
  });
}

for (const format of ["squish", "jam"]) {
  Deno.test(`${format}: on Windows a read waits until the packer has swapped the files`, async () => {
    const { files, base } = await onWindows(format, 3);
    const second = toByteString(base.read(2).subject);
    const steps = packSteps(area(format, files), ({ id }) => id === 1);
    await runTo(steps, "unlocked");
    const verdicts = [];
    files.strictSharing.waitUntil = (isOver) => verdicts.push([isOver(), files.openCount]);
    base.read(1);
    assert.deepEqual(verdicts[0], [false, 0]);
    await undefined;
    await finish(steps);
    assert.equal(toByteString(base.read(1).subject), second);
    assert.deepEqual(verdicts.at(-1), [true, 0]);
  });
}

Deno.test("squish: on Windows a swap whose renames all failed is finished", async () => {
  const { files, base } = await onWindows("squish", 3);
  await runTo(packSteps(area("squish", files), () => false), "unlocked");
  for (const extension of ["sqd", "sqi"]) {
    files.remove(`/mail/area.${extension}`);
    files.touch(`/mail/area_tmp.${extension}`, 0);
  }
  assert.equal(await base.append(mail("new")), 4);
  assert.deepEqual(await problemsOf(area("squish", files)), []);
});

Deno.test("hudson: the backup of a repair has every byte, also the locked one", async () => {
  for (const size of [406, 407, 408, 1000]) {
    const { files } = await onWindows("hudson", 3);
    const damaged = Uint8Array.from({ length: size }, (_, at) => at < 406 ? 0 : at);
    files.edit("/mail/area/msginfo.bbs", () => damaged.slice());
    const { backup, remaining } = await verifyBase(area("hudson", files, { repair: true }));
    assert.deepEqual([files.contents()[`${backup}/msginfo.bbs`], remaining], [damaged, []]);
  }
});

Deno.test("on Windows no lock is kept for a visit", async () => {
  using box = memoryBox("", undefined, { isWindows: true });
  await box.toss("ECHO", {});
  await box.open().area("ECHO").open().lock();
  assert.notEqual(box.host.files.tryLock(`${box.folder}/echo.sqd`, 0), undefined);
});
