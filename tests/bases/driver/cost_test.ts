// Costs are counted in calls and bytes, which are the same on every machine.

import assert from "node:assert/strict";
import { filledArea, mail, memoryFiles, openArea, USER } from "../support.ts";

function metered(files) {
  const used = { calls: 0, bytes: 0 };
  const meter = (file) => {
    used.calls++;
    const read = (...args) => {
      const bytes = file.read(...args);
      used.calls++;
      used.bytes += bytes.length;
      return bytes;
    };
    return file && { ...file, read };
  };
  return {
    ...files,
    used,
    openToRead: (path) => meter(files.openToRead(path)),
    openToWrite: (path) => meter(files.openToWrite(path)),
    info: (path) => (used.calls++, files.info(path)),
  };
}

for (const format of ["squish", "jam"]) {
  Deno.test(`${format}: a scan and an append cost the same in a small and a large area`, async () => {
    const { files, base } = await filledArea(format, 300);
    await base.setLastRead(USER, 1);
    const costs = async () => {
      const [scanned, written] = [metered(files), metered(memoryFiles(files.contents()))];
      const reader = openArea(format, scanned);
      assert(reader.ids().length >= 300 && reader.lastRead(USER) === 1);
      await openArea(format, written).append(mail("new", { replyTo: 7 }));
      return { scanCalls: scanned.used.calls, appendBytes: written.used.bytes };
    };
    const small = await costs();
    for (let count = 0; count < 900; count++) await base.append(mail("more", { body: "" }));
    const large = await costs();
    assert.deepEqual([small.scanCalls, large.scanCalls], [6, 6]);
    assert(
      large.appendBytes < small.appendBytes * 1.1,
      `${small.appendBytes}, ${large.appendBytes}`,
    );
  });

  Deno.test(`${format}: saving the pointer reads the index once, under the lock`, async () => {
    const files = metered((await filledArea(format, 300)).files);
    const base = openArea(format, files);
    base.refresh();
    base.ids();
    const once = files.used.bytes;
    const saving = base.setLastRead(USER, 1, { check: () => base.ids() });
    // A frame is drawn while the write waits for its turn, and another after it.
    base.ids();
    await saving;
    base.ids();
    assert.equal(Math.round(files.used.bytes / once), 2);
  });
}
