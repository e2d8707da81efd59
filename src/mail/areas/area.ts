import { FORMATS } from "../../../bases/formats.ts";
import type { Address } from "../../../bases/ftn/address.ts";
import type { Attribute } from "../../../bases/ftn/attributes.ts";
import type {
  AreaKind,
  Capabilities,
  LastreadUser,
  StoredMessage,
} from "../../../bases/message_base.ts";
import { type QuickCount, quickCount } from "../../../bases/quick_count.ts";
import { catchFileError, unlessFileError } from "../../../bases/unless_file_error.ts";
import { type AreaProfile, resolveProfile, type User } from "../../config/profile.ts";
import type { AreaDefinition } from "../../config/settings.ts";
import type { Host } from "../../host.ts";
import type { AreaKeys } from "../identity/area_keys.ts";
import type { KeptChoices } from "../kept_choices.ts";
import { MailError } from "../mail_error.ts";
import type { Message } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { Lastread } from "../reading/lastread.ts";
import { lastreadOwnerOf, type LastreadUsers } from "../reading/lastread_users.ts";
import { type ReadMarks, recordKey } from "../reading/read_marks.ts";
import type { ReadStore } from "../reading/read_store.ts";
import { StoredReading } from "../reading/stored_reading.ts";
import { AreaLease, type LeaseOwner } from "./area_lease.ts";
import type { Stars } from "./stars.ts";

/** What all areas of one system share. */
export interface AreaOwner extends LeaseOwner {
  readonly host: Host;
  readonly areaKeys: AreaKeys;
  readonly lastreadUsers: LastreadUsers;
  readonly readMarks: ReadMarks;
  readonly stars: Stars;
  /** Is called whenever the base's pointer is found to be wrong. Saving the lastread corrects it. */
  notePointerAstray(area: Area): void;
}

type ForAreaAlone = "renew" | "peek" | "keepIndex" | "unopened" | "remembersBase";
type Changes = "write" | "lock" | "expectChangeOf" | "noteRevision";
type MarkCommands = "mark" | "setRead" | "movePointerTo" | "forget" | "save";

/** An area's ids, messages, references and threads. Only whoever opened it can dispose of it. */
export type OpenArea = Omit<AreaLease<Area>, ForAreaAlone | typeof Symbol.dispose>;

/** An open area through which nothing can be marked, followed or written. */
export interface AreaView extends Omit<OpenArea, Changes | "lastread" | "followedThreads"> {
  readonly lastread: Omit<Lastread, MarkCommands | "store"> & {
    store: Pick<ReadStore, "wasAstray">;
  };
  readonly followedThreads: Omit<OpenArea["followedThreads"], "setMode">;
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

/** One message area: its definition, what applies in it, and how much mail it had when counted. */
export class Area {
  readonly tag: string;
  readonly kind: AreaKind;
  /** How many messages this process has deleted or moved from here. */
  removalCount = 0;
  /** How many writes of this process have ended here. */
  writeCount = 0;
  /** Whether this process has saved mail here. */
  wasWrittenTo = false;
  #key?: string;
  #configuredProfile?: AreaProfile;
  #scanned?: { readonly counts: Counts; readonly user?: User };
  #usedLease?: AreaLease<Area>;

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

