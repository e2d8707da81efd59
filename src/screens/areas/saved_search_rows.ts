import type { MessageSource, NamedSource } from "../../mail/areas/message_source.ts";
import type { SavedSearch } from "../../mail/search/stored_searches.ts";
import { loadScreens } from "../load_screens.ts";
import type { Session } from "../session.ts";

/** A saved search in the area list. It has no counts, since only a search could tell them. */
export class SavedSearchRow implements NamedSource {
  readonly isListed = true;

  constructor(private readonly session: Session, public search: SavedSearch) {}

  get name(): string {
    return this.search.name;
  }

  async open(): Promise<MessageSource> {
    return await (await loadScreens(this.session)).startSavedSearch(this.session, this.search);
  }
}

/** Rows for the searches as they are saved now. Those of `old` are kept, for the selection's sake. */
export function savedSearchRows(session: Session, old: readonly unknown[]): SavedSearchRow[] {
  const rows = old.filter((row) => row instanceof SavedSearchRow);
  return session.system.savedSearches.all().map((search) => {
    const row = rows.find(({ name }) => name === search.name) ??
      new SavedSearchRow(session, search);
    row.search = search;
    return row;
  });
}
