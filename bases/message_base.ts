import type { Address } from "./ftn/address.ts";
import type { Attribute, AttributeChange, Attributes } from "./ftn/attributes.ts";
import type { FileSystem } from "./io/file_system.ts";
import type { Index } from "./sorted_ids.ts";
import type { WallTime } from "./ftn/wall_time.ts";

export type BaseFormat = "squish" | "jam" | "hudson" | "msg";
export type AreaKind = "netmail" | "echo" | "local";

/** A larger message is refused, and a larger length on disk counts as damage. */
export const MAX_MESSAGE_BYTES = 32 * 1024 * 1024;

/** Data that only one format can hold. It survives a copy into a base of the same format. */
export interface FormatExtras {
  readonly format: BaseFormat;
  /** The format's attribute words, for the bits that have no name here. */
  readonly bits: readonly number[];
  /** JAM subfields that have no place in the text, as they were stored. */
  readonly subfields?: Uint8Array;
  /** When the addressee read the message. Only JAM stores this. */
  readonly received?: WallTime;
}

/** A message in the bytes and the charset that its author sent. */
export interface RawMessage {
  readonly from: Uint8Array;
  readonly to: Uint8Array;
  readonly subject: Uint8Array;
  /** The header's address. Parts that the format lacks are 0, and kludges may override it. */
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
  /** Ids ascend through the base. A message keeps its id until a packer renumbers. */
  readonly id: number;
  /** The ids of the answers that the base links to. Some may be gone. */
  readonly replies: readonly number[];
}

/** Identifies a user's lastread pointer. Each format uses a different field. */
export interface LastreadUser {
  /** JAM finds the pointer by the user's name. */
  readonly name: Uint8Array;
  /** Squish, Hudson and *.MSG find it by the number of its record, counted from 0. */
  readonly offset: number;
  /** The name of the file of pointers in a *.MSG folder. */
  readonly file: string;
}

