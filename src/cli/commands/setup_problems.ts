// What `check` finds beyond the warnings of the loader, by looking at the disk and the screens.

import { baseExists, checkReadable, hiddenTwins } from "../../../bases/base_files.ts";
import { FORMATS } from "../../../bases/formats.ts";
import { folderOf } from "../../../bases/io/paths.ts";
import { catchFileError } from "../../../bases/unless_file_error.ts";
import type { Place, Problem } from "../../config/lexer.ts";
import type { AreaDefinition } from "../../config/settings.ts";
import { readHelp } from "../../help/compiled_help.ts";
import { unknownTokenProblems } from "../../mail/templates/unknown_tokens.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { readUserText } from "../../mail/user_text.ts";
import { describeSource, filesOf } from "../../nodelist/directory.ts";
import { keyProblems } from "../../screens/key_problems.ts";
import { spellingProblems } from "./spelling_report.ts";

/** The problem that `find` names or runs into, if any. */
function problemAt(place: Place, find: () => string | false | undefined): Problem[] {
  const cause = catchFileError(find, (error) => error.message);
  return cause ? [{ ...place, cause }] : [];
}

/** A base that is merely missing is no problem: its first message creates it. */
function baseProblem(system: MailSystem, area: AreaDefinition): string | undefined {
  const files = system.filesOf(area);
  if (baseExists(files, area)) {
    checkReadable(files, area);
    const [twin] = hiddenTwins(files, area);
    return twin && `${twin.path}: ${twin.cause}`;
  }
  if (system.host.os !== "windows" && /^[a-z]:/i.test(area.path)) {
    return `${area.path}: There is no such drive here; MountDir or MAPPATH maps it to a folder`;
  }
  if (FORMATS[area.format].pathKind === "folder" && files.info(area.path)) {
    return `${area.path}: Is a file, not a folder`;
  }
}

function areaProblems(system: MailSystem): Problem[] {
  const { areas } = system.settings;
  const byTag = Map.groupBy(areas, ({ tag }) => tag.toLowerCase());
  return areas.flatMap((area) => {
    const [first] = byTag.get(area.tag.toLowerCase()) ?? [area];
    const duplicate =
      `${area.tag} is also the tag of ${first.path}, which is the one that it finds`;
    return [
      ...problemAt(area.place, () => baseProblem(system, area)),
      ...problemAt(area.place, () => first !== area && duplicate),
    ];
  });
}

async function nodelistProblems({ settings, files, directory }: MailSystem): Promise<Problem[]> {
  const problems = [];
  for (const source of settings.nodelists) {
    const cause = filesOf(source, files).length === 0
      ? `${describeSource(source)}: Files are missing`
      : await directory.problemOf(source);
    if (cause) problems.push({ ...source.place, cause });
  }
  return problems;
}

function templateProblem({ files, config }: MailSystem, path: string): string | undefined {
  let problem;
  readUserText({ files, config, warn: (text) => problem = text }, path);
  return problem;
}

/** A tosser that msged does not read may serve any areas, but hardly a netmail area alone. */
function lacksTosser({ settings: { areas, exchangeSteps }, config }: MailSystem): boolean {
  return areas.length > 0 && exchangeSteps.length === 0 &&
    areas.every(({ kind, place }) => kind === "netmail" && place.file === config.path);
}

function wholeFileProblems(system: MailSystem): Problem[] {
  const { areas, config, files, settings: { freqArea, tossLog, templates, helpFile } } = system;
  return [
    () => areas.length === 0 && "There is no area",
    () =>
      lacksTosser(system) &&
      "No tosser is named, so your mail may never leave. Add an Areafile or Exchange line, " +
        "or run msged init again",
    () =>
      freqArea && system.findArea(freqArea)?.kind !== "netmail" &&
      `FreqArea "${freqArea}" is not a netmail area`,
    () =>
      tossLog && !files.info(folderOf(tossLog)) &&
      `The folder of the toss log ${tossLog} is missing`,
    ...templates.map((path) => () => templateProblem(system, path)),
    () => void (helpFile && readHelp(files, helpFile, config.legacyCharset)),
  ].flatMap((find) => problemAt({ file: config.path, line: 0 }, find));
}

/** Every problem, file by file and line by line. */
export async function problemsOf(system: MailSystem): Promise<Problem[]> {
  const problems = [
    ...system.config.problems,
    ...system.config.hazards,
    ...await keyProblems(system),
    ...areaProblems(system),
    ...await nodelistProblems(system),
    ...await spellingProblems(system),
    ...wholeFileProblems(system),
    ...unknownTokenProblems(system),
  ];
  return [...Map.groupBy(problems, ({ file }) => file).values()]
    .flatMap((ofOneFile) => ofOneFile.sort((a, b) => a.line - b.line));
}
