// This file tells whether a path is, will be or links to a file of a message base. A base that no
// configuration names is recognised by the files around it.

import { adaptiveCase } from "./adaptive_case.ts";
import type { FormatDefinition } from "./driver/format_definition.ts";
import { FORMATS } from "./formats.ts";
import type { FileSystem } from "./io/file_system.ts";
import { fileNameOf, folderOf, joinPath } from "./io/paths.ts";
import { foldedPath, identityOf } from "./same_file.ts";
import { closing } from "./io/whole_files.ts";
import type { BaseLocation } from "./message_base.ts";
import { unlessFileError } from "./unless_file_error.ts";

const ALL_FORMATS = Object.values(FORMATS);
const EXPORT_LISTS = ALL_FORMATS.flatMap(({ exportLists = [] }) => exportLists);
/** Up to this many files of an unknown folder are read to see whether it holds messages. */
const MESSAGES_TO_PROBE = 20;

export type NamedBase = Pick<BaseLocation, "format" | "path"> & { readonly tag: string };

/** A base that a path belongs to. It has no tag if no configuration names it. */
export interface Owner {
  readonly tag?: string;
}

/** The bases in one folder. */
interface Bases {
  readonly folder: string;
  /** The bases whose path is a stem, by their file names in lower case and without extension. */
  readonly byStem: Map<string, Owner>;
  /** The bases whose path is the folder itself. */
  readonly byFormat: Map<FormatDefinition, Owner>;
}

function noBasesIn(folder: string): Bases {
  return { folder, byStem: new Map(), byFormat: new Map() };
}

function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, "");
}

function isMessageName(name: string, { messageFiles, otherNames }: FormatDefinition): boolean {
  return messageFiles !== undefined && otherNames.test(name);
}

const UNKNOWN: Owner = {};

/** Finds the base that owns a path. It caches what it reads, so make one for each command. */
export class BaseParts {
  /** The keys of both maps are folders; those of the configured bases are folded. */
  readonly #configured = new Map<string, Bases>();
  readonly #found = new Map<string, Bases>();
  readonly #lastreadFiles: ReadonlySet<string>;
  readonly #linkTargets = new Map<boolean, Map<string, Owner>>();

  /** `lastreadFiles` are the names of the users' lastread files in *.MSG folders. */
  constructor(
    private readonly files: FileSystem,
    bases: readonly NamedBase[],
    lastreadFiles: readonly string[],
  ) {
    const anyCase = adaptiveCase(files);
    this.#lastreadFiles = new Set(["lastread", ...lastreadFiles].map(foldedPath));
    const realFolderOf = (at: string): string => unlessFileError(() => anyCase.realPath(at)) ?? at;
    const realFolders = new Map<string, string>();
    for (const base of bases) {
      const format = FORMATS[base.format];
      const written = format.pathKind === "stem" ? folderOf(base.path) : base.path;
      const folder = realFolders.getOrInsertComputed(written, realFolderOf);
      const own = this.#configured.getOrInsertComputed(foldedPath(folder), () => noBasesIn(folder));
      const earlier = own.byFormat.get(format);
      if (format.pathKind === "stem") own.byStem.set(foldedPath(fileNameOf(base.path)), base);
      else if (!earlier) own.byFormat.set(format, base);
      // Boards share their files, so no single area is named as the owner.
      else if (format.pathKind === "boards" && earlier.tag !== base.tag) {
        own.byFormat.set(format, UNKNOWN);
      }
    }
  }

  /** The folders that the configured bases are in, or will be, as folded paths. */
  get folders(): Iterable<string> {
    return this.#configured.keys();
  }

  /** Finds the base that owns this file, or links to it. The folders of `path` must be real. */
  ownerOf(path: string): Owner | undefined {
    const [folder, name] = [folderOf(path), foldedPath(fileNameOf(path))];
    const configured = this.#configured.get(foldedPath(folder));
    const found = (): Bases =>
      this.#found.getOrInsertComputed(folder, () => this.#basesFoundIn(folder));
    return (configured && this.#ownerOfName(configured, name)) ??
      (EXPORT_LISTS.includes(name) ? UNKNOWN : undefined) ??
      this.#ownerOfName(found(), name) ?? this.#ownerByLink(path);
  }

  #ownerOfName({ byStem, byFormat }: Bases, name: string): Owner | undefined {
    for (const format of ALL_FORMATS) {
      const isTelltale = this.#isTelltale(name, format);
      if (!isTelltale && !format.otherNames.test(name)) continue;
      const owner = format.pathKind === "stem" ? byStem.get(stemOf(name)) : byFormat.get(format);
      if (owner) return owner;
      // An unknown name among bases may be an excluded area, or one that the tosser will add.
      if (isTelltale && format.pathKind === "stem" && byStem.size > 0) return UNKNOWN;
    }
  }

  #isTelltale(name: string, { telltaleNames, hasNamedLastreadFiles }: FormatDefinition): boolean {
    return Boolean(
      telltaleNames?.test(name) || (hasNamedLastreadFiles && this.#lastreadFiles.has(name)),
    );
  }

  #basesFoundIn(folder: string): Bases {
    const bases = noBasesIn(folder);
    let probes = 0;
    for (const spelled of this.#namesIn(folder)) {
      const name = foldedPath(spelled);
      const isMessage = (format: FormatDefinition): boolean =>
        isMessageName(name, format) && !bases.byFormat.has(format) &&
        probes++ < MESSAGES_TO_PROBE && this.#mayBeMessage(joinPath(folder, spelled), format);
      const format = ALL_FORMATS.find((one) => this.#isTelltale(name, one) || isMessage(one));
      if (format?.pathKind === "stem") bases.byStem.set(stemOf(name), UNKNOWN);
      else if (format) bases.byFormat.set(format, UNKNOWN);
    }
    return bases;
  }

  #ownerByLink(path: string): Owner | undefined {
    const hasMessages = ALL_FORMATS.some((format) => this.#mayBeMessage(path, format));
    return this.#linkTargets.getOrInsertComputed(
      hasMessages,
      () => this.#findLinkTargets(hasMessages),
    )
      .get(identityOf(this.files, path));
  }

  /** Maps the identity of each file of a base to its owner. The many *.MSG files are optional. */
  #findLinkTargets(hasMessages: boolean): Map<string, Owner> {
    const targets = new Map<string, Owner>();
    for (const bases of this.#configured.values()) {
      for (const spelled of this.#namesIn(bases.folder)) {
        const name = foldedPath(spelled);
        const isWanted = hasMessages || !ALL_FORMATS.some((one) => isMessageName(name, one));
        const owner = isWanted && this.#ownerOfName(bases, name);
        if (owner) targets.set(identityOf(this.files, joinPath(bases.folder, spelled)), owner);
      }
    }
    return targets;
  }

  /** Tells a message's file from a text file by the zero bytes in its header. */
  #mayBeMessage(path: string, { messageFiles }: FormatDefinition): boolean {
    const size = messageFiles?.headerSize ?? Infinity;
    return unlessFileError(() => {
      if ((this.files.info(path)?.size ?? 0) < size) return false;
      const file = this.files.openToRead(path);
      return file && closing(file, () => file.read(0, size).includes(0));
    }) ?? false;
  }

  #namesIn(folder: string): string[] {
    return unlessFileError(() => this.files.list(folder)) ?? [];
  }
}
