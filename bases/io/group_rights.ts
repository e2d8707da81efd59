// A tosser often runs as another user of the group that owns the folder of the bases.

import { folderOf } from "./paths.ts";
import { IS_WINDOWS } from "./windows_files.ts";

const GROUP_RIGHTS = 0o070;
const GROUP_WRITE = 0o020;
const OPEN_TO_ALL = 0o1002;

/** Whether permissions ask that the group may write. */
export function isForGroup(mode: number): boolean {
  return (mode & GROUP_WRITE) !== 0;
}

/**
 * Gives a new file or folder the group of the folder that it is in, and that group's rights as far
 * as `mode` has them, whatever the umask. Does nothing unless the group may write to that folder,
 * nor in one like /tmp, whose users share nothing.
 */
export function inheritGroupRights(path: string, mode: number): void {
  if (IS_WINDOWS) return;
  try {
    const { gid, mode: folderMode } = Deno.statSync(folderOf(path));
    if (!folderMode || !isForGroup(folderMode) || (folderMode & OPEN_TO_ALL) === OPEN_TO_ALL) {
      return;
    }
    const own = Deno.lstatSync(path);
    if (own.isSymlink || own.mode === null) return;
    // Change the group first, so that the rights never go to the wrong group if that fails.
    if (own.gid !== gid) Deno.chownSync(path, null, gid);
    Deno.chmodSync(path, (own.mode & 0o7777) | (folderMode & mode & GROUP_RIGHTS));
  } catch {
    // FAT has no owners, and a user cannot give a file to a group they are not in.
  }
}
