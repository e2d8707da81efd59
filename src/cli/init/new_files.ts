// Writing the files of a set-up: all of them or none, and over nothing.

import { FileError } from "../../../bases/io/errors.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import { folderOf } from "../../../bases/io/paths.ts";
import { withStagedFile } from "../../../bases/io/whole_files.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";

export interface NewFiles {
  /** Only the user can enter those that are made. */
  readonly folders: readonly string[];
  /** By path. Only the user can read them. */
  readonly texts: ReadonlyMap<string, string>;
}

export function existsError(path: string): FileError {
  return new FileError(
    path,
    "It exists, and init overwrites nothing; msged check shows what it says",
  );
}

function moveToBackup(files: FileSystem, path: string): string {
  for (let number = 1;; number++) {
    const backup = `${path}.old-${number}`;
    if (files.moveIfFree(path, backup)) return backup;
  }
}

/** The file at `replaced` gets a new name first, which is returned. */
export function writeNewFiles(
  files: FileSystem,
  { folders, texts }: NewFiles,
  replaced?: string,
): string | undefined {
  using undo = new DisposableStack();
  for (const folder of folders) files.makeFolder(folder, 0o700);
  let backup: string | undefined;
  for (const [path, text] of texts) {
    const folder = folderOf(path);
    files.makeFolder(folder);
    withStagedFile(files, { folder, bytes: encodeUtf8(text), mode: 0o600 }, (staged) => {
      if (path === replaced) {
        backup = undo.adopt(moveToBackup(files, path), (old) => files.moveIfFree(old, path));
      }
      if (!files.moveIfFree(staged, path)) throw existsError(path);
      undo.defer(() => files.remove(path));
    });
  }
  undo.move();
  return backup;
}
