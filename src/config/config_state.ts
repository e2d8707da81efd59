import { type Charset, isAscii } from "../../maps/charset.ts";
import type { MapFile } from "../../maps/map_file.ts";
import { FileError } from "../../bases/io/errors.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import type { Host } from "../host.ts";
import { AreaList } from "./area_list.ts";
import { type ConfigText, decodeConfigText } from "./config_text.ts";
import type { Place, Problem } from "./lexer.ts";
import { Locator } from "./locator.ts";
import { defaultSettings, type MutableSettings } from "./settings.ts";
import { LineError } from "./keywords/values.ts";

const MAX_FILE_BYTES = 16 * 1024 * 1024;
const MAX_PROBLEMS = 1000;

export interface DescriptionPart {
  readonly field: "tag" | "description";
  readonly casing: "asis" | "upper" | "lower";
}

/** Everything collected so far while a configuration is parsed. */
export class ConfigState {
  readonly settings: MutableSettings = defaultSettings();
  readonly problems: Problem[] = [];
  readonly areas = new AreaList();
  readonly locator: Locator;
  /** Every text file that was read. */
  readonly textFiles = new Map<string, ConfigText>();
  /** The first line that may have been misread, if the legacy charset is a wrong guess. */
  firstLegacyLine?: Place;
  /** Whether text was taken from a binary file, which is always in the legacy charset. */
  hasBinaryText = false;
  /** Names of charsets, to be checked when all aliases and maps are known. */
  readonly charsetNames: { name: string; place: Place }[] = [];
  readonly maps: { read?: MapFile; write?: MapFile } = {};
  /** Steps to run after the last line is read. */
  readonly deferredSteps: (() => void)[] = [];
  hudsonFolder?: string;
  nodelistFolder?: string;
  areaFileFlags = "";
  descriptionParts: readonly DescriptionPart[] = [
    { field: "tag", casing: "asis" },
    { field: "description", casing: "asis" },
  ];

  constructor(
    readonly host: Host,
    mainFile: string,
    readonly legacy: Charset,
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

  readBytes(path: string): Uint8Array | undefined {
    return readWhole(this.locator.files, path, MAX_FILE_BYTES);
  }

  readText(path: string): string | undefined {
    const bytes = this.readBytes(path);
    if (!bytes) return undefined;
    const file = decodeConfigText(bytes, this.legacy);
    this.textFiles.set(path, file);
    return file.text;
  }

  decode(bytes: Uint8Array): string {
    this.hasBinaryText = true;
    return this.legacy.decode(bytes);
  }

  /** Remembers the first line with a value that depends on the legacy charset. */
  trackLegacyText(text: string, place: Place): void {
    const file = this.textFiles.get(place.file);
    const isLegacy = file?.isLegacy && !file.unicodeLines?.has(place.line);
    if (isLegacy && !isAscii(text)) this.firstLegacyLine ??= place;
  }
}
