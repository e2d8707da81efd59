import { unlessFailing } from "./errors.ts";
import { fileNameOf, folderOf, resolvePath } from "./paths.ts";

/** This limit ends a ring of links. Linux has the same one. */
const MAX_LINKS = 40;

/**
 * Follows every symbolic link in a path, also one whose target does not exist yet. The parts that
 * are missing or cannot be looked at stay as they are given.
 */
export function realPath(path: string, linksFollowed = 0): string {
  const whole = unlessFailing(() => Deno.realPathSync(path));
  if (whole !== undefined) return resolvePath(".", whole);
  if (folderOf(path) === path) return path;
  const folder = realPath(folderOf(path), linksFollowed);
  const own = resolvePath(folder, fileNameOf(path));
  const target = unlessFailing(() => Deno.readLinkSync(own));
  if (target === undefined || linksFollowed === MAX_LINKS) return own;
  return realPath(resolvePath(folder, target), linksFollowed + 1);
}
