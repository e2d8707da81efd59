import { pooledBytes } from "./bytes.ts";
import { BusyError } from "./errors.ts";
import type { DataFile, FileSystem } from "./file_system.ts";
import type { Layout } from "./record.ts";

export const DEFAULT_LOCK_TIMEOUT_MS = 10_000;
const LONGEST_PAUSE_MS = 50;

export interface LockRequest {
  readonly path: string;
  readonly position: number;
  /** How long to keep trying. */
  readonly lockTimeoutMs?: number;
  /** Runs before each try; `attempt` counts from 0. */
  readonly beforeTry?: (attempt: number) => void;
}

export type Locker = Pick<FileSystem, "tryLock">;

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The milliseconds to wait after a failed try; `attempt` counts from 0. */
export function retryDelayMs(attempt: number): number {
  return Math.min(2 ** attempt, LONGEST_PAUSE_MS);
}

/** Waits for the lock, and returns its release. */
export async function acquireLock(
  files: Locker,
  { path, position, lockTimeoutMs = DEFAULT_LOCK_TIMEOUT_MS, beforeTry }: LockRequest,
): Promise<() => void> {
  const deadline = performance.now() + lockTimeoutMs;
  for (let attempt = 0;; attempt++) {
    beforeTry?.(attempt);
    const release = files.tryLock(path, position);
    if (release) return release;
    if (performance.now() >= deadline) {
      throw new BusyError(path, "Another program has it locked; nothing was written");
    }
    await pause(retryDelayMs(attempt));
  }
}

/**
 * Waits for the lock and runs `action` under it. The action is synchronous, so that no timer,
 * signal or key can come between its writes.
 */
export async function withLock<T>(
  files: Locker,
  request: LockRequest,
  action: () => T,
): Promise<T> {
  const release = await acquireLock(files, request);
  try {
    return action();
  } finally {
    release();
  }
}

/** Reads a file's first record without byte 0, which on Windows is unreadable while locked. */
export function readAroundLock<T>(layout: Layout<T>, file: DataFile): T | undefined {
  const bytes = pooledBytes(layout.size);
  const rest = file.read(1, layout.size - 1, bytes.subarray(1));
  if (rest.length < layout.size - 1) return undefined;
  bytes.set(rest, 1);
  return layout.decode(bytes);
}
