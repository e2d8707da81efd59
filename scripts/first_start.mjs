// Bundles an installed msged when it first starts. A script that did so during the installation
// would break `npm install -g git+URL`.

import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";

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
