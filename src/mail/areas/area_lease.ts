import { identityOf } from "../../../bases/identity.ts";
import { MessageGoneError } from "../../../bases/io/errors.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import { catchFileError } from "../../../bases/unless_file_error.ts";
import type { BaseReader, MessageBase, StoredMessage } from "../../../bases/message_base.ts";
import { isAsciiBytes } from "../../../maps/charset.ts";
import type { Config } from "../../config/load_config.ts";
import type { AreaProfile, User } from "../../config/profile.ts";
import type { AreaDefinition, Settings } from "../../config/settings.ts";
import type { Choices } from "../choices.ts";
import { NumberedArea } from "../identity/numbered_area.ts";
import { MailError } from "../mail_error.ts";
import { writersCharset } from "../message/incoming_charset.ts";
import {
  decodeHeader,
  decodeMessage,
  type DecodingContext,
  isReadable,
  type Message,
  type MessageHeader,
  type Unreadable,
} from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { Lastread } from "../reading/lastread.ts";
import type { ReadStore } from "../reading/read_store.ts";
import type { FollowedThreads } from "../threads/followed_threads.ts";
import { ThreadTracker } from "../threads/thread_tracker.ts";
import { Threads } from "../threads/threads.ts";
import { AreaCharsets } from "./area_charsets.ts";

export interface LeaseOwner {
  readonly config: Config;
  readonly settings: Settings;
  readonly choices: Choices;
  readonly followedThreads: FollowedThreads;
  readonly lockTimeoutMs?: number;
  filesOf(base: AreaDefinition): FileSystem;
}

export interface LeasedArea {
  readonly key: string;
  readonly definition: AreaDefinition;
  readonly profile: AreaProfile;
  readonly hasGateway: boolean;
}

/**
 * An area's messages as text, with what is read and how they are linked. All who open the area share
 * this object. When the last of them disposes of it, the files are closed and the caches dropped.
 */
export class AreaLease<A extends LeasedArea> extends NumberedArea implements Disposable {
  readonly followedThreads: ThreadTracker;
  readonly #users = { open: 0, peek: 0, index: 0 };
  /** The numbering in which each message was read. */
  readonly #readIn = new WeakMap<StoredMessage, string>();
  #reading?: { readonly user?: User; readonly lastread: Lastread };
  #threads?: Threads;
  #charsets?: AreaCharsets;

  constructor(
    readonly area: A,
    private readonly owner: LeaseOwner,
    private readonly loadReadStore: () => ReadStore,
  ) {
    const { definition } = area;
    super(area.key, {
      files: owner.filesOf(definition),
      lockTimeoutMs: owner.lockTimeoutMs,
      exportFolder: owner.config.settings.exportFolders[definition.format],
      // An object that begins with a spread is slow to add to.
      ...definition,
    });
    this.followedThreads = new ThreadTracker(this, owner.followedThreads);
  }

