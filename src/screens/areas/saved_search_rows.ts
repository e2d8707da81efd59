import { reasonOf } from "../../../bases/io/errors.ts";
import type { Counts } from "../../mail/areas/area.ts";
import type { MessageSource, NamedSource } from "../../mail/areas/message_source.ts";
import type { SavedSearch } from "../../mail/search/stored_searches.ts";
import type { UnreadHits } from "../../mail/search/unread_hits.ts";
import { loadScreens } from "../load_screens.ts";
import type { Session } from "../session.ts";

/** A saved search in the area list. Its unread mail is counted when all other work is done. */
export class SavedSearchRow implements NamedSource {
  readonly isListed = true;
  #hits?: UnreadHits;
  #problem?: string;
  #isPrepared = false;

  constructor(private readonly session: Session, readonly search: SavedSearch) {}

  /** Only the unread mail is counted, so `total` says nothing more. */
  get counts(): Counts | undefined {
    return this.#problem ? { total: 0, unread: 0, problem: this.#problem } : this.#hits?.counts;
  }

  /** Does a slice of the counting. Returns false if `deadline` came first. */
  countUntil(deadline: number): boolean {
    const { session, search } = this;
    if (!this.#isPrepared) {
      this.#isPrepared = true;
      loadScreens(session).then((screens) => screens.unreadHitsOf(session, search))
        .then((hits) => this.#hits = hits, (error) => this.#problem = reasonOf(error))
        .finally(() => session.ui.wake());
    }
    return this.#hits?.countUntil(deadline) ?? true;
  }

  get name(): string {
    return this.search.name;
  }

  async open(): Promise<MessageSource> {
    return await (await loadScreens(this.session)).startSavedSearch(this.session, this.search);
  }
}

/** Rows for the searches as they are saved now. Those of `rows` that still fit are kept. */
export function savedSearchRows(
  session: Session,
  rows: readonly SavedSearchRow[],
): SavedSearchRow[] {
  return session.system.savedSearches.all().map((search) =>
    rows.find((row) => JSON.stringify(row.search) === JSON.stringify(search)) ??
      new SavedSearchRow(session, search)
  );
}
