import assert from "node:assert/strict";
import { localFiles } from "../../../bases/io/local_files.ts";
import { ON_UNIX, Sandbox } from "../../support/sandbox.ts";

Deno.test("a real path follows links, also to files that do not exist yet", ON_UNIX, () => {
  using box = new Sandbox();
  const at = (name) => `${box.folder}/${name}`;
  box.write("bases/one.sqd", "");
  Deno.symlinkSync("bases", at("folder"));
  Deno.symlinkSync("folder/one.sql", at("dangling"));
  Deno.symlinkSync("ring", at("ring"));
  assert.deepEqual(
    ["folder/one.sqd", "folder/new/two.sqd", "dangling", "ring"].map(at).map(localFiles.realPath),
    ["bases/one.sqd", "bases/new/two.sqd", "bases/one.sql", "ring"].map(at),
  );
});
