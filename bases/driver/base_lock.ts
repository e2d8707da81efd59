import { BusyError, FileError } from "../io/errors.ts";
import type { FileSystem } from "../io/file_system.ts";
import { acquireLock, DEFAULT_LOCK_TIMEOUT_MS, pause } from "../io/locking.ts";
import type { PackWatch } from "./packing.ts";

/** A packer that is seen at work gets this many times as long as any other holder of the lock. */
const PACK_TIMEOUT_FACTOR = 12;
const PACK_POLL_MS = 10;

/** The byte that writers lock. */
export interface LockSpot {
  readonly path: string;
  readonly position: number;
  /** Asks the holder to let go. */
  readonly nudge?: () => void;
}

export interface LockTerms {
  readonly lockTimeoutMs?: number;
  /** Makes the file that holds the lock, which is missing or empty. */
  createFile?(): void;
  /** Runs with the lock taken. If it returns false, the lock is given back and tried again. */
  isOurTurn?(): boolean;
}

/**
 * The lock on a base, taken only on the file that is the base's now and while no pack is half done.
 * Its owner can take it again while holding it; the last release lets go.
 */
export class BaseLock {
  readonly #holders = new Set<symbol>();
  #held?: { readonly fileId: string; release(): void };

  constructor(
    private readonly files: FileSystem,
    private readonly spot: LockSpot,
    private readonly packers: PackWatch,
  ) {}

  /** Waits for the lock, and returns its release. */
  async take(terms: LockTerms = {}): Promise<() => void> {
    const { lockTimeoutMs = DEFAULT_LOCK_TIMEOUT_MS } = terms;
    const deadline = performance.now() + lockTimeoutMs * PACK_TIMEOUT_FACTOR;
    for (;;) {
      const release = await this.#takeUnlessPacking(terms);
      if (release) return release;
      if (performance.now() >= deadline) {
        throw new BusyError(this.spot.path, "A packer is still working on it; nothing was written");
      }
      await pause(PACK_POLL_MS);
      this.packers.finishAbandonedSwap();
    }
  }

  /** Returns a test of whether what is written from now on stays in the base's files. */
  watchForPack(): () => boolean {
    const fileId = this.#held?.fileId;
    // In this order, a swap that ends between the two looks is seen by the second.
    return () => !this.packers.isPacking() && this.#fileId() === fileId;
  }

  async #takeUnlessPacking(terms: LockTerms): Promise<(() => void) | undefined> {
    const { spot, files, packers } = this;
    let isPacking = false;
    const tryLock = (): (() => void) | undefined => {
      const isMissing = !files.info(spot.path)?.size;
      if ((isPacking = packers.isPacking())) return () => {};
      if (isMissing) terms.createFile?.();
      const release = this.#tryLock();
      let isOurs = false;
      try {
        isOurs = release !== undefined && this.watchForPack()() && (terms.isOurTurn?.() ?? true);
        return isOurs ? release : undefined;
      } finally {
        if (!isOurs) release?.();
      }
    };
    const release = await acquireLock({ tryLock }, {
      ...spot,
      lockTimeoutMs: terms.lockTimeoutMs,
      beforeTry: (attempt) => attempt === 1 && spot.nudge?.(),
    });
    return isPacking ? undefined : release;
  }

  #fileId(): string | undefined {
    return this.files.info(this.spot.path)?.fileId;
  }

  #tryLock(): (() => void) | undefined {
    const fileId = this.#fileId();
    // sqpack goes ahead without the lock, so one that was kept can be on a file that is gone.
    if (this.#held && this.#held.fileId !== fileId) this.#letGo();
    if (!this.#held) {
      let release;
      try {
        release = this.files.tryLock(this.spot.path, this.spot.position);
      } catch (error) {
        if (!(error instanceof FileError && this.packers.isPacking())) throw error;
      }
      if (!release) return undefined;
      this.#held = { fileId: fileId ?? "", release };
    }
    const holder = Symbol();
    this.#holders.add(holder);
    return () => {
      if (this.#holders.delete(holder) && this.#holders.size === 0) this.#letGo();
    };
  }

  #letGo(): void {
    this.#held?.release();
    this.#held = undefined;
  }
}
