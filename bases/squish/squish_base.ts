import type { LockLocation } from "../driver/base_lock.ts";
import { type Attributes, isUnsent } from "../ftn/attributes.ts";
import { NO_BYTES } from "../io/bytes.ts";
import { Driver, type Located } from "../driver/driver.ts";
import { DamageError, FileError } from "../io/errors.ts";
import type { DataFile } from "../io/file_system.ts";
import type {
  Capabilities,
  FindInChunk,
  LastreadUser,
  RawMessage,
  StoredMessage,
} from "../message_base.ts";
import type { PackWatch } from "../driver/packing.ts";
import { folderOf } from "../io/paths.ts";
import { readPointer, writePointer } from "../io/pointer_file.ts";
import { u32 } from "../io/record.ts";
import { type Prefilter, SearchWindow } from "../driver/sieve.ts";
import { EMPTY_INDEX, type Index } from "../sorted_ids.ts";
import { endOf, frameAt, Frames, type PlacedFrame, readContent } from "./frames.ts";
import {
  completeFromChain,
  findPosition,
  headerAt,
  isUnfinished,
  markFinished,
  markUnfinished,
  readIndex,
  readTail,
  recordAt,
  removeRecord,
  writeIndex,
} from "./index_file.ts";
import { decodeMessage, encodeMessage } from "./message_codec.ts";
import { watchSquishPackers } from "./packers.ts";
import { keysInFrames, prefilterFrames, sentInFrames } from "./passes.ts";
import { finishInterruptedWrite } from "./rebuild.ts";
import {
  BASE_HEADER,
  BLANK_HEADER,
  FRAME,
  HAS_ID,
  INDEX_RECORD,
  indexHash,
  MAX_REPLIES,
  NO_ID,
  readBaseHeader,
  SQUISH_BITS,
  type SquishBaseHeader,
  XMSG,
} from "./records.ts";

/** One read of this much holds the headers and kludges of most messages. */
const USUAL_HEADER_SIZE = 512;
/** An index record without a frame that is older than this was left by a crash. */
const PEER_WRITE_MS = 2000;

