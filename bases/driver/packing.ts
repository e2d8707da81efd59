// A packer writes a copy of the base, releases the lock, and only then swaps the files one by one.
// Until it has finished, holding the lock is not enough: a write to the old files is lost.

import type { DataFile, FileSystem } from "../io/file_system.ts";
import { unlessFileError } from "../unless_file_error.ts";

/** A packer that has not touched its copy for this long is taken for dead. */
const ABANDONED_COPY_MS = 5000;
/** A swap gets more time: a slow disk can stall it, and finishing it twice would lose a file. */
const ABANDONED_SWAP_MS = 60_000;

export interface Packer {
  /** Maps the path of each file to that of its copy, in the order in which they are swapped. */
  readonly copies: ReadonlyMap<string, string>;
  /** Whether it removes all old files before it renames the first copy. */
  readonly removesAllFirst?: boolean;
}

export type Opener = (path: string) => DataFile | undefined;

/** Tells from the files beside a base what its packers are doing. */
export class PackWatch {
  constructor(
    private readonly files: FileSystem,
    private readonly packers: readonly Packer[] = [],
    /** Whether these files agree with each other exactly, as those of a fresh copy do. */
    private readonly isWholeCopy: (open: Opener) => boolean = () => false,
  ) {}

  /** Returns the packer that has begun to swap the files and not finished. It may have died. */
  swapping(): Packer | undefined {
    return this.packers.find((packer) => this.#isSwapping(packer));
  }

  /** Opens a file as it will be after the swap. */
  openSwapped({ copies }: Packer, path: string): DataFile | undefined {
    const copy = copies.get(path);
    return (copy ? this.files.openToRead(copy) : undefined) ?? this.files.openToRead(path);
  }

  isPacking(): boolean {
    // `swapping` comes second because it opens files, which on Windows could spoil a live swap.
    return this.hasFreshCopy() || this.swapping() !== undefined;
  }

  /** Whether a packer is alive and may swap the files at any moment. */
  hasFreshCopy(): boolean {
    return this.packers.some((packer) => this.#idleMs(packer) < ABANDONED_COPY_MS);
  }

  /** Completes the swap of a packer that died. A copy whose swap had not begun is left alone. */
  finishAbandonedSwap(): void {
    const packer = this.swapping();
    if (!packer || this.#idleMs(packer) < ABANDONED_SWAP_MS) return;
    for (const [path, copy] of packer.copies) {
      if (this.files.info(copy)) this.files.replace(copy, path);
    }
  }

  #idleMs({ copies }: Packer): number {
    const ages = Array.from(copies.values(), (copy) => {
      const info = this.files.info(copy);
      return info ? Math.abs(Date.now() - info.modified) : Infinity;
    });
    return Math.min(...ages);
  }

  #isSwapping(packer: Packer): boolean {
    const isMissing = (path: string): boolean => !this.files.info(path);
    const [paths, copies] = [[...packer.copies.keys()], [...packer.copies.values()]];
    if (isMissing(copies[copies.length - 1])) return false;
    const removed = paths.filter(isMissing).length;
    const hasBegun = removed > 0 || copies.some(isMissing);
    // On Windows, a rename fails if somebody has the old file open, and sqpack carries on anyway.
    const mayLackSeveral = packer.removesAllFirst || this.files.strictSharing !== undefined;
    if (!hasBegun || (removed > 1 && !mayLackSeveral)) return false;
    // Leftovers of an old pack have the same names, and must never replace a good file.
    const opened: (DataFile | undefined)[] = [];
    const open: Opener = (path) => opened[opened.push(this.openSwapped(packer, path)) - 1];
    try {
      return unlessFileError(() => this.isWholeCopy(open)) ?? false;
    } finally {
      for (const file of opened) file?.close();
    }
  }
}
