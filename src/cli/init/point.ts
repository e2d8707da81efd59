// init --point: a working system of binkd, a tosser and msged below one folder.

import { FileError } from "../../../bases/io/errors.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import type { Host } from "../../host.ts";
import type { Invocation } from "../invocation.ts";
import { UsageError } from "../subcommands.ts";
import { configText, exchangeLines, quoted, tosserAreaLines } from "./config_text.ts";
import type { NewFiles } from "./new_files.ts";
import {
  BINKD_FILE,
  binkdText,
  bossOf,
  type Point,
  POINT_FOLDERS,
  POINT_TOSSERS,
  type PointTosser,
  RUN_FILE,
  RUN_TEXT,
} from "./point_files.ts";
import { BOSS_HOST, PASSWORD, POINT_ADDRESS } from "./point_questions.ts";
import { commandLineOf, findProgram, isFile } from "./programs.ts";
import { askFor, givenAnswer, NAME, refuse } from "./questions.ts";

const USUAL_FOLDER = "~/fido";
const CONFIG_FILE = "msged.cfg";

interface PointPrograms {
  readonly binkd: string;
  readonly tosser: PointTosser;
  readonly tosserPath: string;
}

export interface PointPlan extends NewFiles {
  /** msged's configuration among the files. */
  readonly configPath: string;
  readonly summary: string;
  readonly warning?: string;
}

/** msged's configuration in this folder, if init has made a point there. */
export function pointConfigIn(host: Host, folder: string): string | undefined {
  const isPoint = [RUN_FILE, BINKD_FILE, CONFIG_FILE].every((name) =>
    isFile(host, joinPath(folder, name))
  );
  return isPoint ? joinPath(folder, CONFIG_FILE) : undefined;
}

function findPrograms(host: Host): PointPrograms {
  if (host.os === "windows") {
    refuse("init can set up a point on Linux, BSD and macOS. On Windows, run it in WSL");
  }
  const binkd = findProgram(host, "binkd");
  const tosser = POINT_TOSSERS.find(({ program }) => findProgram(host, program));
  const tosserPath = tosser && findProgram(host, tosser.program);
  if (binkd && tosser && tosserPath) return { binkd, tosser, tosserPath };
  const missing = [
    !binkd && "binkd",
    !tosser && "crashmail",
    !findProgram(host, "unzip") && "unzip",
  ];
  return refuse(
    "A point needs programs that are not installed, so nothing was written.\n" +
      "Install these packages, and run init again. On Debian and Ubuntu:\n" +
      `  sudo apt install ${missing.filter(Boolean).join(" ")}`,
  );
}

/** An empty folder is no obstacle, since a run that failed may have left it. */
function checkUnused({ files }: Host, folder: string, tosser: PointTosser): void {
  if (files.info(folder)?.isFolder === false) {
    throw new FileError(folder, "Is a file, not a folder");
  }
  const taken = [CONFIG_FILE, BINKD_FILE, RUN_FILE, tosser.file, ...POINT_FOLDERS].find((name) => {
    const path = joinPath(folder, name);
    const info = files.info(path);
    if (!info?.isFolder || !POINT_FOLDERS.includes(name)) return info !== undefined;
    return name !== "nodelist" && files.list(path).length > 0;
  });
  if (taken === undefined) return;
  throw new FileError(
    joinPath(folder, taken),
    "It exists, and init overwrites nothing; name another place with --point --folder DIR",
  );
}

function pointFolder(invocation: Invocation): string {
  const written = invocation.text("folder") ?? USUAL_FOLDER;
  if (written.trim() === "") throw new UsageError("--folder needs DIR");
  const folder = invocation.path(written);
  if (!/["\\\p{Cc}\u2028\u2029]/u.test(written + folder)) return folder;
  throw new UsageError(
    "The point's folder cannot have a quotation mark, a backslash or a control character in its path",
  );
}

function msgedText(host: Host, folder: string, point: Point, programs: PointPrograms): string {
  const { binkd, tosser, tosserPath } = programs;
  const steps = [
    [tosserPath, ...tosser.scan],
    [binkd, "-p", "-P", bossOf(point), BINKD_FILE],
    [tosserPath, ...tosser.toss],
  ].map((words) => commandLineOf(["sh", joinPath(folder, RUN_FILE), ...words], host.os));
  const areas = tosserAreaLines({ type: tosser.type, path: joinPath(folder, tosser.file) });
  return configText({
    ...point,
    areas: `${areas}\nTossLog ${quoted(joinPath(folder, "logs/echotoss.log"))}`,
    nodelists: [`NodePath ${quoted(joinPath(folder, "nodelist"))}`],
    exchange: exchangeLines(steps, true),
  });
}

/** Asks what is not `known` yet. Whatever else can fail is checked before the first question. */
export function planPoint(
  invocation: Invocation,
  known: Partial<Pick<Point, "name" | "address">> = {},
): PointPlan {
  const { host } = invocation;
  const folder = pointFolder(invocation);
  for (const question of [NAME, BOSS_HOST]) givenAnswer(invocation, question);
  givenAnswer(invocation, POINT_ADDRESS);
  const programs = findPrograms(host);
  const { tosser } = programs;
  checkUnused(host, folder, tosser);
  const point = {
    name: known.name ?? askFor(invocation, NAME),
    address: known.address ?? askFor(invocation, POINT_ADDRESS),
    bossHost: askFor(invocation, BOSS_HOST),
    password: askFor(invocation, PASSWORD),
  };
  const configPath = joinPath(folder, CONFIG_FILE);
  return {
    folders: POINT_FOLDERS.map((name) => joinPath(folder, name)),
    texts: new Map([
      [joinPath(folder, BINKD_FILE), binkdText(point)],
      [joinPath(folder, tosser.file), tosser.text(point)],
      [joinPath(folder, RUN_FILE), RUN_TEXT],
      [configPath, msgedText(host, folder, point, programs)],
    ]),
    configPath,
    summary: `Your point is set up in ${folder}, with binkd and ${tosser.program}.\n` +
      "Your boss has not been called yet, so the host and the password are untested.",
    warning: findProgram(host, "unzip")
      ? undefined
      : "Most bosses send their mail zipped. Install the package unzip before you fetch any",
  };
}
