// Which files make up a base, and in which letter case they are on disk.

import { adaptiveCase, spellingsOnDisk } from "./io/adaptive_case.ts";
import type { FileSystem } from "./io/file_system.ts";
import { fileNameOf, joinPath } from "./io/paths.ts";
import type { BaseLocation } from "./message_base.ts";

type BasePath = Pick<BaseLocation, "format" | "path" | "isCaseExact">;

/** The first of each is the one without which there is no base. */
function pathsOf({ format, path }: BasePath): string[] {
  if (format === "squish") return ["sqd", "sqi", "sql"].map((own) => `${path}.${own}`);
  if (format === "jam") return ["jhr", "jdt", "jdx", "jlr"].map((own) => `${path}.${own}`);
  if (format === "msg") return [path];
  const names = ["msghdr", "msginfo", "msgidx", "msgtoidx", "msgtxt", "lastread"];
  return [...names.map((name) => joinPath(path, `${name}.bbs`)), path];
}

/** The file system through which a base is found in any letter case. */
export function filesOfBase(files: FileSystem, { isCaseExact }: BasePath): FileSystem {
  return isCaseExact ? files : adaptiveCase(files);
}

export function baseExists(files: FileSystem, place: BasePath): boolean {
  const info = filesOfBase(files, place).info(pathsOf(place)[0]);
  return info?.isFolder === (place.format === "msg");
}

/** Like `baseExists`, but an empty folder, such as a disk's mount point, is no *.MSG base. */
export function baseIsPresent(files: FileSystem, place: BasePath): boolean {
  return baseExists(files, place) &&
    (place.format !== "msg" || filesOfBase(files, place).list(place.path).length > 0);
}

/** The files or folders that hide behind one of the base's, whose name differs only in case. */
export function hiddenTwins(given: FileSystem, place: BasePath): { path: string; cause: string }[] {
  if (place.isCaseExact) return [];
  const files = adaptiveCase(given);
  return pathsOf(place).flatMap((path) => {
    const spellings = spellingsOnDisk(files, path);
    const used = spellings.find((one) => fileNameOf(one) === fileNameOf(path)) ?? spellings[0];
    const cause = `It is hidden by ${fileNameOf(used ?? path)}, which differs only in letter ` +
      "case; give one of the two another name, and an area of its own";
    return spellings.filter((one) => one !== used).map((twin) => ({ path: twin, cause }));
  });
}