  /** Nearly every use passes here, and would reopen files that nobody closes again. */
  override get base(): BaseReader {
    if (this.#isHeld) return this.driver;
    throw new Error(`The area ${this.area.definition.tag} is used after it was closed`);
  }

  /** What `Area` may ask of the base without holding the lease. */
  get unopened(): Pick<MessageBase, "capabilities" | "version" | "close"> {
    return this.driver;
  }

  get charsets(): AreaCharsets {
    return this.#charsets ??= new AreaCharsets(
      this.driver,
      this.owner.config.charsets,
      (stored) => {
        const { decoding } = decodeHeader(stored, { ...this.#context(), override: undefined });
        return decoding.isGuessed || !isAsciiBytes(stored.text)
          ? writersCharset(decoding)
          : undefined;
      },
    );
  }

  get isOpen(): boolean {
    return this.#users.open > 0;
  }

  /** Whether anything is remembered of the base that other programs may have outdated. */
  get remembersBase(): boolean {
    return this.#isHeld || this.isWatched;
  }

  /** What the present user has read. */
  get lastread(): Lastread {
    const { user } = this.owner.choices;
    if (!this.#reading || this.#reading.user !== user) {
      const mutedAfter = (id: number): ReadonlySet<number> =>
        this.followedThreads.idsOf("muted", id);
      this.#reading = { user, lastread: new Lastread(this, this.loadReadStore(), mutedAfter) };
    }
    return this.#reading.lastread;
  }

  get threads(): Threads {
    // A renumbering that is noticed here drops the threads.
    if (this.isWatched) this.ids();
    return this.#threads ??= new Threads(this);
  }

  /** Adds a holder, who must dispose of the lease. The first one reads the lastread anew. */
  renew(): this {
    this.driver.refresh();
    if (this.#users.open++ === 0) this.#reading = undefined;
    return this;
  }

  /** Holds the lease while `look` runs. It syncs only if something is remembered of the base. */
  peek<T>(look: (open: this) => T): T {
    const isStale = this.#users.peek === 0 && this.remembersBase;
    this.#users.peek++;
    try {
      if (isStale) this.sync();
      return look(this);
    } finally {
      this.#release("peek");
    }
  }

  /** Keeps the index when the files are closed. Disposing of the result again does nothing. */
  keepIndex(): Disposable {
    let isKept = true;
    this.#users.index++;
    return {
      [Symbol.dispose]: () => {
        if (isKept) this.#release("index");
        isKept = false;
      },
    };
  }

  [Symbol.dispose](): void {
    if (!this.isOpen) throw new Error(`The area ${this.area.definition.tag} is closed twice`);
    this.#release("open");
  }

  override sync(): void {
    if (!this.isOpen) this.#reading = undefined;
    super.sync();
  }

  hasUnsavedLastread(isFinal: boolean): boolean {
    return this.#reading?.lastread.store.needsSaving(isFinal) ?? false;
  }

  count(): { total: number; unread: number } {
    return { total: this.ids().length, unread: this.lastread.unreadCount() };
  }

  /** Keeps other writers out until the returned function is called, except on Windows. */
  lock(): Promise<() => void> {
    // On Windows, our lock makes hpt reject mail or zero the header.
    const { strictSharing } = this.owner.filesOf(this.area.definition);
    return strictSharing ? Promise.resolve(() => {}) : this.driver.hold();
  }

  /** Returns undefined if the message is gone. `earlier` spares decoding it a second time. */
  read(id: number, earlier?: Message): Message | Unreadable | undefined {
    return catchFileError(() => {
      const { numbering } = this;
      const stored = this.base.read(id);
      const message = stored && this.decode(stored, earlier);
      // Reading can itself find that the files have changed.
      if (message && numbering === this.numbering) this.#readIn.set(message.stored, numbering);
      return message;
    }, ({ message }) => ({ id, problem: message }));
  }

  header(id: number): MessageHeader | Unreadable | undefined {
    return catchFileError(() => {
      const stored = this.base.readHeader(id);
      return stored && decodeHeader(stored, this.#context(), () => this.base.read(id));
    }, ({ message }) => ({ id, problem: message }));
  }

  /** Like `read`, but throws if the message is gone or unreadable. */
  wholeMessage(id: number): Message {
    const message = this.read(id);
    if (isReadable(message)) return message;
    if (message) throw new MailError(message.problem);
    throw new MessageGoneError(this.area.definition.path);
  }

  /** Reads exactly this message as it is now, or fails as `idOf` does. */
  resolve(reference: MessageReference): Message {
    const message = this.wholeMessage(this.idOf(reference));
    if (identityOf(message.stored, this.kind).startsWith(reference.identity)) return message;
    throw new MessageGoneError(this.area.definition.path);
  }

  decode(stored: StoredMessage, earlier?: Message): Message {
    const hasNoArrival = this.base.capabilities.hasAmbiguousArrival &&
      this.owner.settings.switches.OpusDate;
    const dated = hasNoArrival ? { ...stored, arrived: 0 } : stored;
    return decodeMessage(dated, this.#context(), earlier);
  }

  /** The reference has a numbering only if `read` returned this very object. */
  referenceTo(stored: StoredMessage): MessageReference {
    const identity = identityOf(stored, this.kind);
    return { areaKey: this.key, id: stored.id, identity, numbering: this.#readIn.get(stored) };
  }

  protected override onRenumbered(): void {
    this.#threads = undefined;
    if (this.isOpen) this.#reading?.lastread.store.followRenumbering();
    else this.#reading = undefined;
  }

  get #isHeld(): boolean {
    const { open, peek, index } = this.#users;
    return open + peek + index > 0;
  }

  #release(kind: "open" | "peek" | "index"): void {
    const users = this.#users;
    users[kind]--;
    if (users.open + users.peek > 0) return;
    if (users.index > 0) this.driver.closeFiles();
    else this.driver.close();
    this.#threads = this.#reading = undefined;
  }

  #context(): DecodingContext {
    const { config, choices } = this.owner;
    const { profile: { address, assumeCharset }, hasGateway } = this.area;
    const hint: DecodingContext["hint"] = () => this.charsets.labelled();
    const script: DecodingContext["script"] = () => this.charsets.script();
    const [{ kind }, override] = [this, choices.charset];
    return { config, override, assumeCharset, hint, script, kind, address, hasGateway };
  }
}
