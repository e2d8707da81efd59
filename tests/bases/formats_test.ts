import assert from "node:assert/strict";
import { baseExists } from "../../bases/base_files.ts";
import { BaseParts } from "../../bases/base_parts.ts";
import { openBase } from "../../bases/open_base.ts";
import { filledArea, FORMATS, memoryFiles, USER } from "./support.ts";

for (const format of FORMATS) {
  Deno.test(`${format}: the format's definition knows every file that its driver writes`, async () => {
    const { files, base, options } = await filledArea(format, 3);
    await base.setLastRead(USER, base.ids()[0]);
    const paths = Object.keys(files.contents());
    assert.ok(paths.length >= 3);
    for (const configured of [[{ ...options, tag: "AREA" }], []]) {
      const parts = new BaseParts(files, configured, []);
      assert.deepEqual(paths.filter((path) => !parts.ownerOf(path)), []);
      assert.equal(parts.ownerOf(paths[0].replace(/[^/]*$/, "notes.txt")), undefined);
    }
    assert.deepEqual(
      FORMATS.filter((format) => baseExists(memoryFiles(), { ...options, format })),
      [],
    );
    assert.ok(baseExists(files, options));
  });
}

Deno.test("an unknown format is refused by name", () => {
  for (const format of ["Squish", "constructor"]) {
    assert.throws(
      () => openBase({ format, path: "/mail/area", kind: "echo", files: memoryFiles() }),
      new RegExp(`Unknown format "${format}": expected one of squish, jam, `),
    );
  }
});
