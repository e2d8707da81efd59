// What msged costs while nobody touches it. All cases idle side by side, since that takes minutes.

import { pause } from "../../bases/io/locking.ts";
import { SMALL_UNREAD } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import type { Trial } from "./trial.ts";

/** By then the first look at every area is over. */
const SETTLE_MS = 15_000;
/** This covers one round of the slowest periodic work for 1,000 areas. */
const IDLE_SECONDS = 300;
/** This is 1% of a core. */
const LIMIT_MS = 10;

export async function* benchmarkIdle(trial: Trial): AsyncGenerator<Figure> {
  await using stack = new AsyncDisposableStack();
  const cases = [];
  for (const format of trial.formats) {
    const areas = await trial.data.manyAreas(format, trial.areaCount, SMALL_UNREAD);
    for (const program of trial.programs) {
      const run = stack.use(new TerminalRun(program.prepare(trial.scratch, areas)));
      await run.until(/For me +1 /);
      await run.rest(SETTLE_MS);
      cases.push({ name: `processor time per idle second, ${format}, ${program.name}`, run });
    }
  }
  const before = cases.map(({ run }) => run.processorMs);
  await pause(IDLE_SECONDS * 1000);
  for (const [at, { name, run }] of cases.entries()) {
    const value = (run.processorMs - before[at]) / IDLE_SECONDS;
    yield { name, value, unit: "ms", limit: LIMIT_MS };
  }
}
