import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import permissions from "../permissions.json" with { type: "json" };
import { runProgram } from "./run_program.ts";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

/**
 * How Deno runs the bundle: without the network, and blind to any project that the user happens to
 * stand in.
 */
export const BUNDLE_FLAGS: readonly string[] = [
  "--no-config",
  "--no-npm",
  ...permissions,
];

/** The transliteration tables and Hunspell are larger than the program, and load only on need. */
export const BUNDLE_FILES = {
  program: "msged.js",
  tables: "any_ascii.js",
  spelling: "spelling.js",
} as const;

const HUNSPELL = "hunspell-wasm/wasm/hunspell.wasm";
const HUNSPELL_NOTICE = "// Contains Hunspell (MPL 1.1, GPL 2 or LGPL 2.1). Its source is at\n" +
  "// https://github.com/hunspell/hunspell and https://github.com/rotemdan/hunspell-wasm\n";

/** Points a reference that the bundler leaves alone to its place in the bundle. */
function relink(code: string, reference: string, replacement: string): string {
  if (!code.includes(reference)) throw new Error(`The bundle does not have ${reference}`);
  return code.replace(reference, () => replacement);
}

/** The names of the files that `bundle` wrote beside `program`, and of itself. */
export function bundledFiles(program: string): string[] {
  return Array.from(Deno.readDirSync(dirname(program)), ({ name }) => name).sort();
}

/** Writes the program, with its packages and assets, into a folder. Returns the file to run. */
export async function bundle(folder: string): Promise<string> {
  const [program, tables, spelling] = Object.values(BUNDLE_FILES).map((name) => join(folder, name));
  const build = (...args: string[]): Promise<string> =>
    runProgram([Deno.execPath(), "bundle", "--quiet", "--minify", ...args], { cwd: ROOT });
  await build("--output", tables, fileURLToPath(import.meta.resolve("any-ascii")));
  const code = await build("--external=any-ascii", "mod.ts");
  const linked = relink(code, 'import("any-ascii")', `import("./${BUNDLE_FILES.tables}")`);
  Deno.writeTextFileSync(program, relink(linked, '"./worker.ts"', `"./${BUNDLE_FILES.spelling}"`));
  const wasm = Deno.readFileSync(new URL(import.meta.resolve(HUNSPELL))).toBase64();
  const worker = relink(
    await build("src/mail/spelling/worker.ts"),
    `import.meta.resolve("${HUNSPELL}")`,
    `"data:application/wasm;base64,${wasm}"`,
  );
  Deno.writeTextFileSync(spelling, HUNSPELL_NOTICE + worker);
  return program;
}
