import { isUnsent } from "../ftn/attributes.ts";
import { DamageError } from "../io/errors.ts";
import type { DataFile, FileSystem } from "../io/file_system.ts";
import { FileWindow } from "../io/file_window.ts";
import { ReadAhead } from "../io/read_ahead.ts";
import type { BaseOptions, FindInChunk, Step, StoredMessage, ThreadKeys } from "../message_base.ts";
import { type Index, indexOfId } from "../sorted_ids.ts";
import { catchFileError, unlessFileError } from "../unless_file_error.ts";
import { type Packer, PackWatch } from "./packing.ts";
import { type Prefilter, prefilterByReading } from "./sieve.ts";
import { inSteps, type Pass, type SentTest } from "./steps.ts";
import { blankKeys, type KeyReader, threadKeysOf } from "./thread_keys.ts";

const MAX_OPENINGS = 5;

/** The reading side of every format. It keeps the open files and their cached index in step. */
export abstract class IndexedFiles {
  protected readonly files: FileSystem;
  readonly #open = new Map<string, DataFile>();
  #packWatch?: PackWatch;
  /** While this packer is swapping the files, we read its copies instead of the old files. */
  #swapping?: Packer;
  #readAhead?: ReadAhead;
  #index?: Index;
  #version?: string;
  /** Versions are noted only after the first `refresh`, which saves a count a fifth of its time. */
  #isFollowed = false;
  #isWriting = false;
  #areFilesClosed = false;
  #closeCount = 0;

  constructor(protected readonly options: BaseOptions) {
    this.files = options.files;
  }

  /** The files whose change means that the index must be read again. */
  protected abstract readonly watched: readonly string[];
  /** These read the headers in the first watched file as stored, which is quicker than decoding. */
  protected readonly headerPasses?: {
    keysIn(headers: FileWindow, withSubjects: boolean): KeyReader;
    sentIn(headers: FileWindow): SentTest;
  };
  protected abstract loadIndex(): Index;
  /** Without `whole`, the result may be as incomplete as that of `readHeader`. */
  protected abstract readAt(place: number, id: number, whole: boolean): StoredMessage | undefined;

  ids(): Uint32Array {
    return this.index().ids;
  }

