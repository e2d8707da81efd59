#!/usr/bin/env node
// The `msged` that npm installs.

const { existsSync, statSync } = require("node:fs");
const { join, sep } = require("node:path");
const process = require("node:process");
const { PERMISSIONS, runDeno } = require("./run_deno.cjs");

/** Where the bundle of this installation belongs. A checkout may change, and has none. */
function bundleFolder() {
  const { env } = process;
  const cache = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && join(env.HOME, ".cache"));
  if (!cache || !__filename.split(sep).includes("node_modules")) return undefined;
  // Each installation writes this file anew, even one of the same version.
  const { ino, ctimeMs } = statSync(__filename);
  return join(cache, "msged", `npm-${ino}-${Math.floor(ctimeMs)}`);
}

async function programArguments() {
  const folder = bundleFolder();
  const program = folder && join(folder, "msged.js");
  if (program && existsSync(program)) return [program];
  const { bundleInto, sourceArguments } = await import("./first_start.mjs");
  if (folder) await bundleInto(folder);
  return program && existsSync(program) ? [program] : sourceArguments();
}

const OPTIONS = [...require("./run_flags.json"), "--no-config", "--no-npm"];

programArguments().then((program) =>
  runDeno(["run", ...OPTIONS, ...PERMISSIONS, ...program, ...process.argv.slice(2)])
);
