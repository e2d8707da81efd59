import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import permissions from "../permissions.json" with { type: "json" };
import runFlags from "../run_flags.json" with { type: "json" };

export { bundle, BUNDLE_FILES } from "../bundling.mjs";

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

/**
 * For `deno run`, which then reads a part of the bundle only when it is imported; unless it is
 * quiet, it draws a progress bar as it does so. Each part is compiled whole, since Deno's cache
 * keeps only what is compiled before it runs. The young heap has a fixed size: large enough to
 * start without a collection, and 20 MB less than V8 would grow it to. `deno compile` would leave
 * the parts out.
 */
export const RUN_FLAGS: readonly string[] = [...runFlags, ...BUNDLE_FLAGS];

/** The names of the files that `bundle` wrote beside `program`, and of itself. */
export function bundledFiles(program: string): string[] {
  return Array.from(Deno.readDirSync(dirname(program)), ({ name }) => name).sort();
}
