import { fromByteString } from "../../bases/io/bytes.ts";
import type { BaseLocation } from "../../bases/message_base.ts";
import { copyArea } from "./data_sets.ts";
import type { Figure } from "./figures.ts";
import { GOLDED_AREA_LIST, GOLDED_READER, type Program } from "./programs.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { idsOfWords, inCp866, WORDS } from "./sample_mail.ts";
import { type BenchmarkCase, interleave, median, type Trial } from "./trial.ts";

const TIMES_GREP = { word: 2.2, export: 25 };
/** Neither matches anything. */
const PATTERNS = [
  { kind: "regex with a literal", pattern: "zyz+yva", limit: 5 },
  { kind: "regex with no literal", pattern: "\\d{3}\\s\\w{14}\\d", limit: 15 },
];

/** `word` is what grep looks for. */
const SEARCHES = [
  ...Object.entries(WORDS)
    .map(([kind, word]) => ({ kind, word, args: [word], limit: TIMES_GREP.word })),
  ...PATTERNS.map(({ kind, pattern, limit }) => ({
    kind,
    word: WORDS.absent,
    args: ["--regex", pattern],
    limit,
  })),
];

/** grep knows no case in CP866, so it is given both forms of each letter. */
function patternOf(word: string): string {
  return inCp866(word.replace(/[а-я]/g, (letter) => `[${letter}${letter.toUpperCase()}]`));
}

/** In the C locale, where it is fastest. Always on Squish: JAM's text has no line feed for it. */
async function grep(trial: Trial, word: string, code: number): Promise<BenchmarkCase> {
  const { path } = await trial.data.largeArea("squish", trial.messageCount);
  const patternFile = Deno.makeTempFileSync({ dir: trial.scratch });
  Deno.writeFileSync(patternFile, fromByteString(patternOf(word)));
  return async (note) => {
    const words = ["grep", "-aic", "-f", patternFile, `${path}.sqd`];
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
    for (const { kind, word, args, limit } of SEARCHES) {
      const code = ids[kind] ? 0 : 1;
      const samples = await interleave(trial.runs, [
        await grep(trial, word, code),
        ...programs.map((program): BenchmarkCase => {
          const launch = program.prepare(trial.scratch, [area]);
          const words = [...launch.words, "search", ...args, "--json"];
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
        const name = `search ${format}, ${kind}, ${form}`;
        const figure = { name, value: median(samples(form)), unit: "ms" } as const;
        yield { ...figure, against: floor, limit };
        if (rival) yield { ...figure, against: rival };
        if (kind !== "absent") continue;
        const value = Math.max(...samples(`${form} memory`));
        yield { name: `search ${format}, memory, ${form}`, value, unit: "MB" };
      }
    }
  }
}

export async function* benchmarkExport(trial: Trial): AsyncGenerator<Figure> {
  const { programs, messageCount } = trial;
  for (const format of trial.formats.filter((format) => format !== "msg")) {
    const area = await trial.data.largeArea(format, messageCount);
    const samples = await interleave(trial.runs, [
      await grep(trial, WORDS.absent, 1),
      ...programs.map((program): BenchmarkCase => {
        const launch = program.prepare(trial.scratch, [area]);
        const command = [...launch.words, "export", "ECHO.0", "--format", "jsonl"];
        const words = ["sh", "-c", '"$@" | wc -l', "sh", ...command];
        return async (note) => {
          await using run = new TerminalRun({ ...launch, words });
          note(program.name, await run.untilExit());
          if (Number(run.text) !== messageCount) throw new Error(`Wrong export:\n${run.text}`);
        };
      }),
    ]);
    const against = { name: "grep", value: median(samples("grep")) };
    for (const { name: form } of programs) {
      const [name, value] = [`export ${format}, jsonl, ${form}`, median(samples(form))];
      yield { name, value, unit: "ms", against, limit: TIMES_GREP.export };
    }
  }
}
