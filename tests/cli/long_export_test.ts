// A long export is shared between two threads, and must print what one thread would.

import assert from "node:assert/strict";
import { equalBytes, toByteString } from "../../bases/io/bytes.ts";
import { localFiles } from "../../bases/io/local_files.ts";
import { BULK_WRITERS } from "../../scripts/bench/bulk_writers.ts";
import { parseCommandLine } from "../../src/cli/command_line.ts";
import { ExportThread } from "../../src/cli/export/export_thread.ts";
import { extentOf } from "../../src/cli/export/extent.ts";
import { Sandbox } from "../support/sandbox.ts";

const COUNT = 10_500;

const exportOf = (box, tag, format) => ["export", tag, "--format", format, "-c", box.configPath];

/** Also tells how many bytes the first thread read. */
async function runWith(box, hasSpareCore, args) {
  let bytesRead = 0;
  box.host.hasSpareCore = () => hasSpareCore;
  box.host.files = {
    ...localFiles,
    openToRead(path) {
      const file = localFiles.openToRead(path);
      const read = file?.read.bind(file);
      if (file) file.read = (...request) => (bytesRead += request[1], read(...request));
      return file;
    },
  };
  return { ...await box.run(args), bytesRead };
}

Deno.test("two threads print the same as one, and report the same damage", async () => {
  using box = new Sandbox();
  BULK_WRITERS.squish(`${box.folder}/echo`, COUNT);
  const bytes = Deno.readFileSync(`${box.folder}/echo.sqd`);
  const frames = [...toByteString(bytes).matchAll(/SD\xae\xaf/g)];
  // One in a batch of each thread.
  for (const { index } of [frames[499], frames[1499]]) bytes.fill(0x55, index, index + 4);
  box.write("echo.sqd", bytes);
  const one = await runWith(box, false, exportOf(box, "ECHO", "jsonl"));
  const two = await runWith(box, true, exportOf(box, "ECHO", "jsonl"));
  assert.equal(two.stdout.split("\n").length - 1, COUNT - 2);
  assert.ok(equalBytes(one.bytes, two.bytes));
  assert.deepEqual(two.stderr.match(/\d+(?= is unreadable)/g), ["500", "1500"]);
  assert.deepEqual([two.code, two.stderr], [1, one.stderr]);
  assert.ok(two.bytesRead < one.bytesRead * 0.9, `${two.bytesRead} of ${one.bytesRead}`);
});

/** What the second thread prints of `tag`, if `change` comes after the first has opened it. */
async function printedAfter(box, tag, format, change) {
  const area = box.open().area(tag);
  const [ids, extent] = [area.open().ids().slice(), extentOf(area.open())];
  await change();
  using thread = new ExportThread(parseCommandLine(exportOf(box, tag, format)), extent);
  return await thread.print(ids);
}

for (const format of ["jsonl", "mbox", "text"]) {
  Deno.test(`the second thread prints hpt's mail as ${format}, beside a tosser`, async () => {
    using box = Sandbox.withFixture("hpt-jam");
    const { bytes } = await box.run(exportOf(box, "TEST.ECHO", format));
    assert.deepEqual(
      await printedAfter(box, "TEST.ECHO", format, () => box.toss("TEST.ECHO", {})),
      bytes,
    );
  });
}

Deno.test("the second thread prints nothing if the same ids have become other mail", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "one" }, { text: "two" });
  const printed = await printedAfter(box, "ECHO", "text", async () => {
    for (const name of ["echo.sqd", "echo.sqi"]) Deno.removeSync(`${box.folder}/${name}`);
    await box.toss("ECHO", { text: "two" }, { text: "three" });
  });
  assert.equal(printed, undefined);
});

Deno.test("the second thread prints nothing if a deletion has moved the numbers", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {}, {}, {});
  const printed = await printedAfter(box, "ECHO", "text", async () => {
    await box.run(["delete", "ECHO", "1"]);
    await box.toss("ECHO", {});
  });
  assert.equal(printed, undefined);
});

Deno.test("the second thread prints nothing if the configuration is gone", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {});
  const printed = await printedAfter(box, "ECHO", "text", () => Deno.removeSync(box.configPath));
  assert.equal(printed, undefined);
});
