// The searches that the user has saved under a name, and the latest ones typed.

import { sameText } from "../../text/wording.ts";
import { StateFile } from "../state_file.ts";
import type { RenewableFile, StateFolder } from "../state_folder.ts";
import type { SearchRequest } from "./search_terms.ts";

const MAX_HISTORY = 100;

export interface SavedSearch extends SearchRequest {
  readonly name: string;
  /** The tag of the one area that it is limited to. */
  readonly area?: string;
}

interface SearchesFile<T> {
  readonly searches: readonly T[];
}

function isRequest(value: unknown): boolean {
  const { pattern, isRegex = false, isHeadersOnly = false } = Object(value);
  return typeof pattern === "string" && typeof isRegex === "boolean" &&
    typeof isHeadersOnly === "boolean";
}

function isSavedSearch(value: unknown): boolean {
  const { name, area = "" } = Object(value);
  return isRequest(value) && typeof name === "string" && typeof area === "string";
}

const SAVED_FILE: RenewableFile<SearchesFile<SavedSearch>> = {
  name: "searches.json",
  title: "The list of saved searches",
  isSound: ({ searches }) => Array.isArray(searches) && searches.every(isSavedSearch),
};

const HISTORY_FILE: RenewableFile<SearchesFile<SearchRequest>> = {
  name: "search_history.json",
  title: "The search history",
  isSound: ({ searches }) => Array.isArray(searches) && searches.every(isRequest),
};

export class SavedSearches {
  readonly #file: StateFile<SearchesFile<SavedSearch>>;

  constructor(state: StateFolder) {
    this.#file = new StateFile(state, SAVED_FILE, { searches: [] });
  }

  /** Returns the searches sorted by name. The objects stay the same until the file changes. */
  all(): SavedSearch[] {
    this.#file.refresh();
    return this.#file.content.searches.toSorted((a, b) =>
      a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1
    );
  }

  named(name: string): SavedSearch | undefined {
    return this.all().find((search) => sameText(search.name, name));
  }

  /** Replaces a search of the same name. */
  put(search: SavedSearch): Promise<void> {
    return this.#replace(search.name, [search]);
  }

  remove(name: string): Promise<void> {
    return this.#replace(name, []);
  }

  #replace(name: string, added: readonly SavedSearch[]): Promise<void> {
    return this.#file.change(({ searches }) => ({
      searches: [...searches.filter((search) => !sameText(search.name, name)), ...added],
    }));
  }
}

function withLatest(
  latest: readonly SearchRequest[],
  earlier: readonly SearchRequest[],
): SearchRequest[] {
  const others = earlier.filter(({ pattern }) => !latest.some((it) => it.pattern === pattern));
  return [...latest, ...others].slice(0, MAX_HISTORY);
}

export class SearchHistory {
  readonly #file: StateFile<SearchesFile<SearchRequest>>;
  /** The searches of this run are kept in memory, in case the file cannot be written. */
  #recent: SearchRequest[] = [];

  constructor(state: StateFolder) {
    this.#file = new StateFile(state, HISTORY_FILE, { searches: [] });
  }

  /** Returns the searches, the newest first. */
  all(): SearchRequest[] {
    this.#file.refresh();
    return withLatest(this.#recent, this.#file.content.searches);
  }

  add(request: SearchRequest): void {
    this.#recent = withLatest([request], this.#recent);
  }

  save(): Promise<void> {
    return this.#file.change(({ searches }) => ({ searches: withLatest(this.#recent, searches) }));
  }
}
