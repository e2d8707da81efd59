// The copies of msged that are measured: this one, and the one that `--against` names.

import { pathToFileURL } from "node:url";

/** This is in the name of each figure of the other checkout. */
export const OTHER = " (other)";

export interface Checkout {
  readonly label: "" | typeof OTHER;
  /** The folder, with a slash at its end. */
  readonly root: string;
  readonly bundle: string;
  readonly runFlags: readonly string[];
}

/** Earlier releases have the flags as a constant. */
type BuildScripts =
  & { bundle(folder: string): Promise<string> }
  & ({ runFlags(): string[] } | { RUN_FLAGS: readonly string[] });

/** Each checkout is bundled by its own scripts, since they and Deno's flags affect the speed. */
export async function buildCheckout(
  root: string,
  label: Checkout["label"],
  scratch: string,
): Promise<Checkout> {
  const scripts: BuildScripts = await import(
    pathToFileURL(`${root}scripts/build/bundle.ts`).href
  );
  const bundle = await scripts.bundle(Deno.makeTempDirSync({ dir: scratch }));
  const runFlags = "RUN_FLAGS" in scripts ? scripts.RUN_FLAGS : scripts.runFlags();
  return { label, root, bundle, runFlags };
}
