// Finds Hunspell dictionaries. A dictionary's path lacks the `.aff` and `.dic` of its two files.

import { fileNameOf, folderOf, isAbsolute, joinPath } from "../../../bases/io/paths.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { Problem } from "../../config/lexer.ts";
import type { AreaProfile } from "../../config/profile.ts";
import { homeFolder, type Host } from "../../host.ts";
import type { MailSystem } from "../mail_system.ts";

export interface Dictionaries {
  readonly paths: readonly string[];
  /** One problem for each dictionary that is named but missing. */
  readonly problems: readonly Problem[];
}

const EXTENSIONS = "share/extensions/dict-*";
const USER_EXTENSIONS = "4/user/uno_packages/cache/uno_packages/*/*";

/** Where the system and LibreOffice keep dictionaries. A `*` ends the name of a folder. */
function usualFolders(host: Host): string[] {
  const home = homeFolder(host);
  const listed = (name: string): string[] =>
    host.env(name)?.split(host.os === "windows" ? ";" : ":").filter(Boolean) ?? [];
  const ofSystem = (...paths: string[]): string[] =>
    paths.map((path) => (host.systemRoot ?? "") + path);
  const ofUser = (folder: string): string[] =>
    ["", "/dict*"].map((below) => `${folder}/${USER_EXTENSIONS}${below}`);
  if (host.os === "windows") {
    return [
      ...listed("DICPATH"),
      ...listed("APPDATA").flatMap((
        data,
      ) => [`${data}/hunspell`, ...ofUser(`${data}/LibreOffice`)]),
      ...["ProgramFiles", "ProgramFiles(x86)"].flatMap(listed)
        .map((programs) => `${programs}/LibreOffice*/${EXTENSIONS}`),
    ];
  }
  const dataFolders = [
    host.env("XDG_DATA_HOME") || `${home}/.local/share`,
    ...listed("XDG_DATA_DIRS"),
    ...ofSystem("/usr/local/share", "/usr/share", "/opt/homebrew/share"),
  ];
  return [
    ...listed("DICPATH"),
    ...dataFolders.flatMap((data) =>
      ["hunspell", "myspell", "myspell/dicts"].map((name) => `${data}/${name}`)
    ),
    ...host.os === "darwin"
      ? [
        `${home}/Library/Spelling`,
        ...ofUser(`${home}/Library/Application Support/LibreOffice`),
        ...ofSystem(
          "/Library/Spelling",
          "/Applications/LibreOffice.app/Contents/Resources/extensions/dict-*",
        ),
      ]
      : [
        ...ofUser(`${host.env("XDG_CONFIG_HOME") || `${home}/.config`}/libreoffice`),
        ...ofSystem("/usr/lib", "/usr/lib64", "/usr/local/lib", "/opt")
          .map((folder) => `${folder}/libreoffice*/${EXTENSIONS}`),
      ],
  ];
}

/** A folder that cannot be read holds no dictionary. */
function namesIn({ files }: Host, folder: string): string[] {
  return unlessFileError(() => files.list(folder).sort()) ?? [];
}

function expandStars(host: Host, pattern: string): string[] {
  const [, folder, start, rest] = /^([^*]*\/)([^*/]*)\*(.*)$/.exec(pattern) ?? [];
  if (folder === undefined) return [pattern];
  return namesIn(host, folder).filter((name) => name.startsWith(start) && !name.includes("*"))
    .flatMap((name) => expandStars(host, folder + name + rest));
}

/** Hyphenation tables end in `.dic` too, but have no `.aff`. */
function dictionariesIn(host: Host, folder: string): string[] {
  return namesIn(host, folder).filter((name) => name.endsWith(".aff"))
    .map((name) => joinPath(folder, name.slice(0, -".aff".length)));
}

export function installedDictionaries({ host, config, settings }: MailSystem): string[] {
  const usual = usualFolders(host).flatMap((pattern) => expandStars(host, pattern));
  return [...new Set([...settings.dictionaryFolders, folderOf(config.path), ...usual])]
    .flatMap((folder) => dictionariesIn(host, folder));
}

const comparable = (name: string): string => name.toLowerCase().replaceAll("-", "_");

/**
 * Tries the exact name, then its usual country (`de_DE` for `de`), then variants (`de_DE_frami`).
 */
export function findByName(installed: readonly string[], name: string): string | undefined {
  const wanted = comparable(name);
  const names = installed.map((path) => comparable(fileNameOf(path)));
  const usual = wanted === "en" ? "en_us" : `${wanted}_${wanted}`;
  const index = [
    names.indexOf(wanted),
    names.findIndex((other) => other.startsWith(usual)),
    names.findIndex((other) => other.startsWith(`${wanted}_`)),
  ].find((index) => index >= 0);
  return index === undefined ? undefined : installed[index];
}

function ofLocale(system: MailSystem): string | undefined {
  const { host } = system;
  const locale = host.env("LC_ALL") || host.env("LC_MESSAGES") || host.env("LANG") ||
    host.language?.();
  const [name, language] = /^([a-z]{2,3})(?:[_-][A-Z]{2})?(?![a-z])/.exec(locale ?? "") ?? [];
  if (!name) return undefined;
  const installed = installedDictionaries(system);
  return findByName(installed, name) ?? findByName(installed, language);
}

/** Finds the dictionaries that the profile names or, if it names none, that of the locale. */
export function findDictionaries(
  system: MailSystem,
  { dictionaries }: Pick<AreaProfile, "dictionaries">,
): Dictionaries {
  if (!dictionaries) {
    const path = ofLocale(system);
    return { paths: path ? [path] : [], problems: [] };
  }
  const paths = new Set<string>();
  const problems: Problem[] = [];
  let installed;
  for (const { name, place } of dictionaries) {
    const path = isAbsolute(name)
      ? name
      : findByName(installed ??= installedDictionaries(system), name);
    const cause = `The dictionary "${name}" is not installed; install it, or give its path`;
    if (path) paths.add(path);
    else problems.push({ ...place, cause });
  }
  return { paths: [...paths], problems };
}
