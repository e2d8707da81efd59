import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { BUNDLE_FILES, writeBundle } from "../bundling.mjs";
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

export { BUNDLE_FILES };

/** The names of the files that `bundle` wrote beside `program`, and of itself. */
export function bundledFiles(program: string): string[] {
  return Array.from(Deno.readDirSync(dirname(program)), ({ name }) => name).sort();
}

/** Writes the program, with its packages and assets, into a folder. Returns the file to run. */
export function bundle(folder: string): Promise<string> {
  return writeBundle(folder, (entry, external) => {
    const options = ["--quiet", "--minify", ...external.map((name) => `--external=${name}`)];
    return runProgram([Deno.execPath(), "bundle", ...options, entry], { cwd: ROOT });
  });
}
