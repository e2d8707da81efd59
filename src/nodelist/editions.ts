import { unreadable } from "./list_file.ts";
import type { NodeListing } from "./node_entry.ts";

/** A damaged list is still the better one if it has this share of an older one's entries. */
const USABLE_SHARE = 0.9;
const MAX_EDITIONS = 8;

/** Reads the first of `paths`. If damage has cost it many entries, an older one takes its place. */
export async function readBestEdition(
  paths: Iterable<string>,
  read: (path: string) => Promise<NodeListing>,
): Promise<NodeListing> {
  let best: NodeListing = { entries: [] };
  let damage: string | undefined;
  let count = 0;
  for (const path of paths) {
    const listing = await read(path).catch(unreadable);
    if (count++ === 0) {
      best = listing;
      damage = listing.problem ?? `${path}: It is cut off`;
    } else if (best.entries.length < listing.entries.length * USABLE_SHARE) {
      best = { entries: listing.entries, problem: `${damage}; using ${path} instead` };
    }
    if (!listing.isDamaged || count === MAX_EDITIONS) break;
  }
  return best;
}
