import type { LockLocation } from "../driver/base_lock.ts";
import { type Attributes, isUnsent } from "../ftn/attributes.ts";
import { NO_BYTES, viewOf } from "../io/bytes.ts";
import { Driver, type Located } from "../driver/driver.ts";
import { DamageError, FileError } from "../io/errors.ts";
import type { DataFile } from "../io/file_system.ts";
import { FileWindow } from "../io/file_window.ts";
import {
  type BaseLocation,
  type Capabilities,
  type FindInChunk,
  type LastreadUser,
  MAX_MESSAGE_BYTES,
  type RawMessage,
  type StoredMessage,
} from "../message_base.ts";
import type { PackWatch } from "../driver/packing.ts";
import { folderOf, joinPath } from "../io/paths.ts";
import { readPointer, writePointer } from "../io/pointer_file.ts";
import { u32 } from "../io/record.ts";
import { type Prefilter, SearchWindow } from "../driver/sieve.ts";
import { closing, truncateOnFailure } from "../io/whole_files.ts";
import type { Index } from "../sorted_ids.ts";
import { countUsedRecords, firstNumber, lastPlace, readIndex, recordCount } from "./index_file.ts";
import { belongsTo, findUnindexed, messageHeaderAt, scanHeaders } from "./header_scan.ts";
import { findLastread, storeLastread } from "./lastread.ts";
import { decodeMessage, encodeMessage, type Links } from "./message_codec.ts";
import { watchJamPackers } from "./packers.ts";
import { keysInHeaders, prefilterHeadersAndText, sentInHeaders } from "./passes.ts";
import {
  BASE_HEADER,
  blankHeader,
  DELETED,
  INDEX_RECORD,
  isLiveHeader,
  JAM_BITS,
  type JamBaseHeader,
  jamCrc,
  MESSAGE_HEADER,
  NONE,
  readBaseHeader,
  SIGNATURE,
} from "./records.ts";

/** Other programs keep offsets in signed 32-bit numbers. */
const MAX_FILE_SIZE = 0x7fffffff;
/** One read of this much holds most headers with their subfields. */
const USUAL_HEADER_SIZE = 512;

/** A message's place in its thread, and in the header file. */
interface PlacedHeader extends Links {
  readonly id: number;
  readonly place: number;
}

function exportListOf({ exportFolder, kind }: BaseLocation): string | undefined {
  if (exportFolder === undefined || kind === "local") return undefined;
  return joinPath(exportFolder, kind === "echo" ? "echomail.jam" : "netmail.jam");
}

