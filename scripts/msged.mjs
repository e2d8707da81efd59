#!/usr/bin/env node
// The `msged` that npm installs.

import process from "node:process";
import { PERMISSIONS, runDeno } from "./run_deno.mjs";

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
const imports = Object.fromEntries(PACKAGES.map((name) => [name, import.meta.resolve(name)]));
const importMap = `data:application/json,${encodeURIComponent(JSON.stringify({ imports }))}`;
const options = ["--quiet", "--no-config", "--no-npm", "--import-map", importMap, ...PERMISSIONS];
runDeno(["run", ...options, import.meta.resolve("../mod.ts"), ...process.argv.slice(2)]);
