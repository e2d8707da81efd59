// The marks beside a robot's rows, and which of them say that an echo is subscribed.

/** One entry of a legend, such as `'*' = active` or `R - read only`. A line may have several. */
const LEGEND_ENTRY =
  /(?:^ *|[,;(] *| {2})['"[(]?([^\s'"[(])['"\])]? +(?:[-=:] |indicates|means|marks)([^,;=]*)/g;
const ARTICLE = /^ *An? (?=')/;
const LINKED = /\b(?:connected|linked|subscribed|active|receiv|feed)/i;
const NOT_LINKED = /\b(?:not|un[a-z]+ed|disconnected|available|only|passive|new)\b/i;
const NEGATED = /\b(?:not|no)\b/i;
const USUAL_SYMBOLS = "*+%";
/** Flags for "send" and "receive". In a list with a symbol for subscriptions, they mean other things. */
const FLAGS = /^[A-Z]{0,3}[SR][A-Z]{0,3}$/;
const YES = /^(?:[xy]|yes|on|linked|connected|active)$/i;

export function startsLegend(start: string): boolean {
  return start.search(LEGEND_ENTRY) >= 0;
}

/** Returns the marks that a line explains in known words, and whether each means a subscription. */
function legendEntriesOf(line: string): [mark: string, isLinked: boolean][] {
  return [...line.replace(ARTICLE, "").matchAll(LEGEND_ENTRY)]
    .filter(([, , meaning]) => LINKED.test(meaning) || NOT_LINKED.test(meaning))
    .map(([, mark, meaning]) => [mark, LINKED.test(meaning) && !NEGATED.test(meaning)]);
}

/** Reads marks by the list's own legend, and by custom where that is silent. */
export class MarkReader {
  readonly #legend: ReadonlyMap<string, boolean>;
  readonly #usesSymbols: boolean;

  /** `marks` has those of all rows, and `prose` the other lines. */
  constructor(marks: readonly string[], prose: readonly string[]) {
    this.#legend = new Map(prose.flatMap(legendEntriesOf));
    // The legend of hpt is in the last part, so its heading must do when that is missing.
    this.#usesSymbols = prose.some((line) => /^Available areas for \d/.test(line)) ||
      [...USUAL_SYMBOLS].some((symbol) =>
        this.#legend.get(symbol) ?? marks.some((ofRow) => ofRow.includes(symbol))
      );
  }

  /** Whether the legend has a mark for subscribed echoes, even if no row bears it. */
  get explainsLinks(): boolean {
    return this.#legend.values().some((isLinked) => isLinked);
  }

  isLinked(marks: string): boolean {
    return [...marks].some((mark) => this.#legend.get(mark) ?? USUAL_SYMBOLS.includes(mark)) ||
      marks.split(/\W+/).some((word) => YES.test(word) || (!this.#usesSymbols && FLAGS.test(word)));
  }
}
