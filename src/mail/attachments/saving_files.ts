// Saves attachments in a folder, under names that are free.

import type { FileSystem } from "../../../bases/io/file_system.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import { foldedPath } from "../../../bases/same_file.ts";
import { withStagedFile } from "../../../bases/io/whole_files.ts";
import { damagedName, withSuffix } from "../../text/file_name.ts";
import type { WriteGuard } from "../export/write_guard.ts";
import type { Attachment } from "./attachments.ts";

/** Returns a function that gives out `a.txt`, `a-1.txt` and so on, and tries no name twice. */
function freeNames(existing: readonly string[]): (wanted: string) => string {
  const taken = new Set(existing.map(foldedPath));
  const copies = new Map<string, number>();
  return (wanted) => {
    for (let copy = copies.get(foldedPath(wanted)) ?? 0;; copy++) {
      const free = copy === 0 ? wanted : withSuffix(wanted, `-${copy}`);
      if (taken.has(foldedPath(free))) continue;
      taken.add(foldedPath(free));
      copies.set(foldedPath(wanted), copy + 1);
      return free;
    }
  };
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
  const takeName = freeNames(files.list(folder));
  const pathFor = ({ name, problem }: Attachment): string => {
    const path = joinPath(folder, takeName(problem ? damagedName(name) : name));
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
