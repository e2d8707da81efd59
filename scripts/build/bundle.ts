import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import permissions from "../permissions.json" with { type: "json" };
import RUN_ONLY_FLAGS from "../run_flags.json" with { type: "json" };

export { bundle, BUNDLE_FILES } from "../bundling.mjs";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Everything but the network. On Windows, Deno opens a file on a share only for a program that has
 * every permission, so there `close_network.mjs` stands in.
 */
export function permissionsFor(isWindows = false): readonly string[] {
  return isWindows ? permissions.windows : permissions.unix;
}

/** How Deno runs the bundle: blind to any project that the user happens to stand in. */
export function bundleFlags(isWindows = false): string[] {
  return ["--no-config", "--no-npm", ...permissionsFor(isWindows)];
}

/**
 * For `deno run`, which then reads a part of the bundle only when it is imported; unless it is
 * quiet, it draws a progress bar as it does so. Each part is compiled whole, since Deno's cache
 * keeps only what is compiled before it runs. The young heap has a fixed size: large enough to
 * start without a collection, and 20 MB less than V8 would grow it to. A function is optimised only
 * after 2,500 calls: one that runs once for each of a thousand areas would be ready too late to
 * repay its compilation. `deno compile` would leave the parts out.
 */
export function runFlags(isWindows = false): string[] {
  return [...RUN_ONLY_FLAGS, ...bundleFlags(isWindows)];
}

/** The names of the files that `bundle` wrote beside `program`, and of itself. */
export function bundledFiles(program: string): string[] {
  return Array.from(Deno.readDirSync(dirname(program)), ({ name }) => name).sort();
}
