import { unlessFileError } from "../unless_file_error.ts";
import type { FileSystem } from "./file_system.ts";

/**
 * How old a listing may be. A `recent` one was checked during this synchronous run of code. A
 * `checked` one is as new as the folder's time. A `fresh` one is read now, because that time can
 * lag on a network share.
 */
export type Freshness = "recent" | "checked" | "fresh";

/** The names in one folder. */
export class FolderListing {
  /** Most names are in lower case, so only the others are grouped, which is quicker. */
  #table?: { readonly all: Set<string>; readonly notLowerCase: Map<string, string[]> };
  #searchCount = 0;

  constructor(readonly names: readonly string[], readonly version?: string) {}

  /** The names that differ from `name` at most in letter case. */
  spellingsOf(name: string): readonly string[] {
    const lower = name.toLowerCase();
    // The first search builds no table, because a large *.MSG folder is searched only once.
    if (this.#searchCount++ === 0) {
      return this.names.filter((own) => own.length === name.length && own.toLowerCase() === lower);
    }
    const { all, notLowerCase } = this.#table ??= {
      all: new Set(this.names),
      notLowerCase: Map.groupBy(
        this.names.filter((own) => own !== own.toLowerCase()),
        (own) => own.toLowerCase(),
      ),
    };
    const others = notLowerCase.get(lower) ?? [];
    return all.has(lower) ? [lower, ...others] : others;
  }
}

const MAX_LISTINGS = 64;

/** Caches listings, so that a thousand bases in one folder cost one reading of it. */
export class FolderListings {
  /** The listings are in the order of their last use. */
  readonly #listings = new Map<string, FolderListing>();
  readonly #recent = new Set<string>();

  constructor(private readonly files: FileSystem) {}

  /** A folder that is missing or cannot be listed has no names. */
  get(folder: string, freshness: Freshness): FolderListing {
    const known = this.#listings.get(folder);
    const isRecent = known && freshness === "recent" && this.#recent.has(folder);
    const listing = isRecent ? known : unlessFileError(() => {
      // Most folders are listed only once, and then need no version.
      const version = known && (this.files.info(folder)?.version ?? "missing");
      const isCurrent = known && freshness !== "fresh" && version === known.version;
      return isCurrent ? known : new FolderListing(this.files.list(folder), version);
    });
    return this.#keep(folder, listing ?? new FolderListing([]));
  }

  /** Takes in names that the caller has just read. */
  remember(folder: string, names: readonly string[]): void {
    this.#keep(folder, new FolderListing(names));
  }

  /** After a change, no listing counts as recent. */
  expire(): void {
    this.#recent.clear();
  }

  #keep(folder: string, listing: FolderListing): FolderListing {
    this.#listings.delete(folder);
    this.#listings.set(folder, listing);
    if (this.#listings.size > MAX_LISTINGS) {
      const [oldest] = this.#listings.keys();
      this.#listings.delete(oldest);
    }
    if (this.#recent.size === 0) queueMicrotask(() => this.expire());
    this.#recent.add(folder);
    return listing;
  }
}
