// Tells whether a path belongs to a message base: as a file that it has or will get, or through a
// link. Bases that no configuration names are recognised by the files around them.

import { adaptiveCase } from "./io/adaptive_case.ts";
import type { FileSystem } from "./io/file_system.ts";
import { fileNameOf, folderOf, joinPath } from "./io/paths.ts";
import { foldedPath, identityOf } from "./same_file.ts";
import { closing } from "./io/whole_files.ts";
import type { BaseLocation } from "./message_base.ts";
import { MSG_HEADER } from "./msg/message_codec.ts";
import { unlessFileError } from "./unless_file_error.ts";

/** Only Squish and JAM use these endings. The packers' copies have them too. */
const BASE_ENDING = /\.(?:sq[di]|j(?:hr|dt|dx|lr))$/;
/** Lastread, duplicate lists, hptutil's copies and GoldED's highwater. `.sql` has other uses too. */
const COMPANION_ENDING = /\.(?:sq[lb]|tm[dhit]|cmhw)$/;
const EXPORT_LIST = /^(?:echomail|netmail)\.(?:jam|bbs)$/;
const HUDSON_TABLE = /^msg(?:hdr|info|idx|toidx|txt)\./;
const HUDSON_COMPANION = /^(?:(?:lastread|users|usersidx|usersxi)\.bbs|mbunlock\.now)$/;
/** Tossers take the digits at the start of a name for its number, even in `7-1.msg`. */
const MESSAGE_FILE = /^\d.*\.msg$/;
/** So many files of an unknown folder are read to see whether it holds messages. */
const MESSAGES_TO_PROBE = 20;

export type NamedBase = Pick<BaseLocation, "format" | "path"> & { readonly tag: string };

/** A base that a path belongs to. It has no tag if no configuration names it. */
export interface Owner {
  readonly tag?: string;
}

/** The bases in one folder. */
interface Bases {
  readonly folder: string;
  /** Squish and JAM, by their names without an ending, in lower case. */
  readonly byStem: Map<string, Owner>;
  hudson?: Owner;
  messages?: Owner;
}

const UNKNOWN: Owner = {};

/** It remembers what it has seen of the disk, so make a new one for each command. */
export class BaseParts {
  /** By folded path. */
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
    const realFolders = new Map<string, string>();
    for (const base of bases) {
      const isFolder = base.format === "msg" || base.format === "hudson";
      const written = isFolder ? base.path : folderOf(base.path);
      const folder = realFolders.get(written) ??
        unlessFileError(() => anyCase.realPath(written)) ?? written;
      realFolders.set(written, folder);
      const own: Bases = this.#configured.get(foldedPath(folder)) ?? { folder, byStem: new Map() };
      this.#configured.set(foldedPath(folder), own);
      if (!isFolder) own.byStem.set(foldedPath(fileNameOf(base.path)), base);
      else if (base.format === "msg") own.messages ??= base;
      // The areas of Hudson share their files, so no single one is named.
      else own.hudson = own.hudson && own.hudson.tag !== base.tag ? UNKNOWN : base;
    }
  }

  /** The folders that the configured bases are in, or will be, as folded paths. */
  get folders(): Iterable<string> {
    return this.#configured.keys();
  }

  /** The base that has this name, or a link that leads to it. No folder of `path` is a link. */
  ownerOf(path: string): Owner | undefined {
    const [folder, name] = [folderOf(path), foldedPath(fileNameOf(path))];
    const configured = this.#configured.get(foldedPath(folder));
    return (configured && this.#ownerOfName(configured, name)) ??
      (EXPORT_LIST.test(name) ? UNKNOWN : undefined) ??
      this.#ownerOfName(this.#basesFoundIn(folder), name) ?? this.#ownerByLink(path);
  }

  #ownerOfName({ byStem, hudson, messages }: Bases, name: string): Owner | undefined {
    const stem = name.replace(/\.[^.]*$/, "");
    // A stranger among bases may be an area that is excluded, or that the tosser is about to add.
    if (BASE_ENDING.test(name) && byStem.size > 0) return byStem.get(stem) ?? UNKNOWN;
    if (COMPANION_ENDING.test(name) && byStem.has(stem)) return byStem.get(stem);
    if (hudson && (HUDSON_TABLE.test(name) || HUDSON_COMPANION.test(name))) return hudson;
    return MESSAGE_FILE.test(name) || this.#lastreadFiles.has(name) ? messages : undefined;
  }

  #basesFoundIn(folder: string): Bases {
    let bases = this.#found.get(folder);
    if (bases) return bases;
    bases = { folder, byStem: new Map() };
    let probes = 0;
    for (const spelled of this.#namesIn(folder)) {
      const name = foldedPath(spelled);
      if (BASE_ENDING.test(name)) bases.byStem.set(name.replace(BASE_ENDING, ""), UNKNOWN);
      else if (HUDSON_TABLE.test(name) && name.endsWith(".bbs")) bases.hudson = UNKNOWN;
      else if (this.#lastreadFiles.has(name)) bases.messages = UNKNOWN;
      else if (MESSAGE_FILE.test(name) && !bases.messages && probes++ < MESSAGES_TO_PROBE) {
        if (this.#mayBeMessage(joinPath(folder, spelled))) bases.messages = UNKNOWN;
      }
    }
    this.#found.set(folder, bases);
    return bases;
  }

  #ownerByLink(path: string): Owner | undefined {
    const hasMessages = this.#mayBeMessage(path);
    let targets = this.#linkTargets.get(hasMessages);
    if (!targets) this.#linkTargets.set(hasMessages, targets = this.#findLinkTargets(hasMessages));
    return targets.get(identityOf(this.files, path));
  }

  /** The identities of the files in the bases' folders. Those of *.MSG are many, and optional. */
  #findLinkTargets(hasMessages: boolean): Map<string, Owner> {
    const targets = new Map<string, Owner>();
    for (const bases of this.#configured.values()) {
      for (const spelled of this.#namesIn(bases.folder)) {
        const name = foldedPath(spelled);
        const owner = (hasMessages || !MESSAGE_FILE.test(name)) && this.#ownerOfName(bases, name);
        if (owner) targets.set(identityOf(this.files, joinPath(bases.folder, spelled)), owner);
      }
    }
    return targets;
  }

  /** The header of a message has zero bytes, which text never has. */
  #mayBeMessage(path: string): boolean {
    return unlessFileError(() => {
      if ((this.files.info(path)?.size ?? 0) < MSG_HEADER.size) return false;
      const file = this.files.openToRead(path);
      return file && closing(file, () => file.read(0, MSG_HEADER.size).includes(0));
    }) ?? false;
  }

  #namesIn(folder: string): string[] {
    return unlessFileError(() => this.files.list(folder)) ?? [];
  }
}
