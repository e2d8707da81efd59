// What the checks of the four formats have in common.

import type { DataFile, FileSystem } from "../io/file_system.ts";
import type { PackWatch } from "./packing.ts";

/** One look at a base. It owns the files that it opens. */
export interface Inspection {
  readonly files: FileSystem;
  /** Undefined if the file is missing. */
  open(path: string): DataFile | undefined;
  /** Creates a missing file. */
  openToWrite(path: string): DataFile;
  report(path: string, cause: string): void;
  /** From 0 to 1. */
  progress(done: number): void;
}

export interface RepairPlan {
  /** The files to back up first. */
  readonly paths: readonly string[];
  apply(): void;
}

export interface BaseChecker {
  /** The files that change when another program writes to the base. */
  readonly watched: readonly string[];
  /** A backup is a folder of this name and a number. */
  readonly backupStem: string;
  /** The byte that writers lock; `firstByte` is its value, if it is the file's first. */
  readonly lock?: { readonly path: string; readonly position: number; readonly firstByte?: number };
  watchPackers?(files: FileSystem): PackWatch;
  /** Reports what is wrong, changes nothing, and returns the number of messages. */
  check(inspection: Inspection): number;
  /** Undefined if the data that a repair would start from is missing. */
  planRepair(inspection: Inspection): RepairPlan | undefined;
}
