// A visit to the large area, key by key.

import { rmSync } from "node:fs";
import type { BaseLocation } from "../../bases/message_base.ts";
import { copyArea, SMALL_COUNT } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { GOLDED_AREA_LIST, GOLDED_READER, type Program } from "./programs.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { AREA_LIST } from "./start.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

/** Esc is sent in the form that needs no pause to be told from a sequence. */
export const KEYS = {
  esc: "\x1b[27u",
  home: "\x1b[H",
  end: "\x1b[F",
  right: "\x1b[C",
  newMessage: "\x05",
  save: "\x13",
};
export const FIRST_MESSAGE = / 1 of \d/;
/** The second form is that of a release which shows threads as a tree. */
export const TOPICS = /\d topics|From +Thread/;
const LIMITS = { keyMs: 5, timesSmallSave: 2, megabytes: 120 };
const STEPS = 30;
const PAUSE_MS = 25;
/** People look at the area list before they pick. */
const LOOK_MS = 300;

/** The visits write, so each program gets a copy. The result puts its lastread back. */
function privateCopy({ scratch }: Trial, program: Program, area: BaseLocation) {
  const copy = copyArea(area, `${Deno.makeTempDirSync({ dir: scratch })}/area`);
  return (): TerminalRun => {
    for (const end of [".sql", ".jlr"]) rmSync(copy.path + end, { force: true });
    return new TerminalRun(program.prepare(scratch, [copy]));
  };
}

async function timeKey(run: TerminalRun, key: string, pattern: RegExp): Promise<number> {
  await run.rest(PAUSE_MS);
  return await run.press(key, pattern);
}

async function timeSave(run: TerminalRun): Promise<number> {
  await timeKey(run, "e", /New message/);
  await timeKey(run, `\rA subject${KEYS.save}`, /Ctrl-S save/);
  await timeKey(run, "A line of text.", /A line of text\./);
  return await timeKey(run, KEYS.save, /Saved in/);
}

function visit(trial: Trial, program: Program, area: BaseLocation): BenchmarkCase {
  const start = privateCopy(trial, program, area);
  return async (note) => {
    await using run = start();
    const step = async (name: string, key: string, pattern: RegExp): Promise<void> =>
      note(`${program.name} ${name}`, await timeKey(run, key, pattern));
    await run.until(AREA_LIST);
    await run.until(/· [1-9][\d,]* unread/);
    await run.rest(LOOK_MS);
    await step("open", "\r", FIRST_MESSAGE);
    await step("End", KEYS.end, / ([\d,]+) of \1\s/);
    await step("Home", KEYS.home, FIRST_MESSAGE);
    await step("list", "l", /From +To +Subject/);
    await timeKey(run, KEYS.esc, FIRST_MESSAGE);
    await timeKey(run, "t", TOPICS);
    await timeKey(run, KEYS.esc, /Subj /);
    for (let number = 2; number <= STEPS; number++) {
      await step("key", KEYS.right, new RegExp(` ${number} of \\d`));
    }
    note(`${program.name} save`, await timeSave(run));
    await run.rest(PAUSE_MS);
    note(`${program.name} memory`, run.peakMegabytes);
  };
}

function saveOnly(trial: Trial, program: Program, area: BaseLocation): BenchmarkCase {
  const start = privateCopy(trial, program, area);
  return async (note) => {
    await using run = start();
    await run.until(AREA_LIST);
    await timeKey(run, "\r", FIRST_MESSAGE);
    note(`${program.name} small save`, await timeSave(run));
  };
}

function peerVisit(trial: Trial, peer: Program, area: BaseLocation): BenchmarkCase {
  const start = privateCopy(trial, peer, area);
  return async (note) => {
    await using run = start();
    await run.until(GOLDED_AREA_LIST);
    await run.rest(LOOK_MS);
    note("peer", await timeKey(run, "\r", GOLDED_READER));
  };
}

export async function* benchmarkReader(trial: Trial): AsyncGenerator<Figure> {
  const { data, programs, peer } = trial;
  for (const format of trial.formats.filter((format) => format !== "msg")) {
    const large = await data.largeArea(format, trial.messageCount);
    const small = await data.largeArea(format, SMALL_COUNT);
    const samples = await interleave(trial.runs, [
      ...programs.flatMap((each) => [visit(trial, each, large), saveOnly(trial, each, small)]),
      ...peer ? [peerVisit(trial, peer, large)] : [],
    ]);
    const rival = peer && { name: `${peer.name} opening`, value: median(samples("peer")) };
    for (const { name: form } of programs) {
      const timed = (step: string): Figure => ({
        name: `reader ${format}, ${step}, ${form}`,
        value: median(samples(`${form} ${step}`)),
        unit: "ms",
      });
      for (const step of ["open", "list", "Home", "End"]) {
        yield { ...timed(step), ...rival && { against: rival, limit: 1 } };
      }
      yield { ...timed("key"), limit: LIMITS.keyMs };
      const against = { name: "small area", value: timed("small save").value };
      yield { ...timed("save"), against, limit: LIMITS.timesSmallSave };
      const value = Math.max(...samples(`${form} memory`));
      yield { ...timed("memory"), value, unit: "MB", limit: LIMITS.megabytes };
    }
  }
}
