import { rmSync } from "node:fs";
import type { BaseLocation } from "../../bases/message_base.ts";
import { formatCount } from "../../src/text/wording.ts";
import type { BulkFormat } from "./bulk_writers.ts";
import { SMALL_COUNT, SMALL_UNREAD } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { emptyDeno, fromGoldedConfig, GOLDED_AREA_LIST } from "./programs.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

const TIMES_EMPTY = 1.7;
const TIMES_PEER = { squish: 1.2, jam: 1.2, msg: 1.5 };
/** Deno stores its compiled code a little after the first start, and the run must live so long. */
const CODE_CACHE_MS = 200;
export const AREA_LIST = /Echo number 0 /;
/** The row appears with the first message to the user, which is the last message of all. */
const INBOX_COUNTED = /For me +1 /;

/** GoldED+ creates them as it scans. It is not timed doing so, and msged is timed without them. */
function removeLastreads(areas: readonly BaseLocation[]): void {
  for (const { format, path } of areas) {
    rmSync(
      path + { squish: ".sql", jam: ".jlr", msg: "/lastread", hudson: "/lastread.bbs" }[format],
      { force: true },
    );
  }
}

function timeStarts(
  trial: Trial,
  areas: readonly BaseLocation[],
  unread: number,
): ReturnType<typeof interleave> {
  const { scratch, programs, peer } = trial;
  const allCounted = new RegExp(`· ${formatCount(areas.length * unread)} unread`);
  const isNeverRead = unread === SMALL_COUNT;
  const empty = emptyDeno(scratch);
  const cases: BenchmarkCase[] = [async (note) => {
    await using run = new TerminalRun(empty);
    note("empty", await run.untilExit());
  }];
  for (const program of programs) {
    const launch = program.prepare(scratch, areas);
    cases.push(async (note) => {
      if (isNeverRead) removeLastreads(areas);
      await using run = new TerminalRun(launch);
      note(`${program.name} list`, await run.until(AREA_LIST));
      note(`${program.name} scan`, await run.until(allCounted));
      if (areas.length === trial.areaCount && !isNeverRead) {
        note(`${program.name} inbox`, await run.until(INBOX_COUNTED));
      }
      await run.rest(CODE_CACHE_MS);
      note(`${program.name} memory`, run.peakMegabytes);
    });
  }
  if (peer) {
    const launch = peer.prepare(scratch, areas);
    const start = async (): Promise<number> => {
      await using run = new TerminalRun(launch);
      return await run.until(GOLDED_AREA_LIST);
    };
    cases.push(async (note) => {
      if (isNeverRead) await start();
      note("peer", await start());
    });
  }
  return interleave(trial.runs, cases);
}

export async function* benchmarkFirstScreen(trial: Trial): AsyncGenerator<Figure> {
  const areas = await trial.data.oneOfEachFormat();
  const samples = await timeStarts(trial, areas, SMALL_UNREAD);
  const floor = { name: "empty Deno", value: median(samples("empty")) };
  for (const { name: form } of trial.programs) {
    const value = median(samples(`${form} list`));
    const figure = { name: `first screen, ${form}`, value, unit: "ms" } as const;
    yield { ...figure, against: floor, limit: TIMES_EMPTY };
    if (!trial.peer) continue;
    yield { ...figure, against: { name: trial.peer.name, value: median(samples("peer")) } };
  }
}

/** Areas that were never read have no lastread file. Only the others have the inbox timed. */
async function* scanOf(trial: Trial, format: BulkFormat, unread: number): AsyncGenerator<Figure> {
  const areas = await trial.data.manyAreas(format, trial.areaCount, unread);
  const isNeverRead = unread === SMALL_COUNT;
  const programs = [...trial.programs, ...trial.programs.map(fromGoldedConfig)];
  const samples = await timeStarts({ ...trial, programs }, areas, unread);
  const work = `scan ${format}${isNeverRead ? ", never read" : ""}`;
  for (const { name: form } of programs) {
    const timed = (name: string, sample: string): Figure => ({
      name: `${name}, ${form}`,
      value: median(samples(`${form} ${sample}`)),
      unit: "ms",
    });
    const scan = timed(work, "scan");
    const against = trial.peer && { name: trial.peer.name, value: median(samples("peer")) };
    yield against ? { ...scan, against, limit: TIMES_PEER[format] } : scan;
    if (isNeverRead) continue;
    const end = { name: "end of scan", value: scan.value };
    yield { ...timed(`${work}, list appears`, "list"), against: end, limit: 0.99 };
    yield { ...timed(`${work}, inbox counted`, "inbox"), against: end };
    const peak = Math.max(...samples(`${form} memory`));
    yield { name: `${work}, memory, ${form}`, value: peak, unit: "MB" };
  }
}

export async function* benchmarkScan(trial: Trial): AsyncGenerator<Figure> {
  for (const format of trial.formats) {
    for (const unread of [SMALL_UNREAD, SMALL_COUNT]) yield* scanOf(trial, format, unread);
  }
}
