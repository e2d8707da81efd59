// These types are the contract between `verify` and the checker of each format.

import type { DataFile, FileSystem } from "../io/file_system.ts";
import type { PackWatch } from "./packing.ts";

/** What a checker may use during one look at a base. The files that it opens are closed for it. */
export interface Inspection {
  readonly files: FileSystem;
  /** Returns undefined if the file is missing. */
  open(path: string): DataFile | undefined;
  /** Creates a missing file. */
  openToWrite(path: string): DataFile;
  report(path: string, cause: string): void;
  /** Takes the share of the work that is done, from 0 to 1. */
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
  /** The backup goes into a new folder, whose path is this with a number appended. */
  readonly backupStem: string;
  /** The byte that writers lock. If that is byte 0, a repair sets it to `firstByte` afterwards. */
  readonly lock?: { readonly path: string; readonly position: number; readonly firstByte?: number };
  watchPackers?(files: FileSystem): PackWatch;
  /** Reports what is wrong, changes nothing, and returns the number of messages. */
  check(inspection: Inspection): number;
  /** Changes nothing yet. It returns undefined if the data that a repair needs is missing. */
  planRepair(inspection: Inspection): RepairPlan | undefined;
}
