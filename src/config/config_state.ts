import { type Address, sameAddress } from "../../bases/ftn/address.ts";
import { unlessFileError } from "../../bases/unless_file_error.ts";
import { type Charset, isAscii, isAsciiBytes } from "../../maps/charset.ts";
import type { MapFile } from "../../maps/map_file.ts";
import { decodeTextFile, legacyCharsetOf } from "../../maps/text_file.ts";
import { toByteString } from "../../bases/io/bytes.ts";
import { FileError } from "../../bases/io/errors.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import type { Host } from "../host.ts";
import { AreaCollector } from "./area_list.ts";
import { type ConfigText, decodeConfigText } from "./config_text.ts";
import { formatProblem, type Place, type Problem } from "./lexer.ts";
import { Locator } from "./locator.ts";
import { MutableSettings } from "./settings.ts";
import { ConfigError, LineError } from "./keywords/values.ts";

const MAX_FILE_BYTES = 16 * 1024 * 1024;
const MAX_PROBLEMS = 1000;

export interface DescriptionPart {
  readonly field: "tag" | "description";
  readonly casing: "asis" | "upper" | "lower";
}

/** How to read what is not in Unicode. */
export interface LegacyCharsets {
  readonly charset: Charset;
  /** Whether nothing names `charset`, so that each file's own is detected. */
  readonly isGuess: boolean;
  /** For the tossers' binary files, whose texts are too short to be detected one by one. */
  readonly binary?: Charset;
}

/** What golded/ offers to the rest of src/config. */
export interface GoldedReader {
  /** Fills the settings from a whole set-up. */
  read(path: string, state: ConfigState): void;
  /** Takes only its areas, for an Areafile line. */
  importAreas(path: string, state: ConfigState): void;
  keySet(place: Place): MutableSettings["keySet"];
}

/** The keywords of another program that have no effect here. They are no problems. */
export interface IgnoredKeywords {
  readonly notNeeded: Set<string>;
  readonly notSupported: Set<string>;
  /** Of the unsupported ones, those that would change mail, with what msged does instead. */
  readonly effectsOnMail: Map<string, string>;
  /** Of the unsupported ones, those that are a fork's, or misspelt. */
  readonly unknown: Set<string>;
  /** The lines of goldkeys.cfg that bind nothing, as `KEY=FUNCTION`. */
  readonly keyLines: Set<string>;
}

/** Everything collected so far while a configuration is parsed. */
export class ConfigState {
  readonly settings: MutableSettings = new MutableSettings();
  readonly problems: Problem[] = [];
  readonly hazards: Problem[] = [];
  readonly ignored: IgnoredKeywords = {
    notNeeded: new Set(),
    notSupported: new Set(),
    effectsOnMail: new Map(),
    unknown: new Set(),
    keyLines: new Set(),
  };
  readonly areas = new AreaCollector();
  readonly locator: Locator;
  /** Every text file that was read. */
  readonly textFiles = new Map<string, ConfigText>();
  /** By file, the first line whose value depends on an unsure guess of the charset. */
  readonly doubtfulLines = new Map<string, { place: Place; charset: Charset }>();
  /** The texts beyond ASCII that were taken from binary files. */
  readonly binaryTexts: Uint8Array[] = [];
  /** Names of charsets, to be checked when all aliases and maps are known. */
  readonly charsetNames: { name: string; place: Place }[] = [];
  readonly maps: { read?: MapFile; write?: MapFile } = {};
  /** Steps to run after the last line is read. */
  readonly deferredSteps: (() => void)[] = [];
  readonly #peeked = new Map<string, Uint8Array>();
  /** The AreaDesc that applied to each imported tag, in lower case, for a later description. */
  readonly namingOfTags = new Map<string, readonly DescriptionPart[]>();
  /** The tosser's origin text, for a configuration that has none. */
  fallbackOrigin?: { text: string; place: Place };
  golded?: GoldedReader;
  hudsonFolder?: string;
  nodelistFolder?: string;
  areaFileFlags = "";
  ownLinePrefix = "";
  descriptionParts: readonly DescriptionPart[] = [
    { field: "tag", casing: "asis" },
    { field: "description", casing: "asis" },
  ];

  constructor(
    readonly host: Host,
    mainFile: string,
    readonly legacy: LegacyCharsets,
    /** The file of an Areafile line that names none: the `-a` option. */
    readonly defaultAreaFile?: string,
  ) {
    this.locator = new Locator(host, this.settings.switches, mainFile);
  }

  warn({ file, line }: Place, cause: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push({ file, line, cause });
  }

  /** Runs `action`, and turns a `LineError` or `FileError` into a warning. */
  warnOnError(place: Place, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof LineError || error instanceof FileError)) throw error;
      this.warn(place, error.message);
    }
  }

  /** The error for a configuration that cannot be used. The first problems may tell why. */
  failure(file: string, cause: string): ConfigError {
    const lines = [...this.problems.slice(0, 10), { file, line: 0, cause }];
    return new ConfigError(lines.map(formatProblem).join("\n"));
  }

  addAddress(address: Address): void {
    const { addresses } = this.settings;
    if (!addresses.some((known) => sameAddress(known, address))) addresses.push(address);
  }

  /** Returns `path`, or throws if there is no file there. */
  existing(path: string): string {
    if (this.locator.files.info(path)) return path;
    throw new FileError(path, "There is no such file");
  }

  readBytes(path: string): Uint8Array | undefined {
    return this.#peeked.get(path) ?? readWhole(this.locator.files, path, MAX_FILE_BYTES);
  }

  /** A file's text, good for finding keywords only. Reading it later reports what is wrong. */
  peekText(path: string): string {
    return unlessFileError(() => {
      const bytes = this.readBytes(path);
      if (bytes) this.#peeked.set(path, bytes);
      return bytes && decodeTextFile(bytes, { decode: toByteString }).text;
    }) ?? "";
  }

  /** `known` is the charset of this file, if it is not that of the others. */
  readText(path: string, known?: Charset): string | undefined {
    const bytes = this.readBytes(path);
    if (!bytes) return undefined;
    const { charset, isGuess } = known ? { charset: known, isGuess: false } : this.legacy;
    const file = decodeConfigText(bytes, (text) => legacyCharsetOf([text], charset, isGuess));
    this.textFiles.set(path, file);
    return file.text;
  }

  decode(bytes: Uint8Array): string {
    if (!isAsciiBytes(bytes)) this.binaryTexts.push(bytes);
    return (this.legacy.binary ?? this.legacy.charset).decode(bytes);
  }

  /** Remembers the line if its value depends on an unsure guess of the charset. */
  trackLegacyText(text: string, place: Place): void {
    const { legacy, unicodeLines } = this.textFiles.get(place.file) ?? {};
    if (!legacy || isAscii(text) || unicodeLines?.has(place.line)) return;
    if (this.doubtfulLines.has(place.file) || legacy.isSure()) return;
    this.doubtfulLines.set(place.file, { place, charset: legacy.charset });
  }
}
