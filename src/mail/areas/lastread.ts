import { FileError } from "../../../bases/io/errors.ts";
import type { LastreadUser } from "../../../bases/message_base.ts";
import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import type { NumberedArea } from "./numbered_area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { DatedMark, Mark, ReadMarks, ReadRecord } from "./read_marks.ts";

/** More messages than a mailer deletes from the end of an area at once. */
const MANY_ANCHORS = 32;

export interface LastreadStore {
  /** Absent: nothing is read from the disk or written to it. */
  readonly user?: LastreadUser;
  readonly records: ReadMarks;
  readonly key: string;
}

/**
 * Which messages of an area one user has read: all up to a line, and the marked ones beyond it.
 * Both are tied to messages, not to ids, so that they survive a packer.
 */
export class Lastread {
  /** Reading moves it only once the base has the new pointer; until then that makes marks. */
  #line = 0;
  /** The last messages up to the line, newest first. */
  #anchors: MessageReference[] = [];
  #marks = new Map<number, MessageReference>();
  /** The base's pointer, as we last read or wrote it. */
  #basePointer = 0;
  /** Whether a command has moved the line since then, which a packer cannot know. */
  #isLineUnsaved = false;
  /** Whether the pointer was read during a pack, and may be meant for the files to come. */
  #isPointerInDoubt = false;
  #hasUnsavedMarks = false;
  /** Whether anything has happened since the last final save. */
  #isUsed = false;
  #saving: Promise<unknown> = Promise.resolve();

