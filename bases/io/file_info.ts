import type { FileInfo } from "./file_system.ts";

/** File times are coarse: a file this fresh can change again without its time moving. */
const CLOCK_TICK_MS = 20;

/** Completes what the system has told about a file. */
export function fileInfoOf(
  fileId: string,
  size: number,
  modified: number,
  isFolder: boolean,
): FileInfo {
  const isFresh = Math.abs(Date.now() - modified) < CLOCK_TICK_MS;
  const version = `${fileId}:${size}:${isFresh ? performance.now() : modified}`;
  return { size, isFolder, modified, version, fileId };
}
