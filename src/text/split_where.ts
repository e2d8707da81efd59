/** Splits a list into runs of neighbours, with a new run wherever `isBreak` holds. */
export function splitWhere<T>(
  items: readonly T[],
  isBreak: (earlier: T, later: T) => boolean,
): T[][] {
  const runs: T[][] = [];
  items.forEach((item, at) => {
    if (at === 0 || isBreak(items[at - 1], item)) runs.push([]);
    runs[runs.length - 1].push(item);
  });
  return runs;
}
