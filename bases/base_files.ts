// Which files make up a base, and in which letter case they are on disk.

import { adaptiveCase } from "./adaptive_case.ts";
import { FORMATS } from "./formats.ts";
import type { FileSystem } from "./io/file_system.ts";
import { fileNameOf } from "./io/paths.ts";
import { closing } from "./io/whole_files.ts";
import type { BaseLocation } from "./message_base.ts";

type BasePath = Pick<BaseLocation, "format" | "path" | "isCaseExact">;

/** Returns the file system to use for a base. It ignores letter case unless the base forbids it. */
export function filesOfBase(files: FileSystem, { format, isCaseExact }: BasePath): FileSystem {
  return isCaseExact && !FORMATS[format].ignoresCase ? files : adaptiveCase(files);
}

/** Whether the base's main file or folder exists. Throws `FileError` if that cannot be told. */
export function baseExists(files: FileSystem, place: BasePath): boolean {
  const { pathsOf, pathKind } = FORMATS[place.format];
  const info = (place.isCaseExact ? files : adaptiveCase(files)).info(pathsOf(place.path)[0]);
  return info?.isFolder === (pathKind === "folder");
}

/** Like `baseExists`, but an empty folder does not count: it may be the mount point of a disk. */
export function baseIsPresent(files: FileSystem, place: BasePath): boolean {
  if (!baseExists(files, place)) return false;
  return FORMATS[place.format].pathKind !== "folder" ||
    filesOfBase(files, place).list(place.path).length > 0;
}

/** Throws a `FileError` if a file of the base is a pipe or a device, or cannot be read. */
export function checkReadable(given: FileSystem, place: BasePath): void {
  const files = filesOfBase(given, place);
  for (const path of FORMATS[place.format].pathsOf(place.path)) {
    const file = files.info(path)?.isFolder === false ? files.openToRead(path) : undefined;
    if (file) closing(file, () => file.read(0, 1));
  }
}

/** Finds the files and folders that go unread, because the base has one in another letter case. */
export function hiddenTwins(given: FileSystem, place: BasePath): { path: string; cause: string }[] {
  if (place.isCaseExact) return [];
  const files = adaptiveCase(given);
  return FORMATS[place.format].pathsOf(place.path).flatMap((path) => {
    const spellings = files.spellings?.(path) ?? [];
    const used = spellings.find((one) => fileNameOf(one) === fileNameOf(path)) ?? spellings[0];
    const cause = `It is hidden by ${fileNameOf(used ?? path)}, which differs only in letter ` +
      "case; give one of the two another name, and an area of its own";
    return spellings.filter((one) => one !== used).map((twin) => ({ path: twin, cause }));
  });
}
