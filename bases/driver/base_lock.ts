import { BusyError, FileError } from "../io/errors.ts";
import type { FileSystem } from "../io/file_system.ts";
import { acquireLock, DEFAULT_LOCK_TIMEOUT_MS, pause } from "../io/locking.ts";
import type { PackWatch } from "./packing.ts";

/** While a packer is running, the lock timeout is multiplied by this. */
const PACK_TIMEOUT_FACTOR = 12;
const PACK_POLL_MS = 10;

/** The byte that writers lock. */
export interface LockLocation {
  readonly path: string;
  readonly position: number;
  /** Asks the program that holds the lock to release it. */
  readonly requestUnlock?: () => void;
}

export interface BaseLockOptions {
  readonly lockTimeoutMs?: number;
  /** Creates the file that holds the lock. It is called if that file is missing or empty. */
  createFile?(): void;
  /** Runs with the lock taken. If it returns false, the lock is given back and tried again. */
  canProceed?(): boolean;
}

/**
 * The lock on a base. It can be taken again while it is held, and the last release unlocks the
 * file. It is never granted during a pack, nor on a file that a packer has replaced.
 */
export class BaseLock {
  readonly #holders = new Set<symbol>();
  #held?: { readonly fileId: string; release(): void };

  constructor(
    private readonly files: FileSystem,
    private readonly location: LockLocation,
    private readonly packers: PackWatch,
  ) {}

  /** Waits for the lock, and returns the function that releases it. A timeout is a `BusyError`. */
  async take(options: BaseLockOptions = {}): Promise<() => void> {
    const { lockTimeoutMs = DEFAULT_LOCK_TIMEOUT_MS } = options;
    const deadline = performance.now() + lockTimeoutMs * PACK_TIMEOUT_FACTOR;
    for (;;) {
      const release = await this.#takeUnlessPacking(options);
      if (release) return release;
      if (performance.now() >= deadline) {
        throw new BusyError(
          this.location.path,
          "A packer is still working on it; nothing was written",
        );
      }
      await pause(PACK_POLL_MS);
      this.packers.finishAbandonedSwap();
    }
  }

  /** Returns a function that tells whether writes since this call are safe from a packer. */
  watchForPack(): () => boolean {
    const fileId = this.#held?.fileId;
    // The order matters: a swap that ends between the two checks is caught by the second.
    return () => !this.packers.isPacking() && this.#fileId() === fileId;
  }

  async #takeUnlessPacking(options: BaseLockOptions): Promise<(() => void) | undefined> {
    const { location, files, packers } = this;
    let isPacking = false;
    const tryLock = (): (() => void) | undefined => {
      const isMissing = !files.info(location.path)?.size;
      if ((isPacking = packers.isPacking())) return () => {};
      if (isMissing) options.createFile?.();
      const release = this.#tryLock();
      let isOurs = false;
      try {
        isOurs = release !== undefined && this.watchForPack()() && (options.canProceed?.() ?? true);
        return isOurs ? release : undefined;
      } finally {
        if (!isOurs) release?.();
      }
    };
    const release = await acquireLock({ tryLock }, {
      ...location,
      lockTimeoutMs: options.lockTimeoutMs,
      beforeTry: (attempt) => attempt === 1 && location.requestUnlock?.(),
    });
    return isPacking ? undefined : release;
  }

  #fileId(): string | undefined {
    return this.files.info(this.location.path)?.fileId;
  }

  #tryLock(): (() => void) | undefined {
    const fileId = this.#fileId();
    // sqpack ignores the lock, so a lock that we still hold can be on a deleted file.
    if (this.#held && this.#held.fileId !== fileId) this.#releaseHeld();
    if (!this.#held) {
      let release;
      try {
        release = this.files.tryLock(this.location.path, this.location.position);
      } catch (error) {
        if (!(error instanceof FileError && this.packers.isPacking())) throw error;
      }
      if (!release) return undefined;
      this.#held = { fileId: fileId ?? "", release };
    }
    const holder = Symbol();
    this.#holders.add(holder);
    return () => {
      if (this.#holders.delete(holder) && this.#holders.size === 0) this.#releaseHeld();
    };
  }

  #releaseHeld(): void {
    this.#held?.release();
    this.#held = undefined;
  }
}
