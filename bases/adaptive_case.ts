import { FORMATS } from "./formats.ts";
import type { FileSystem } from "./io/file_system.ts";
import { type FolderListing, FolderListings, type Freshness } from "./io/folder_listings.ts";
import { fileNameOf, folderOf, joinPath } from "./io/paths.ts";
import { isStagedFile } from "./io/whole_files.ts";

function bestSpelling(spellings: readonly string[], name: string): string | undefined {
  return spellings.includes(name) ? name : spellings.toSorted()[0];
}

/** A new file takes the letter case of the base's other files, as their tosser expects. */
function spellLikeBase(listing: FolderListing, name: string): string {
  const [stem, extension] = [name.slice(0, -4), name.slice(-4)];
  const format = Object.values(FORMATS).find(({ pathsOf }) => pathsOf(stem).includes(name));
  for (const other of format?.caseModels ?? []) {
    const model = bestSpelling(listing.spellingsOf(stem + other), stem + other);
    if (!model) continue;
    const isUpperCase = model.endsWith(other.toUpperCase());
    return model.slice(0, -4) + (isUpperCase ? extension.toUpperCase() : extension);
  }
  return name;
}

/** Looks up paths that are not on disk as they are written. */
class Speller {
  readonly listings: FolderListings;

  constructor(private readonly files: FileSystem) {
    this.listings = new FolderListings(files);
  }

  /** The path on disk, if there is one. */
  find(path: string, freshness: Freshness): string | undefined {
    const { folder, listing } = this.#parentOf(path, freshness);
    const name = bestSpelling(listing.spellingsOf(fileNameOf(path)), fileNameOf(path));
    return name && this.#moved(path, folder, name);
  }

  /** Returns the path as it is on disk, or else as it should be created. */
  file(path: string): string {
    if (this.files.info(path)) return path;
    const { folder, listing } = this.#parentOf(path, "fresh");
    const name = fileNameOf(path);
    const found = bestSpelling(listing.spellingsOf(name), name);
    return this.#moved(path, folder, found ?? spellLikeBase(listing, name));
  }

  folder(path: string, freshness: Freshness): string {
    if (folderOf(path) === path) return path;
    const { folder, listing } = this.#parentOf(path, freshness);
    const name = fileNameOf(path);
    const folders = listing.spellingsOf(name)
      .filter((found) => found === name || this.files.info(joinPath(folder, found))?.isFolder);
    return this.#moved(path, folder, bestSpelling(folders, name) ?? name);
  }

  #parentOf(path: string, freshness: Freshness): { folder: string; listing: FolderListing } {
    const written = folderOf(path);
    const listing = this.listings.get(written, freshness);
    const folder = listing.names.length > 0 ? written : this.folder(written, freshness);
    return { folder, listing: folder === written ? listing : this.listings.get(folder, freshness) };
  }

  #moved(path: string, folder: string, name: string): string {
    return folder === folderOf(path) && name === fileNameOf(path) ? path : joinPath(folder, name);
  }
}

/** The path as it is spelled on disk; parts that do not exist yet stay as given. */
export function spellAsOnDisk(files: FileSystem, path: string): string {
  return files.pathOnDisk?.(path) ?? new Speller(files).file(path);
}

/**
 * Returns a file system that finds files in any letter case, as DOS programs leave them, and never
 * creates one beside a name that differs only in case. An exact match wins, and costs no extra
 * read. The result caches folder listings, so callers should share it.
 */
export function adaptiveCase(files: FileSystem): FileSystem {
  if (files.pathOnDisk) return files;
  const speller = new Speller(files);
  const { listings } = speller;

  function inOtherCase<T>(path: string, freshness: Freshness, use: (path: string) => T) {
    const found = speller.find(path, freshness);
    return found === undefined || found === path ? undefined : use(found);
  }
  function list(folder: string): string[] {
    const names = files.list(folder);
    listings.remember(folder, names.slice());
    return names;
  }
  function toChange(path: string): string {
    // A staged file's name is random, so only its folder can be in another case.
    const spelled = isStagedFile(path)
      ? joinPath(folderToChange(folderOf(path)), fileNameOf(path))
      : speller.file(path);
    listings.expire();
    return spelled;
  }
  function folderToChange(path: string): string {
    const spelled = files.info(path) ? path : speller.folder(path, "fresh");
    listings.expire();
    return spelled;
  }

  return {
    strictSharing: files.strictSharing,
    pathOnDisk: (path) => speller.file(path),
    spellings(path) {
      const folder = folderOf(speller.find(path, "recent") ?? path);
      return listings.get(folder, "recent").spellingsOf(fileNameOf(path)).toSorted()
        .map((name) => joinPath(folder, name));
    },
    openToRead: (path) =>
      files.openToRead(path) ?? inOtherCase(path, "recent", (found) => files.openToRead(found)),
    // `info` is how a tosser's or a packer's work is noticed, so it never trusts an old listing.
    info: (path) => files.info(path) ?? inOtherCase(path, "checked", (found) => files.info(found)),
    realPath: (path) => files.realPath(speller.file(path)),
    list(folder) {
      const names = list(folder);
      const found = names.length > 0 ? folder : speller.folder(folder, "recent");
      return found === folder ? names : list(found);
    },
    openToWrite: (path, mode) => files.openToWrite(toChange(path), mode),
    makeFolder: (path, mode) => files.makeFolder(folderToChange(path), mode),
    remove: (path) => files.remove(toChange(path)),
    replace: (from, to) => files.replace(toChange(from), toChange(to)),
    moveIfFree: (from, to) => files.moveIfFree(toChange(from), toChange(to)),
    tryLock: (path, position) => files.tryLock(speller.file(path), position),
  };
}
