// Makes the bundle that every installed form of msged runs. Runs on Node or Deno.

import { readFileSync, writeFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

/** The files that are asked for by name. The program imports the others. */
export const BUNDLE_FILES = {
  program: "msged.js",
  spelling: "spelling.js",
  export: "export_worker.js",
};

const pathOf = (specifier) => fileURLToPath(import.meta.resolve(specifier));

const ROOT = dirname(pathOf("../mod.ts"));
const MAIN = '"./src/cli/main.ts"';
const CLOSE_NETWORK = 'import "./scripts/close_network.mjs";';
const PROGRAM = join(ROOT, "src/cli/main.ts");
const HUNSPELL = "hunspell-wasm/wasm/hunspell.wasm";
const HUNSPELL_NOTICE = "// Contains Hunspell (MPL 1.1, GPL 2 or LGPL 2.1). Its source is at\n" +
  "// https://github.com/hunspell/hunspell and https://github.com/rotemdan/hunspell-wasm\n";

const OPTIONS = {
  absWorkingDir: ROOT,
  external: ["node:*", ...builtinModules],
  bundle: true,
  minify: true,
  format: "esm",
  tsconfigRaw: "{}",
  logLevel: "silent",
  write: false,
};

/**
 * Makes each part that is loaded on need import main.ts. All that the start needs is then one file;
 * otherwise esbuild would cut it into dozens, by which parts share what.
 */
const oneStartFile = {
  name: "one start file",
  setup(build) {
    build.onResolve({ filter: /\.ts$/ }, ({ kind, resolveDir, path }) => {
      if (kind === "dynamic-import" || kind === "entry-point") {
        return { path: resolve(resolveDir, path), namespace: "part" };
      }
    });
    build.onLoad({ filter: /./, namespace: "part" }, ({ path }) => ({
      resolveDir: ROOT,
      contents: path === PROGRAM
        ? `${CLOSE_NETWORK} import { runAsProcess } from ${MAIN}; await runAsProcess(Deno.args);`
        : `${CLOSE_NETWORK} import ${MAIN}; export * from ${JSON.stringify(path)};`,
    }));
  },
};

/** Points a reference that the bundler leaves alone to its place in the bundle. */
function relink(files, reference, replacement) {
  const file = files.find(({ code }) => code.includes(reference));
  if (!file) throw new Error(`The bundle does not have ${reference}`);
  file.code = file.code.replace(reference, () => replacement);
}

/**
 * esbuild leaves regular expressions unescaped. One character beyond ASCII makes V8 decode the whole
 * file into a two-byte string, at every start.
 */
function asAscii(code) {
  return code.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

async function programFiles() {
  const { outputFiles } = await esbuild.build({
    ...OPTIONS,
    entryPoints: [
      { in: PROGRAM, out: basename(BUNDLE_FILES.program, ".js") },
      {
        in: pathOf("../src/cli/export/export_worker.ts"),
        out: basename(BUNDLE_FILES.export, ".js"),
      },
    ],
    outdir: "dist",
    splitting: true,
    plugins: [oneStartFile],
  });
  const files = outputFiles.map(({ path, text }) => ({
    name: basename(path),
    code: asAscii(text),
  }));
  relink(files, '"./worker.ts"', `"./${BUNDLE_FILES.spelling}"`);
  relink(files, '"./export_worker.ts"', `"./${BUNDLE_FILES.export}"`);
  return files;
}

async function spellingFiles() {
  const contents = `${CLOSE_NETWORK} import "./src/mail/spelling/worker.ts";`;
  const stdin = { contents, resolveDir: ROOT };
  const { outputFiles: [{ text }] } = await esbuild.build({ ...OPTIONS, stdin });
  const files = [{ name: BUNDLE_FILES.spelling, code: HUNSPELL_NOTICE + text }];
  const wasm = `"data:application/wasm;base64,${readFileSync(pathOf(HUNSPELL), "base64")}"`;
  relink(files, `import.meta.resolve("${HUNSPELL}")`, wasm);
  return files;
}

/**
 * Writes the program, with its packages and assets, into a folder. Returns the file to run.
 *
 * @param {string} folder
 */
export async function bundle(folder) {
  try {
    for (const { name, code } of [...await programFiles(), ...await spellingFiles()]) {
      writeFileSync(join(folder, name), code);
    }
  } finally {
    await esbuild.stop();
  }
  return join(folder, BUNDLE_FILES.program);
}
