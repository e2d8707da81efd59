import type { FileSystem } from "./file_system.ts";
import { fileNameOf, folderOf, joinPath } from "./paths.ts";

/** The path as it is spelled on disk; parts that do not exist yet stay as given. */
export function spellAsOnDisk(files: FileSystem, path: string): string {
  const parent = folderOf(path);
  if (parent === path || files.info(path)) return path;
  const folder = spellAsOnDisk(files, parent);
  const name = fileNameOf(path);
  const found = files.list(folder).find((entry) => entry.toLowerCase() === name.toLowerCase());
  return found === undefined && folder === parent ? path : joinPath(folder, found ?? name);
}

/** Finds files whatever their letter case, as DOS programs on a shared disk leave them. */
export function adaptiveCase(files: FileSystem): FileSystem {
  const spell = (path: string): string => spellAsOnDisk(files, path);
  return {
    openToRead: (path) => files.openToRead(path) ?? files.openToRead(spell(path)),
    openToWrite: (path, mode) => files.openToWrite(spell(path), mode),
    info: (path) => files.info(path) ?? files.info(spell(path)),
    list: (folder) => files.list(spell(folder)),
    makeFolder: (path, mode) => files.makeFolder(spell(path), mode),
    remove: (path) => files.remove(spell(path)),
    replace: (from, to) => files.replace(spell(from), spell(to)),
    moveIfFree: (from, to) => files.moveIfFree(spell(from), spell(to)),
    tryLock: (path, position) => files.tryLock(spell(path), position),
  };
}
