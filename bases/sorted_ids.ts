/** `places[i]` says where message `ids[i]` is stored. Each format defines what a place is. */
export interface Index {
  readonly ids: Uint32Array;
  readonly places: Uint32Array;
}

export const EMPTY_INDEX: Index = { ids: new Uint32Array(0), places: new Uint32Array(0) };

/** Sorts a map from ids to places into an index. */
export function indexFrom(places: ReadonlyMap<number, number>): Index {
  const ids = Uint32Array.from(places.keys()).sort();
  return { ids, places: ids.map((id) => places.get(id) ?? 0) };
}

/** Counts the ascending `ids` that are at most `id`. That is the index of the first greater one. */
export function countUpTo(ids: ArrayLike<number>, id: number): number {
  let low = 0;
  let high = ids.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ids[middle] <= id) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of `id` among the ascending `ids`, or -1. */
export function indexOfId(ids: ArrayLike<number>, id: number): number {
  const index = countUpTo(ids, id) - 1;
  return ids[index] === id ? index : -1;
}

export function sameIds(a: Uint32Array, b: Uint32Array): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