  get capabilities(): Capabilities {
    return this.#lease.unopened.capabilities;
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

  get stars(): Stars {
    return this.owner.stars;
  }

  get keptChoices(): KeptChoices {
    return this.owner.choices.kept;
  }

  /** The result of the last scan for the present user. */
  get counts(): Counts | undefined {
    return this.#scanned?.user === this.owner.choices.user ? this.#scanned?.counts : undefined;
  }

  get isOpen(): boolean {
    return this.#usedLease?.isOpen ?? false;
  }

  /** Opens the area as it is on the disk now. Dispose of the result exactly once. */
  open(): OpenArea & Disposable {
    return this.#lease.renew();
  }

  /** A cheaper `open` for counting and finding. `look` must not keep what it gets. */
  peek<T>(look: (open: AreaView) => T): T {
    return this.#lease.peek(look);
  }

  /** Keeps the index in memory, with no file open, because the area is about to be needed. */
  keepIndex(): Disposable {
    return this.#lease.keepIndex();
  }

  /** Closes the files, whoever has the area open. */
  close(): void {
    this.#usedLease?.unopened.close();
  }

  /** A value that changes whenever the messages may have. It opens no file, and never fails. */
  version(): string {
    return catchFileError(() => this.#lease.unopened.version(), ({ message }) => message);
  }

  /** Throws if the configuration makes the area read-only. */
  checkWritable(): void {
    if (this.profile.isReadOnly) throw new MailError(`${this.tag} is read-only`);
  }

  /** Decodes a message that is not in the base, such as one in the trash, as if it were. */
  decode(stored: StoredMessage): Message {
    using _index = this.keepIndex();
    return this.#lease.decode(stored);
  }

  /** `stored` must have been read in this area, or come from the trash. */
  referenceTo(stored: StoredMessage): MessageReference {
    return this.#lease.referenceTo(stored);
  }

  /** Counts the messages. A file error is stored in `counts` instead of being thrown. */
  scan(): Counts {
    const counts = this.#quickCounts() ?? this.#fullCounts();
    this.#scanned = { counts, user: this.owner.choices.user };
    return counts;
  }

  /** Like `scan`, but returns false instead if finding the muted mail takes until `deadline`. */
  scanUntil(deadline: number): boolean {
    if (!this.owner.followedThreads.in(this.key)) return Boolean(this.scan());
    using _index = this.keepIndex();
    // A file error is left for the scan to report.
    const isLate = unlessFileError(() =>
      this.peek((open) => !open.followedThreads.catchUp(open.lastread.readUpTo, deadline))
    );
    return !isLate && Boolean(this.scan());
  }

  /** Whether what is read here outlasts the run. */
  get storesReading(): boolean {
    return this.owner.settings.switches.UseLastr || !this.capabilities.hasOptionalLastRead;
  }

  get #lease(): AreaLease<Area> {
    return this.#usedLease ??= new AreaLease(this, this.owner, () => this.#loadReadStore());
  }

  #loadReadStore(): ReadStore {
    const { readMarks, host } = this.owner;
    const { user, key } = this.#reader();
    const store = new StoredReading(this.#lease, {
      user: this.storesReading ? user : undefined,
      records: readMarks,
      key,
      pointerTime: () => {
        const time = this.#lease.base.lastReadTime(user);
        return time && Math.floor(time / 1000) + host.utcOffset() * 60;
      },
      stampAt: (pointer) => this.#quickCount(user, pointer)?.stamp,
      mutedAfter: (id) => this.#lease.followedThreads.idsOf("muted", id),
    }, this.isOpen);
    if (store.wasAstray) this.owner.notePointerAstray(this);
    return store;
  }

  /** The user as the base knows them, and the key of their record in read.json. */
  #reader(): { user: LastreadUser; key: string } {
    const { user } = this.profile;
    return {
      user: this.owner.lastreadUsers.of(user, this.definition.format),
      key: recordKey(lastreadOwnerOf(user).name, this.key),
    };
  }

  #fullCounts(): Counts {
    // The sync before the second try notices a packer that is swapping the files.
    const count = (open: AreaView): Counts =>
      unlessFileError(() => open.count()) ?? (open.sync(), open.count());
    return catchFileError(
      () => this.peek(count),
      ({ message }) => ({ total: 0, unread: 0, problem: message }),
    );
  }

  /** The counts, if the base's pointer alone says what is read and the base is plainly undamaged. */
  #quickCounts(): Counts | undefined {
    const { definition, owner } = this;
    if (!FORMATS[definition.format].quickCount || this.#usedLease?.remembersBase) return undefined;
    if (owner.followedThreads.in(this.key)) return undefined;
    const { user, key } = this.#reader();
    const stored = owner.readMarks.peek(key);
    if (stored === "marks") return undefined;
    const count = this.#quickCount(user, stored?.pointer);
    // A packer may have wiped the pointer, which the anchors then find again.
    if (!count || (count.pointer === 0 && stored)) return undefined;
    if (count.stamp !== undefined && count.stamp !== stored?.stamp) {
      // The message at the pointer may be another than the one that was read.
      const wasAstray = unlessFileError(() =>
        this.peek(({ lastread }) => lastread.store.wasAstray)
      );
      if (wasAstray ?? true) return undefined;
      owner.readMarks.noteStamp(key, count.stamp);
    }
    return { total: count.total, unread: count.unread };
  }

  #quickCount(user: LastreadUser, stampedPointer?: number): QuickCount | undefined {
    return quickCount(this.owner.filesOf(this.definition), this.definition, user, stampedPointer);
  }
}
