// `deno task test:wine [FILE]...`: the tests, run by Deno for Windows. Those that need Unix skip themselves.

import { ROOT } from "../build/bundle.ts";
import { PLATFORMS } from "../build/platforms.ts";
import { fetchRuntime } from "../build/runtime.ts";

const [windows] = PLATFORMS.filter(({ isWindows }) => isWindows);
const files = Deno.args.length > 0 ? Deno.args : ["tests/"];
// Through pipes, since Wine's console would wrap and garble the report.
const child = new Deno.Command("wine", {
  args: [await fetchRuntime(windows), "test", "-A", "--no-check", "--parallel", ...files],
  cwd: ROOT,
  stdin: "null",
  stdout: "piped",
  stderr: "piped",
}).spawn();
await Promise.all([
  child.stdout.pipeTo(Deno.stdout.writable),
  child.stderr.pipeTo(Deno.stderr.writable),
]);
Deno.exitCode = (await child.status).code;
