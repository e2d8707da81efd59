import {
  type AttributeChange,
  type Attributes,
  changeAttributes,
  isUnsent,
} from "../ftn/attributes.ts";
import { unlessFileError } from "../unless_file_error.ts";
import { BaseLock, type LockLocation } from "./base_lock.ts";
import { BusyError, DamageError, FileError, MessageGoneError } from "../io/errors.ts";
import { hasIdentity, type Identity, identityOf } from "../identity.ts";
import { SHARED_MODE } from "../io/file_system.ts";
import { acquireLock, pause } from "../io/locking.ts";
import {
  type LastreadUser,
  MAX_MESSAGE_BYTES,
  type MessageBase,
  type RawMessage,
  type StoredMessage,
  type WriteOptions,
} from "../message_base.ts";
import { IndexedFiles } from "./indexed_files.ts";
import { withStagedFile } from "../io/whole_files.ts";

/** No program reads this byte of a lastread file, so locking it hinders none on Windows. */
const BEYOND_ALL_POINTERS = 2 ** 30;

/** A message and its place, both read under the lock. */
export interface Located {
  readonly message: StoredMessage;
  readonly place: number;
}

/** The writing side of every format: the lock, the checks, and the wait for a packer. */
export abstract class Driver extends IndexedFiles implements MessageBase {
  abstract readonly capabilities: MessageBase["capabilities"];
  #baseLock?: BaseLock;

  /** The folder that holds the base's files. */
  protected abstract readonly folder: string;
  protected abstract readonly lock: LockLocation | undefined;

  /** Starts every write under the lock. It creates missing files, and throws for a damaged base. */
  protected abstract prepare(): void;
  protected abstract add(message: RawMessage, parent: Located | undefined): number;
  protected abstract replace(old: Located, message: RawMessage): void;
  protected abstract storeAttributes(old: Located, attributes: Attributes): void;
  protected abstract remove(old: Located): void;
  protected abstract lastReadPath(user: LastreadUser): string;
  protected abstract storeLastRead(user: LastreadUser, id: number): void;

  abstract lastRead(user: LastreadUser): number;

  lastReadTime(user: LastreadUser): number {
    return this.files.info(this.lastReadPath(user))?.modified ?? 0;
  }

  nextId(): number | undefined {
    return undefined;
  }

