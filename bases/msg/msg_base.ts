import { type Attributes, FTS_BITS, isUnsent } from "../ftn/attributes.ts";
import { Driver, type Located } from "../driver/driver.ts";
import { BusyError, DamageError, FileError } from "../io/errors.ts";
import { hasIdentity, identityOf } from "../identity.ts";
import { pause } from "../io/locking.ts";
import type {
  Capabilities,
  LastreadUser,
  RawMessage,
  StoredMessage,
  WriteOptions,
} from "../message_base.ts";
import { joinPath } from "../io/paths.ts";
import { readPointer, writePointer } from "../io/pointer_file.ts";
import { type Field, type RecordOf, u16 } from "../io/record.ts";
import { closing, withStagedFile, writeWhole } from "../io/whole_files.ts";
import type { Index } from "../sorted_ids.ts";
import { unlessFileError } from "../unless_file_error.ts";
import { decodeMessage, encodeMessage, isHighWaterMark, MSG_HEADER } from "./message_codec.ts";
import { MAX_NUMBER, numberInName, readMessageFile } from "./message_files.ts";

/** Number 1 is where tossers keep their mark; CrashMail overwrites whatever is there. */
const FIRST_NUMBER = 2;
/** A tosser is taken to be at work if one of the newest few files is younger than TOSSING_MS. */
const NEWEST_FEW = 8;
const TOSSING_MS = 1000;
/** A tosser takes less time than this from choosing a number to creating its file. */
const SETTLE_MS = 250;
const MAX_TRIES = 20;

function pointerOf(user: number): Field<number> {
  return u16(user * 2);
}

/** Fido *.MSG: one file per message, and no lock. Ids and places are the file numbers. */
export class MsgBase extends Driver {
  readonly capabilities: Capabilities = {
    limits: { name: 35, subject: 71 },
    reusesIds: true,
    isPackedInPlace: true,
    hidesAttributeChanges: true,
    storesFullAddresses: false,
    allowsFakeNet: true,
    missingAttributes: [],
    hasAmbiguousArrival: true,
    hasOptionalLastRead: true,
    originFile: joinPath(this.options.path, "origin"),
  };
  protected readonly folder: string = this.options.path;
  protected readonly watched: readonly string[] = [this.options.path];
  protected readonly lock = undefined;
  /** The files that are not spelled in lower case. */
  readonly #mixedCaseNames = new Map<number, string>();
  readonly #ownNumbers = new Set<number>();
  /** Whether the last append found a tosser at work. */
  #wasTossing = false;

  // A tosser that has just chosen the same number overwrites our file, so check and try again.
  override async append(message: RawMessage, options?: WriteOptions): Promise<number> {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const id = await super.append(message, options);
      this.#ownNumbers.add(id);
      if (!this.#wasTossing) return id;
      await pause(SETTLE_MS);
      const survivor = this.#findAppended(id, message);
      if (survivor !== undefined) return survivor;
      this.#ownNumbers.delete(id);
    }
    throw new BusyError(
      this.folder,
      "A tosser keeps overwriting the new message; it was not saved",
    );
  }

  lastRead(user: LastreadUser): number {
    return readPointer(this.files, this.lastReadPath(user), pointerOf(user.offset));
  }

  protected lastReadPath({ file }: LastreadUser): string {
    return joinPath(this.folder, file);
  }

  // MsgEd TE writes a second word. We do not, since it could be the next user's pointer.
  protected storeLastRead(user: LastreadUser, id: number): void {
    const field = pointerOf(user.offset);
    writePointer(this.files, this.lastReadPath(user), field, Math.min(id, MAX_NUMBER));
  }

