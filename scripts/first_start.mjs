// What an installed msged does while it has no bundle. It makes one when it first starts: a script
// that did so during the installation would break `npm install -g git+URL`.

import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";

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
export function sourceArguments() {
  const imports = Object.fromEntries(PACKAGES.map((name) => [name, import.meta.resolve(name)]));
  const importMap = `data:application/json,${encodeURIComponent(JSON.stringify({ imports }))}`;
  const preload = ["--preload", import.meta.resolve("./close_network.mjs")];
  return ["--import-map", importMap, ...preload, import.meta.resolve("../mod.ts")];
}

/** Makes the folder appear whole or not at all, so two processes may do this at once. */
export async function bundleInto(folder) {
  let work;
  try {
    mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
    work = mkdtempSync(`${folder}-`);
    const { bundle } = await import("./bundling.mjs");
    await bundle(work);
    renameSync(work, folder);
  } catch {
    // Another process was first, or there is no cache to write to and the source will run.
    if (work) rmSync(work, { recursive: true, force: true });
  }
}
