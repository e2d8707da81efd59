import { FileError } from "../../../bases/io/errors.ts";
import type { Area, Counts } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import { type Matcher, searchArea } from "./search.ts";

/** What a count in one area has found so far, and what would show that it is out of date. */
interface Tally {
  readonly counts: Counts;
  readonly numbering?: string;
  hits: number;
  /** The count goes on after this id. It is infinite when the count is complete. */
  lastId: number;
}

/** Counts the unread messages that a search finds. It works in slices, and looks at no read mail. */
export class UnreadHits {
  /** The latest complete count. It has a `problem` if some of the mail could not be searched. */
  counts?: Counts;
  readonly #tallies = new Map<Area, Tally>();

  constructor(private readonly matcher: Matcher, private readonly areas: readonly Area[]) {}

  /** Counts in the areas that have changed. Returns false if `deadline` came first. */
  countUntil(deadline: number): boolean {
    let unread = 0;
    let problem: string | undefined;
    for (const area of this.areas) {
      const tally = this.#tallyOf(area);
      if (tally.lastId < Infinity && !this.#advance(area, tally, deadline)) return false;
      const { hits, counts } = this.#tallies.get(area) ?? tally;
      unread += hits;
      problem ??= counts.problem;
    }
    this.counts = { total: unread, unread, problem };
    return true;
  }

  #tallyOf(area: Area): Tally {
    const counts = area.counts ?? area.scan();
    const old = this.#tallies.get(area);
    if (old?.counts.total === counts.total && old.counts.unread === counts.unread) return old;
    const tally = { counts, hits: 0, lastId: counts.unread > 0 ? 0 : Infinity };
    this.#tallies.set(area, tally);
    return tally;
  }

  #advance(area: Area, tally: Tally, deadline: number): boolean {
    if (performance.now() > deadline) return false;
    try {
      return area.peek((open) => {
        const { numbering, lastread } = open;
        if (numbering !== tally.numbering) {
          this.#tallies.set(area, tally = { ...tally, numbering, hits: 0, lastId: 0 });
        }
        const isUnread = lastread.unreadTest();
        const afterId = Math.max(tally.lastId, lastread.readUpTo);
        for (const { hits, lastId } of searchArea(open, this.matcher, afterId)) {
          tally.hits += hits.filter(({ header }) => isUnread(header.id)).length;
          tally.lastId = Math.max(tally.lastId, lastId);
          if (performance.now() > deadline) return false;
        }
        tally.lastId = Infinity;
        return true;
      });
    } catch (error) {
      if (!(error instanceof FileError || error instanceof MailError)) throw error;
      const counts = { ...tally.counts, problem: error.message };
      this.#tallies.set(area, { counts, hits: 0, lastId: Infinity });
      return true;
    }
  }
}
