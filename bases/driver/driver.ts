import {
  type AttributeChange,
  type Attributes,
  changeAttributes,
  isUnsent,
} from "../ftn/attributes.ts";
import { BaseLock, type LockSpot } from "./base_lock.ts";
import { pooledBytes } from "../io/bytes.ts";
import { BusyError, DamageError, FileError, MessageGoneError } from "../io/errors.ts";
import type { DataFile, FileSystem } from "../io/file_system.ts";
import { hasIdentity, type Identity, identityOf } from "../identity.ts";
import { pause } from "../io/locking.ts";
import {
  type BaseOptions,
  type FindInChunk,
  type LastreadUser,
  MAX_MESSAGE_BYTES,
  type MessageBase,
  type RawMessage,
  type Step,
  type StoredMessage,
  type ThreadKeys,
  type WriteOptions,
} from "../message_base.ts";
import { type Packer, PackWatch } from "./packing.ts";
import { ReadAhead } from "../io/read_ahead.ts";
import { siftByReading, type Sifter } from "./sieve.ts";
import { type Index, indexOfId } from "../sorted_ids.ts";
import { inSteps } from "./steps.ts";
import { type KeyReader, threadKeysOf } from "./thread_keys.ts";
import { withStagedFile } from "../io/whole_files.ts";

export type { Index, LockSpot };

const MAX_OPENINGS = 5;

export const EMPTY_INDEX: Index = { ids: new Uint32Array(0), places: new Uint32Array(0) };

/** A message and where it is, found under the lock. */
export interface Located {
  readonly message: StoredMessage;
  readonly place: number;
}

/** What the four formats share: open files, the cached index, and the frame around each write. */
export abstract class Driver implements MessageBase {
  abstract readonly capabilities: MessageBase["capabilities"];
  protected readonly files: FileSystem;
  readonly #open = new Map<string, DataFile>();
  #baseLock?: BaseLock;
  #packWatch?: PackWatch;
  /** The packer whose copies stand in for the files that it has yet to swap. */
  #swapping?: Packer;
  #readAhead?: ReadAhead;
  #index?: Index;
  #version?: string;
  /** A scan reads each area once, and is a fifth faster for not noting the files' versions. */
  #isFollowed = false;
  #isWriting = false;
  #areFilesClosed = false;

  constructor(protected readonly options: BaseOptions) {
    this.files = options.files;
  }

  /** The folder that holds the base's files. */
  protected abstract readonly folder: string;
  /** The files whose change means that the index must be read again. */
  protected abstract readonly watched: readonly string[];
  protected abstract readonly lock: LockSpot | undefined;
  protected abstract loadIndex(): Index;
  protected abstract readAt(place: number, id: number, whole: boolean): StoredMessage | undefined;

  /** Runs first under the lock: creates what is missing, and refuses a damaged base. */
  protected abstract prepare(): void;
  protected abstract add(message: RawMessage, parent: Located | undefined): number;
  protected abstract replace(old: Located, message: RawMessage): void;
  protected abstract storeAttributes(old: Located, attributes: Attributes): void;
  protected abstract remove(old: Located): void;
  protected abstract storeLastRead(user: LastreadUser, id: number): void;

