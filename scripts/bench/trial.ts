import type { BaseLocation } from "../../bases/message_base.ts";
import type { BulkFormat } from "./bulk_writers.ts";
import type { Checkout } from "./checkouts.ts";
import type { DataSets } from "./data_sets.ts";
import type { Program } from "./programs.ts";

/** What every benchmark is given. */
export interface Trial {
  readonly data: DataSets;
  readonly scratch: string;
  /** The first is this one. */
  readonly checkouts: readonly Checkout[];
  /** The forms of msged, of each checkout. */
  readonly programs: readonly Program[];
  readonly peer?: Program;
  readonly formats: readonly BulkFormat[];
  readonly messageCount: number;
  readonly areaCount: number;
  readonly isTenfold: boolean;
  /** A real echo to count the keys in. */
  readonly echo?: BaseLocation;
  readonly runs: number;
}

/** Notes one sample under a name. */
export type Note = (name: string, value: number) => void;

export type BenchmarkCase = (note: Note) => Promise<void>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Runs the cases in turns, so that machine load affects them equally, and returns the samples by
 * name. The first round only warms the caches, unless they are warm already. Every other
 * round runs backwards, because a case is affected by the one before it.
 */
export async function interleave(
  runs: number,
  cases: readonly BenchmarkCase[],
  { isWarm = false } = {},
): Promise<(name: string) => number[]> {
  const samples = new Map<string, number[]>();
  for (let round = isWarm ? 1 : 0; round <= runs; round++) {
    for (const runCase of round % 2 === 0 ? cases : cases.toReversed()) {
      await runCase((name, value) => {
        if (round > 0) samples.set(name, [...samples.get(name) ?? [], value]);
      });
    }
  }
  return (name) => {
    const values = samples.get(name);
    if (!values) throw new Error(`Nothing was measured as "${name}"`);
    return values;
  };
}
