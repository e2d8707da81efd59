// What starting through Node adds to `msged --version`.

import { cpSync } from "node:fs";
import { bundle, ROOT } from "../build/bundle.ts";
import { PLATFORMS } from "../build/platforms.ts";
import { buildSelfExtracting } from "../build/self_extracting.ts";
import type { Figure } from "./figures.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

const TIMES_SINGLE_FILE = 2;

export async function* benchmarkNpmCommand({ scratch, runs }: Trial): AsyncGenerator<Figure> {
  // The layout that npm makes, without waiting for npm.
  const home = `${scratch}/node_modules/msged`;
  for (const name of ["package.json", "mod.ts", "bases", "maps", "src", "scripts"]) {
    cpSync(ROOT + name, `${home}/${name}`, { recursive: true });
  }
  Deno.symlinkSync(`${ROOT}node_modules`, `${home}/node_modules`);
  const program = await bundle(Deno.makeTempDirSync({ dir: scratch }));

  const platform = PLATFORMS.find(({ target }) => target === Deno.build.target);
  if (!platform) throw new Error(`There is no download for ${Deno.build.target}`);
  await buildSelfExtracting(program, platform, `${scratch}/msged`);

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
    timed("npm", `${home}/scripts/msged.cjs`),
  ]);
  yield {
    name: "--version, as npm installs it",
    value: median(samples("npm")),
    unit: "ms",
    against: { name: "the single file", value: median(samples("file")) },
    limit: TIMES_SINGLE_FILE,
  };
}
