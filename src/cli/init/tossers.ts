// Finding the configuration of a tosser, and what it says.

import { FileError } from "../../../bases/io/errors.ts";
import { fileNameOf, folderOf, resolvePath } from "../../../bases/io/paths.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { contextOf } from "../../config/area_file.ts";
import { ConfigError } from "../../config/keywords/values.ts";
import { readInOwnCharset } from "../../config/load_config.ts";
import { expandHome } from "../../config/locator.ts";
import { defaultCrashMailPath, readCrashMail } from "../../config/tossers/crashmail.ts";
import { defaultFidoconfigPath, readFidoconfig } from "../../config/tossers/fidoconfig.ts";
import type { TosserSetup } from "../../config/tossers/tosser.ts";
import type { Host } from "../../host.ts";
import { isFile } from "./programs.ts";
import { configFolders, filesNamed } from "./usual_places.ts";

/** The Areafile type of each file that is known by its name. */
const TYPES_BY_NAME = new Map<string, TosserType>([
  ["fastecho.cfg", "FastEcho"],
  ["squish.cfg", "Squish"],
  ["areas.bbs", "AreasBBS"],
  ["setup.ge", "GEcho"],
]);
const READERS = { Fidoconfig: readFidoconfig, CrashMail: readCrashMail };
const CRASHMAIL_NAMES = ["crashmail.prefs", "crashmail.cfg"];
const FIDOCONFIG_NAMES = ["config", "fidoconfig", "fidoconfig.cfg", "husky.cfg", "hpt.cfg"];

type TosserType = keyof typeof READERS | "FastEcho" | "Squish" | "AreasBBS" | "GEcho";

export interface FoundTosser {
  readonly type: TosserType;
  readonly path: string;
  /** Only hpt's and CrashMail's files are read, since only they name the sysop and the links. */
  readonly setup?: TosserSetup;
}

function withSetup(host: Host, type: keyof typeof READERS, path: string): FoundTosser {
  let setup: TosserSetup | undefined;
  try {
    readInOwnCharset(host, { path }, (state) => setup = READERS[type](path, contextOf(state)));
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof FileError)) throw error;
  }
  return { type, path, setup };
}

/** Tells the tosser by the file's name or its content. Many a `config` belongs to no tosser. */
export function tosserAt(host: Host, path: string): FoundTosser | undefined {
  if (!isFile(host, path)) return undefined;
  const type = TYPES_BY_NAME.get(fileNameOf(path).toLowerCase());
  if (type) return { type, path: type === "GEcho" ? folderOf(path) : path };
  const [husky, crashMail] = [
    withSetup(host, "Fidoconfig", path),
    withSetup(host, "CrashMail", path),
  ];
  const hasMail = ({ setup }: FoundTosser): boolean =>
    Boolean(setup?.addresses?.length && setup.areas.length);
  return [husky, crashMail].find(hasMail);
}

/** Scripts answer these in their order, so further places are added at the end. */
export function findTossers(host: Host): FoundTosser[] {
  const { files, workingFolder } = host;
  const whole = (path?: string): string[] =>
    path ? [resolvePath(workingFolder, expandHome(path, host))] : [];
  const known = (type: keyof typeof READERS, paths: readonly string[]): FoundTosser[] =>
    paths.filter((path) => isFile(host, path)).map((path) => withSetup(host, type, path));
  const recognized = (paths: readonly string[]): FoundTosser[] =>
    paths.flatMap((path) => tosserAt(host, path) ?? []);
  const found = [
    ...known("Fidoconfig", whole(defaultFidoconfigPath(host))),
    ...known("CrashMail", whole(defaultCrashMailPath(host))),
    ...recognized(filesNamed(host, [workingFolder], [...TYPES_BY_NAME.keys()])),
    ...recognized(filesNamed(host, configFolders(host, "hpt"), FIDOCONFIG_NAMES)),
    ...known("CrashMail", whole(host.env("CMCONFIGFILE"))),
    ...known("CrashMail", filesNamed(host, configFolders(host, "crashmail"), CRASHMAIL_NAMES)),
    ...recognized(filesNamed(host, configFolders(host, "squish"), [...TYPES_BY_NAME.keys()])),
  ];
  const byFile = Map.groupBy(
    found,
    ({ path }) => unlessFileError(() => files.realPath(path)) ?? path,
  );
  return Array.from(byFile.values(), ([first]) => first);
}
