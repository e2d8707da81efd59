import type { BaseLocation } from "../../bases/message_base.ts";
import { formatCount } from "../../src/text/wording.ts";
import { SMALL_UNREAD } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { bareScan, emptyDeno, GOLDED_AREA_LIST } from "./programs.ts";
import { type Launch, TerminalRun } from "./pseudo_terminal.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

const TIMES_EMPTY = { firstScreen: 1.7, scan: 2.5 };
/** Deno stores its compiled code a little after the first start, and the run must live so long. */
const CODE_CACHE_MS = 200;
export const AREA_LIST = /Echo number 0 /;

function timeStarts(
  trial: Trial,
  areas: readonly BaseLocation[],
  floors: Record<string, Launch>,
): ReturnType<typeof interleave> {
  const { scratch, programs, peer } = trial;
  const allCounted = new RegExp(`· ${formatCount(areas.length * SMALL_UNREAD)} unread`);
  const cases = Object.entries(floors).map(([name, launch]): BenchmarkCase => async (note) => {
    await using run = new TerminalRun(launch);
    note(name, await run.untilExit());
  });
  for (const program of programs) {
    const launch = program.prepare(scratch, areas);
    cases.push(async (note) => {
      await using run = new TerminalRun(launch);
      note(`${program.name} list`, await run.until(AREA_LIST));
      note(`${program.name} scan`, await run.until(allCounted));
      await run.rest(CODE_CACHE_MS);
      note(`${program.name} memory`, run.peakMegabytes);
    });
  }
  if (peer) {
    const launch = peer.prepare(scratch, areas);
    cases.push(async (note) => {
      await using run = new TerminalRun(launch);
      note("peer", await run.until(GOLDED_AREA_LIST));
    });
  }
  return interleave(trial.runs, cases);
}

export async function* benchmarkFirstScreen(trial: Trial): AsyncGenerator<Figure> {
  const areas = await trial.data.oneOfEachFormat();
  const samples = await timeStarts(trial, areas, { empty: emptyDeno(trial.scratch) });
  const floor = { name: "empty Deno", value: median(samples("empty")) };
  for (const { name: form } of trial.programs) {
    const value = median(samples(`${form} list`));
    const figure = { name: `first screen, ${form}`, value, unit: "ms" } as const;
    yield { ...figure, against: floor, limit: TIMES_EMPTY.firstScreen };
    if (!trial.peer) continue;
    yield { ...figure, against: { name: trial.peer.name, value: median(samples("peer")) } };
  }
}

export async function* benchmarkScan(trial: Trial): AsyncGenerator<Figure> {
  for (const format of trial.formats) {
    const areas = await trial.data.manyAreas(format, trial.areaCount);
    const samples = await timeStarts(trial, areas, {
      empty: emptyDeno(trial.scratch),
      bare: bareScan(trial.scratch, areas),
    });
    const floor = { name: "empty Deno", value: median(samples("empty")) };
    yield {
      name: `scan ${format}, a bare loop`,
      value: median(samples("bare")),
      unit: "ms",
      against: floor,
    };
    for (const { name: form } of trial.programs) {
      const value = median(samples(`${form} scan`));
      const figure = { name: `scan ${format}, ${form}`, value, unit: "ms" } as const;
      yield { ...figure, against: floor, limit: TIMES_EMPTY.scan };
      if (trial.peer) {
        yield { ...figure, against: { name: trial.peer.name, value: median(samples("peer")) } };
      }
      yield {
        name: `scan ${format}, list appears, ${form}`,
        value: median(samples(`${form} list`)),
        unit: "ms",
        against: { name: "end of scan", value },
        limit: 0.99,
      };
      const peak = Math.max(...samples(`${form} memory`));
      yield { name: `scan ${format}, memory, ${form}`, value: peak, unit: "MB" };
    }
  }
}
