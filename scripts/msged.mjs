#!/usr/bin/env node
// The `msged` that npm installs.

import { PERMISSIONS, require, runDeno } from "./run_deno.mjs";

const { existsSync, statSync } = require("node:fs");
const { join } = require("node:path");
const process = require("node:process");

const PACKAGES = [
  "@eslint-community/regexpp",
  "any-ascii",
  "entities/decode",
  "fflate/browser",
  "get-east-asian-width",
  "hunspell-wasm/wasm/hunspell.js",
  "hunspell-wasm/wasm/hunspell.wasm",
];

// Deno refuses TypeScript below node_modules as soon as it resolves npm packages itself, which
// deno.json would make it do. So Node finds the packages, and Deno is only told where they are.
function sourceArguments() {
  const imports = Object.fromEntries(PACKAGES.map((name) => [name, import.meta.resolve(name)]));
  const importMap = `data:application/json,${encodeURIComponent(JSON.stringify({ imports }))}`;
  return ["--import-map", importMap, import.meta.resolve("../mod.ts")];
}

/** The bundle of this installation, made if it is missing. A checkout may change, and has none. */
async function bundled() {
  const { env } = process;
  const cache = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && join(env.HOME, ".cache"));
  if (!cache || !import.meta.url.includes("/node_modules/")) return undefined;
  // Each installation writes this file anew, even one of the same version.
  const { ino, ctimeMs } = statSync(new URL(import.meta.url));
  const folder = join(cache, "msged", `npm-${ino}-${Math.floor(ctimeMs)}`);
  const program = join(folder, "msged.js");
  if (!existsSync(program)) await (await import("./first_start.mjs")).bundleInto(folder);
  return existsSync(program) ? [program] : undefined;
}

const program = await bundled() ?? sourceArguments();
const options = [
  "--quiet",
  "--unstable-lazy-dynamic-imports",
  "--no-config",
  "--no-npm",
  ...PERMISSIONS,
];
runDeno(["run", ...options, ...program, ...process.argv.slice(2)]);
