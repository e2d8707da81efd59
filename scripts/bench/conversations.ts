// The list of topics, the conversation page, and how many keys each way of reading takes.

import { rmSync } from "node:fs";
import type { BaseLocation } from "../../bases/message_base.ts";
import { OTHER } from "./checkouts.ts";
import { LONG_TOPIC, longTopics, talkativeMail, unlinkedMail } from "./conversation_mail.ts";
import { copyArea } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import type { Program } from "./programs.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { FIRST_MESSAGE, KEYS, TOPICS } from "./reader.ts";
import { AREA_LIST } from "./start.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

const LIMITS = { timesOtherTopics: 2, keyMs: 100, timesOneMessage: 3, shareOfPresses: 2100 / 3510 };
const TALKATIVE_COUNT = 1834;
const PAUSE_MS = 100;

/** Starts a program on an area that has never been read. */
async function startOn(
  { scratch }: Trial,
  program: Program,
  area: BaseLocation,
): Promise<TerminalRun> {
  for (const end of [".sql", ".jlr"]) rmSync(area.path + end, { force: true });
  const run = new TerminalRun(program.prepare(scratch, [area]));
  await run.until(AREA_LIST);
  await run.until(/· [1-9][\d,]* unread/);
  await run.rest(3 * PAUSE_MS);
  return run;
}

function listTopics(
  trial: Trial,
  program: Program,
  area: BaseLocation,
  name: string,
): BenchmarkCase {
  return async (note) => {
    await using run = await startOn(trial, program, area);
    await run.press("\r", FIRST_MESSAGE);
    await run.rest(PAUSE_MS);
    note(name, await run.press("t", TOPICS));
    await run.rest(PAUSE_MS);
    note(`${name} memory`, run.peakMegabytes);
  };
}

function keyMeanwhile(trial: Trial, program: Program, area: BaseLocation): BenchmarkCase {
  return async (note) => {
    await using run = await startOn(trial, program, area);
    await run.press("\r", FIRST_MESSAGE);
    await run.press("t", /Started by/);
    let slowest = 0;
    do {
      slowest = Math.max(slowest, await run.press("?", /Topics: keys/));
      slowest = Math.max(
        slowest,
        await run.press(KEYS.esc, { test: (text) => !text.includes("Topics: keys") }),
      );
      await run.rest(PAUSE_MS / 5);
    } while (!TOPICS.test(run.text));
    note(`${program.name} key`, slowest);
  };
}

async function* benchmarkTopics(trial: Trial, format: "squish" | "jam"): AsyncGenerator<Figure> {
  const { data, programs, messageCount } = trial;
  const areas = {
    linked: await data.largeArea(format, messageCount),
    unlinked: await data.areaOf(
      format,
      `unlinked-${messageCount}`,
      messageCount,
      unlinkedMail(messageCount),
    ),
  };
  const own = programs.filter(({ name }) => !name.includes(OTHER));
  const samples = await interleave(trial.runs, [
    ...Object.entries(areas).flatMap(([kind, area]) =>
      programs.map((program) => listTopics(trial, program, area, `${kind} ${program.name}`))
    ),
    ...own.map((program) => keyMeanwhile(trial, program, areas.unlinked)),
  ]);
  for (const { name: form } of programs) {
    for (const kind of Object.keys(areas)) {
      const [name, key] = [`topics ${format}, ${kind}, ${form}`, `${kind} ${form}`];
      const other = programs.some(({ name }) => name === form + OTHER) &&
        {
          against: { name: "the other", value: median(samples(key + OTHER)) },
          limit: LIMITS.timesOtherTopics,
        };
      yield { name, value: median(samples(key)), unit: "ms", ...other };
      yield { name: `memory of ${name}`, value: Math.max(...samples(`${key} memory`)), unit: "MB" };
    }
  }
  for (const { name: form } of own) {
    const value = median(samples(`${form} key`));
    const name = `slowest key during topics, ${format}, ${form}`;
    yield { name, value, unit: "ms", limit: LIMITS.keyMs, isLimitFixed: true };
  }
}

async function* benchmarkPages(
  trial: Trial,
  program: Program,
  format: "squish" | "jam",
): AsyncGenerator<Figure> {
  const area = await trial.data.areaOf(format, "long-topics", 1 + 2 * LONG_TOPIC, longTopics());
  const samples = await interleave(trial.runs, [async (note) => {
    await using run = await startOn(trial, program, area);
    await run.press("\x16\r", TOPICS);
    // The first page compiles the code, so the same topic is timed again after it.
    for (const [at, subject] of ["", "Alone", "Wide", "Deep"].entries()) {
      await run.rest(PAUSE_MS);
      note(subject, await run.press("\r", /▌/));
      await run.press(KEYS.esc, /Started by/);
      if (at > 0 && at < 3) await run.press("j", new RegExp(` ${at + 1}/3`));
    }
  }]);
  const against = { name: "one message", value: median(samples("Alone")) };
  for (const subject of ["Wide", "Deep"]) {
    const name = `page of ${LONG_TOPIC}, ${subject.toLowerCase()}, ${format}, ${program.name}`;
    yield {
      name,
      value: median(samples(subject)),
      unit: "ms",
      against,
      limit: LIMITS.timesOneMessage,
    };
  }
}

/** `firstKeys` choose the way of reading. */
async function countPresses(trial: Trial, area: BaseLocation, firstKeys: string): Promise<number> {
  await using run = await startOn(trial, trial.programs[0], area);
  if (firstKeys) await run.press(firstKeys, /Areas now open/);
  let count = 0;
  for (; !run.text.includes("no more unread mail"); count++) {
    const before = run.text;
    await run.press(" ", { test: (text) => text !== before });
    await run.rest(1);
  }
  return count;
}

async function benchmarkPresses(trial: Trial): Promise<Figure> {
  const { data, scratch, echo } = trial;
  const source = echo ??
    await data.areaOf("squish", "talkative", TALKATIVE_COUNT, talkativeMail(TALKATIVE_COUNT));
  const area = copyArea(source, `${Deno.makeTempDirSync({ dir: scratch })}/area`);
  const against = { name: "one at a time", value: await countPresses(trial, area, "") };
  const value = await countPresses(trial, area, "\x16");
  const name = `Space through ${echo ? "the given" : "an invented"} echo, by conversation`;
  return { name, value, unit: "keys", against, limit: Number(LIMITS.shareOfPresses.toFixed(3)) };
}

export async function* benchmarkConversations(trial: Trial): AsyncGenerator<Figure> {
  for (const format of trial.formats.filter((format) => format !== "msg")) {
    yield* benchmarkTopics(trial, format);
    if (trial.isTenfold) continue;
    for (const program of trial.programs.filter(({ name }) => !name.includes(OTHER))) {
      yield* benchmarkPages(trial, program, format);
    }
  }
  if (!trial.isTenfold) yield await benchmarkPresses(trial);
}
