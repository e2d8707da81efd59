import { baseIsPresent } from "../../../bases/base_files.ts";
import type { Address } from "../../../bases/ftn/address.ts";
import type { Attribute } from "../../../bases/ftn/attributes.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { BusyError, FileError, MessageGoneError } from "../../../bases/io/errors.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import { identityOf } from "../../../bases/identity.ts";
import type {
  AreaKind,
  Capabilities,
  LastreadUser,
  MessageBase,
  StoredMessage,
  WriteOptions,
} from "../../../bases/message_base.ts";
import { openBase } from "../../../bases/open_base.ts";
import { hasQuickCount, type QuickCount, quickCount } from "../../../bases/quick_count.ts";
import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import { isAsciiBytes } from "../../../maps/charset.ts";
import type { Config } from "../../config/load_config.ts";
import { type AreaProfile, resolveProfile } from "../../config/profile.ts";
import type { AreaDefinition, Settings } from "../../config/settings.ts";
import type { Host } from "../../host.ts";
import type { Choices } from "../choices.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import type { AreaKeys } from "../identity/area_keys.ts";
import { AreaCharsets } from "./area_charsets.ts";
import { writersCharset } from "../message/incoming_charset.ts";
import { Lastread } from "../reading/lastread.ts";
import { lastreadOwnerOf, type LastreadUsers } from "../reading/lastread_users.ts";
import { AmbiguousMessageError, MailError } from "../mail_error.ts";
import {
  decodeHeader,
  decodeMessage,
  type DecodingContext,
  type Message,
  type MessageHeader,
} from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { type FindOptions, type FindResult, Numbering } from "../identity/numbering.ts";
import { type ReadMarks, recordKey } from "../reading/read_marks.ts";
import type { FollowedThreads } from "../threads/followed_threads.ts";
import type { Stars } from "./stars.ts";
import { ThreadTracker } from "../threads/thread_tracker.ts";
import { Threads } from "../threads/threads.ts";

/** In *.MSG, each file that a packer renames can force one retry of a write. */
const MAX_WRITE_ATTEMPTS = 50;

/** The base was renumbered while a write waited for the lock. */
class Renumbered extends Error {}

/** What all areas of one system share. */
export interface AreaOwner {
  readonly host: Host;
  readonly config: Config;
  filesOf(base: AreaDefinition): FileSystem;
  readonly areaKeys: AreaKeys;
  readonly lastreadUsers: LastreadUsers;
  readonly readMarks: ReadMarks;
  readonly followedThreads: FollowedThreads;
  readonly stars: Stars;
  readonly settings: Settings;
  readonly choices: Choices;
  readonly lockTimeoutMs?: number;
  /** Told whenever the base's pointer is found to be wrong. Saving the lastread corrects it. */
  notePointerAstray(area: Area): void;
}

/** A message that is there but cannot be read. */
export interface Unreadable {
  readonly id: number;
  readonly problem: string;
}

export function isReadable<T extends MessageHeader>(
  message: T | Unreadable | undefined,
): message is T {
  return message !== undefined && !("problem" in message);
}

/** A message, and the area that it was read in. */
export interface AreaMessage {
  readonly area: Area;
  readonly message: Message;
}

export interface Counts {
  readonly total: number;
  readonly unread: number;
  /** Why the area could not be read. */
  readonly problem?: string;
}

/** One message area: its base, read as text. It notices when the base is renumbered or replaced. */
export class Area implements NumberedArea {
  readonly tag: string;
  readonly kind: AreaKind;
  /** As of the last scan; absent before the first. */
  counts?: Counts;
  /** How many messages this process has deleted or moved from here. */
  removalCount = 0;
  /** Whether this process has saved mail here. */
  wasWrittenTo = false;
  readonly #leases = { files: 0, index: 0 };
  /** The numbering in which each message was read. */
  readonly #readIn = new WeakMap<StoredMessage, string>();
  #key?: string;
  #configuredProfile?: AreaProfile;
  #base?: MessageBase;
  #numberingTracker?: Numbering;
  #lastread?: Lastread;
  #threads?: Threads;
  #threadTracker?: ThreadTracker;
  #charsets?: AreaCharsets;

  constructor(readonly definition: AreaDefinition, private readonly owner: AreaOwner) {
    this.tag = definition.tag;
    this.kind = definition.kind;
  }

  /** What msged's own files call the base. It need not be its present path. */
  get key(): string {
    return this.#key ??= this.owner.areaKeys.of(this.definition);
  }