/** Squish: chained frames in .sqd, an index in .sqi. Ids are UMSGIDs, places are frame offsets. */
export class SquishBase extends Driver {
  readonly capabilities: Capabilities = {
    limits: { name: 35, subject: 71 },
    reusesIds: false,
    isPackedInPlace: false,
    storesFullAddresses: true,
    allowsFakeNet: true,
    missingAttributes: ["Dir"],
    originFile: `${this.options.path}.sqo`,
  };
  readonly #dataPath = `${this.options.path}.sqd`;
  readonly #indexPath = `${this.options.path}.sqi`;
  readonly #lastreadPath = `${this.options.path}.sql`;
  protected readonly folder: string = folderOf(this.options.path);
  protected readonly watched: readonly string[] = [this.#dataPath, this.#indexPath];
  protected override readonly headerPasses = { keysIn: keysInFrames, sentIn: sentInFrames };
  protected readonly lock: LockLocation = { path: this.#dataPath, position: 0 };
  /** Whether the index file lacked records when it was last read in full. */
  #isIndexIncomplete = false;
  /** Whether this write has checked all of the index, and not just its end. */
  #isIndexChecked = false;

  lastRead({ offset }: LastreadUser): number {
    return readPointer(this.files, this.#lastreadPath, u32(offset * 4));
  }

  override nextId(): number | undefined {
    return readBaseHeader(this.existing(this.#dataPath))?.nextId;
  }

  protected lastReadPath(): string {
    return this.#lastreadPath;
  }

  protected storeLastRead({ offset }: LastreadUser, id: number): void {
    writePointer(this.files, this.#lastreadPath, u32(offset * 4), id);
  }

  protected loadIndex(): Index {
    const data = this.existing(this.#dataPath);
    const indexFile = this.existing(this.#indexPath);
    const header = readBaseHeader(data);
    const index = readIndex(indexFile, header ? Math.max(header.count, header.highMessage) : NO_ID);
    if (!data || !header) {
      if (index.ids.length > 0) return index;
      if (data && data.size() > 0) {
        throw new DamageError(data.path, "Not a Squish base: expected a valid base header");
      }
      return EMPTY_INDEX;
    }
    this.#isIndexIncomplete = index.ids.length < header.count;
    return this.#isIndexIncomplete ? completeFromChain(index, data, header) : index;
  }

  protected readAt(place: number, id: number, whole: boolean): StoredMessage {
    const data = this.#data;
    const prefetched = place < BASE_HEADER.size
      ? NO_BYTES
      : this.readPart(data, place, USUAL_HEADER_SIZE);
    const read = (position: number, length: number): Uint8Array =>
      this.readPart(data, position, length);
    const message = decodeMessage(readContent(data, place, prefetched, whole, read), id);
    if (message) return message;
    throw new DamageError(this.#dataPath, `The frame at byte ${place} holds another message`);
  }

  protected override prefilter(find: FindInChunk, overlap: number): Prefilter {
    return prefilterFrames(new SearchWindow(this.#data, find, overlap));
  }

  protected override watchPackers(): PackWatch {
    return watchSquishPackers(this.files, this.options.path);
  }

  protected override dataFiles(): readonly string[] {
    return this.watched;
  }

  protected override createLockFile(): void {
    this.createBlank(this.#dataPath, BLANK_HEADER, [this.#indexPath]);
  }

  // hpt reserves an index record under the lock, and fills it in after releasing the lock.
  protected override isPeerMidWrite(): boolean {
    const indexFile = this.existing(this.#indexPath);
    const header = readBaseHeader(this.#data);
    if (!indexFile || !header || !readTail(indexFile, header.count).places.includes(0)) {
      return false;
    }
    return Math.abs(Date.now() - (this.files.info(this.#indexPath)?.modified ?? 0)) < PEER_WRITE_MS;
  }

  protected override placeOf(id: number): number | undefined {
    if (!this.isWriting) return super.placeOf(id);
    const position = this.#findPosition(id);
    return position === undefined ? undefined : recordAt(this.#indexFile, position)?.frame;
  }

  protected prepare(): void {
    const data = this.#data;
    if (data.size() === 0) data.write(0, BLANK_HEADER);
    const { header } = this.#frames();
    const damage = (reason: string): DamageError => new DamageError(data.path, reason);
    if (header.endFrame > data.size()) throw damage(`The file ends before byte ${header.endFrame}`);
    if (header.count !== header.highMessage) throw damage("The two message counts differ");
    if (header.endFrame < data.size()) {
      const last = frameAt(data, this.index().places.reduce((a, b) => Math.max(a, b), 0));
      if (last && endOf(last) > header.endFrame) throw damage("Messages lie past the stated end");
    }
    this.#isIndexChecked = false;
    if (isUnfinished(this.#indexFile)) {
      finishInterruptedWrite(data, this.#indexFile, header, this.index());
      this.forgetIndex();
    }
    this.#checkIndexEnd();
  }

  protected add(message: RawMessage, parent: Located | undefined): number {
    const purged = this.#makeRoom();
    if (purged && parent) parent = this.locate(parent.message.id);
    const frames = this.#frames();
    const { header } = frames;
    const id = header.nextId;
    const position = header.count;
    const previous = header.lastFrame;
    if (id >= NO_ID - 1) {
      throw new FileError(this.#dataPath, "The base has used up its message ids");
    }
    if ((previous || header.firstFrame || position) && frames.linkedFrame(previous).next) {
      throw new DamageError(this.#dataPath, `The message chain goes on after byte ${previous}`);
    }
    const siblings = parent ? this.#liveReplies(parent) : [];
    const stored = { ...message, id, replyTo: parent?.message.id ?? 0, replies: [] };
    this.#changeChains(frames, (free) => {
      const content = encodeMessage(stored, this.keptBits(message));
      const frame = frames.store(content, { previous, next: 0 }, free);
      frames.join("messages", previous, frame);
      this.#writeIndexRecord(position, frame, stored);
      this.#indexFile.flush();
      Object.assign(header, { lastFrame: frame, count: position + 1, nextId: id + 1 });
      lowerHighWater(header, stored);
    });
    if (parent) this.#setReplies(parent, [...siblings, id]);
    return id;
  }

  protected replace({ message: old, place }: Located, message: RawMessage): void {
    const frames = this.#frames();
    const links = frames.linkedFrame(place);
    const stored = { ...message, id: old.id, replyTo: old.replyTo, replies: old.replies };
    const position = this.#positionOf(old.id);
    this.#changeChains(frames, (free) => {
      const frame = frames.store(encodeMessage(stored, this.keptBits(old)), links, free);
      lowerHighWater(frames.header, stored);
      frames.saveHeader();
      this.#data.flush();
      this.#writeIndexRecord(position, frame, stored);
      this.#indexFile.flush();
      frames.join("messages", links.previous, frame);
      frames.join("messages", frame, links.next);
      frames.release(place);
    });
  }

  protected storeAttributes({ message: old, place }: Located, attributes: Attributes): void {
    const changed = { ...old, attributes };
    const frames = this.#frames();
    if (lowerHighWater(frames.header, changed)) frames.saveHeader();
    const bits = SQUISH_BITS.encode(attributes, this.keptBits(old));
    XMSG.update(this.#data, place + FRAME.size, { attributes: bits });
    this.#writeIndexRecord(this.#positionOf(old.id), place, changed);
  }

  protected remove({ message, place }: Located): void {
    const parent = this.locate(message.replyTo);
    const children = message.replies.map((id) => this.locate(id));
    const frames = this.#frames();
    const { previous, next } = frames.linkedFrame(place);
    const position = this.#positionOf(message.id);
    this.#changeChains(frames, () => {
      frames.join("messages", previous, next);
      removeRecord(this.#indexFile, position, frames.header.count--);
      this.#indexFile.flush();
      frames.saveHeader();
      frames.release(place);
    });
    if (parent && parent.place !== place) {
      this.#setReplies(parent, parent.message.replies.filter((id) => id !== message.id));
    }
    for (const child of children) {
      if (child?.message.replyTo === message.id && child.place !== place) {
        XMSG.update(this.#data, child.place + FRAME.size, { replyTo: 0 });
      }
    }
  }

  get #data(): DataFile {
    return this.file(this.#dataPath);
  }

  get #indexFile(): DataFile {
    return this.file(this.#indexPath);
  }

  #frames(): Frames {
    const header = readBaseHeader(this.#data);
    if (!header) throw new DamageError(this.#dataPath, "The base header is damaged");
    return new Frames(this.#data, header);
  }

  #changeChains(frames: Frames, change: (free: PlacedFrame[]) => void): void {
    const free = frames.freeFrames();
    markUnfinished(this.#indexFile, frames.header.count);
    change(free);
    frames.saveHeader();
    this.#data.flush();
    markFinished(this.#indexFile, frames.header.count);
  }

  /** Checks what a write relies on, at a cost that does not grow with the base. */
  #checkIndexEnd(): void {
    const { count, nextId, lastFrame } = this.#frames().header;
    if (this.#isIndexIncomplete || !readTail(this.#indexFile, count).isWhole) {
      this.#checkWholeIndex();
    }
    const lastId = readTail(this.#indexFile, count).ids.at(-1) ?? 0;
    if (lastId >= nextId) {
      throw new DamageError(this.#indexPath, `Id ${lastId} has not been given out yet`);
    }
    const last = headerAt(this.#data, lastFrame);
    if (last && last.attributes & HAS_ID && last.id > lastId) {
      throw new DamageError(this.#indexPath, `The message with id ${last.id} is not in the index`);
    }
  }

  /** Restores missing index records from the chain, and throws if the count is still wrong. */
  #checkWholeIndex(): void {
    this.forgetIndex();
    const index = this.index();
    const { count } = this.#frames().header;
    if (index.ids.length !== count) {
      throw new DamageError(
        this.#indexPath,
        `${index.ids.length} messages were found, not ${count}`,
      );
    }
    if (this.#isIndexIncomplete) writeIndex(this.#indexFile, this.#data, index);
    this.#isIndexIncomplete = false;
    this.#isIndexChecked = true;
  }

  #findPosition(id: number): number | undefined {
    const position = findPosition(this.#indexFile, this.#frames().header.count, id);
    if (position !== undefined || this.#isIndexChecked) return position;
    this.#checkWholeIndex();
    return this.#findPosition(id);
  }

  #positionOf(id: number): number {
    const position = this.#findPosition(id);
    if (position === undefined) throw new DamageError(this.#indexPath, `Id ${id} is missing`);
    return position;
  }

  /** Deletes the oldest mail beyond the base's max_msg limit, and tells whether there was any. */
  #makeRoom(): boolean {
    const { count, maxCount, skipCount } = this.#frames().header;
    const kept = skipCount & 0xffff;
    let left = count;
    for (; maxCount > 0 && left >= maxCount && left > kept; left--) {
      const oldest = this.locate(recordAt(this.#indexFile, kept)?.id ?? 0);
      // Unsent mail is never deleted, even if the base then exceeds its limit.
      if (!oldest || (this.options.kind !== "local" && isUnsent(oldest.message.attributes))) break;
      this.remove(oldest);
    }
    return left < count;
  }

  #writeIndexRecord(position: number, frame: number, { id, to, attributes }: StoredMessage): void {
    const record = INDEX_RECORD.encode({ frame, id, hash: indexHash(to, attributes.has("Rcv")) });
    this.#indexFile.write(position * INDEX_RECORD.size, record);
  }

  #liveReplies({ message }: Located): number[] {
    return message.replies.filter((id) => this.placeOf(id) !== undefined);
  }

  #setReplies({ place }: Located, replies: readonly number[]): void {
    XMSG.update(this.#data, place + FRAME.size, { replies: replies.slice(0, MAX_REPLIES) });
  }
}

/** Makes the tosser look at an unsent message again; tells whether the header changed. */
function lowerHighWater(header: SquishBaseHeader, { id, attributes }: StoredMessage): boolean {
  if (!isUnsent(attributes) || id > header.highWater) return false;
  header.highWater = id - 1;
  return true;
}
