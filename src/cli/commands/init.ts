import { toByteString } from "../../../bases/io/bytes.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { ConfigError } from "../../config/keywords/values.ts";
import { formatProblem } from "../../config/lexer.ts";
import { findConfig, usualConfigPaths } from "../../config/load_config.ts";
import { openConfig } from "../../config/open_config.ts";
import { WriteGuard } from "../../mail/export/write_guard.ts";
import { counted } from "../../text/wording.ts";
import { includingText, isWrittenByInit } from "../init/config_text.ts";
import { askForConfig } from "../init/existing_system.ts";
import { existsError, type NewFiles, writeNewFiles } from "../init/new_files.ts";
import { planPoint } from "../init/point.ts";
import { shellWord } from "../init/programs.ts";
import type { Invocation } from "../invocation.ts";
import { UsageError } from "../subcommands.ts";

/** The configuration that msged would find, or else the first free place where it looks. */
function usualPath({ host, files }: Invocation): string {
  const paths = usualConfigPaths(host);
  return paths.find((path) => files.info(path)?.isFolder === false) ??
    paths.find((path) => !files.info(path)) ?? paths[0];
}

/** Only a person is asked, since a script's first answer is a name, which may start with Y. */
function wantsToStartAgain({ files, console }: Invocation, path: string): boolean {
  const bytes = console.streams.isInputTerminal && unlessFileError(() => readWhole(files, path));
  if (!bytes || !isWrittenByInit(toByteString(bytes.subarray(0, 80)))) return false;
  console.print(`${path} exists. Starting again keeps it as a backup, and touches no mail.`);
  return /^y(?:es)?$/i.test(console.ask("Start again? [y/N] ") ?? "");
}

/** Reads the new configuration as msged will, and tells what is wrong with it. */
async function reportProblems({ host, console }: Invocation, path: string): Promise<void> {
  try {
    const { hazards, problems } = await openConfig(host, { path });
    for (const hazard of hazards) console.warn(formatProblem(hazard));
    if (problems.length === 0) return;
    console.warn(`The set-up has ${counted(problems.length, "problem")}; see msged check`);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    console.warn(error.message);
  }
}

function startCommand(invocation: Invocation, path: string): string {
  const { host } = invocation;
  // Without arguments, `npm start` is the demo.
  if (host.env("npm_lifecycle_event") === "start") {
    return `npm start -- -c ${shellWord(path, host.os)}`;
  }
  const named = invocation.text("config");
  return named === undefined && findConfig(host)?.path === path
    ? "msged"
    : `msged -c ${named ?? shellWord(path, host.os)}`;
}

export async function run(invocation: Invocation): Promise<void> {
  const { host, console, files } = invocation;
  const isPoint = invocation.has("point");
  const stray = ["host", "folder"].find((option) => invocation.has(option));
  if (stray && !isPoint) throw new UsageError(`--${stray} needs --point`);
  const named = invocation.text("config") || host.env("MSGED_CONFIG");
  const path = named ? invocation.path(named) : usualPath(invocation);
  const exists = files.info(path) !== undefined;
  const isReplaced = exists && wantsToStartAgain(invocation, path);
  // A point has a configuration in its own folder, so the usual one can stay as it is.
  const isLeftAlone = exists && !isReplaced;
  if (isLeftAlone && (named || !isPoint)) throw existsError(path);
  const guard = await WriteGuard.open(host, undefined, (configured) => configured === path);
  if (!exists) guard.check(path);

  const plan = isPoint
    ? planPoint(invocation)
    : askForConfig(invocation, path, named ? "mail" : "~/fido/mail");
  const point = "text" in plan ? undefined : plan;
  for (const folder of point?.folders ?? []) guard.checkFolder(folder);
  const texts = new Map(point?.texts);
  if (!isLeftAlone && path !== point?.configPath) {
    if (texts.has(path)) throw new UsageError(`The point needs ${path} for another program`);
    texts.set(path, "text" in plan ? plan.text : includingText(plan.configPath));
  }
  const newFiles: NewFiles = { folders: point?.folders ?? [], texts };
  const backup = writeNewFiles(files, newFiles, isReplaced ? path : undefined);

  const written = isLeftAlone && point ? point.configPath : path;
  if (backup) console.print(`The earlier configuration is now ${backup}.`);
  if (point) console.print(point.summary);
  if (plan.warning) console.warn(plan.warning);
  await reportProblems(invocation, written);
  console.print(`Written to ${written}. Now run: ${startCommand(invocation, written)}`);
}
