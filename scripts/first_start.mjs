// Bundles an installed msged when it first starts. A script that did so during the installation
// would break `npm install -g git+URL`, and `deno bundle` would download its bundler.

import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { builtinModules } from "node:module";
import { dirname } from "node:path";
import { writeBundle } from "./bundling.mjs";

async function build(entry, external) {
  const esbuild = await import("esbuild");
  const { outputFiles } = await esbuild.build({
    entryPoints: [entry],
    external: [...external, "node:*", ...builtinModules],
    bundle: true,
    minify: true,
    format: "esm",
    tsconfigRaw: "{}",
    logLevel: "silent",
    write: false,
  });
  return outputFiles[0].text;
}

/** Makes the folder appear whole or not at all, so two processes may do this at once. */
export async function bundleInto(folder) {
  let work;
  try {
    mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
    work = mkdtempSync(`${folder}-`);
    await writeBundle(work, build);
    renameSync(work, folder);
  } catch {
    // Another process was first, or there is no cache to write to and the source will run.
    if (work) rmSync(work, { recursive: true, force: true });
  }
}