  isLastReadWiped(): boolean {
    return false;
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
    const release = await this.#takePointerLock(user).catch((error) => {
      // A user who may not lock the base can still be allowed to store a pointer.
      if (error instanceof BusyError || !(error instanceof FileError)) throw error;
      return () => {};
    });
    try {
      this.close();
      check?.();
      this.storeLastRead(user, id);
    } finally {
      // Keep the index that the check has just read: it is still valid, and slow to read again.
      this.closeFiles();
      release();
    }
  }

  /** Creates the file that holds the lock. It is called if that file is missing or empty. */
  protected createLockFile(path: string): void {
    this.files.openToWrite(path, this.fileMode).close();
  }

  /** Whether another program is still writing after releasing the lock. */
  protected isPeerMidWrite(): boolean {
    return false;
  }

  /** Makes an empty base in such a way that no other program sees half of it. */
  protected createBlank(path: string, header: Uint8Array, companions: readonly string[]): void {
    const { files, folder, fileMode: mode } = this;
    const hasCompanionData = companions.some((companion) => files.info(companion)?.size);
    const info = files.info(path);
    if (hasCompanionData && !info?.size) {
      throw new DamageError(path, "The file is missing or empty");
    }
    if (info) return;
    for (const companion of companions) files.openToWrite(companion, mode).close();
    withStagedFile(files, { folder, bytes: header, mode }, (staged) => {
      if (!files.moveIfFree(staged, path)) files.remove(staged);
    });
  }

  /** Returns the message's stored attribute word, or 0 if it comes from another format. */
  protected keptBits({ extras }: RawMessage): number {
    return extras?.format === this.options.format ? extras.bits[0] : 0;
  }

  /** Finds the message that a link names. It returns undefined if that is gone or damaged. */
  protected locate(id: number): Located | undefined {
    const place = id ? this.placeOf(id) : undefined;
    if (place === undefined) return undefined;
    const message = unlessFileError(() => this.readAt(place, id, false), DamageError);
    return message && { message, place };
  }

  /** Reopens the files now that the lock is held, runs `check` and `action`, and releases it. */
  #whileLocked<T>(release: () => void, action: () => T, check?: () => void): T {
    try {
      this.close();
      check?.();
      return this.whileWriting(() => {
        this.prepare();
        return action();
      });
    } finally {
      this.close();
      release();
    }
  }

  /**
   * Checks the base, runs `action` and flushes. If a packer began meanwhile, its copy may lack the
   * change, so `reapply` runs on the new files.
   */
  async #write<T>(action: () => T, options: WriteOptions, reapply: () => T): Promise<T> {
    try {
      for (let isFirst = true;; isFirst = false) {
        const release = await (isFirst ? this.#takeLock() : this.#retakeLock());
        const isFinal = this.#baseLock?.watchForPack() ?? (() => true);
        const result = this.#whileLocked(
          release,
          isFirst ? action : reapply,
          isFirst ? options.check : undefined,
        );
        if (options.settleMs && this.dataFiles().length > 0) await pause(options.settleMs);
        if (isFinal()) return result;
      }
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
      const reason = `${error.reason}; run "msged verify --repair"`;
      throw new DamageError(error.path, reason, { cause: error });
    }
  }

  /** `whenGone` runs if a packer ran during the write and its copy lacks the target. */
  #change(
    target: StoredMessage,
    change: (old: Located) => void,
    options: WriteOptions,
    whenGone = (): void => {},
  ): Promise<void> {
    const { kind, path } = this.options;
    const identity = identityOf(target, kind);
    const first = (): void => {
      const old = this.#readWhole(target.id);
      if (!old || !hasIdentity(old.message, kind, identity)) throw new MessageGoneError(path);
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
    return await (this.#baseLock ??= new BaseLock(this.files, lock, this.packers)).take({
      lockTimeoutMs: this.options.lockTimeoutMs,
      createFile: () => this.createLockFile(lock.path),
      canProceed: () => {
        this.closeFiles();
        return !this.isPeerMidWrite();
      },
    });
  }

  /** A base without a lock locks its lastread file, in case two msged processes save at once. */
  async #takePointerLock(user: LastreadUser): Promise<() => void> {
    if (this.lock) return await this.#takeLock();
    const { files, folder, options: { lockTimeoutMs } } = this;
    const path = this.lastReadPath(user);
    files.makeFolder(folder);
    if (!files.info(path)) files.openToWrite(path, SHARED_MODE).close();
    return await acquireLock(files, { path, position: BEYOND_ALL_POINTERS, lockTimeoutMs });
  }

  #retakeLock(): Promise<() => void> {
    return this.#takeLock().catch((error) => {
      if (!(error instanceof BusyError)) throw error;
      const reason = "A packer began during the write and may drop it; look before you try again";
      throw new BusyError(error.path, reason, { cause: error });
    });
  }

  /** Reads a written message's identity back, but only for formats whose files packers swap. */
  #identityAt(id: number): Identity | undefined {
    const written = this.dataFiles().length > 0 ? this.#readWhole(id) : undefined;
    return written && identityOf(written.message, this.options.kind);
  }

  #readWhole(id: number, place = this.placeOf(id)): Located | undefined {
    if (place === undefined) return undefined;
    const message = this.readAt(place, id, true);
    return message && { message, place };
  }

  /** Finds a message by its identity. It starts at the end, where the latest writes are. */
  #search(identity: Identity | undefined): Located | undefined {
    const { ids, places } = this.index();
    for (let at = ids.length - 1; identity && at >= 0; at--) {
      const found = this.#readWhole(ids[at], places[at]);
      if (found && hasIdentity(found.message, this.options.kind, identity)) return found;
    }
  }

  #checkSize({ text }: RawMessage): void {
    if (text.length <= MAX_MESSAGE_BYTES) return;
    const reason = `The message has ${text.length} bytes; the limit is ${MAX_MESSAGE_BYTES}`;
    throw new FileError(this.options.path, reason);
  }
}
