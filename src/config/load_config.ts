import type { FileSystem } from "../../bases/io/file_system.ts";
import { folderOf, joinPath, resolvePath } from "../../bases/io/paths.ts";
import { type Charset, isAscii, UTF8 } from "../../maps/charset.ts";
import { Charsets, CP437 } from "../../maps/charsets.ts";
import { guessWarning, legacyCharsetOf } from "../../maps/text_file.ts";
import { charsetsOfMaps } from "../../maps/map_charsets.ts";
import { homeFolder, type Host } from "../host.ts";
import { filesOf, type NodelistSource } from "../nodelist/directory.ts";
import { listStemsIn } from "../nodelist/raw_file.ts";
import { didYouMean, sameText } from "../text/wording.ts";
import { importTosser } from "./area_file.ts";
import { ConfigReader } from "./config_reader.ts";
import {
  ConfigState,
  type GoldedReader,
  type IgnoredKeywords,
  type LegacyCharsets,
} from "./config_state.ts";
import { goldedReaderOf, isGoldedConfig } from "./dialects.ts";
import { describeEchoes } from "./echolist.ts";
import type { Problem } from "./lexer.ts";
import { localeCharset } from "./locale.ts";
import { expandHome } from "./locator.ts";
import type { Settings } from "./settings.ts";
import { readFidoconfig } from "./tossers/fidoconfig.ts";

export interface Config {
  readonly path: string;
  /** What `openConfig` takes to read it again. */
  readonly source: ConfigSource;
  /** What must stand before a keyword of msged in this file, for advice to the user. */
  readonly ownLinePrefix: string;
  /** As parsed. For the switches in force, use `MailSystem.settings`. */
  readonly settings: Settings;
  readonly problems: readonly Problem[];
  /** What only `check` lists: the tosser's known faults, and key names that may be a fork's. */
  readonly hazards: readonly Problem[];
  readonly ignored: IgnoredKeywords;
  /** The text files that were read. */
  readonly sources: readonly string[];
  /** The host's files, seen through AdaptiveCase if that is on. */
  readonly files: FileSystem;
  /** The list that NodePath stands for, while its folder has none. */
  readonly awaitedNodelist?: NodelistSource;
  readonly charsets: Charsets;
  /** The charset of the user's text files that are not in Unicode; if guessed, only a hint. */
  readonly legacyCharset: Charset;
  readonly isLegacyGuessed: boolean;
  readonly terminalCharset: Charset;
  /** Resolves a path the way that paths in the configuration are resolved. */
  locate(written: string): string;
}

export interface ConfigSource {
  readonly path: string;
  /** Whether the file is a Husky fidoconfig that stands alone. */
  readonly isFidoconfig?: boolean;
  /** The file of an Areafile line that names none. */
  readonly areaFile?: string;
}

export function usualConfigPaths(host: Host): string[] {
  return [joinPath(homeFolder(host), ".msged"), joinPath(host.workingFolder, "msged.cfg")];
}

/** The configuration to use when the command line names none. */
export function findConfig(host: Host): ConfigSource | undefined {
  const whole = (path: string): string => resolvePath(host.workingFolder, expandHome(path, host));
  const named = host.env("MSGED_CONFIG");
  if (named) return { path: whole(named) };
  const path = usualConfigPaths(host).find((path) => host.files.info(path)?.isFolder === false);
  if (path) return { path };
  const fidoconfig = host.env("FIDOCONFIG");
  return fidoconfig ? { path: whole(fidoconfig), isFidoconfig: true } : undefined;
}

function readMainFile(state: ConfigState, source: ConfigSource): void {
  if (source.isFidoconfig) {
    state.areaFileFlags = "8";
    importTosser(readFidoconfig, source.path, "both", state);
  } else if (isGoldedConfig(source.path, state)) {
    state.ownLinePrefix = "APP msged ";
    goldedReaderOf(state).read(source.path, state);
  } else {
    new ConfigReader(state).read(source.path);
    state.settings.tossLog ??= joinPath(folderOf(source.path), "echotoss.log");
  }
}

function takeFallbackOrigin(state: ConfigState): void {
  const { fallbackOrigin, settings: { globalProfile } } = state;
  if (!fallbackOrigin || globalProfile.origins?.length) return;
  state.trackLegacyText(fallbackOrigin.text, fallbackOrigin.place);
  globalProfile.origins = [fallbackOrigin.text];
}

function charsetsOf({ settings, maps }: ConfigState): Charsets {
  return new Charsets(settings.charsetAliases, charsetsOfMaps(maps.read, maps.write));
}

function legacyCharsetsOf(state: ConfigState): LegacyCharsets {
  const { settings, maps, host } = state;
  const charsets = charsetsOf(state);
  const firstEightBit = (...names: (string | undefined)[]): Charset | undefined =>
    names.map((name) => name === undefined ? name : charsets.find(name))
      .find((charset) => charset?.level === 2);
  const known = firstEightBit(
    settings.configCharset,
    maps.read?.localCharset,
    localeCharset(host).name,
  );
  const { outputCharset, assumeCharset } = settings.globalProfile;
  const guess = firstEightBit(outputCharset, assumeCharset) ?? CP437;
  if (known) return { charset: known, isGuess: false };
  const binary = legacyCharsetOf(state.binaryTexts, guess, true).charset;
  return { charset: guess, isGuess: true, binary };
}

