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

/** Uses what a shipped form could lack: assets, packages loaded on need, FFI, the worker. */
export async function assertWorks(box, words, options) {
  box.write("msged.cfg", `${box.read("msged.cfg")}Squish e PLAIN plain PLAIN\n`);
  const run = (...args) => runProgram([...words, "-c", box.configPath, ...args], options);
  await run("post", "PLAIN", "--to", "All", "--subject", "Привет");
  assert.match(await run("search", "--regex", "^pri.et$"), /PLAIN +1 .* Privet\n/);
  const dictionaries = `SpellDictionary "${ROOT}fixtures/spelling/tiny" ./absent.dic\n`;
  const path = box.write("spelling.cfg", box.read("msged.cfg") + dictionaries);
  const report = await runProgram([...words, "-c", path, "check"], options);
  assert.match(report, /absent.aff: There is no such file\n\n5 areas, 1 problem\n/);
  await box.toss("ECHO", { kludges: ["RFC-Content-Type: text/html"], text: "<p>1 &lt; 2" });
  assert.match(await run("read", "ECHO", "1"), /\n1 < 2\n/);
  const { code, stderr } = await tryProgram([...words, "frob"], options);
  assert.deepEqual([code, stderr.split("\n")[0]], [2, 'msged: Unknown subcommand "frob"']);
}
