import type { Address } from "./ftn/address.ts";
import type { Attribute, AttributeChange, Attributes } from "./ftn/attributes.ts";
import type { FileSystem } from "./io/file_system.ts";
import type { Index } from "./sorted_ids.ts";
import type { WallTime } from "./ftn/wall_time.ts";

export type BaseFormat = "squish" | "jam" | "hudson" | "msg";
export type AreaKind = "netmail" | "echo" | "local";

/** Larger messages are refused, and larger lengths on disk are taken for damage. */
export const MAX_MESSAGE_BYTES = 32 * 1024 * 1024;

/** What only one format can hold. It survives a copy into a base of the same format. */
export interface FormatExtras {
  readonly format: BaseFormat;
  /** The format's attribute words, for the bits that have no name here. */
  readonly bits: readonly number[];
  /** JAM subfields that have no place in the text, as they were stored. */
  readonly subfields?: Uint8Array;
  /** When the addressee read it; JAM only. */
  readonly received?: WallTime;
}

/** A message in the bytes and the charset that its author sent. */
export interface RawMessage {
  readonly from: Uint8Array;
  readonly to: Uint8Array;
  readonly subject: Uint8Array;
  /** As in the header: parts that the format lacks are 0, and kludges may know better. */
  readonly origin: Address;
  readonly destination: Address;
  readonly written: WallTime;
  readonly arrived: WallTime;
  readonly attributes: Attributes;
  /** Kludges, body and SEEN-BY lines as in a packet: lines end in CR, and there is no NUL. */
  readonly text: Uint8Array;
  /** The id of the message that this one answers, or 0. */
  readonly replyTo: number;
  readonly timesRead?: number;
  readonly cost?: number;
  readonly extras?: FormatExtras;
}

export interface StoredMessage extends RawMessage {
  /** Ascends through the base, and stays when others come and go, until a packer renumbers. */
  readonly id: number;
  /** The ids of the answers that the base links to. Some may be gone. */
  readonly replies: readonly number[];
}

/** Identifies a user's lastread pointer. Each format uses a different field. */
export interface LastreadUser {
  /** JAM. */
  readonly name: Uint8Array;
  /** Squish, Hudson and *.MSG. */
  readonly offset: number;
  /** *.MSG. */
  readonly file: string;
}

export interface BaseLocation {
  readonly format: BaseFormat;
  /** The folder of *.MSG and Hudson; the file name without extension of Squish and JAM. */
  readonly path: string;
  /** Hudson only: 1 to 200. */
  readonly board?: number;
  readonly kind: AreaKind;
  /** Whether a path in another letter case belongs to another base. */
  readonly isCaseExact?: boolean;
  /** Where a tosser looks for the lists of mail to export. By default, Hudson's are in `path`. */
  readonly exportFolder?: string;
}

export interface BaseOptions extends BaseLocation {
  readonly files: FileSystem;
  /** How long a write waits for a busy base. */
  readonly lockTimeoutMs?: number;
}

/**
 * The offsets, in any order, at which a word may start in a chunk of stored bytes. A word never
 * spans a line end. The chunk is valid only during the call.
 */
export type FindInChunk = (chunk: Uint8Array) => number[];

export interface ThreadKeys {
  readonly id: number;
  /** The base's own link. */
  readonly replyTo: number;
  /** Hashes of the two kludges' values; 0 where there is none. */
  msgid: number;
  reply: number;
  /** A hash of the address that REPLY starts with, without its domain; 0 where there is none. */
  replyOrigin: number;
  /** A hash of the recipient's name, or of the UCSTO kludge that spells it out. */
  to: number;
}

/** A few milliseconds' worth of a pass over an area, in ascending order. */
export interface Step<T> {
  found: T[];
  /** From 0 to 1, which the last step reaches. */
  done: number;
}

export interface WriteOptions {
  /**
   * Runs under the lock, before anything is written. It may read the base, and throws to refuse.
   */
  readonly check?: () => void;
  /** How long to watch, after the write, for a packer that had read the base just before it. */
  readonly settleMs?: number;
}

