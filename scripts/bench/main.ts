// `deno task bench`: msged against floors and a peer, all measured in the same run.

import { cpus, tmpdir } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { reasonOf } from "../../bases/io/errors.ts";
import { formatCount } from "../../src/text/wording.ts";
import { ROOT } from "../build/bundle.ts";
import { benchmarkBusy } from "./busy.ts";
import { buildCheckout, OTHER } from "./checkouts.ts";
import { benchmarkConversations } from "./conversations.ts";
import { DataSets } from "./data_sets.ts";
import { changesOf, type Figure, formatFigure, growthOf, isMissed } from "./figures.ts";
import { benchmarkIdle } from "./idle.ts";
import { benchmarkLargeMessages } from "./large_messages.ts";
import { benchmarkNpmCommand } from "./npm_command.ts";
import { golded, msgedBundle, msgedSource } from "./programs.ts";
import { benchmarkReader } from "./reader.ts";
import { benchmarkExport, benchmarkSearch } from "./search.ts";
import { benchmarkFirstScreen, benchmarkScan } from "./start.ts";
import type { Trial } from "./trial.ts";
import { benchmarkTyping } from "./typing.ts";

const BENCHMARKS = {
  search: benchmarkSearch,
  export: benchmarkExport,
  scan: benchmarkScan,
  start: benchmarkFirstScreen,
  npm: benchmarkNpmCommand,
  reader: benchmarkReader,
  conversations: benchmarkConversations,
  typing: benchmarkTyping,
  busy: benchmarkBusy,
  idle: benchmarkIdle,
  large: benchmarkLargeMessages,
};
const NAMES = Object.keys(BENCHMARKS) as (keyof typeof BENCHMARKS)[];
const MESSAGES = 100_000;
const AREAS = 1000;

const USAGE = `Usage: deno task bench [${NAMES.join("|")}]... [OPTIONS]

  --format squish|jam|msg   Only this format; may be repeated
  --form source|bundle      Only "deno run -A mod.ts", or only the bundle that ships
  --golded FILE             Also time this GoldED+ executable
  --against FOLDER          Take turns with another checkout of msged, and show the ratios;
                            its packages must be installed
  --echo PATH               Count the presses of Space in a copy of this Squish base
  --tenfold                 Go on to ten times the size, and show how each figure grows
  --runs N                  Take the median of N runs, after one to warm up (5)
  --cache FOLDER            Where the generated bases are kept (1 GB; 9 GB more when tenfold)

*.MSG cannot hold the large area, and Hudson neither that nor the many areas, so they take part
where they can. It runs on Linux, and exits with 1 if a target is missed.`;

function chosen<T extends string>(given: readonly string[] = [], known: readonly T[]): T[] {
  const unknown = given.find((word) => !known.some((name) => name === word));
  if (unknown !== undefined) {
    throw new Error(`Unknown value "${unknown}": expected one of ${known.join(", ")}`);
  }
  return known.filter((name) => given.length === 0 || given.includes(name));
}

async function measure(trial: Trial, names: typeof NAMES): Promise<Figure[]> {
  console.log(
    `\n${formatCount(trial.messageCount)} messages, ${formatCount(trial.areaCount)} areas`,
  );
  const figures = [];
  for (const name of names) {
    const scratch = Deno.makeTempDirSync({ dir: trial.scratch });
    for await (const figure of BENCHMARKS[name]({ ...trial, scratch })) {
      const hasTarget = !figure.name.includes(OTHER) && (!trial.isTenfold || figure.isLimitFixed);
      const shown = hasTarget ? figure : { ...figure, limit: undefined };
      console.log(formatFigure(shown));
      figures.push(shown);
    }
    Deno.removeSync(scratch, { recursive: true });
  }
  const changes = changesOf(figures).map(formatFigure);
  if (changes.length > 0) console.log(`\nAgainst the other checkout\n${changes.join("\n")}`);
  return figures;
}

async function main(scratch: string): Promise<number> {
  const { values, positionals } = parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: {
      format: { type: "string", multiple: true },
      form: { type: "string", multiple: true },
      golded: { type: "string" },
      against: { type: "string" },
      echo: { type: "string" },
      tenfold: { type: "boolean" },
      runs: { type: "string", default: "5" },
      cache: { type: "string", default: `${tmpdir()}/msged-bench-${Deno.uid()}` },
      help: { type: "boolean" },
    },
  });
  if (values.help) return console.log(USAGE), 0;
  if (!/^[1-9]\d*$/.test(values.runs)) {
    throw new Error(`Invalid --runs "${values.runs}": expected 1 or more`);
  }
  const pathOf = (path: string): string => resolve(Deno.env.get("INIT_CWD") ?? ".", path);
  const names = chosen(positionals, NAMES);
  const checkouts = [await buildCheckout(ROOT, "", scratch)];
  if (values.against !== undefined) {
    checkouts.push(await buildCheckout(`${pathOf(values.against)}/`, OTHER, scratch));
  }
  const programs = chosen(values.form, ["source", "bundle"])
    .flatMap((form) => checkouts.map(form === "source" ? msgedSource : msgedBundle));
  const trial: Trial = {
    data: new DataSets(pathOf(values.cache)),
    scratch,
    checkouts,
    programs,
    peer: values.golded === undefined ? undefined : golded(pathOf(values.golded)),
    formats: chosen(values.format, ["squish", "jam", "msg"] as const),
    messageCount: MESSAGES,
    areaCount: AREAS,
    isTenfold: false,
    echo: values.echo ? { format: "squish", path: pathOf(values.echo), kind: "echo" } : undefined,
    runs: Number(values.runs),
  };
  const machine = `${cpus().length} × ${cpus()[0].model}, load ${Deno.loadavg()[0].toFixed(1)}`;
  console.log(`Deno ${Deno.version.deno} on ${machine}; medians of ${trial.runs} runs`);
  const figures = await measure(trial, names);
  if (values.tenfold) {
    const larger = {
      ...trial,
      messageCount: MESSAGES * 10,
      areaCount: AREAS * 10,
      isTenfold: true,
    };
    const tenfold = await measure(larger, names);
    const growth = growthOf(figures.filter(({ name }) => !name.includes(OTHER)), tenfold);
    console.log(`\nGrowth\n${growth.map(formatFigure).join("\n")}`);
    figures.push(...tenfold, ...growth);
  }
  const [targets, missed] = [figures.filter(({ limit }) => limit), figures.filter(isMissed)];
  console.log(`\n${targets.length - missed.length} of ${targets.length} targets met`);
  if (!trial.peer) console.log("More targets need --golded FILE.");
  return missed.length > 0 ? 1 : 0;
}

const scratch = Deno.makeTempDirSync({ prefix: "msged-bench-run-" });
try {
  Deno.exitCode = await main(scratch);
} catch (error) {
  console.error(reasonOf(error));
  Deno.exitCode = 2;
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
