import type { LockLocation } from "../driver/base_lock.ts";
import type { Attributes } from "../ftn/attributes.ts";
import { equalBytes, NO_BYTES, viewOf } from "../io/bytes.ts";
import { Driver, type Located } from "../driver/driver.ts";
import { DamageError, FileError } from "../io/errors.ts";
import { type DataFile, SHARED_MODE } from "../io/file_system.ts";
import { FileWindow } from "../io/file_window.ts";
import type {
  BaseOptions,
  Capabilities,
  LastreadUser,
  RawMessage,
  StoredMessage,
} from "../message_base.ts";
import { joinPath } from "../io/paths.ts";
import { readPointer, writePointer } from "../io/pointer_file.ts";
import { type Field, u16 } from "../io/record.ts";
import { truncateOnFailure, writeWhole } from "../io/whole_files.ts";
import { type Index, indexFrom } from "../sorted_ids.ts";
import { ExportLists } from "./export_lists.ts";
import {
  decodeMessage,
  encodeAddressee,
  encodeFlags,
  encodeHeader,
  encodeText,
} from "./message_codec.ts";
import {
  bbsFile,
  BOARD_COUNT,
  DELETED_NUMBER,
  encodeInfo,
  type FileName,
  Flag,
  HEADER,
  type Header,
  INDEX_RECORD,
  INFO,
  isBoard,
  LOCK_POSITION,
  MAX_BLOCKS,
  MAX_NUMBER,
  PARALLEL_FILES,
  TEXT_BLOCK,
  TO_RECORD,
} from "./records.ts";

const LASTREAD_SIZE = BOARD_COUNT * 2;

