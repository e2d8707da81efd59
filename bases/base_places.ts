// This file examines bases whose format is unknown, because their areas are no longer configured.

import { adaptiveCase } from "./adaptive_case.ts";
import { FORMATS } from "./formats.ts";
import { unlessFileError } from "./unless_file_error.ts";
import type { FileSystem } from "./io/file_system.ts";
import { fileNameOf, folderOf, joinPath } from "./io/paths.ts";

const STEM_FORMATS = Object.values(FORMATS).filter(({ pathKind }) => pathKind === "stem");

function partsOf(place: string): { path: string; board: string } {
  const [board = ""] = /#\d+$/.exec(place) ?? [];
  return { path: place.slice(0, place.length - board.length), board };
}

/** Returns the part of a place that survives a move: its file name, or its Hudson board. */
export function nameOfPlace(place: string): string {
  const { path, board } = partsOf(place);
  return board || fileNameOf(path).toLowerCase();
}

/** A place is a base's path, followed by `#BOARD` in Hudson. Each folder is listed only once. */
export class BasePlaces {
  readonly #files: FileSystem;
  /** Each folder's names in lower case, or undefined if the folder cannot be read. */
  readonly #listings = new Map<string, Set<string> | undefined>();

  constructor(files: FileSystem) {
    this.#files = adaptiveCase(files);
  }

  /** Whether there is certainly no base at the place. An unreadable folder may hold one. */
  isVacant(place: string): boolean {
    const { path } = partsOf(place);
    const beside = this.#namesIn(folderOf(path));
    if (!beside || this.#mainFileOf(path)) return false;
    return !beside.has(fileNameOf(path).toLowerCase()) || this.#namesIn(path)?.size === 0;
  }

  /** Whether the folder that holds the base is missing or empty. */
  isFolderVacant(place: string): boolean {
    return this.#namesIn(folderOf(partsOf(place).path))?.size === 0;
  }

  /** Whether the base is a folder of its own, as in *.MSG and Hudson. */
  isFolder(place: string): boolean {
    return !this.isVacant(place) && !this.#mainFileOf(partsOf(place).path);
  }

  /** Follows the symbolic links in a place, including a main file that is itself a link. */
  realPlaceOf(place: string): string {
    const { path, board } = partsOf(place);
    const mainFile = this.#mainFileOf(path);
    const real = unlessFileError(() => this.#files.realPath(mainFile ?? path));
    if (real === undefined) return place;
    return (mainFile ? real.replace(/\.\w{3}$/, "") : real) + board;
  }

  #mainFileOf(path: string): string | undefined {
    const names = this.#namesIn(folderOf(path));
    const wanted = STEM_FORMATS.map(({ pathsOf }) => pathsOf(fileNameOf(path))[0])
      .find((name) => names?.has(name.toLowerCase()));
    return wanted && joinPath(folderOf(path), wanted);
  }

  #namesIn(folder: string): ReadonlySet<string> | undefined {
    const list = (): Set<string> =>
      new Set(this.#files.list(folder).map((name) => name.toLowerCase()));
    return this.#listings.getOrInsertComputed(folder, () => unlessFileError(list));
  }
}
