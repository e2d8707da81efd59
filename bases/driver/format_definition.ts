import type { BaseLocation, BaseOptions, MessageBase } from "../message_base.ts";
import type { BaseChecker } from "./inspection.ts";
import type { CountRequest, QuickCount } from "./quick_reading.ts";

/** All that the rest of the program knows about a format. Each format's folder exports one. */
export interface FormatDefinition {
  /** What users call the format. */
  readonly title: string;
  readonly Driver: new (options: BaseOptions) => MessageBase;
  /** Imports the checker when it is called, so that the program starts without it. */
  loadChecker(base: BaseLocation): Promise<BaseChecker>;
  /** Counts without a driver. It returns undefined unless the driver would count the same. */
  readonly quickCount?: (request: CountRequest) => QuickCount | undefined;

  /**
   * What the path of a base names: its files without their extension (`stem`), a folder whose files
   * several areas share (`boards`), or a folder that is the area (`folder`).
   */
  readonly pathKind: "stem" | "boards" | "folder";
  /** The files and folders of a base. The base exists if the first of them does. */
  pathsOf(path: string): string[];
  /** Whether the files are looked for in any letter case, even under `isCaseExact`. */
  readonly ignoresCase?: boolean;
  /** A new file takes the letter case of the first existing file with one of these extensions. */
  readonly caseModels?: readonly string[];
  /** Matches the lower-case file names that prove that a base of this format is in the folder. */
  readonly telltaleNames?: RegExp;
  /** Matches the other names that belong to such a base, including those of other programs. */
  readonly otherNames: RegExp;
  /** Whether each user has a lastread file, of a name that the configuration can choose. */
  readonly hasNamedLastreadFiles?: boolean;
  /** This is set if each message is a file, since then no name proves that a folder is a base. */
  readonly messageFiles?: {
    /** The header of every message has a zero byte within this size, unlike a text file. */
    readonly headerSize: number;
    /** A folder that is in use has a file with such a name. */
    readonly usualNames: RegExp;
  };
  /** The names of the files in which a tosser looks for the mail to export. */
  readonly exportLists?: readonly string[];
}
