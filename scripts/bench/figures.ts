import { OTHER } from "./checkouts.ts";

export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: "ms" | "MB" | "keys";
  /** What it is compared with, measured in the same run. */
  readonly against?: { readonly name: string; readonly value: number };
  /** The most that it may be: as a ratio if there is something to compare with. */
  readonly limit?: number;
  /** Whether the limit holds at ten times the size too. */
  readonly isLimitFixed?: boolean;
}

export function isMissed({ value, against, limit }: Figure): boolean {
  return limit !== undefined && !(value / (against?.value ?? 1) <= limit);
}

export function formatFigure(figure: Figure): string {
  const { name, value, unit, against, limit } = figure;
  const amount = (number: number): string => `${number.toFixed(number < 100 ? 1 : 0)} ${unit}`;
  const ratio = against &&
    `${(value / against.value).toFixed(2).padStart(6)}× ${against.name} (${amount(against.value)})`;
  const target = limit === undefined
    ? ""
    : `≤ ${limit}${against ? "×" : ` ${unit}`}`.padEnd(10) + (isMissed(figure) ? "MISSED" : "met");
  return `${name.padEnd(52)}${amount(value).padStart(10)}  ${(ratio ?? "").padEnd(37)}${target}`
    .trimEnd();
}

/** Sets the figures of this checkout against those of the other. */
export function changesOf(figures: readonly Figure[]): Figure[] {
  const byName = new Map(figures.map((figure) => [figure.name, figure]));
  return [...byName.values()].flatMap(({ name, value }) => {
    const own = name.includes(OTHER) && byName.get(name.replace(OTHER, ""));
    return own ? [{ ...own, against: { name: "the other", value }, limit: undefined }] : [];
  });
}

/** Sets the figures of the tenfold size against those of the usual one. */
export function growthOf(usual: readonly Figure[], tenfold: readonly Figure[]): Figure[] {
  const before = new Map(usual.map(({ name, value }) => [name, value]));
  return [...new Map(tenfold.map((figure) => [figure.name, figure])).values()]
    .flatMap((figure) => {
      const value = before.get(figure.name);
      return value ? [{ ...figure, against: { name: "usual size", value }, limit: 10 }] : [];
    });
}
