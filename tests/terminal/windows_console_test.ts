import assert from "node:assert/strict";
import { IS_WINDOWS } from "../../bases/io/windows_files.ts";
import { runProgram } from "../../scripts/build/run_program.ts";

Deno.test("closing the window leaves time to save", { ignore: !IS_WINDOWS }, async () => {
  const script = `${import.meta.dirname}/closing_window.ts`;
  assert.equal(await runProgram([Deno.execPath(), "run", "-A", script]), "saved\n");
});
