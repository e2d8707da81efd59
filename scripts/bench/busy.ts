// Whether keys are answered while msged scans and searches.

import { SMALL_UNREAD } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { KEYS } from "./reader.ts";
import { WORDS } from "./sample_mail.ts";
import { AREA_LIST } from "./start.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

/** What people take for instant. */
const LIMIT_MS = 100;

export async function* benchmarkBusy(trial: Trial): AsyncGenerator<Figure> {
  const { data, scratch } = trial;
  for (const format of trial.formats.filter((format) => format !== "msg")) {
    const areas = await data.manyAreas(format, trial.areaCount, SMALL_UNREAD);
    const large = await data.largeArea(format, trial.messageCount);
    const cases = trial.programs.flatMap((program): BenchmarkCase[] => [async (note) => {
      await using run = new TerminalRun(program.prepare(scratch, areas));
      await run.until(AREA_LIST);
      note(`${program.name} scan`, await run.press("e", /Find: e/));
    }, async (note) => {
      await using run = new TerminalRun(program.prepare(scratch, [large]));
      await run.until(AREA_LIST);
      await run.press("/", /headers only/);
      await run.press(`${WORDS.absent}\r`, /searching, [1-9]/);
      note(
        `${program.name} search`,
        await run.press(KEYS.esc, /stopped at|Nothing was found|Echo number 0 /),
      );
    }]);
    const samples = await interleave(trial.runs, cases);
    for (const program of trial.programs) {
      for (const work of ["scan", "search"]) {
        const name = `key during ${work}, ${format}, ${program.name}`;
        yield {
          name,
          value: median(samples(`${program.name} ${work}`)),
          unit: "ms",
          limit: LIMIT_MS,
          isLimitFixed: true,
        };
      }
    }
  }
}