/** JAM: headers in .jhr, text in .jdt, an index in .jdx. Ids are numbers, places header offsets. */
export class JamBase extends Driver {
  // JAM has no length limits, but packets do, and tossers cut without regard to the charset.
  readonly capabilities: Capabilities = {
    limits: { name: 35, subject: 71 },
    reusesIds: false,
    isPackedInPlace: false,
    storesFullAddresses: true,
    // JAM stores one sender address, which serves for both the header and INTL.
    allowsFakeNet: false,
    missingAttributes: [],
    exportList: exportListOf(this.options),
  };
  readonly #path = (extension: string): string => `${this.options.path}.${extension}`;
  readonly #textPath = this.#path("jdt");
  protected readonly folder: string = folderOf(this.options.path);
  protected readonly watched: readonly string[] = [this.#path("jhr"), this.#path("jdx")];
  protected override readonly headerPasses = { keysIn: keysInHeaders, sentIn: sentInHeaders };
  protected readonly lock: LockLocation = { path: this.#path("jhr"), position: 0 };
  #hasHiddenDeletions = false;
  /** How many messages there were when this write began. */
  #activeCount = 0;

  lastRead({ name, offset }: LastreadUser): number {
    const file = this.files.openToRead(this.#path("jlr"));
    const record = file && closing(file, () => findLastread(file, name).record);
    // MsgEd TE kept JAM pointers in a file of the Squish kind.
    return record?.lastRead ?? readPointer(this.files, this.#path("sql"), u32(offset * 4));
  }

  override isLastReadWiped(): boolean {
    return this.files.info(this.#path("jlr"))?.size === 0;
  }

  override nextId(): number | undefined {
    const header = readBaseHeader(this.existing(this.#path("jhr")));
    return header && firstNumber(header) + recordCount(this.existing(this.#path("jdx")));
  }

  protected lastReadPath(): string {
    return this.#path("jlr");
  }

  protected storeLastRead({ name }: LastreadUser, id: number): void {
    const file = this.files.openToWrite(this.#path("jlr"), this.fileMode);
    closing(file, () => storeLastread(file, name, id));
  }

  protected loadIndex(): Index {
    const headers = this.existing(this.#path("jhr"));
    const indexFile = this.existing(this.#path("jdx"));
    const header = readBaseHeader(headers);
    const index = readIndex(indexFile, headers, header, this.#hasHiddenDeletions);
    this.#hasHiddenDeletions = index.hasHiddenDeletions;
    if (headers && !header && index.ids.length === 0 && headers.size() > 0) {
      throw new DamageError(
        headers.path,
        "Not a JAM base: expected the JAM signature in its header",
      );
    }
    if (!headers || !header || header.activeCount <= index.ids.length) return index;
    // The header's count is often just out of date, but it is the only sign of a truncated index.
    const nextNumber = firstNumber(header) + recordCount(indexFile);
    const lost = findUnindexed(scanHeaders(headers), nextNumber, index.places);
    if (lost.ids.length === 0) return index;
    return {
      ids: new Uint32Array([...index.ids, ...lost.ids]),
      places: new Uint32Array([...index.places, ...lost.places]),
    };
  }

  protected readAt(place: number, id: number, whole: boolean): StoredMessage | undefined {
    const bytes = place < BASE_HEADER.size
      ? NO_BYTES
      : this.readPart(this.#headers, place, USUAL_HEADER_SIZE);
    const header = bytes.length < MESSAGE_HEADER.size ? undefined : MESSAGE_HEADER.decode(bytes);
    if (header?.signature !== SIGNATURE) {
      throw new DamageError(this.#path("jhr"), `There is no message header at byte ${place}`);
    }
    if (this.isWriting && !belongsTo(header, id, this.#baseHeader())) {
      throw new DamageError(this.#path("jdx"), `Message ${id} leads to another message's header`);
    }
    if (header.attributes & DELETED) {
      this.#hasHiddenDeletions = true;
      this.forgetIndex();
      return undefined;
    }
    const end = MESSAGE_HEADER.size + header.subfieldsLength;
    const subfields = end <= bytes.length
      ? bytes.subarray(MESSAGE_HEADER.size, end)
      : this.#span(this.#headers, place + MESSAGE_HEADER.size, header.subfieldsLength);
    const rest = whole
      ? {
        body: this.#span(this.file(this.#textPath), header.textOffset, header.textLength),
        replies: this.#repliesTo(id, header).map((reply) => reply.id),
      }
      : undefined;
    return decodeMessage(id, header, subfields, this.options.kind, rest);
  }

  protected override prefilter(find: FindInChunk, overlap: number): Prefilter {
    const text = this.existing(this.#textPath);
    // The INTL, FMPT and TOPT of netmail exist only once a message is read.
    if (!text || this.options.kind === "netmail") return super.prefilter(find, overlap);
    const textWindow = new SearchWindow(text, find, overlap);
    return prefilterHeadersAndText(new FileWindow(this.#headers), textWindow, find);
  }

  protected override watchPackers(): PackWatch {
    return watchJamPackers(this.files, this.options.path);
  }

  protected override dataFiles(): readonly string[] {
    return [...this.watched, this.#textPath];
  }

  protected override createLockFile(path: string): void {
    this.createBlank(path, blankHeader(), [this.#path("jdx"), this.#textPath]);
  }

  protected override placeOf(id: number): number | undefined {
    if (!this.isWriting) return super.placeOf(id);
    const position = (id - firstNumber(this.#baseHeader())) * INDEX_RECORD.size;
    const place = position < 0 ? undefined : INDEX_RECORD.read(this.#indexFile, position)?.header;
    return place === NONE ? undefined : place;
  }

  protected prepare(): void {
    if (this.#headers.size() === 0) this.#headers.write(0, blankHeader());
    const header = this.#baseHeader();
    const indexFile = this.existing(this.#path("jdx"));
    const records = recordCount(indexFile);
    const place = indexFile && lastPlace(indexFile);
    const end = place === undefined ? BASE_HEADER.size : this.#endOfWholeMessage(place);
    // With a message for every record and no header after the last, there is no need to count.
    const isCountRight = (header.activeCount === records && end === this.#headers.size()) ||
      header.activeCount === countUsedRecords(indexFile);
    if (!isCountRight && (this.ids().at(-1) ?? 0) >= firstNumber(header) + records) {
      throw new DamageError(this.#path("jdx"), `The index is cut off after ${records} records`);
    }
    this.#activeCount = isCountRight ? header.activeCount : this.ids().length;
    // CrashMail empties a base in which any of the four files is missing.
    for (const extension of ["jdt", "jdx", "jlr"]) this.file(this.#path(extension));
  }

  protected add(message: RawMessage, parent: Located | undefined): number {
    const id = firstNumber(this.#baseHeader()) + recordCount(this.#indexFile);
    if (id >= NONE) throw new FileError(this.options.path, "The base has used up its numbers");
    this.#store(id, message, { replyTo: parent?.message.id ?? 0, firstReply: 0, nextReply: 0 });
    this.#countChange(+1);
    const parentHeader = parent && this.#headerOf(parent.message.id);
    if (parentHeader) {
      this.#linkAfter(parentHeader, this.#repliesTo(parentHeader.id, parentHeader).at(-1), id);
    }
    return id;
  }

  protected replace({ message: old, place }: Located, message: RawMessage): void {
    const { replyTo = 0, firstReply = 0, nextReply = 0 } = messageHeaderAt(this.#headers, place) ??
      {};
    this.#store(old.id, { ...message, extras: old.extras }, { replyTo, firstReply, nextReply });
    this.#markDeleted(old, place);
    this.#countChange(0);
  }

  protected storeAttributes({ message: old, place }: Located, attributes: Attributes): void {
    this.#lowerHighWater(old.id, attributes);
    const bits = JAM_BITS.encode(attributes, this.keptBits(old));
    MESSAGE_HEADER.update(this.#headers, place, { attributes: bits });
    this.#countChange(0);
  }

  protected remove({ message, place }: Located): void {
    const { id } = message;
    const own = this.#headerOf(id);
    const parent = this.#headerOf(message.replyTo);
    const siblings = parent ? this.#repliesTo(parent.id, parent) : [];
    const children = own ? this.#repliesTo(id, own) : [];
    this.#writeIndexRecord(id, NONE, NONE);
    this.#indexFile.flush();
    this.#markDeleted(message, place);
    this.#countChange(-1);
    const at = siblings.findIndex((sibling) => sibling.id === id);
    if (parent && at >= 0) this.#linkAfter(parent, siblings[at - 1], siblings[at + 1]?.id ?? 0);
    for (const child of children) {
      MESSAGE_HEADER.update(this.#headers, child.place, { replyTo: 0, nextReply: 0 });
    }
  }

  get #headers(): DataFile {
    return this.file(this.lock.path);
  }

  get #indexFile(): DataFile {
    return this.file(this.#path("jdx"));
  }

  #baseHeader(): JamBaseHeader {
    const header = readBaseHeader(this.#headers);
    if (!header) throw new DamageError(this.#path("jhr"), "The base header is damaged");
    return header;
  }

  /**
   * Returns where a header ends. It throws if a file was cut short, because anything appended to
   * that file would show up inside an older message.
   */
  #endOfWholeMessage(place: number): number {
    const header = messageHeaderAt(this.#headers, place);
    const end = place + MESSAGE_HEADER.size + (header?.subfieldsLength ?? 0);
    if (!header || end > this.#headers.size()) {
      throw new DamageError(this.#path("jhr"), `The header at byte ${place} is not whole`);
    }
    const { textOffset, textLength } = header;
    if (textOffset + textLength > (this.existing(this.#textPath)?.size() ?? 0)) {
      throw new DamageError(this.#textPath, `The text at byte ${textOffset} is not whole`);
    }
    return end;
  }

  #headerOf(id: number): PlacedHeader | undefined {
    const place = this.placeOf(id);
    if (place === undefined || place < BASE_HEADER.size) return undefined;
    const { size, fields } = MESSAGE_HEADER;
    const view = viewOf(this.peekPart(this.#headers, place, size));
    if (view.byteLength !== size || !isLiveHeader(view, 0)) return undefined;
    const replyTo = fields.replyTo.read(view, 0);
    const firstReply = fields.firstReply.read(view, 0);
    return { id, place, replyTo, firstReply, nextReply: fields.nextReply.read(view, 0) };
  }

  /** Follows the chain of siblings for as long as they answer `id`. */
  #repliesTo(id: number, { firstReply }: Links): PlacedHeader[] {
    const replies = new Map<number, PlacedHeader>();
    let reply = this.#headerOf(firstReply);
    while (reply && reply.replyTo === id && reply.id !== id && !replies.has(reply.id)) {
      replies.set(reply.id, reply);
      reply = this.#headerOf(reply.nextReply);
    }
    return [...replies.values()];
  }

  #linkAfter(parent: PlacedHeader, sibling: PlacedHeader | undefined, id: number): void {
    if (sibling) MESSAGE_HEADER.update(this.#headers, sibling.place, { nextReply: id });
    else MESSAGE_HEADER.update(this.#headers, parent.place, { firstReply: id });
  }

  #span(file: DataFile, offset: number, length: number): Uint8Array {
    const bytes = length <= MAX_MESSAGE_BYTES ? this.readPart(file, offset, length) : NO_BYTES;
    if (bytes.length === length) return bytes;
    throw new DamageError(file.path, `The ${length} bytes at byte ${offset} run past the end`);
  }

  /** Appends text and header, then points the index at them. */
  #store(id: number, message: RawMessage, links: Links): void {
    const textFile = this.file(this.#textPath);
    const [textOffset, place] = [textFile.size(), this.#headers.size()];
    const placement = { ...links, number: id, textOffset };
    const { header, text } = encodeMessage(message, this.options.kind, placement);
    if (Math.max(textOffset + text.length, place + header.length) > MAX_FILE_SIZE) {
      throw new FileError(this.options.path, "The base has reached 2 GB; pack or purge it");
    }
    const writeMessage = (): void => {
      textFile.write(textOffset, text);
      textFile.flush();
      this.#headers.write(place, header);
      this.#lowerHighWater(id, message.attributes);
      this.#headers.flush();
      this.#writeIndexRecord(id, jamCrc(message.to), place);
    };
    truncateOnFailure([this.#indexFile, this.#headers, textFile], writeMessage);
    this.#indexFile.flush();
  }

  #writeIndexRecord(id: number, toCrc: number, header: number): void {
    const position = (id - firstNumber(this.#baseHeader())) * INDEX_RECORD.size;
    this.#indexFile.write(position, INDEX_RECORD.encode({ toCrc, header }));
  }

  #markDeleted(old: StoredMessage, place: number): void {
    const attributes = (this.keptBits(old) | DELETED) >>> 0;
    MESSAGE_HEADER.update(this.#headers, place, { attributes, textLength: 0 });
  }

  #countChange(added: number): void {
    const activeCount = Math.max(0, this.#activeCount + added);
    const changeCount = this.#baseHeader().changeCount + 1;
    BASE_HEADER.update(this.#headers, 0, { changeCount, activeCount });
  }

  /** Tossers export only above their mark. hpt keeps it in the base header, CrashMail in a file. */
  #lowerHighWater(id: number, attributes: Attributes): void {
    if (!isUnsent(attributes)) return;
    const { highWater } = this.#baseHeader();
    const [path, mark] = [this.#path("cmhw"), u32(0)];
    const crashMails = readPointer(this.files, path, mark);
    if (id <= highWater) BASE_HEADER.update(this.#headers, 0, { highWater: id - 1 });
    if (id <= crashMails) writePointer(this.files, path, mark, id - 1);
  }
}
