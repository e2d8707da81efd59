import { fromByteString } from "../../bases/io/bytes.ts";
import type { BaseLocation } from "../../bases/message_base.ts";
import { copyArea } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { GOLDED_AREA_LIST, GOLDED_READER, type Program } from "./programs.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { idsOfWords, inCp866, WORDS } from "./sample_mail.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

const TIMES_GREP = 3;

/** grep knows no case in CP866, so it is given both forms of each letter. */
function patternOf(word: string): string {
  return inCp866(word.replace(/[а-я]/g, (letter) => `[${letter}${letter.toUpperCase()}]`));
}

/** In the C locale, where it is fastest, over the files that hold names, subjects and text. */
function grep({ scratch }: Trial, area: BaseLocation, word: string, code: number): BenchmarkCase {
  const patternFile = Deno.makeTempFileSync({ dir: scratch });
  Deno.writeFileSync(patternFile, fromByteString(patternOf(word)));
  const files = (area.format === "jam" ? [".jhr", ".jdt"] : [".sqd"]).map((end) => area.path + end);
  return async (note) => {
    const words = ["grep", "-aic", "-f", patternFile, ...files];
    await using run = new TerminalRun({ words, env: { LC_ALL: "C" } });
    note("grep", await run.untilExit(code));
  };
}

/** It takes so long that one run tells enough. */
async function timePeer(trial: Trial, peer: Program, area: BaseLocation): Promise<number> {
  const copy = copyArea(area, `${Deno.makeTempDirSync({ dir: trial.scratch })}/area`);
  await using run = new TerminalRun(peer.prepare(trial.scratch, [copy]));
  await run.until(GOLDED_AREA_LIST);
  await run.press("\r", GOLDED_READER);
  await run.press("f", /Enter Searchstring/);
  run.screenTimeoutMs += trial.messageCount;
  return await run.press(`${WORDS.latin}\r`, new RegExp(`${WORDS.latin} sang`));
}

export async function* benchmarkSearch(trial: Trial): AsyncGenerator<Figure> {
  const { programs, peer, messageCount } = trial;
  const ids: Partial<Record<string, number>> = idsOfWords(messageCount);
  for (const format of trial.formats.filter((format) => format !== "msg")) {
    const area = await trial.data.largeArea(format, messageCount);
    for (const [kind, word] of Object.entries(WORDS)) {
      const code = ids[kind] ? 0 : 1;
      const samples = await interleave(trial.runs, [
        grep(trial, area, word, code),
        ...programs.map((program): BenchmarkCase => {
          const launch = program.prepare(trial.scratch, [area]);
          const words = [...launch.words, "search", word, "--json"];
          return async (note) => {
            await using run = new TerminalRun({ ...launch, words });
            note(program.name, await run.untilExit(code));
            note(`${program.name} memory`, run.peakMegabytes);
            const found = Array.from(run.text.matchAll(/"number":(\d+)/g), ([, id]) => id).join();
            if (found !== String(ids[kind] ?? "")) throw new Error(`Wrong hits:\n${run.text}`);
          };
        }),
      ]);
      const floor = { name: "grep", value: median(samples("grep")) };
      const rival = peer && kind === "latin"
        ? { name: peer.name, value: await timePeer(trial, peer, area) }
        : undefined;
      for (const { name: form } of programs) {
        const name = `search ${format}, ${kind} word, ${form}`;
        const figure = { name, value: median(samples(form)), unit: "ms" } as const;
        yield { ...figure, against: floor, limit: TIMES_GREP };
        if (rival) yield { ...figure, against: rival };
        if (ids[kind]) continue;
        const value = Math.max(...samples(`${form} memory`));
        yield { name: `search ${format}, memory, ${form}`, value, unit: "MB" };
      }
    }
  }
}