/** JAM finds a lastread record by the bytes of the name, which must be those of the file. */
function charsetOfNames({ settings, textFiles }: ConfigState): Charset | undefined {
  const names = settings.users.map(({ name }) => name).filter((name) => !isAscii(name));
  const file = textFiles.values().find(({ text }) => names.some((name) => text.includes(name)));
  return file?.unicodeLines ? undefined : file?.legacy?.charset;
}

/** Unless lists are named, takes all in NodePath. Returns the usual one if it has yet to arrive. */
function finishNodelists(state: ConfigState, path: string): NodelistSource | undefined {
  const { settings, nodelistFolder } = state;
  settings.nodelists = settings.nodelists.map((source) =>
    source.kind === "v7" ? { ...source, folder: nodelistFolder ?? folderOf(path) } : source
  );
  if (!nodelistFolder || settings.nodelists.some(({ kind }) => kind !== "userlist")) return;
  const place = { file: path, line: 0 };
  const usual = { kind: "raw", path: joinPath(nodelistFolder, "nodelist"), place } as const;
  const hasUsual = filesOf(usual, state.locator.files).length > 0;
  if (hasUsual) settings.nodelists.push(usual);
  for (const stem of listStemsIn(state.locator.files, nodelistFolder)) {
    if (sameText(stem, "nodelist")) continue;
    settings.nodelists.push({ ...usual, path: joinPath(nodelistFolder, stem) });
  }
  return hasUsual ? undefined : usual;
}

function checkRequiredSettings(state: ConfigState, source: ConfigSource): void {
  const { settings } = state;
  if (settings.users.length === 0) {
    const example = source.isFidoconfig ? "Sysop Your Name" : 'Name "Your Name"';
    throw state.failure(source.path, `There is no Name; add a line such as: ${example}`);
  }
  if (settings.addresses.length === 0) {
    throw state.failure(source.path, "There is no Address; add a line such as: Address 2:999/1");
  }
  if (settings.switches.SOTEOT && settings.switches.DomainOrigin) {
    throw state.failure(
      source.path,
      'SOTEOT allows no domain in origin lines; add "Switch DomainOrigin Off"',
    );
  }
}

/** Any line may name the charset, so `read` gets a second, new state for a legacy file. */
export function readInOwnCharset(
  host: Host,
  source: ConfigSource,
  read: (state: ConfigState) => void,
): { state: ConfigState; legacy: LegacyCharsets } {
  const readOnce = (legacy: LegacyCharsets): ConfigState => {
    const state = new ConfigState(host, source.path, legacy, source.areaFile);
    read(state);
    return state;
  };
  const first = readOnce({ charset: CP437, isGuess: true });
  const legacy = legacyCharsetsOf(first);
  const hasLegacyText = first.textFiles.values().some((file) => file.legacy);
  const isSettled = legacy.isGuess && legacy.charset === CP437;
  const isFinal = (!hasLegacyText || isSettled) && first.binaryTexts.length === 0;
  return { state: isFinal ? first : readOnce(legacy), legacy };
}

/**
 * Throws if the configuration is unusable. Errors in single lines are listed in `problems`.
 * `openConfig` passes `golded` when it is needed.
 */
export function loadConfig(host: Host, source: ConfigSource, golded?: GoldedReader): Config {
  const { state, legacy } = readInOwnCharset(host, source, (state) => {
    state.golded = golded;
    readMainFile(state, source);
    takeFallbackOrigin(state);
  });
  for (const { place, charset } of state.doubtfulLines.values()) {
    const where = source.isFidoconfig ? "a msged.cfg (see msged init)" : undefined;
    state.warn(place, guessWarning(charset, where));
  }

  const { settings } = state;
  const charsets = charsetsOf(state);
  for (const { name, place } of state.charsetNames) {
    if (charsets.find(name)) continue;
    const known = charsets.all().map((charset) => charset.name);
    state.warn(place, `Unknown charset "${name}"${didYouMean(name, known)}`);
  }
  checkRequiredSettings(state, source);
  settings.areas = state.areas.finish(settings.sortAreas, settings.addresses);
  settings.areas = describeEchoes(state);
  settings.groups = state.areas.groups;
  const awaitedNodelist = finishNodelists(state, source.path);

  const locale = localeCharset(host);
  const mapped = state.maps.read && charsets.find(state.maps.read.localCharset);
  return {
    path: source.path,
    source,
    ownLinePrefix: state.ownLinePrefix,
    settings,
    problems: state.problems,
    hazards: state.hazards,
    ignored: state.ignored,
    sources: [...state.textFiles.keys()],
    files: state.locator.files,
    awaitedNodelist,
    charsets,
    legacyCharset: charsetOfNames(state) ?? legacy.charset,
    isLegacyGuessed: legacy.isGuess,
    terminalCharset: locale === UTF8 ? UTF8 : mapped ?? locale,
    locate: (written) => state.locator.locate(written, source.path),
  };
}
