// What msged costs while nobody touches it.

import { SMALL_UNREAD } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import type { Trial } from "./trial.ts";

/** By then the first look at every area is over. */
const SETTLE_MS = 15_000;
/** This covers one round of the slowest periodic work. */
const IDLE_MS = 30_000;

export async function* benchmarkIdle(trial: Trial): AsyncGenerator<Figure> {
  for (const format of trial.formats) {
    const areas = await trial.data.manyAreas(format, trial.areaCount, SMALL_UNREAD);
    for (const program of trial.programs) {
      await using run = new TerminalRun(program.prepare(trial.scratch, areas));
      await run.until(/For me +1 /);
      await run.rest(SETTLE_MS);
      const before = run.processorMs;
      await run.rest(IDLE_MS);
      const value = (run.processorMs - before) / (IDLE_MS / 1000);
      yield {
        name: `processor time per idle second, ${format}, ${program.name}`,
        value,
        unit: "ms",
        limit: 10,
      };
    }
  }
}