  protected loadIndex(): Index {
    const usual = [];
    this.#mixedCaseNames.clear();
    for (const name of this.files.list(this.folder)) {
      const number = numberInName(name);
      if (number === 0) continue;
      if (name.endsWith(".msg")) usual.push(number);
      else this.#mixedCaseNames.set(number, name);
    }
    if (this.#mixedCaseNames.size > 0) {
      for (const number of usual) this.#mixedCaseNames.delete(number);
    }
    const all = new Uint32Array(usual.concat([...this.#mixedCaseNames.keys()])).sort();
    const ids = all[0] === 1 && this.#hasHighWaterMark() ? all.subarray(1) : all;
    return { ids, places: ids };
  }

  protected readAt(number: number): StoredMessage | undefined {
    return readMessageFile(this.files, this.#pathOf(number), number);
  }

  protected prepare(): void {}

  protected add(message: RawMessage, parent: Located | undefined): number {
    const bytes = encodeMessage({ ...message, id: 0, replyTo: parent?.place ?? 0, replies: [] });
    const { folder, fileMode: mode } = this;
    const id = withStagedFile(this.files, { folder, bytes, mode }, (staged) => {
      const first = Math.max(FIRST_NUMBER, (this.ids().at(-1) ?? 0) + 1);
      this.#wasTossing = this.ids().subarray(-NEWEST_FEW).some((id) => this.#wasJustTossed(id));
      this.#lowerHighWater(first, message.attributes);
      for (let number = first; number <= MAX_NUMBER; number++) {
        if (this.files.moveIfFree(staged, this.#pathOf(number))) return number;
        this.#wasTossing = true;
      }
      throw new FileError(folder, `Message numbers have reached ${MAX_NUMBER}; renumber the area`);
    });
    if (parent && !this.locate(parent.message.replies[0] ?? 0)) {
      this.#updateHeader(parent.place, { reply: id });
    }
    return id;
  }

  protected replace({ message: old }: Located, message: RawMessage): void {
    const { id, replyTo, replies } = old;
    this.#lowerHighWater(id, message.attributes);
    const bytes = encodeMessage({ ...message, id, replyTo, replies });
    writeWhole(this.files, this.#pathOf(id), bytes, this.fileMode);
  }

  protected storeAttributes({ place }: Located, attributes: Attributes): void {
    this.#lowerHighWater(place, attributes);
    this.#updateHeader(place, { attributes: FTS_BITS.encode(attributes) });
  }

  protected remove({ message: { id, replyTo, replies } }: Located): void {
    this.files.remove(this.#pathOf(id));
    const [parent, child] = [this.locate(replyTo), this.locate(replies[0] ?? 0)];
    if (parent?.message.replies[0] === id) this.#updateHeader(parent.place, { reply: 0 });
    if (child?.message.replyTo === id) this.#updateHeader(child.place, { replyTo: 0 });
  }

  #pathOf(number: number): string {
    return joinPath(this.folder, this.#mixedCaseNames.get(number) ?? `${number}.msg`);
  }

  #readIfPossible(number: number): StoredMessage | undefined {
    return unlessFileError(() => this.readAt(number), DamageError);
  }

  /** Reads only the header of 1.msg, since this is done for every area that is counted. */
  #hasHighWaterMark(): boolean {
    const header = unlessFileError(() => {
      const file = this.files.openToRead(this.#pathOf(1));
      return file && closing(file, () => MSG_HEADER.read(file, 0));
    });
    return header !== undefined && isHighWaterMark(header);
  }

  #wasJustTossed(number: number): boolean {
    if (this.#ownNumbers.has(number)) return false;
    const age = Math.abs(Date.now() - (this.files.info(this.#pathOf(number))?.modified ?? 0));
    return age < TOSSING_MS && !this.#readIfPossible(number)?.attributes.has("Loc");
  }

  /** Returns the number that a new message has now, or undefined if it was overwritten. */
  #findAppended(id: number, message: RawMessage): number | undefined {
    const { kind } = this.options;
    const asStored = decodeMessage(encodeMessage({ ...message, id, replies: [] }), id);
    const identity = identityOf(asStored, kind);
    const isSameMessage = (number: number): boolean => {
      const stored = this.#readIfPossible(number);
      return stored !== undefined && hasIdentity(stored, kind, identity);
    };
    if (isSameMessage(id)) return id;
    this.refresh();
    // A packer may have renumbered it. If its file is just gone, it was sent and killed.
    return this.ids().findLast(isSameMessage) ??
      (this.files.info(this.#pathOf(id)) ? undefined : id);
  }

  #updateHeader(number: number, changes: Partial<RecordOf<typeof MSG_HEADER>>): void {
    const file = this.files.openToWrite(this.#pathOf(number));
    closing(file, () => {
      MSG_HEADER.update(file, 0, changes);
      file.flush();
    });
  }

  /** A tosser exports only above its mark, which is the reply link of a 1.msg that is no mail. */
  #lowerHighWater(id: number, attributes: Attributes): void {
    if (!isUnsent(attributes) || this.placeOf(1) !== undefined) return;
    if (id <= (this.#readIfPossible(1)?.replyTo ?? 0)) this.#updateHeader(1, { replyTo: id - 1 });
  }
}
