// What starting through Node adds to `msged --version`.

import { cpSync } from "node:fs";
import { PLATFORMS } from "../build/platforms.ts";
import { buildSelfExtracting } from "../build/self_extracting.ts";
import type { Checkout } from "./checkouts.ts";
import type { Figure } from "./figures.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

const TIMES_SINGLE_FILE = 2;

/** Makes the layout that npm makes, without waiting for npm, and returns the command. */
function install({ root }: Checkout, scratch: string): string {
  const home = `${Deno.makeTempDirSync({ dir: scratch })}/node_modules/msged`;
  for (const name of ["package.json", "mod.ts", "bases", "maps", "src", "scripts"]) {
    cpSync(root + name, `${home}/${name}`, { recursive: true });
  }
  Deno.symlinkSync(`${root}node_modules`, `${home}/node_modules`);
  return `${home}/scripts/msged.cjs`;
}

export async function* benchmarkNpmCommand(trial: Trial): AsyncGenerator<Figure> {
  const { scratch, runs, checkouts } = trial;
  const platform = PLATFORMS.find(({ target }) => target === Deno.build.target);
  if (!platform) throw new Error(`There is no download for ${Deno.build.target}`);
  await buildSelfExtracting(checkouts[0].bundle, platform, `${scratch}/msged`);

  const timed = (name: string, command: string): BenchmarkCase => async (note) => {
    // Node takes three times as long to start if it has extra certificates to load.
    const env = {
      XDG_CACHE_HOME: `${scratch}/cache`,
      DENO_DIR: `${scratch}/deno`,
      NODE_EXTRA_CA_CERTS: "",
    };
    await using run = new TerminalRun({ words: [command, "--version"], cwd: scratch, env });
    note(name, await run.untilExit());
  };
  const samples = await interleave(runs, [
    timed("file", `${scratch}/msged`),
    ...checkouts.map((checkout) => timed(`npm${checkout.label}`, install(checkout, scratch))),
  ]);
  for (const { label } of checkouts) {
    yield {
      name: `--version, as npm installs it${label}`,
      value: median(samples(`npm${label}`)),
      unit: "ms",
      against: { name: "the single file", value: median(samples("file")) },
      limit: TIMES_SINGLE_FILE,
    };
  }
}