/** One board of a Hudson (QuickBBS) base. Ids are message numbers, places are record indexes. */
export class HudsonBase extends Driver {
  readonly capabilities: Capabilities = {
    limits: { name: 35, subject: 71 },
    reusesIds: false,
    isPackedInPlace: true,
    storesFullAddresses: false,
    allowsFakeNet: true,
    missingAttributes: ["Hld", "Dir", "Frq"],
  };
  readonly #board = this.options.board ?? 0;
  readonly #toExport = new ExportLists(this.files, this.options.exportFolder ?? this.options.path);
  protected readonly folder: string = this.options.path;
  protected readonly watched: readonly string[] = [this.#path("msgidx"), this.#path("msghdr")];
  protected readonly lock: LockLocation = {
    path: this.#path("msginfo"),
    position: LOCK_POSITION,
    requestUnlock: () =>
      writeWhole(this.files, joinPath(this.folder, "mbunlock.now"), NO_BYTES, SHARED_MODE),
  };

  constructor(options: BaseOptions) {
    super(options);
    if (!isBoard(this.#board)) {
      throw new FileError(
        options.path,
        `Invalid board "${options.board}": expected 1 to ${BOARD_COUNT}`,
      );
    }
  }

  lastRead(user: LastreadUser): number {
    return readPointer(this.files, this.#path("lastread"), this.#lastreadField(user));
  }

  protected lastReadPath(): string {
    return this.#path("lastread");
  }

  protected storeLastRead(user: LastreadUser, id: number): void {
    const wholeRecords = (user.offset + 1) * LASTREAD_SIZE;
    writePointer(this.files, this.#path("lastread"), this.#lastreadField(user), id, wholeRecords);
  }

  protected loadIndex(): Index {
    const records = new Map<number, number>();
    let headers: FileWindow | undefined;
    this.#eachLiveRecord((number, board, record) => {
      if (board !== this.#board) return;
      headers ??= new FileWindow(this.#file("msghdr"));
      const at = headers.show(record * HEADER.size, HEADER.size);
      const isDeleted = at >= 0 && HEADER.fields.flags.read(headers.view, at) & Flag.deleted;
      if (!isDeleted) records.set(number, record);
    });
    return indexFrom(records);
  }

  protected readAt(record: number, id: number): StoredMessage | undefined {
    const header = HEADER.read(this.#file("msghdr"), record * HEADER.size);
    if (header?.number !== id || header.board !== this.#board) {
      const reason = header ? "does not match the index" : "is past the end of the file";
      throw new DamageError(this.#path("msghdr"), `Record ${record} ${reason}`);
    }
    if (header.flags & Flag.deleted) return undefined;
    const length = header.blockCount * TEXT_BLOCK.size;
    const blocks = this.#file("msgtxt").read(header.firstBlock * TEXT_BLOCK.size, length);
    if (blocks.length < length) {
      const reason = `The text at block ${header.firstBlock} runs past the end of the file`;
      throw new DamageError(this.#path("msgtxt"), reason);
    }
    return decodeMessage(header, blocks, this.options.kind);
  }

  protected prepare(): void {
    const count = this.#recordCount("msgidx");
    const missing = (["msghdr", "msgtoidx", "msgtxt"] as const)
      .find((name) => count > 0 && !this.existing(this.#path(name)));
    if (missing) throw new DamageError(this.#path(missing), "The file is missing");
    const counted = INFO.read(this.#file("msginfo"), 0)?.highest ?? 0;
    for (const name of ["msghdr", "msgtoidx"] as const) {
      // msgidx is written last, so an interrupted append leaves the others one record ahead.
      const surplus = this.#recordCount(name) - count;
      if (surplus < 0 || surplus > 1) {
        const reason = `Has ${count + surplus} records, but msgidx.bbs has ${count}`;
        throw new DamageError(this.#path(name), reason);
      }
    }
    if ((HEADER.read(this.#file("msghdr"), count * HEADER.size)?.number ?? Infinity) <= counted) {
      throw new DamageError(this.#path("msgidx"), `Record ${count} is missing`);
    }
    this.#checkTextNotCutShort();
    for (const [name, { size }] of Object.entries(PARALLEL_FILES)) {
      const file = this.#file(name as FileName);
      if (file.size() > count * size) file.truncate(count * size);
    }
    this.#toExport.drop(count);
    this.#recount();
  }

  protected add(message: RawMessage, parent: Located | undefined): number {
    const record = this.#recordCount("msgidx");
    const number = this.#highestNumber(record) + 1;
    if (Math.max(number, record) > MAX_NUMBER) {
      const reason = `Message numbers have reached ${MAX_NUMBER}; pack and renumber the base`;
      throw new FileError(this.folder, reason);
    }
    const growing = (["msgidx", "msgtoidx", "msghdr", "msgtxt"] as const).map((name) =>
      this.#file(name)
    );
    try {
      truncateOnFailure(growing, () => {
        this.#store(record, message, { number, replyTo: parent?.message.id });
        this.#writeIndexRecord(record, number);
      });
    } catch (error) {
      this.#toExport.drop(record);
      throw error;
    }
    this.#recount();
    if (parent && !this.locate(parent.message.replies[0] ?? 0)) {
      this.#updateHeader(parent.place, { reply: number });
    }
    return number;
  }

  protected replace({ message: old, place }: Located, message: RawMessage): void {
    const links = { number: old.id, replyTo: old.replyTo, reply: old.replies[0] };
    const flags = this.#store(place, { ...message, extras: old.extras }, links);
    this.#toExport.drop(place, flags);
  }

  protected storeAttributes({ message: old, place }: Located, attributes: Attributes): void {
    const flags = encodeFlags(attributes, this.options.kind, this.keptBits(old));
    this.#toExport.add(place, flags);
    this.#updateHeader(place, { flags });
    this.#writeAddressee(place, old.to, flags);
    this.#file("msghdr").flush();
    this.#toExport.drop(place, flags);
  }

  protected remove({ message, place }: Located): void {
    const { id, replyTo, replies } = message;
    this.#updateHeader(place, { flags: this.keptBits(message) | Flag.deleted });
    this.#file("msghdr").flush();
    this.#writeAddressee(place, message.to, Flag.deleted);
    this.#writeIndexRecord(place, DELETED_NUMBER);
    this.#recount();
    this.#toExport.drop(place);
    const [parent, child] = [this.locate(replyTo), this.locate(replies[0] ?? 0)];
    if (parent?.message.replies[0] === id) this.#updateHeader(parent.place, { reply: 0 });
    if (child?.message.replyTo === id) this.#updateHeader(child.place, { replyTo: 0 });
  }

  #path(name: FileName): string {
    return bbsFile(this.options.path, name);
  }

  #file(name: FileName): DataFile {
    return this.file(this.#path(name));
  }

  #lastreadField({ offset }: LastreadUser): Field<number> {
    return u16(offset * LASTREAD_SIZE + (this.#board - 1) * 2);
  }

  #recordCount(name: keyof typeof PARALLEL_FILES): number {
    return Math.floor((this.existing(this.#path(name))?.size() ?? 0) / PARALLEL_FILES[name].size);
  }

  /** Visits the messages of all boards that the index does not call deleted. */
  #eachLiveRecord(visit: (number: number, board: number, record: number) => void): void {
    const { size, fields } = INDEX_RECORD;
    const count = Math.min(this.#recordCount("msgidx"), DELETED_NUMBER);
    if (count === 0) return;
    const view = viewOf(this.#file("msgidx").read(0, count * size));
    for (let record = 0; (record + 1) * size <= view.byteLength; record++) {
      const number = fields.number.read(view, record * size);
      if (number !== DELETED_NUMBER) visit(number, fields.board.read(view, record * size), record);
    }
  }

  /** Text that is appended to a file that was cut short would show up inside an older message. */
  #checkTextNotCutShort(): void {
    const { firstBlock, blockCount, flags } = HEADER.fields;
    const headers = new FileWindow(this.#file("msghdr"));
    const blocks = Math.floor(this.#file("msgtxt").size() / TEXT_BLOCK.size);
    this.#eachLiveRecord((_number, _board, record) => {
      const at = headers.show(record * HEADER.size, HEADER.size);
      const { view } = headers;
      if (flags.read(view, at) & Flag.deleted) return;
      if (firstBlock.read(view, at) + blockCount.read(view, at) <= blocks) return;
      throw new DamageError(this.#path("msgtxt"), `The text of record ${record} is not whole`);
    });
  }

  // Deleted numbers count too. New mail under such a number could lie below a lastread pointer.
  #highestNumber(recordCount: number): number {
    const last = recordCount && HEADER.read(this.#file("msghdr"), (recordCount - 1) * HEADER.size);
    let highest = INFO.read(this.#file("msginfo"), 0)?.highest ?? 0;
    if (last && last.number <= MAX_NUMBER) highest = Math.max(highest, last.number);
    this.#eachLiveRecord((number) => highest = Math.max(highest, number));
    return highest;
  }

  /** Writes the text to new blocks, then the header that points to them. Returns its flags. */
  #store(record: number, message: RawMessage, identity: Partial<Header>): number {
    const textFile = this.#file("msgtxt");
    const blocks = encodeText(message.text);
    const firstBlock = Math.ceil(textFile.size() / TEXT_BLOCK.size);
    const blockCount = blocks.length / TEXT_BLOCK.size;
    if (firstBlock + blockCount >= MAX_BLOCKS) {
      throw new FileError(textFile.path, "The text would pass Hudson's 16 MB; pack the base");
    }
    textFile.write(firstBlock * TEXT_BLOCK.size, blocks);
    textFile.flush();
    const flags = encodeFlags(message.attributes, this.options.kind, this.keptBits(message));
    this.#toExport.add(record, flags);
    const placement = { firstBlock, blockCount, flags, board: this.#board };
    const header = HEADER.encode({ ...encodeHeader(message), ...identity, ...placement });
    this.#file("msghdr").write(record * HEADER.size, header);
    this.#writeAddressee(record, message.to, flags);
    this.#file("msghdr").flush();
    this.#file("msgtoidx").flush();
    return flags;
  }

  #updateHeader(record: number, changes: Partial<Header>): void {
    HEADER.update(this.#file("msghdr"), record * HEADER.size, changes);
  }

  #writeAddressee(record: number, name: Uint8Array, flags: number): void {
    this.#file("msgtoidx").write(record * TO_RECORD.size, encodeAddressee(name, flags));
  }

  #writeIndexRecord(record: number, number: number): void {
    const file = this.#file("msgidx");
    file.write(record * INDEX_RECORD.size, INDEX_RECORD.encode({ number, board: this.#board }));
    file.flush();
  }

  /** A full recount also corrects counts left wrong by an interrupted write or another editor. */
  #recount(): void {
    const file = this.#file("msginfo");
    const info = encodeInfo((count) => this.#eachLiveRecord(count));
    if (!equalBytes(info, file.read(0, INFO.size))) file.write(0, info);
  }
}
