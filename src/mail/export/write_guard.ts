// Stops an export or a saved file from overwriting mail, a configuration or msged's own files.

import { BaseParts } from "../../../bases/base_parts.ts";
import { adaptiveCase } from "../../../bases/adaptive_case.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import { fileNameOf, folderOf, joinPath } from "../../../bases/io/paths.ts";
import { foldedPath, identityOf } from "../../../bases/same_file.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { Config, ConfigSource } from "../../config/load_config.ts";
import { type Host, stateFolder } from "../../host.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { type FilePattern, findSetup, type SetupFiles } from "./setup_files.ts";

/** A file with such a name configures some program, whether or not msged reads it. */
const CONFIG_NAME =
  /^(?:\.msged|(?:msged|golded|gedw32|geddos|ged2|goldkeys|goldlang|fastecho|squish)\.cfg|golded\.conf|areas\.bbs|crashmail\.prefs|(?:setup|areafile)\.ge)$/;
const DICTIONARY_NAME = /\.(?:dic|aff)$/i;
/** msged keeps no file deeper than this. The limit also ends a circle of symbolic links. */
const STATE_DEPTH = 3;

const OF_SETUP = "This name belongs to your configuration, so msged does not write there";
const OF_STATE =
  "msged keeps its drafts, trash and marks in this place, so it writes nothing else there";
const OF_FOLDER =
  "This name is needed for a folder of your mail or of msged, so msged does not write there";

function ofBase(tag?: string): string {
  return tag === undefined
    ? "This name belongs to a message base, and writing there would damage your mail"
    : `This name belongs to the area ${tag}, and writing there would damage its mail`;
}

/** The user named a file that must not be written. They can name another. */
export class ProtectedFileError extends FileError {
  override name = "ProtectedFileError";
}

/** Whether the command exists to write this configured file, such as the HelpFile. */
export type IsProduct = (path: string, setup: SetupFiles) => boolean;

function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(joinPath(folder, ""));
}

/**
 * Every write to a path that the user names passes `check` first. The guard remembers what it has
 * seen of the disk, so each command makes its own.
 */
export class WriteGuard {
  readonly #files: FileSystem;
  readonly #anyCase: FileSystem;
  readonly #bases: BaseParts;
  readonly #state: string;
  readonly #patterns: readonly FilePattern[];
  /** The reason to refuse, by folded path and by `identityOf`. */
  readonly #reasons = new Map<string, string>();

  /** `own` is the configuration in use, or the one that the command line names. */
  static async open(
    host: Host,
    own?: Config | ConfigSource,
    isProduct?: IsProduct,
  ): Promise<WriteGuard> {
    return new WriteGuard(host, await findSetup(host, own), isProduct);
  }

  private constructor(host: Host, setup: SetupFiles, isProduct?: IsProduct) {
    const { configs, paths, patterns } = setup;
    this.#files = host.files;
    this.#anyCase = adaptiveCase(host.files);
    const settings = configs.map((config) => config.settings);
    this.#bases = new BaseParts(
      host.files,
      settings.flatMap(({ areas }) => areas),
      settings.flatMap((one) => [one, ...one.users].flatMap((owner) => owner.lastreadFile ?? [])),
    );
    const state = host.files.realPath(stateFolder(host));
    this.#state = foldedPath(state);
    this.#protectFolder(state, OF_STATE, STATE_DEPTH);
    for (const path of paths) if (!isProduct?.(path, setup)) this.#protect(path, OF_SETUP);
    this.#patterns = patterns.map(({ folder, wildcards }) => {
      const real = this.#realPath(folder);
      for (const name of this.#namesIn(real)) {
        if (matchesWildcards(wildcards, name)) this.#protect(joinPath(real, name), OF_SETUP);
      }
      return { folder: foldedPath(real), wildcards };
    });
    for (let folder of [this.#state, ...this.#bases.folders]) {
      for (; !this.#reasons.has(folder); folder = folderOf(folder)) {
        this.#reasons.set(folder, OF_FOLDER);
      }
    }
  }

  /** Throws a `ProtectedFileError` if no file may be written at `path`. */
  check(path: string): void {
    const folder = this.#files.realPath(folderOf(path));
    // Overwriting replaces a link itself, and appending changes the file that it leads to.
    const places = new Set([joinPath(folder, fileNameOf(path)), this.#files.realPath(path)]);
    for (const place of places) {
      const reason = this.#reasonAgainst(place);
      if (reason) throw new ProtectedFileError(path, reason);
    }
    this.checkFolder(folderOf(path));
  }

  /** Throws a `ProtectedFileError` if making this folder would take a name that a file needs. */
  checkFolder(path: string): void {
    let folder = this.#files.realPath(path);
    if (isWithin(foldedPath(folder), this.#state)) throw new ProtectedFileError(path, OF_STATE);
    for (; folder !== folderOf(folder) && !this.#isFolder(folder); folder = folderOf(folder)) {
      const reason = this.#reasonAgainst(folder);
      if (reason && reason !== OF_FOLDER) throw new ProtectedFileError(path, reason);
    }
  }

  #reasonAgainst(path: string): string | undefined {
    const folded = foldedPath(path);
    if (isWithin(folded, this.#state)) return OF_STATE;
    const base = this.#bases.ownerOf(path);
    if (base) return ofBase(base.tag);
    const isEdition = this.#patterns.some(({ folder, wildcards }) =>
      folder === folderOf(folded) && matchesWildcards(wildcards, fileNameOf(folded))
    );
    if (isEdition || this.#looksLikeSetup(path)) return OF_SETUP;
    return this.#reasons.get(folded) ?? this.#reasons.get(identityOf(this.#files, path));
  }

  /** Whether a file is some other configuration, or one of the two files of a dictionary. */
  #looksLikeSetup(path: string): boolean {
    const exists = (file: string): boolean =>
      Boolean(unlessFileError(() => this.#anyCase.info(file)));
    if (!DICTIONARY_NAME.test(path)) {
      return CONFIG_NAME.test(foldedPath(fileNameOf(path))) && exists(path);
    }
    return [".dic", ".aff"].every((ending) => exists(path.replace(DICTIONARY_NAME, ending)));
  }

  #protect(path: string, reason: string): void {
    const real = this.#realPath(path);
    // The user may save files in a folder that a setting names, such as that of the dictionaries.
    if (this.#isFolder(real)) return;
    const link = joinPath(this.#realPath(folderOf(path)), fileNameOf(path));
    for (const key of [foldedPath(link), foldedPath(real), identityOf(this.#files, real)]) {
      this.#reasons.set(key, reason);
    }
  }

  #protectFolder(folder: string, reason: string, depth: number): void {
    for (const path of this.#namesIn(folder).map((name) => joinPath(folder, name))) {
      if (!this.#isFolder(path)) this.#reasons.set(identityOf(this.#files, path), reason);
      else if (depth > 1) this.#protectFolder(path, reason, depth - 1);
    }
  }

  #realPath(path: string): string {
    return unlessFileError(() => this.#anyCase.realPath(path)) ?? path;
  }

  #namesIn(folder: string): string[] {
    return unlessFileError(() => this.#files.list(folder)) ?? [];
  }

  #isFolder(path: string): boolean {
    return unlessFileError(() => this.#files.info(path))?.isFolder ?? false;
  }
}