export interface BaseLocation {
  readonly format: BaseFormat;
  /** A folder, or a file's path without its extension: the format's `pathKind` says which. */
  readonly path: string;
  /** The number of a Hudson board, from 1 to 200. */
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
 * Returns the offsets, in any order, at which a wanted word may start in a chunk of stored bytes. A
 * word never spans a line end. The chunk is valid only during the call.
 */
export type FindInChunk = (chunk: Uint8Array) => number[];

/** What ties a message into a thread. Kludges are reduced to hashes, to save memory. */
export interface ThreadKeys {
  readonly id: number;
  /** The id of the parent according to the base's own link, or 0. */
  readonly replyTo: number;
  /** This and `reply` are hashes of the MSGID and REPLY values, or 0 without the kludge. */
  msgid: number;
  reply: number;
  /** A hash of the address that REPLY starts with, without its domain, or 0 without REPLY. */
  replyOrigin: number;
  /** A hash of the recipient's name, or of the UCSTO kludge that spells it out. */
  to: number;
  /** A hash of the subject's bytes, without prefixes and ASCII letter case; 0 if it is empty. */
  subject: number;
  /** A hash of how the subject starts, which is equal in every letter case and charset. */
  shape: number;
  /** Whether the subject has a prefix such as `Re:`. If that is unknown, so are its two hashes. */
  prefix: "none" | "some" | "unknown";
  /** When it was written, in minutes since 1970. It may be 0 although `readHeader` finds a date. */
  minute: number;
}

/** What a pass over an area found in a few milliseconds, in the order of the ids. */
export interface Step<T> {
  found: T[];
  /** The progress of the pass, from 0 to 1. It is 1 in the last step. */
  done: number;
}

export interface WriteOptions {
  /**
   * Runs under the lock, before any change. It may read the base, and throws to refuse the write.
   */
  readonly check?: () => void;
  /** How long to wait after the write, to notice a packer that copied the base just before it. */
  readonly settleMs?: number;
}

/** What differs between the formats, so that no caller needs to know which one it has. */
export interface Capabilities {
  /** The most bytes that a name and a subject can have. */
  readonly limits: { readonly name: number; readonly subject: number };
  /** Whether new mail takes the id of a last message that was deleted. */
  readonly reusesIds: boolean;
  /** Whether a packer changes the base's own files, instead of swapping in a copy. */
  readonly isPackedInPlace: boolean;
  /** Whether a message's attributes can change while the base's `version` stays the same. */
  readonly hidesAttributeChanges?: boolean;
  /** Whether every program finds zones and points in the header, without INTL, FMPT and TOPT. */
  readonly storesFullAddresses: boolean;
  /** Whether the header's sender address may differ from the kludges', as a fake net needs. */
  readonly allowsFakeNet: boolean;
  /** The attributes of a packet's header that this header lacks. They need a FLAGS kludge. */
  readonly missingAttributes: readonly Attribute[];
  /** Whether some programs store zones and points in the bytes of the arrival time. */
  readonly hasAmbiguousArrival?: boolean;
  /** Whether the user may choose to do without the file of lastread pointers. */
  readonly hasOptionalLastRead?: boolean;
  /** Where the area's own origin lines are, if the format has such a file. */
  readonly originFile?: string;
  /** The text file in which the caller must list the base's path and each id to be exported. */
  readonly exportList?: string;
}

/**
 * One message area, for reading, which takes no lock and changes no file. A base that does not
 * exist reads as empty. Trouble with the files is thrown as a `FileError`.
 */
export interface BaseReader {
  readonly capabilities: Capabilities;
  /** The ids of all messages, ascending, as of the last refresh or write. */
  ids(): Uint32Array;
  /** The ids and where they are stored. It is the same object until the base is read again. */
  index(): Index;
  /** Whether a packer has begun and not ended. It may have corrected the pointers already. */
  isBeingPacked(): boolean;
  /** A value that changes whenever the messages may have. It opens no file. */
  version(): string;
  /** Returns undefined if the message is gone; throws `DamageError` if it is unreadable. */
  read(id: number): StoredMessage | undefined;
  /** Like `read`, but the text may end after the leading kludges, and `replies` may be empty. */
  readHeader(id: number): StoredMessage | undefined;
  /**
   * Finds the ids above `afterId` of the messages whose names, subject, kludges or text may hold a
   * hit. `overlap` is the most bytes that a hit can have.
   */
  sieve(find: FindInChunk, overlap: number, afterId?: number): Iterable<Step<number>>;
  /**
   * Yields the keys of each message above `afterId`. Those of an unreadable one are all 0. Without
   * `withSubjects`, those of subject and date may be 0 too, which is quicker.
   */
  threadKeys(afterId?: number, options?: { withSubjects?: boolean }): Iterable<Step<ThreadKeys>>;
  /** Finds the ids above `afterId` of the messages that `isUnsent` holds for, or that are damaged. */
  unsentIds(afterId?: number): Iterable<Step<number>>;
  /** The id that the user read last, or 0. The message may be gone. */
  lastRead(user: LastreadUser): number;
  /** When the file that holds the user's pointer was last changed, in ms since 1970, or 0. */
  lastReadTime(user: LastreadUser): number;
  /** The id that new mail will get, if the format keeps count of the ids that it has given out. */
  nextId(): number | undefined;
  /** Whether the file of pointers is there but empty, as hptutil can leave JAM's. */
  isLastReadWiped(): boolean;
}

/**
 * One message area. The first write creates a base that does not exist.
 *
 * The `target` of a change must come from `read`. If its id has since passed to another message,
 * the change fails with `MessageGoneError`. A write waits for a running packer, and returns only
 * when the change is in the files that the packer leaves behind.
 */
export interface MessageBase extends BaseReader {
  /**
   * Takes in the changes of other programs. It returns false only if there were certainly none, and
   * never on the first call.
   */
  refresh(): boolean;
  /** Keeps other writers out until the returned function is called. *.MSG has no lock to keep. */
  hold(): Promise<() => void>;
  /** Creates the base's files if they are missing. */
  create(): Promise<void>;
  /** Stores a message, links it to `replyTo` and returns its id. */
  append(message: RawMessage, options?: WriteOptions): Promise<number>;
  /** Replaces a message, keeping its links, and returns its id. Fails if it was sent meanwhile. */
  rewrite(target: StoredMessage, message: RawMessage, options?: WriteOptions): Promise<number>;
  changeAttributes(
    target: StoredMessage,
    change: AttributeChange,
    options?: WriteOptions,
  ): Promise<void>;
  /** Removes a message and the links to it. */
  delete(target: StoredMessage, options?: WriteOptions): Promise<void>;
  setLastRead(user: LastreadUser, id: number, options?: WriteOptions): Promise<void>;
  /** Like `close`, but the index is read again only if the files have changed by then. */
  closeFiles(): void;
  /** Closes the files. The next call opens them again. */
  close(): void;
}
