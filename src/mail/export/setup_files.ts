// Finds the files that make up a user's set-up, for the write guard.

import { adaptiveCase } from "../../../bases/adaptive_case.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import {
  fileNameOf,
  folderOf,
  isAbsolute,
  joinPath,
  resolvePath,
} from "../../../bases/io/paths.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { decodeGuessing } from "../../../maps/text_file.ts";
import { ConfigError } from "../../config/keywords/values.ts";
import {
  type Config,
  type ConfigSource,
  findConfig,
  usualConfigPaths,
} from "../../config/load_config.ts";
import { expandHome } from "../../config/locator.ts";
import { openConfig } from "../../config/open_config.ts";
import type { Settings } from "../../config/settings.ts";
import type { Host } from "../../host.ts";
import type { NodelistSource } from "../../nodelist/directory.ts";
import { matchingFiles } from "../../nodelist/raw_file.ts";

const MAX_TEMPLATE_BYTES = 1024 * 1024;
/** A line of a GoldED template that reads another file. */
const TEMPLATE_FILE = /@(?:include|loadlanguage)[ \t]+(\S.*)|@random\b(?:[ \t]+(\S+))?/gi;

/** A pattern covers present and future files, such as the editions of a nodelist. */
export interface FilePattern {
  readonly folder: string;
  readonly wildcards: string;
}

export interface SetupFiles {
  readonly configs: readonly Config[];
  /** The files that the configurations are read from, and those that they name. */
  readonly paths: ReadonlySet<string>;
  /** The paths that a configuration reports as missing. */
  readonly missing: ReadonlySet<string>;
  readonly patterns: readonly FilePattern[];
}

/** Finds every absolute path in a value, so that new settings are protected automatically. */
function* pathsIn(value: unknown): Generator<string> {
  if (typeof value === "string" && isAbsolute(value)) yield value;
  if (typeof value !== "object" || value === null) return;
  const parts = value instanceof Map || value instanceof Set ? value : Object.values(value);
  for (const part of parts) yield* pathsIn(part);
}

function pathsInSettings({ areas, ...rest }: Settings): string[] {
  const forOutput = { outFile: "", decodeFolder: "", inbounds: [], outbounds: [], fileboxes: [] };
  const ofAreas = areas.map(({ profile, place }) => [profile, place]);
  return [...pathsIn([{ ...rest, ...forOutput, exchangeSteps: [] }, ofAreas])];
}

/** The files that templates read, in each place where they are looked for. */
function templateParts(host: Host, config: Config): string[] {
  const { settings, files, legacyCharset, isLegacyGuessed } = config;
  const owners = [...settings.groupProfiles, ...settings.scopedProfiles, ...settings.areas];
  const layers = [settings.globalProfile, ...owners.map(({ profile }) => profile)];
  const templates = [settings.templates, layers.map((it) => [it.template, it.templatesByAddress])];
  return [...new Set(pathsIn(templates))].flatMap((template) => {
    const bytes = unlessFileError(() => readWhole(files, template, MAX_TEMPLATE_BYTES));
    const text = bytes ? decodeGuessing(bytes, legacyCharset, isLegacyGuessed).text : "";
    const folders = [
      folderOf(template),
      folderOf(config.path),
      ...pathsIn([settings.includeFolder, settings.cookieFolder]),
    ];
    return [...text.matchAll(TEMPLATE_FILE)].flatMap(([, included, cookies = "random.txt"]) => {
      const name = expandHome((included ?? cookies).trim().replaceAll("\\", "/"), host);
      return folders.map((folder) => resolvePath(folder, name));
    });
  });
}

function patternsOf(source: NodelistSource, files: FileSystem): FilePattern[] {
  if (source.kind === "userlist") return [];
  if (source.kind === "v7") {
    const { folder, baseName, sysopIndex } = source;
    return [`${baseName}.*`, sysopIndex].map((name) => patternAt(joinPath(folder, name)));
  }
  const { path } = source;
  const isAsWritten = /[*?]/.test(fileNameOf(path)) ||
    unlessFileError(() => matchingFiles(files, path).isExact);
  return [patternAt(isAsWritten ? path : `${path.replace(/\.999$/, "")}.*`)];
}

function patternAt(path: string): FilePattern {
  return { folder: folderOf(path), wildcards: fileNameOf(path) };
}

/** Loads a configuration, and notes the files that it opens or misses, even if it is unusable. */
async function loadNoting(
  host: Host,
  source: ConfigSource,
  { paths, missing }: { paths: Set<string>; missing: Set<string> },
): Promise<Config[]> {
  const absent = new Set<string>();
  const files: FileSystem = {
    ...host.files,
    openToRead(path) {
      paths.add(path);
      return host.files.openToRead(path);
    },
    info(path) {
      const info = host.files.info(path);
      if (!info) absent.add(path);
      return info;
    },
  };
  try {
    const config = await openConfig({ ...host, files }, source);
    // An absent file that no problem names was only one guess at what a relative path means.
    for (const path of absent) {
      if (config.problems.some(({ cause }) => cause.startsWith(`${path}:`))) missing.add(path);
    }
    return [{ ...config, files: adaptiveCase(host.files) }];
  } catch (error) {
    if (error instanceof ConfigError || error instanceof FileError) return [];
    throw error;
  }
}

/**
 * The set-up of the configuration in use, or of the one that is named, and of the one that msged
 * finds by itself. They are read anew, since a tosser may have added areas since the start.
 */
export async function findSetup(host: Host, own?: Config | ConfigSource): Promise<SetupFiles> {
  const usual = unlessFileError(() => findConfig(host));
  const sources = new Map<string, ConfigSource>(usual && [[usual.path, usual]]);
  if (own) sources.set(own.path, { ...sources.get(own.path), ...own });
  const paths = new Set(usualConfigPaths(host));
  const missing = new Set<string>();
  const configs = own && "settings" in own ? [own] : [];
  for (const source of sources.values()) {
    paths.add(source.path);
    configs.push(...await loadNoting(host, source, { paths, missing }));
  }
  const patterns = [];
  for (const config of configs) {
    const { settings, awaitedNodelist, files } = config;
    const named = [config.sources, pathsInSettings(settings), templateParts(host, config)];
    for (const path of named.flat()) paths.add(path);
    const nodelists = [...settings.nodelists, ...awaitedNodelist ? [awaitedNodelist] : []];
    patterns.push(...nodelists.flatMap((source) => patternsOf(source, files)));
  }
  return { configs, paths: paths.union(missing), missing, patterns };
}