  /** What applies here, with the user's choices. It is resolved on first use, to start quickly. */
  get profile(): AreaProfile {
    const { settings, choices } = this.owner;
    this.#configuredProfile ??= resolveProfile(settings, this.definition);
    return choices.applyTo(this.#configuredProfile, this.key);
  }

  /** The address to write from. */
  get address(): Address {
    return this.profile.address;
  }

  get base(): MessageBase {
    const { definition, owner } = this;
    const files = owner.filesOf(definition);
    return this.#base ??= openBase({
      ...definition,
      files,
      lockTimeoutMs: owner.lockTimeoutMs,
      exportFolder: owner.config.settings.exportFolders[definition.format],
    });
  }

  get capabilities(): Capabilities {
    return this.base.capabilities;
  }

  get isEightBit(): boolean {
    return this.definition.isEightBit;
  }

  get isNewsgroup(): boolean {
    return this.definition.isNewsgroup;
  }

  get hasGateway(): boolean {
    return this.definition.hasEmail || this.isNewsgroup;
  }

  /** What new messages start with. */
  get defaultAttributes(): Attribute[] {
    return [...this.profile.attributes ?? [], "Loc"];
  }

  get lastread(): Lastread {
    if (this.#lastread) return this.#lastread;
    const { settings, readMarks, host } = this.owner;
    const { user, key } = this.#reader();
    const isStored = settings.switches.UseLastr || !this.capabilities.hasOptionalLastRead;
    const lastread = this.#lastread = new Lastread(this, {
      user: isStored ? user : undefined,
      records: readMarks,
      key,
      pointerTime: () => {
        const time = this.base.lastReadTime(user);
        return time && Math.floor(time / 1000) + host.utcOffset() * 60;
      },
      stampAt: (pointer) => this.#quickCount(user, pointer)?.stamp,
    }, this.isHeld);
    if (lastread.wasAstray) this.owner.notePointerAstray(this);
    return lastread;
  }

  get threads(): Threads {
    this.#numberingTracker?.check();
    return this.#threads ??= new Threads(this.base);
  }

  get followedThreads(): ThreadTracker {
    return this.#threadTracker ??= new ThreadTracker(this, this.owner.followedThreads);
  }

  get stars(): Stars {
    return this.owner.stars;
  }

  get charsets(): AreaCharsets {
    return this.#charsets ??= new AreaCharsets(this.base, this.owner.config.charsets, (stored) => {
      const { decoding } = decodeHeader(stored, { ...this.#context(), override: undefined });
      return decoding.isGuessed || !isAsciiBytes(stored.text)
        ? writersCharset(decoding)
        : undefined;
    });
  }

  get numbering(): string {
    return this.#numbering.current();
  }

  get isAway(): boolean {
    return !baseIsPresent(this.owner.filesOf(this.definition), this.definition);
  }

  get isHeld(): boolean {
    return this.#leases.files > 0;
  }

  /** Whether anything is remembered of the base that other programs may have outdated. */
  get needsSync(): boolean {
    return this.isHeld || this.#leases.index > 0 || this.#numberingTracker !== undefined;
  }

  /**
   * Keeps the files open, and the lastread and the threads in memory, until every lease is over.
   */
  hold(): Disposable {
    if (!this.isHeld) {
      this.base.refresh();
      this.forgetLastread();
    }
    return this.#lease("files");
  }

  /** Keeps only the index, because the user may be about to open the area. */
  holdIndex(): Disposable {
    return this.#lease("index");
  }

  /** Picks up messages that other programs have added, deleted or renumbered. */
  sync(): void {
    this.base.refresh();
    this.#numberingTracker?.check();
  }

  hasUnsavedLastread(isFinal: boolean): boolean {
    return this.#lastread?.needsSaving(isFinal) ?? false;
  }

  /** Throws if the configuration makes the area read-only. */
  checkWritable(): void {
    if (this.profile.isReadOnly) throw new MailError(`${this.tag} is read-only`);
  }

  /** Keeps other writers out until the returned function is called; not on Windows. */
  lock(): Promise<() => void> {
    // There hpt cannot read a locked header, and files mail as bad or writes the header back zeroed.
    const { strictSharing } = this.owner.filesOf(this.definition);
    return strictSharing ? Promise.resolve(() => {}) : this.base.hold();
  }

  /** The next use reads the pointer from the base again. */
  forgetLastread(): void {
    this.#lastread = undefined;
  }

  ids(): Uint32Array {
    this.#numberingTracker?.check();
    return this.base.ids();
  }

  mutedIds(afterId: number): ReadonlySet<number> {
    return this.followedThreads.idsOf("muted", afterId);
  }

  /** The 1-based position that users see; 0 if the message is gone. */
  numberOf(id: number): number {
    return indexOfId(this.ids(), id) + 1;
  }

  /** `id` itself if it is there, else the next message, else the last. */
  nearest(id: number): number | undefined {
    const ids = this.ids();
    return ids[Math.min(countUpTo(ids, id - 1), ids.length - 1)];
  }

  /** Counts the messages. A file error is stored in `counts` instead of being thrown. */
  scan(): Counts {
    const quick = this.#quickCounts();
    if (quick) return this.counts = quick;
    const count = (shouldSync: boolean): Counts => {
      try {
        if (shouldSync) this.sync();
        return { total: this.ids().length, unread: this.lastread.unreadCount() };
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        // Retry with a sync, which notices a packer that is swapping the files.
        return shouldSync ? { total: 0, unread: 0, problem: error.message } : count(true);
      }
    };
    this.counts = count(this.needsSync);
    this.#release();
    return this.counts;
  }

  /** Like `scan`, but returns false instead if finding the muted mail takes until `deadline`. */
  scanUntil(deadline: number): boolean {
    if (!this.owner.followedThreads.in(this.key)) return Boolean(this.scan());
    using _lease = this.holdIndex();
    try {
      this.sync();
      if (!this.followedThreads.catchUp(this.lastread.readUpTo, deadline)) return false;
    } catch (error) {
      // The scan reports it.
      if (!(error instanceof FileError)) throw error;
    }
    return Boolean(this.scan());
  }

  /** Closes the files, whoever holds them. */
  close(): void {
    this.#base?.close();
  }

  /** `earlier` is what this area gave for the message before, and spares decoding it again. */
  read(id: number, earlier?: Message): Message | Unreadable | undefined {
    return this.#readOrReport(id, () => {
      const { numbering } = this;
      const stored = this.base.read(id);
      const message = stored && this.decode(stored, earlier);
      // Reading can itself find that the files have changed.
      if (message && numbering === this.numbering) this.#readIn.set(message.stored, numbering);
      return message;
    });
  }

  header(id: number): MessageHeader | Unreadable | undefined {
    return this.#readOrReport(id, () => {
      const stored = this.base.readHeader(id);
      return stored && decodeHeader(stored, this.#context(), () => this.base.read(id));
    });
  }

  decode(stored: StoredMessage, earlier?: Message): Message {
    const hasNoArrival = this.capabilities.hasAmbiguousArrival &&
      this.owner.settings.switches.OpusDate;
    const dated = hasNoArrival ? { ...stored, arrived: 0 } : stored;
    return decodeMessage(dated, this.#context(), earlier);
  }

  /** `stored` must come from `read` or from the trash. */
  referenceTo(stored: StoredMessage): MessageReference {
    const identity = identityOf(stored, this.kind);
    const numbering = this.#readIn.get(stored);
    return { areaKey: this.key, id: stored.id, identity, numbering };
  }

  referenceAt(id: number): MessageReference | undefined {
    const { numbering } = this;
    const identity = this.#numbering.identityAt(id);
    return identity === undefined ? undefined : { areaKey: this.key, id, identity, numbering };
  }

  find(references: readonly MessageReference[], options?: FindOptions): FindResult[] {
    return this.#numbering.find(references, options);
  }

  /** Those of the messages that are still there, with their present ids. */
  follow<T extends MessageReference>(references: readonly T[], options?: FindOptions): T[] {
    if (references.length === 0) return [];
    const found = this.find(references, options);
    const { numbering } = this;
    return references.flatMap((reference, at) => {
      const id = found[at];
      return typeof id === "number" ? { ...reference, id, numbering } : [];
    });
  }

  /** The current ids of exactly these messages. Throws if one is gone or ambiguous. */
  idsOf(references: readonly MessageReference[]): number[] {
    this.sync();
    return this.find(references, { isExact: true }).map((found) => {
      if (found === "ambiguous") throw new AmbiguousMessageError(this.tag);
      if (found === "gone") throw new MessageGoneError(this.definition.path);
      return found;
    });
  }

  idOf(reference: MessageReference): number {
    return this.idsOf([reference])[0];
  }

  /** Like `read`, but throws if the message is gone or unreadable. */
  wholeMessage(id: number): Message {
    const message = this.read(id);
    if (isReadable(message)) return message;
    throw message ? new MailError(message.problem) : new MessageGoneError(this.definition.path);
  }

  /** Reads exactly this message as it is now, or fails as `idOf` does. */
  resolve(reference: MessageReference): Message {
    using _lease = this.hold();
    const message = this.wholeMessage(this.idOf(reference));
    if (identityOf(message.stored, this.kind).startsWith(reference.identity)) return message;
    throw new MessageGoneError(this.definition.path);
  }

  /**
   * Runs a write, and retries it if the base was renumbered before it got the lock. `attempt` must
   * pass its options on to the base, which makes that check.
   */
  async write<T>(attempt: (options: WriteOptions) => Promise<T>): Promise<T> {
    using _lease = this.hold();
    for (let attempts = 0; attempts < MAX_WRITE_ATTEMPTS; attempts++) {
      this.sync();
      const { numbering } = this;
      const check = (): void => {
        this.sync();
        if (this.numbering !== numbering) throw new Renumbered();
      };
      try {
        return await attempt({ check });
      } catch (error) {
        if (!(error instanceof Renumbered)) throw error;
      }
    }
    throw new BusyError(this.definition.path, "It is being renumbered; nothing was written");
  }

  expectChangeOf(id: number): void {
    this.#numbering.expectChangeOf(id);
  }

  /** Lets references follow a message that we have changed. */
  noteRevision(old: MessageReference, revised: MessageReference): void {
    this.#numbering.noteRevision(old.identity, revised.identity);
  }

  get #numbering(): Numbering {
    return this.#numberingTracker ??= new Numbering(this.base, this.kind, () => {
      this.#threads = undefined;
      if (this.isHeld) this.#lastread?.followRenumbering();
      else this.forgetLastread();
    });
  }

  /** The user as the base knows them, and the key of their record in read.json. */
  #reader(): { user: LastreadUser; key: string } {
    const { user } = this.profile;
    return {
      user: this.owner.lastreadUsers.of(user, this.definition.format),
      key: recordKey(lastreadOwnerOf(user).name, this.key),
    };
  }

  /** The counts, if the base's pointer alone says what is read and the base is plainly sound. */
  #quickCounts(): Counts | undefined {
    const { definition, owner } = this;
    if (!hasQuickCount(definition) || this.needsSync || this.#lastread) return undefined;
    if (owner.followedThreads.in(this.key)) return undefined;
    const { user, key } = this.#reader();
    const stored = owner.readMarks.peek(key);
    if (stored === "marks") return undefined;
    const count = this.#quickCount(user, stored?.pointer);
    // A packer may have wiped the pointer, which the anchors then find again.
    if (!count || (count.pointer === 0 && stored)) return undefined;
    if (count.stamp !== undefined && count.stamp !== stored?.stamp) {
      // The message at the pointer may be another than the one that was read.
      if (unlessFileError(() => this.lastread.wasAstray) ?? true) return undefined;
      owner.readMarks.noteStamp(key, count.stamp);
    }
    this.#release();
    return { total: count.total, unread: count.unread };
  }

  #quickCount(user: LastreadUser, stampedPointer?: number): QuickCount | undefined {
    return quickCount(this.owner.filesOf(this.definition), this.definition, user, stampedPointer);
  }

  #lease(kind: "files" | "index"): Disposable {
    let isDisposed = false;
    this.#leases[kind]++;
    return {
      [Symbol.dispose]: () => {
        if (isDisposed) return;
        isDisposed = true;
        this.#leases[kind]--;
        this.#release();
      },
    };
  }

  #release(): void {
    if (this.isHeld) return;
    if (this.#leases.index > 0) this.#base?.closeFiles();
    else this.#base?.close();
    this.#threads = undefined;
    this.forgetLastread();
  }

  #context(): DecodingContext {
    const { config, choices } = this.owner;
    const { address, assumeCharset } = this.profile;
    return {
      config,
      override: choices.charset,
      assumeCharset,
      hint: () => this.charsets.labelled(),
      kind: this.kind,
      address,
      hasGateway: this.hasGateway,
    };
  }

  #readOrReport<T>(id: number, read: () => T): T | Unreadable {
    try {
      return read();
    } catch (error) {
      if (error instanceof FileError) return { id, problem: error.message };
      throw error;
    }
  }
}