  abstract lastRead(user: LastreadUser): number;
  abstract highWater(): number;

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
    return this.#packers.isPacking();
  }

  isLastReadWiped(): boolean {
    return false;
  }

  refresh(): boolean {
    this.#readAhead = undefined;
    const wereFilesClosed = this.#areFilesClosed;
    this.#areFilesClosed = false;
    const version = this.#version;
    // Files that are opened anew must match the index, whatever a packer does meanwhile.
    if (wereFilesClosed && this.#index && this.#isFollowed) this.#openMatchingFiles();
    const isStale = wereFilesClosed && this.#swapping !== undefined;
    if (this.#index && !isStale && version === this.#currentVersion()) return false;
    this.#isFollowed = true;
    this.close();
    return true;
  }

  read(id: number): StoredMessage | undefined {
    return this.#read(id, true);
  }

  readHeader(id: number): StoredMessage | undefined {
    return this.#read(id, false);
  }

  sieve(find: FindInChunk, overlap: number, afterId = 0): Iterable<Step<number>> {
    return inSteps(() => this.index(), () => this.sifter(find, overlap), afterId);
  }

  threadKeys(afterId = 0): Iterable<Step<ThreadKeys>> {
    return inSteps(() => this.index(), () => {
      const [index, readKeys] = [this.index(), this.keyReader()];
      // Decoding can find that the base has changed, and closes the files that `readKeys` has.
      return ({ ids, places }) =>
        Array.from(
          ids,
          (id, at) =>
            (this.#index === index && readKeys?.(id, places[at])) || this.#decodedKeys(id),
        );
    }, afterId);
  }

  async hold(): Promise<() => void> {
    if (!this.lock) return () => {};
    if (!this.files.info(this.lock.path)?.size) await this.create();
    return await this.#takeLock();
  }

  create(): Promise<void> {
    return this.#write(() => {}, {}, () => {});
  }

  async append(message: RawMessage, options: WriteOptions = {}): Promise<number> {
    this.#checkSize(message);
    let identity: Identity | undefined;
    const add = (parent?: Located): number => {
      const id = this.add(message, parent);
      identity = this.#identityAt(id);
      return id;
    };
    return await this.#write(
      () => add(this.locate(message.replyTo)),
      options,
      () => this.#search(identity)?.message.id ?? add(),
    );
  }

  async rewrite(
    target: StoredMessage,
    message: RawMessage,
    options: WriteOptions = {},
  ): Promise<number> {
    this.#checkSize(message);
    let identity: Identity | undefined;
    let { id } = target;
    const replace = (old: Located): void => {
      if (isUnsent(target.attributes) && !isUnsent(old.message.attributes)) {
        throw new FileError(
          this.options.path,
          "The message has just been sent, and was not changed",
        );
      }
      this.replace(old, message);
      id = old.message.id;
      identity = this.#identityAt(id);
    };
    await this.#change(target, replace, options, () => {
      const revised = this.#search(identity);
      if (!revised) throw new MessageGoneError(this.options.path);
      id = revised.message.id;
    });
    return id;
  }

  changeAttributes(
    target: StoredMessage,
    change: AttributeChange,
    options: WriteOptions = {},
  ): Promise<void> {
    const store = (old: Located): void =>
      this.storeAttributes(old, changeAttributes(old.message.attributes, change));
    return this.#change(target, store, options);
  }

  delete(target: StoredMessage, options: WriteOptions = {}): Promise<void> {
    return this.#change(target, (old) => this.remove(old), options);
  }

  async setLastRead(user: LastreadUser, id: number, { check }: WriteOptions = {}): Promise<void> {
    const release = await this.#takeLock().catch((error) => {
      // Somebody who may only read the base can still have a pointer.
      if (error instanceof BusyError || !(error instanceof FileError)) throw error;
      return () => {};
    });
    this.#whileLocked(release, check, () => this.storeLastRead(user, id));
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

  protected sifter(find: FindInChunk, _overlap: number): Sifter {
    return siftByReading((id) => this.read(id), find);
  }

  protected keyReader(): KeyReader | undefined {
    return undefined;
  }

  protected watchPackers(): PackWatch {
    return new PackWatch(this.files);
  }

  /** The files that a message is read from, which a packer replaces one after another. */
  protected dataFiles(): readonly string[] {
    return [];
  }

  /** Makes the file that holds the lock, which is missing or empty. */
  protected createLockFile(path: string): void {
    this.files.openToWrite(path, this.fileMode).close();
  }

  /** Whether another program, though it has let go of the lock, is still writing. */
  protected isPeerMidWrite(): boolean {
    return false;
  }

  protected get isWriting(): boolean {
    return this.#isWriting;
  }

  /** Makes an empty base in such a way that no other program sees half of it. */
  protected createBlank(path: string, header: Uint8Array, companions: readonly string[]): void {
    const { files, folder, fileMode: mode } = this;
    const hasRemains = companions.some((companion) => files.info(companion)?.size);
    const info = files.info(path);
    if (hasRemains && !info?.size) throw new DamageError(path, "The file is missing or empty");
    if (info) return;
    for (const companion of companions) files.openToWrite(companion, mode).close();
    withStagedFile(files, { folder, bytes: header, mode }, (staged) => {
      if (!files.moveIfFree(staged, path)) files.remove(staged);
    });
  }

  /** The start of a message. Many in a row are served from larger reads. */
  protected readStart(
    file: DataFile,
    position: number,
    length: number,
    whole: boolean,
  ): Uint8Array {
    return whole || this.#isWriting
      ? file.read(position, length, pooledBytes(length))
      : (this.#readAhead ??= new ReadAhead()).read(file, position, length);
  }

  protected forgetIndex(): void {
    this.#index = undefined;
  }

  /** One of the base's files, kept open; undefined if it is missing. */
  protected existing(path: string): DataFile | undefined {
    let file = this.#open.get(path);
    if (!file) {
      if (this.#swapping) file = this.#packers.openSwapped(this.#swapping, path);
      else if (!this.#isWriting) file = this.files.openToRead(path);
      else if (this.files.info(path)) file = this.files.openToWrite(path);
      if (file) this.#open.set(path, file);
    }
    return file;
  }

  /** One of the base's files. While writing, a missing one is created. */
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

  /** The attribute word `at` that a message brought from a base of this format. */
  protected keptBits({ extras }: RawMessage, at = 0): number {
    return extras?.format === this.options.format ? extras.bits[at] : 0;
  }

  protected placeOf(id: number): number | undefined {
    const { ids, places } = this.index();
    return places[indexOfId(ids, id)];
  }

  /** Finds the target of a link, which may well be gone or unreadable. */
  protected locate(id: number): Located | undefined {
    const place = id ? this.placeOf(id) : undefined;
    if (place === undefined) return undefined;
    try {
      const message = this.readAt(place, id, false);
      return message && { message, place };
    } catch (error) {
      if (error instanceof DamageError) return undefined;
      throw error;
    }
  }

  get #packers(): PackWatch {
    return this.#packWatch ??= this.watchPackers();
  }

  /** Opens files that belong together: all from before a packer's swap, or all from after it. */
  #openMatchingFiles(): void {
    const paths = this.#isWriting ? [] : this.dataFiles();
    const fileIds = (): string => paths.map((path) => this.files.info(path)?.fileId).join();
    for (let opening = 1;; opening++) {
      // Taken first, so that a change during the load shows at the next refresh.
      this.#version = this.#currentVersion();
      if (paths.length === 0) return;
      const before = fileIds();
      for (const path of paths) this.existing(path);
      const swapping = this.#packers.swapping();
      if ((!swapping && fileIds() === before) || opening === MAX_OPENINGS) return;
      this.#closeDescriptors();
      this.#swapping = swapping;
      if (swapping) return paths.forEach((path) => this.existing(path));
    }
  }

  #closeDescriptors(): void {
    for (const file of this.#open.values()) file.close();
    this.#open.clear();
    this.#swapping = undefined;
    this.#readAhead = undefined;
  }

  /** Runs `action` on files and an index that were opened after taking the lock, and lets go. */
  #whileLocked<T>(release: () => void, check: WriteOptions["check"], action: () => T): T {
    try {
      this.close();
      check?.();
      this.close();
      this.#isWriting = true;
      return action();
    } finally {
      this.#isWriting = false;
      this.close();
      release();
    }
  }

  /**
   * Changes a base that has been found sound, and returns once the change is on the disk. If a
   * packer began meanwhile, its copy may lack the change, and `makeGood` runs on the new files.
   */
  async #write<T>(action: () => T, options: WriteOptions, makeGood: () => T): Promise<T> {
    const run = (release: () => void, step: () => T, check?: () => void): T =>
      this.#whileLocked(release, check, () => {
        this.prepare();
        const result = step();
        for (const file of this.#open.values()) file.flush();
        return result;
      });
    try {
      for (let isFirst = true;; isFirst = false) {
        const release = await (isFirst ? this.#takeLock() : this.#retakeLock());
        const isFinal = this.#baseLock?.watchForPack() ?? (() => true);
        const result = isFirst ? run(release, action, options.check) : run(release, makeGood);
        if (options.settleMs && this.dataFiles().length > 0) await pause(options.settleMs);
        if (isFinal()) return result;
      }
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
      const reason = `${error.reason}; run "msged verify --repair"`;
      throw new DamageError(error.path, reason, { cause: error });
    }
  }

  /** `whenGone` runs if a packer came between, and its copy no longer has the target. */
  #change(
    target: StoredMessage,
    change: (old: Located) => void,
    options: WriteOptions,
    whenGone = (): void => {},
  ): Promise<void> {
    const identity = identityOf(target, this.options.kind);
    const first = (): void => {
      const old = this.#locateIf(target.id, identity);
      if (!old) throw new MessageGoneError(this.options.path);
      change(old);
    };
    return this.#write(first, options, () => {
      const old = this.#search(identity);
      if (old) change(old);
      else whenGone();
    });
  }

  async #takeLock(): Promise<() => void> {
    this.files.makeFolder(this.folder);
    const { lock } = this;
    if (!lock) return () => {};
    return await (this.#baseLock ??= new BaseLock(this.files, lock, this.#packers)).take({
      lockTimeoutMs: this.options.lockTimeoutMs,
      createFile: () => this.createLockFile(lock.path),
      isOurTurn: () => {
        this.close();
        return !this.isPeerMidWrite();
      },
    });
  }

  #retakeLock(): Promise<() => void> {
    return this.#takeLock().catch((error) => {
      if (!(error instanceof BusyError)) throw error;
      const reason = "A packer began during the write and may drop it; look before you try again";
      throw new BusyError(error.path, reason, { cause: error });
    });
  }

  #currentVersion(): string {
    return this.watched.map((path) => this.files.info(path)?.version).join();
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
    try {
      const head = this.readHeader(id);
      if (head) return threadKeysOf(head);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
    return { id, replyTo: 0, msgid: 0, reply: 0 };
  }

  /** Only where a packer could come between is it worth reading a write back. */
  #identityAt(id: number): Identity | undefined {
    const place = this.dataFiles().length > 0 ? this.placeOf(id) : undefined;
    const message = place === undefined ? undefined : this.readAt(place, id, true);
    return message && identityOf(message, this.options.kind);
  }

  #locateIf(id: number, identity: Identity): Located | undefined {
    const place = this.placeOf(id);
    const message = place === undefined ? undefined : this.readAt(place, id, true);
    if (place === undefined || !message) return undefined;
    return hasIdentity(message, this.options.kind, identity) ? { message, place } : undefined;
  }

  /** Looks from the end, where the latest writes are. */
  #search(identity: Identity | undefined): Located | undefined {
    const { ids, places } = this.index();
    for (let at = ids.length - 1; identity && at >= 0; at--) {
      const message = this.readAt(places[at], ids[at], true);
      if (message && hasIdentity(message, this.options.kind, identity)) {
        return { message, place: places[at] };
      }
    }
  }

  #checkSize({ text }: RawMessage): void {
    if (text.length <= MAX_MESSAGE_BYTES) return;
    const reason = `The message has ${text.length} bytes; the limit is ${MAX_MESSAGE_BYTES}`;
    throw new FileError(this.options.path, reason);
  }
}
