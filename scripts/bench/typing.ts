// Typing into the middle of a long draft.

import { SMALL_COUNT } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { KEYS } from "./reader.ts";
import { AREA_LIST } from "./start.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

const HALF = `${"Some words of a paragraph. ".repeat(10)}\n`.repeat(1900);
const TYPED = "abcdefghijklmnopqrstuvwxyz0123456789";
const LIMIT_MS = 5;
const PAUSE_MS = 25;

export async function* benchmarkTyping(trial: Trial): AsyncGenerator<Figure> {
  const area = await trial.data.largeArea("squish", SMALL_COUNT);
  const cases = trial.programs.map((program): BenchmarkCase => async (note) => {
    const launch = program.prepare(trial.scratch, [area]);
    Deno.writeTextFileSync(`${launch.cwd}/long.tpl`, `${HALF}@c\n${HALF}`);
    Deno.writeTextFileSync(`${launch.cwd}/msged.cfg`, "Template long.tpl\n", { append: true });
    await using run = new TerminalRun(launch);
    await run.until(AREA_LIST);
    await run.press(KEYS.newMessage, /New message/);
    await run.press(KEYS.save, /Some words/);
    for (let length = 1; length <= TYPED.length; length++) {
      await run.rest(PAUSE_MS);
      const line = new RegExp(`^${TYPED.slice(0, length)} *$`, "m");
      note(program.name, await run.press(TYPED[length - 1], line));
    }
  });
  const samples = await interleave(trial.runs, cases);
  for (const program of trial.programs) {
    const times = samples(program.name);
    const name = `typing in 1 MB, ${program.name}`;
    yield { name, value: median(times), unit: "ms", limit: LIMIT_MS, isLimitFixed: true };
    yield { name: `${name}, slowest key`, value: Math.max(...times), unit: "ms" };
  }
}
