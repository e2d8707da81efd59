import assert from "node:assert/strict";
import { renameExclusively } from "../../../bases/io/exclusive_rename.ts";
import { Sandbox } from "../../support/sandbox.ts";

Deno.test("without hard links, a file still appears whole and replaces none", () => {
  using box = new Sandbox();
  const [staged, taken] = [box.write("staged", "new"), box.write("1.msg", "old")];
  assert.equal(renameExclusively(staged, taken), false);
  assert.equal(renameExclusively(staged, `${box.folder}/2.msg`), true);
  assert.deepEqual([box.read("1.msg"), box.read("2.msg")], ["old", "new"]);
  assert.equal(box.host.files.info(staged), undefined);
});