/** What differs between the formats, so that no caller needs to know which one it has. */
export interface Capabilities {
  /** The most bytes that a name and a subject can have. */
  readonly limits: { readonly name: number; readonly subject: number };
  /** Whether new mail takes the id of a last message that was deleted. */
  readonly reusesIds: boolean;
  /** Whether a packer changes the very files that are being read, and not a copy of them. */
  readonly isPackedInPlace: boolean;
  /** Whether every program finds zones and points in the header, without INTL, FMPT and TOPT. */
  readonly storesFullAddresses: boolean;
  /** Whether the header can name another sender than the kludges do, as a fake net needs. */
  readonly allowsFakeNet: boolean;
  /** The attributes of a packet's header that this header lacks. They need a FLAGS kludge. */
  readonly missingAttributes: readonly Attribute[];
  /** Whether programs disagree on the bytes of the arrival time: dates, or zones and points. */
  readonly hasAmbiguousArrival: boolean;
  /** Whether the lastread pointer is in a file of its own that the user may do without. */
  readonly hasOptionalLastRead: boolean;
  /** Where the area's own origin lines are, if the format has such a file. */
  readonly originFile?: string;
  /** The text file that wants a line with the base's path and the id of each message to export. */
  readonly exportList?: string;
}

/**
 * One message area. Reading takes no lock and changes no file; a base that does not exist reads as
 * empty and is created by the first write. Changes name their target by the message as it was
 * read whole, and fail with `MessageGoneError` if its id has since passed to another. A write waits
 * for a packer, and returns only when its change is in the files that stay.
 */
export interface MessageBase {
  readonly capabilities: Capabilities;
  /** The ids of all messages, ascending, as of the last refresh or write. */
  ids(): Uint32Array;
  /** The ids and where they are stored. It is the same object until the base is read again. */
  index(): Index;
  /** Whether a packer has begun and not ended. It may have corrected the pointers already. */
  isBeingPacked(): boolean;
  /**
   * Picks up what other programs did, and tells whether there may have been anything. The first
   * call always says that there may.
   */
  refresh(): boolean;
  /** A value that changes whenever the messages may have. It opens no file. */
  version(): string;
  /** Returns undefined if the message is gone; throws `DamageError` if it is unreadable. */
  read(id: number): StoredMessage | undefined;
  /** Like `read`, but cheaper: the text may stop after the leading kludges, `replies` be empty. */
  readHeader(id: number): StoredMessage | undefined;
  /**
   * Finds the ids of the messages whose names, subject, kludges or text may hold a hit. `overlap`
   * is the most bytes that a hit can have.
   */
  sieve(find: FindInChunk, overlap: number, afterId?: number): Iterable<Step<number>>;
  /** Finds what ties each message into a thread. An unreadable one is tied to nothing. */
  threadKeys(afterId?: number): Iterable<Step<ThreadKeys>>;
  /** Keeps other writers out until the returned function is called. *.MSG has no lock to keep. */
  hold(): Promise<() => void>;
  /** Creates the base's files if they are missing. */
  create(): Promise<void>;
  /** Stores a message, links it to `replyTo` and returns its id. */
  append(message: RawMessage, options?: WriteOptions): Promise<number>;
  /**
   * Replaces a message, keeping the links and the id, which it returns. Fails if it was just sent.
   */
  rewrite(target: StoredMessage, message: RawMessage, options?: WriteOptions): Promise<number>;
  changeAttributes(
    target: StoredMessage,
    change: AttributeChange,
    options?: WriteOptions,
  ): Promise<void>;
  /** Removes a message and the links to it. */
  delete(target: StoredMessage, options?: WriteOptions): Promise<void>;
  /** The id that the user read last, or 0. The message may be gone. */
  lastRead(user: LastreadUser): number;
  /** When the file that holds the user's pointer was last changed, in ms since 1970, or 0. */
  lastReadTime(user: LastreadUser): number;
  /** The id that new mail will get, if the format keeps count of the ids that it has given out. */
  nextId(): number | undefined;
  /** Whether the file of pointers is there but empty, as hptutil can leave JAM's. */
  isLastReadWiped(): boolean;
  setLastRead(user: LastreadUser, id: number, options?: WriteOptions): Promise<void>;
  /** Like `close`, but the index is read again only if the files have changed by then. */
  closeFiles(): void;
  /** Closes the files. The next call opens them again. */
  close(): void;
}