  /** `isHeld`: it is going to be used for longer than a count takes. */
  constructor(
    private readonly area: NumberedArea,
    private readonly store: LastreadStore,
    isHeld: boolean,
  ) {
    const { user, records, key } = store;
    const last = area.ids().at(-1);
    if (!user) return;
    this.#line = this.#basePointer = area.base.lastRead(user);
    if (isHeld) records.reload();
    const record = records.load(key, (marks) => this.#identify(marks));
    if (record) this.#restore(record);
    if (!isHeld) return;
    this.#isPointerInDoubt = area.base.isBeingPacked();
    // A pointer past the end would hide mail that gets a number used before.
    this.#moveLine(Math.min(this.#line, last ?? Infinity));
  }

  /** The end of the unbroken run of read messages. */
  get pointer(): number {
    const ids = this.area.ids();
    let pointer = this.#line;
    for (let at = countUpTo(ids, pointer); this.#marks.has(ids[at]); at++) pointer = ids[at];
    return pointer;
  }

  isRead(id: number): boolean {
    return id <= this.#line || this.#marks.has(id);
  }

  /** Counts the unread messages whose ids lie strictly between these. */
  unreadCount(afterId = 0, beforeId = Infinity): number {
    const ids = this.area.ids();
    const start = Math.max(afterId, this.#line);
    let count = Math.max(0, countUpTo(ids, beforeId - 1) - countUpTo(ids, start));
    for (const id of this.#marks.keys()) {
      if (id > start && id < beforeId && indexOfId(ids, id) >= 0) count--;
    }
    return count;
  }

  /** The first unread message after `id`. */
  nextUnread(id = 0): number | undefined {
    const ids = this.area.ids();
    return ids.subarray(countUpTo(ids, Math.max(id, this.#line)))
      .find((candidate) => !this.#marks.has(candidate));
  }

  /** Makes this one message read. */
  mark(message: MessageReference): void {
    const [found] = this.area.follow([message]);
    this.#isUsed = true;
    if (!found || this.isRead(found.id)) return;
    this.#marks.set(found.id, found);
    this.#hasUnsavedMarks ||= found.id > this.pointer;
  }

  markReadUpTo(id: number): void {
    if (id > this.#line) this.movePointerTo(id);
  }

  /** Makes this and all later messages unread, and leaves the earlier ones as they are. */
  markUnreadFrom(id: number): void {
    const ids = this.area.ids();
    this.#dropMarks((marked) => marked >= id);
    if (id <= this.#line) this.movePointerTo(ids[countUpTo(ids, id - 1) - 1] ?? 0);
  }

  /** Makes everything up to `id` read, and after it all that is not marked unread. */
  movePointerTo(id: number): void {
    this.#hasUnsavedMarks ||= id < this.#line;
    this.#isLineUnsaved = this.#isUsed = true;
    this.#moveLine(id);
  }

  /** We have changed this message, which stays as read as it was. */
  noteRevision(old: MessageReference, revised: MessageReference): void {
    const update = (known: MessageReference): MessageReference =>
      known.id === revised.id && known.identity === old.identity ? revised : known;
    this.#anchors = this.#anchors.map(update);
    for (const [id, mark] of this.#marks) this.#marks.set(id, update(mark));
    this.#hasUnsavedMarks = true;
  }

  /** We have deleted this message. New mail may take its id. */
  forget(id: number): void {
    this.#dropMarks((marked) => marked === id);
    this.#isUsed = true;
    if (id === this.#anchors[0]?.id && this.#reusesIds) this.#moveLine(id - 1);
    else this.#moveLine(this.#line);
  }

  /** The area's ids have changed: finds the line and the marks again. */
  followRenumbering(): void {
    const { area, store: { user } } = this;
    const basePointer = user ? area.base.lastRead(user) : 0;
    const [newest] = this.#anchors;
    const [exact] = area.follow(this.#anchors.slice(0, 1));
    // Only in *.MSG are numbers known to change with the pointer left alone.
    const isCorrected = basePointer !== this.#basePointer || !this.#reusesIds;
    let line = exact?.id ??
      (user && isCorrected && !this.#isLineUnsaved
        ? basePointer
        : area.follow(this.#anchors.slice(1))[0]?.id ?? 0);
    if (this.#isPointerInDoubt && !this.#isLineUnsaved) line = Math.max(line, basePointer);
    if (line !== newest?.id) this.#basePointer = basePointer;
    this.#isPointerInDoubt = area.base.isBeingPacked();
    this.#anchors = [];
    const marks = area.follow([...this.#marks.values()], { afterId: line });
    this.#marks = new Map(marks.map((mark) => [mark.id, mark]));
    this.#hasUnsavedMarks = true;
    this.#moveLine(Math.min(line, area.ids().at(-1) ?? 0));
  }

  needsSaving(isFinal: boolean): boolean {
    const isDue = this.#hasUnsavedMarks || this.#isLineUnsaved || (isFinal && this.#isUsed);
    return this.store.user !== undefined &&
      (isDue || (this.area.ids().length > 0 && this.pointer !== this.#basePointer));
  }

  /** `isFinal` also stores what is worth a write of msged's own file only once a visit. */
  save({ isFinal = true } = {}): Promise<void> {
    const saved = this.#saving.then(() => this.#save(isFinal));
    this.#saving = saved.catch(() => {});
    return saved;
  }

  get #reusesIds(): boolean {
    return this.area.base.capabilities.reusesIds;
  }

  async #save(isFinal: boolean): Promise<void> {
    const { area, store: { user, records, key } } = this;
    if (!user) return;
    let isSaved = false;
    const oldAnchor = this.#anchors[0];
    try {
      if (this.pointer !== this.#basePointer) await this.#savePointer(user);
      else this.#notePointerSaved(this.#basePointer);
      isSaved = true;
    } finally {
      // If the base stays busy, the marks keep what was read.
      const hasNewAnchors = this.#reusesIds && oldAnchor !== this.#anchors[0];
      if ((isFinal && this.#isUsed) || !isSaved || hasNewAnchors || this.#hasUnsavedMarks) {
        const anchors = this.#anchors.slice(0, area.base.capabilities.reusesIds ? undefined : 1);
        records.save(key, {
          pointer: this.#basePointer,
          anchors: anchors.map(markOf),
          marks: Array.from(this.#marks.values(), markOf),
        });
        this.#hasUnsavedMarks = false;
        this.#isUsed &&= !isFinal;
      }
    }
  }

  #savePointer(user: LastreadUser): Promise<void> {
    const { area } = this;
    return area.write(async (options) => {
      const { pointer } = this;
      const { numbering } = area;
      // A base that has gone must not be made again for the sake of a pointer.
      if (area.ids().length === 0 && !this.#reusesIds) return;
      await area.base.setLastRead(user, pointer, options);
      if (area.numbering === numbering) this.#notePointerSaved(pointer);
    });
  }

  #notePointerSaved(pointer: number): void {
    if (pointer !== this.#basePointer) this.#isPointerInDoubt = false;
    this.#basePointer = pointer;
    // A command may have moved the line while the save waited for the lock.
    if (pointer < this.#line || pointer > this.pointer) return;
    this.#isLineUnsaved = false;
    if (pointer > this.#line) this.#moveLine(pointer);
  }

  #restore(record: ReadRecord): void {
    const { area } = this;
    const found = (marks: Mark[], afterId?: number): MessageReference[] =>
      area.follow(
        marks.map(([id, identity, numbering]) => ({ areaKey: area.key, id, identity, numbering })),
        { afterId },
      );
    // The message at an unchanged pointer can be another: crashmaint leaves pointers alone.
    const isSuspect = this.#reusesIds
      ? record.pointer === this.#line
      : this.#line === 0 && record.anchors.length > 0 && area.base.isLastReadWiped();
    if (isSuspect && record.pointer > 0) {
      const [newest] = found(record.anchors.slice(0, 1));
      const anchors = newest ? [newest] : found(record.anchors.slice(1));
      record.anchors = [...anchors.map(markOf), ...newest ? record.anchors.slice(1) : []];
      this.#line = anchors[0]?.id ?? 0;
    }
    if (record.marks.length === 0) return;
    const marks = found(record.marks, this.#line).filter(({ id }) => id > this.#line);
    record.marks = marks.map(markOf);
    this.#marks = new Map(marks.map((mark) => [mark.id, mark]));
  }

  #moveLine(line: number): void {
    const ids = this.area.ids();
    const end = countUpTo(ids, line);
    // One anchor will do where the packer's pointer can stand in for it.
    const count = this.#reusesIds || this.#isLineUnsaved ? MANY_ANCHORS : 1;
    const known = new Map([...this.#anchors.map((one) => [one.id, one] as const), ...this.#marks]);
    this.#line = line;
    this.#anchors = Array.from(ids.subarray(Math.max(0, end - count), end)).reverse()
      .flatMap((id) => known.get(id) ?? this.area.referenceAt(id) ?? []);
    for (const id of this.#marks.keys()) if (id <= line) this.#marks.delete(id);
  }

  #dropMarks(isDropped: (id: number) => boolean): void {
    for (const id of this.#marks.keys()) {
      if (isDropped(id)) this.#hasUnsavedMarks = this.#marks.delete(id);
    }
  }

  #identify(marks: readonly DatedMark[]): Mark[] {
    return marks.flatMap(([id, written]) => {
      try {
        const isInPlace = this.area.base.readHeader(id)?.written === written;
        const reference = isInPlace ? this.area.referenceAt(id) : undefined;
        return reference ? [markOf(reference)] : [];
      } catch (error) {
        if (error instanceof FileError) return [];
        throw error;
      }
    });
  }
}

function markOf({ id, identity, numbering }: MessageReference): Mark {
  return [id, identity, numbering];
}
