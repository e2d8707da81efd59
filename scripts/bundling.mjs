// Makes the bundle that every installed form of msged runs. Runs on Node or Deno.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The transliteration tables and Hunspell are larger than the program, and load only on need. */
export const BUNDLE_FILES = {
  program: "msged.js",
  tables: "any_ascii.js",
  spelling: "spelling.js",
};

const HUNSPELL = "hunspell-wasm/wasm/hunspell.wasm";
const HUNSPELL_NOTICE = "// Contains Hunspell (MPL 1.1, GPL 2 or LGPL 2.1). Its source is at\n" +
  "// https://github.com/hunspell/hunspell and https://github.com/rotemdan/hunspell-wasm\n";

/** Points a reference that the bundler leaves alone to its place in the bundle. */
function relink(code, reference, replacement) {
  if (!code.includes(reference)) throw new Error(`The bundle does not have ${reference}`);
  return code.replace(reference, () => replacement);
}

/**
 * Writes the program, with its packages and assets, into a folder. Returns the file to run.
 *
 * @param {string} folder
 * @param {(entry: string, external: string[]) => Promise<string>} build Returns the minified code.
 */
export async function writeBundle(folder, build) {
  const pathOf = (specifier) => fileURLToPath(import.meta.resolve(specifier));
  const write = (name, code) => writeFileSync(join(folder, name), code);
  const { program, tables, spelling } = BUNDLE_FILES;

  write(tables, await build(pathOf("any-ascii"), []));
  const code = await build(pathOf("../mod.ts"), ["any-ascii"]);
  const linked = relink(code, 'import("any-ascii")', `import("./${tables}")`);
  write(program, relink(linked, '"./worker.ts"', `"./${spelling}"`));
  const worker = relink(
    await build(pathOf("../src/mail/spelling/worker.ts"), []),
    `import.meta.resolve("${HUNSPELL}")`,
    `"data:application/wasm;base64,${readFileSync(pathOf(HUNSPELL), "base64")}"`,
  );
  write(spelling, HUNSPELL_NOTICE + worker);
  return join(folder, program);
}