  index(): Index {
    if (this.#areFilesClosed) this.refresh();
    if (!this.#index) {
      this.#version = undefined;
      if (this.#isFollowed) this.#openMatchingFiles();
      this.#index = this.loadIndex();
    }
    return this.#index;
  }

  isBeingPacked(): boolean {
    return this.packers.isPacking();
  }

  refresh(): boolean {
    this.#readAhead = undefined;
    const wereFilesClosed = this.#areFilesClosed;
    this.#areFilesClosed = false;
    const version = this.#version;
    // Files that are opened anew must match the index, whatever a packer does meanwhile.
    if (wereFilesClosed && this.#index && this.#isFollowed) this.#openMatchingFiles();
    const isStale = wereFilesClosed && this.#swapping !== undefined;
    if (this.#index && !isStale && version === this.version()) return false;
    this.#isFollowed = true;
    this.close();
    return true;
  }

  version(): string {
    return this.watched.map((path) => this.files.info(path)?.version).join();
  }

  read(id: number): StoredMessage | undefined {
    return this.#read(id, true);
  }

  readHeader(id: number): StoredMessage | undefined {
    return this.#read(id, false);
  }

  sieve(find: FindInChunk, overlap: number, afterId = 0): Iterable<Step<number>> {
    return this.#inSteps(() => this.prefilter(find, overlap), afterId);
  }

  threadKeys(afterId = 0, { withSubjects = false } = {}): Iterable<Step<ThreadKeys>> {
    return this.#inSteps(() => {
      const index = this.index();
      const headers = this.headerPasses && this.existing(this.watched[0]);
      const readKeys = headers && this.headerPasses?.keysIn(new FileWindow(headers), withSubjects);
      // Decoding can find that the base has changed, and closes the files that `readKeys` has.
      return ({ ids, places }) =>
        Array.from(
          ids,
          (id, at) =>
            (this.#index === index && readKeys?.(id, places[at])) || this.#decodedKeys(id),
        );
    }, afterId);
  }

  unsentIds(afterId = 0): Iterable<Step<number>> {
    return this.#inSteps(() => {
      const index = this.index();
      const headers = this.headerPasses && this.existing(this.watched[0]);
      const isSent = headers && this.headerPasses?.sentIn(new FileWindow(headers));
      const isWanted = (id: number): boolean => {
        const head = this.readHeader(id);
        return head !== undefined && isUnsent(head.attributes);
      };
      return ({ ids, places }) =>
        Array.from(ids).filter((id, at) =>
          !(this.#index === index && isSent?.(id, places[at])) &&
          catchFileError(() => isWanted(id), () => true)
        );
    }, afterId);
  }

  closeFiles(): void {
    this.#closeDescriptors();
    this.#areFilesClosed = true;
  }

  close(): void {
    this.closeFiles();
    this.#areFilesClosed = false;
    this.forgetIndex();
  }

  protected prefilter(find: FindInChunk, _overlap: number): Prefilter {
    return prefilterByReading((id) => this.read(id), find);
  }

  protected watchPackers(): PackWatch {
    return new PackWatch(this.files);
  }

  /** The files that a message is read from, which a packer replaces one after another. */
  protected dataFiles(): readonly string[] {
    return [];
  }

  protected get isWriting(): boolean {
    return this.#isWriting;
  }

  /** Reads a part of a message. A long run of such reads is served from a few large ones. */
  protected readPart(file: DataFile, position: number, length: number): Uint8Array {
    return this.#isWriting
      ? file.read(position, length)
      : (this.#readAhead ??= new ReadAhead()).read(file, position, length);
  }

  /** Like `readPart`, but for a look at another message, which must not move the read-ahead. */
  protected peekPart(file: DataFile, position: number, length: number): Uint8Array {
    return this.#isWriting || !this.#readAhead
      ? file.read(position, length)
      : this.#readAhead.peek(file, position, length);
  }

  protected forgetIndex(): void {
    this.#index = undefined;
  }

  /** Returns one of the base's files and keeps it open, or undefined if the file is missing. */
  protected existing(path: string): DataFile | undefined {
    let file = this.#open.get(path);
    if (!file) {
      if (this.#open.size === 0 && !this.#isWriting) this.#keepOutOfPackersWay();
      if (this.#swapping) file = this.packers.openSwapped(this.#swapping, path);
      else if (!this.#isWriting) file = this.files.openToRead(path);
      else if (this.files.info(path)) file = this.files.openToWrite(path);
      if (file) this.#open.set(path, file);
    }
    return file;
  }

  /** Like `existing`, but a missing file is created during a write, and is damage otherwise. */
  protected file(path: string): DataFile {
    const file = this.existing(path);
    if (file) return file;
    if (!this.#isWriting) throw new DamageError(path, "The file is missing");
    const created = this.files.openToWrite(path, this.fileMode);
    this.#open.set(path, created);
    return created;
  }

  /** Netmail is private: other users of the machine get no access. */
  protected get fileMode(): number {
    return this.options.kind === "netmail" ? 0o660 : 0o666;
  }

  protected placeOf(id: number): number | undefined {
    const { ids, places } = this.index();
    return places[indexOfId(ids, id)];
  }

  protected get packers(): PackWatch {
    return this.#packWatch ??= this.watchPackers();
  }

  /** Runs `action` on files that are opened anew for writing, and then flushes them. */
  protected whileWriting<T>(action: () => T): T {
    this.close();
    this.#isWriting = true;
    try {
      const result = action();
      for (const file of this.#open.values()) file.flush();
      return result;
    } finally {
      this.#isWriting = false;
    }
  }

  /** Opens files that belong together: all from before a packer's swap, or all from after it. */
  #openMatchingFiles(): void {
    const paths = this.#isWriting ? [] : this.dataFiles();
    const fileIds = (): string => paths.map((path) => this.files.info(path)?.fileId).join();
    for (let opening = 1;; opening++) {
      // Note the version first, so that a change during the load shows at the next refresh.
      this.#version = this.version();
      if (paths.length === 0) return;
      const before = fileIds();
      for (const path of paths) this.existing(path);
      const swapping = this.packers.swapping();
      if ((!swapping && fileIds() === before) || opening === MAX_OPENINGS) return;
      this.#closeDescriptors();
      this.#swapping = swapping;
      if (swapping) return paths.forEach((path) => this.existing(path));
    }
  }

  /**
   * On Windows, a packer destroys the base if it swaps a file that we have open. So files are
   * opened only while no packer is at work, and are closed as soon as the running code returns or
   * awaits.
   */
  #keepOutOfPackersWay(): void {
    const { strictSharing } = this.files;
    if (!strictSharing) return;
    strictSharing.waitUntil(() => !this.packers.hasFreshCopy());
    queueMicrotask(() => this.#open.size > 0 && this.closeFiles());
  }

  /** A pass holds on to the files, so it starts anew when they were closed between two steps. */
  #inSteps<T>(newPass: () => Pass<T>, afterId: number): Iterable<Step<T>> {
    return inSteps(() => this.index(), () => {
      let [pass, closeCount] = [newPass(), this.#closeCount];
      return (part) => {
        if (closeCount !== this.#closeCount) [pass, closeCount] = [newPass(), this.#closeCount];
        return pass(part);
      };
    }, afterId);
  }

  #closeDescriptors(): void {
    this.#closeCount++;
    for (const file of this.#open.values()) file.close();
    this.#open.clear();
    this.#swapping = undefined;
    this.#readAhead = undefined;
  }

  #read(id: number, whole: boolean): StoredMessage | undefined {
    const attempt = (): StoredMessage | undefined => {
      const place = this.placeOf(id);
      return place === undefined ? undefined : this.readAt(place, id, whole);
    };
    // What looks gone or damaged may only have been moved since the index was read.
    try {
      return attempt() ?? (this.refresh() ? attempt() : undefined);
    } catch (error) {
      if (error instanceof DamageError && this.refresh()) return attempt();
      throw error;
    }
  }

  #decodedKeys(id: number): ThreadKeys {
    const head = unlessFileError(() => this.readHeader(id));
    return head ? threadKeysOf(head) : blankKeys(id);
  }
}
