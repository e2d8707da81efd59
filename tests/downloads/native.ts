// The downloads in dist/ that are for this machine. The release workflow runs this on each system.

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { PLATFORMS } from "../../scripts/build/platforms.ts";
import { runProgram } from "../../scripts/build/run_program.ts";
import { ROOT } from "../support/sandbox.ts";
import { testShortRun } from "./short_run.ts";

const platform = PLATFORMS.find(({ target }) => target === Deno.build.target).name;
const folder = resolve(ROOT, "dist");
const names = Array.from(Deno.readDirSync(folder), ({ name }) => name)
  .filter((name) => name.includes(platform));
assert.notEqual(names.length, 0, `${folder} has no download for ${platform}`);

const scratch = Deno.makeTempDirSync({ prefix: "msged-test-" });
addEventListener("unload", () => Deno.removeSync(scratch, { recursive: true }));

for (const name of names) {
  const path = resolve(folder, name);
  if (name.endsWith(".zip")) {
    // The tar of Windows reads zip files; that of Git, which may come first on the PATH, does not.
    await runProgram([`${Deno.env.get("SystemRoot")}/System32/tar.exe`, "-xf", path], {
      cwd: scratch,
    });
    testShortRun(name, { words: [resolve(scratch, "msged.cmd")] });
  } else {
    // A download does not keep its permissions.
    if (Deno.build.os !== "windows") Deno.chmodSync(path, 0o755);
    testShortRun(name, { words: [path], env: { XDG_CACHE_HOME: scratch } });
  }
}
