import assert from "node:assert/strict";
import { localFiles } from "../../bases/io/local_files.ts";
import { runProgram, tryProgram } from "../../scripts/build/run_program.ts";
import { ROOT } from "../support/sandbox.ts";

export const IS_LINUX_X64 = Deno.build.target === "x86_64-unknown-linux-gnu";

export function pathOfProgram(name) {
  return (Deno.env.get("PATH") ?? "").split(":").map((folder) => `${folder}/${name}`)
    .find((path) => localFiles.info(path));
}

export function compile(box, args, env) {
  const script = `${ROOT}scripts/build/compile.ts`;
  const words = [Deno.execPath(), "run", "-A", script, ...args, "--out", `${box.folder}/dist`];
  return tryProgram(words, { env });
}

/** Uses what a shipped form could lack: assets, packages loaded on need, FFI and `node:` modules. */
export async function assertWorks(box, words, options) {
  box.write("msged.cfg", `${box.read("msged.cfg")}Squish e PLAIN plain PLAIN\n`);
  const run = (...args) => runProgram([...words, "-c", box.configPath, ...args], options);
  await run("post", "PLAIN", "--to", "All", "--subject", "Привет");
  assert.match(await run("search", "--regex", "^pri.et$"), /PLAIN +1 .* Privet\n/);
  const { code, stderr } = await tryProgram([...words, "frob"], options);
  assert.deepEqual([code, stderr.split("\n")[0]], [2, 'msged: Unknown subcommand "frob"']);
}
