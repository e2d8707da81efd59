// Saves attachments in a folder, under names that are free.

import type { FileSystem } from "../../../bases/io/file_system.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import { foldedPath } from "../../../bases/same_file.ts";
import { withStagedFile } from "../../../bases/io/whole_files.ts";
import { damagedName, withSuffix } from "../../text/file_name.ts";
import type { WriteGuard } from "../export/write_guard.ts";
import type { Attachment } from "./attachments.ts";

/** Gives out `a.txt`, `a-1.txt` and so on, without trying a name twice. */
class FreeNames {
  readonly #taken: Set<string>;
  readonly #copies = new Map<string, number>();

  constructor(taken: readonly string[]) {
    this.#taken = new Set(taken.map(foldedPath));
  }

  take({ name, problem }: Attachment): string {
    const wanted = problem ? damagedName(name) : name;
    for (let copy = this.#copies.get(foldedPath(wanted)) ?? 0;; copy++) {
      const free = copy === 0 ? wanted : withSuffix(wanted, `-${copy}`);
      if (this.#taken.has(foldedPath(free))) continue;
      this.#taken.add(foldedPath(free));
      this.#copies.set(foldedPath(wanted), copy + 1);
      return free;
    }
  }
}

/**
 * Writes attachments into a folder, and returns their paths. No file is overwritten, and if the
 * guard refuses one name, nothing is written. Only a folder of msged's own needs no guard.
 */
export function saveFiles(
  files: FileSystem,
  folder: string,
  attachments: readonly Attachment[],
  guard: WriteGuard | undefined,
): string[] {
  guard?.checkFolder(folder);
  const names = new FreeNames(files.list(folder));
  const pathFor = (attachment: Attachment): string => {
    const path = joinPath(folder, names.take(attachment));
    guard?.check(path);
    return path;
  };
  const planned = attachments.map(pathFor);
  files.makeFolder(folder);
  return attachments.map((attachment, at) =>
    withStagedFile(files, { folder, bytes: attachment.read() }, (staged) => {
      let path = planned[at];
      // Another program may have taken the name since the folder was listed.
      while (!files.moveIfFree(staged, path)) path = pathFor(attachment);
      return path;
    })
  );
}
