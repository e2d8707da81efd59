import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import { BusyError, FileError } from "../../../bases/io/errors.ts";
import type { Identity } from "../../../bases/identity.ts";
import type { LastreadUser } from "../../../bases/message_base.ts";
import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import {
  type DatedMark,
  packTrail,
  type ReadMark,
  type ReadMarks,
  type ReadRecord,
  trailOf,
} from "./read_marks.ts";
import {
  arrivalOf,
  findReadPlace,
  followMarks,
  isPointerAstray,
  type KnownPlace,
  referencesTo,
  trailIds,
} from "./read_place.ts";

/** More messages than a mailer deletes from the end of an area at once. */
const MAX_ANCHORS = 32;
const MAX_SAVE_ATTEMPTS = 10;

/** Another reader stored the pointer while this one waited for the lock. */
class PointerMoved extends Error {}

export interface LastreadStore {
  /** Absent: nothing is read from the disk or written to it. */
  readonly user?: LastreadUser;
  readonly records: ReadMarks;
  readonly key: string;
  /** When the base's pointer was stored, or 0. */
  pointerTime(): WallTime;
  /** The stamp of the message at the base's pointer, if that is `pointer`. */
  stampAt(pointer: number): number | undefined;
}

/**
 * Which messages of an area one user has read: all up to `#readUpTo`, and the marked ones after it.
 * Both are stored as message references, so that they survive renumbering. Muted mail counts as
 * read without being stored.
 */
export class Lastread {
  /** Whether the base's pointer was found to be wrong when this was loaded. */
  readonly wasAstray: boolean = false;
  /** Reading adds marks; this id advances only once the base has stored the new pointer. */
  #readUpTo = 0;
  /** The last messages up to `#readUpTo`, newest first. They locate it after renumbering. */
  #anchors: MessageReference[] = [];
  /** Read messages back to the area's start, as of the last save. They locate it in a backup. */
  #trail: ReadMark[] = [];
  /** When the newest anchor arrived. */
  #arrived: WallTime = 0;
  #marks = new Map<number, MessageReference>();
  /** The base's pointer, as we last read or wrote it. */
  #basePointer = 0;
  /** Whether a command has moved `#readUpTo` since then, so that the base's pointer is stale. */
  #isReadUpToUnsaved = false;
  /** If so, the pointer may refer to the new files that the packer is still writing. */
  #wasPointerReadDuringPack = false;
  #hasUnsavedMarks = false;
  /** The stored marks, as we last read or wrote them. Any others come from another msged. */
  #storedMarks = new Set<Identity>();
  /** Whether anything has happened since the last final save. */
  #isUsed = false;
  #saving: Promise<unknown> = Promise.resolve();

  /** `isHeld`: the area is being opened for reading, not only counted. */
  constructor(
    private readonly area: NumberedArea,
    private readonly store: LastreadStore,
    isHeld: boolean,
  ) {
    const { user, records, key } = store;
    const last = area.ids().at(-1);
    if (!user) return;
    this.#readUpTo = this.#basePointer = area.base.lastRead(user);
    if (isHeld) records.reload();
    const record = records.load(key, (marks) => this.#identify(marks));
    this.#noteStoredMarks(record?.marks);
    this.#trail = record ? trailOf(record) : [];
    this.#arrived = Number(record?.arrived) || 0;
    if (this.#isWaitingForBase) {
      if (record && isHeld) this.#keepForLater(record);
      return;
    }
    this.wasAstray = this.#hasUnsavedMarks = this.#restorePlace(record);
    if (record) this.#restoreMarks(record);
    if (!isHeld) return;
    this.#wasPointerReadDuringPack = area.base.isBeingPacked();
    // A pointer past the end would hide mail that gets a number used before.
    this.#setReadUpTo(Math.min(this.#readUpTo, last ?? Infinity));
  }

  /** No message up to this id is unread. */
  get readUpTo(): number {
    return this.#readUpTo;
  }

  /** The end of the unbroken run of read messages. Muted ones neither break it nor end it. */
  get pointer(): number {
    const ids = this.area.ids();
    let pointer = this.#readUpTo;
    if (this.#marks.size === 0) return pointer;
    const muted = this.#muted();
    for (const id of ids.subarray(countUpTo(ids, pointer))) {
      if (this.#marks.has(id)) pointer = id;
      else if (!muted.has(id)) break;
    }
    return pointer;
  }

  isRead(id: number): boolean {
    return this.#isStoredAsRead(id) || this.#muted().has(id);
  }

  /** Counts the unread messages whose ids lie strictly between these. */
  unreadCount(afterId = 0, beforeId = Infinity): number {
    const ids = this.area.ids();
    const start = Math.max(afterId, this.#readUpTo);
    let count = Math.max(0, countUpTo(ids, beforeId - 1) - countUpTo(ids, start));
    if (count === 0) return 0;
    const isCounted = (id: number): boolean =>
      id > start && id < beforeId && indexOfId(ids, id) >= 0;
    for (const id of this.#marks.keys()) if (isCounted(id)) count--;
    for (const id of this.#muted()) if (!this.#marks.has(id) && isCounted(id)) count--;
    return count;
  }

  /** The first unread message after `id`. */
  nextUnread(id = 0): number | undefined {
    const ids = this.area.ids();
    const muted = this.#muted();
    return ids.subarray(countUpTo(ids, Math.max(id, this.#readUpTo)))
      .find((candidate) => !this.#marks.has(candidate) && !muted.has(candidate));
  }

  /** Makes this one message read. */
  mark(message: MessageReference): void {
    const [found] = this.area.follow([message]);
    this.#isUsed = true;
    if (!found || this.#isStoredAsRead(found.id)) return;
    this.#marks.set(found.id, found);
    this.#hasUnsavedMarks ||= found.id > this.pointer;
  }

  markReadUpTo(id: number): void {
    if (id > this.#readUpTo) this.movePointerTo(id);
  }

  /** Makes this and all later messages unread, and leaves the earlier ones as they are. */
  markUnreadFrom(id: number): void {
    const ids = this.area.ids();
    this.#dropMarks((marked) => marked >= id);
    if (id <= this.#readUpTo) this.movePointerTo(ids[countUpTo(ids, id - 1) - 1] ?? 0);
  }

  /** Makes everything up to `id` read, and after it all that is not marked unread. */
  movePointerTo(id: number): void {
    this.#hasUnsavedMarks ||= id < this.#readUpTo;
    this.#isReadUpToUnsaved = this.#isUsed = true;
    this.#setReadUpTo(id);
  }

  /** Keeps the read state of a message that we have rewritten. */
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
    const readUpTo = id === this.#anchors[0]?.id && this.#reusesIds ? id - 1 : this.#readUpTo;
    // In *.MSG, and after a pack in any format, new mail gets the ids after the last message.
    this.#setReadUpTo(Math.min(readUpTo, this.area.ids().at(-1) ?? 0));
  }

  /** The area's ids have changed: finds `#readUpTo` and the marks again. */
  followRenumbering(): void {
    const { area, store: { user } } = this;
    // The files may be in the middle of being restored, and their return is another renumbering.
    if (this.#isWaitingForBase) return;
    const basePointer = user ? area.base.lastRead(user) : 0;
    const known = this.#knownPlace(this.#anchors.map(markOf), this.#basePointer);
    const [newest] = this.#anchors;
    const [exact] = area.follow(this.#anchors.slice(0, 1));
    const isPointerGood = (): boolean =>
      basePointer !== this.#basePointer ||
      !(this.#reusesIds || isPointerAstray(area, basePointer, known));
    let readUpTo = exact?.id ??
      (user && !this.#isReadUpToUnsaved && isPointerGood()
        ? basePointer
        : this.#findPlace(this.#readUpTo, { ...known, pointer: this.#readUpTo }));
    if (this.#wasPointerReadDuringPack && !this.#isReadUpToUnsaved) {
      readUpTo = Math.max(readUpTo, basePointer);
    }
    if (readUpTo !== newest?.id) this.#basePointer = basePointer;
    this.#wasPointerReadDuringPack = area.base.isBeingPacked();
    this.#anchors = [];
    const marks = area.follow([...this.#marks.values()], { afterId: readUpTo });
    this.#marks = new Map(marks.map((mark) => [mark.id, mark]));
    this.#hasUnsavedMarks = true;
    this.#setReadUpTo(Math.min(readUpTo, area.ids().at(-1) ?? 0));
  }

  needsSaving(isFinal: boolean): boolean {
    const isDue = this.#hasUnsavedMarks || this.#isReadUpToUnsaved || (isFinal && this.#isUsed);
    return this.store.user !== undefined && !this.#isWaitingForBase &&
      (isDue || (this.area.ids().length > 0 && this.pointer !== this.#basePointer));
  }

  /** `isFinal`: the user is leaving the area, so also write minor changes to read.json. */
  save({ isFinal = true } = {}): Promise<void> {
    const saved = this.#saving.then(() => this.#save(isFinal));
    this.#saving = saved.catch(() => {});
    return saved;
  }

  #isStoredAsRead(id: number): boolean {
    return id <= this.#readUpTo || this.#marks.has(id);
  }

  #muted(): ReadonlySet<number> {
    return this.area.mutedIds(this.#readUpTo);
  }

  get #reusesIds(): boolean {
    return this.area.base.capabilities.reusesIds;
  }

  /** An empty base says nothing about what is read, unless new mail will start at the first id. */
  get #isWaitingForBase(): boolean {
    return this.area.ids().length === 0 && (!this.#reusesIds || this.area.isAway);
  }

  async #save(isFinal: boolean): Promise<void> {
    const { user } = this.store;
    if (!user || this.#isWaitingForBase) return;
    let isSaved = false;
    const oldAnchor = this.#anchors[0];
    try {
      for (let attempt = 1; !isSaved; attempt++) {
        this.#mergeStoredState(user);
        if (this.pointer === this.#basePointer) this.#notePointerSaved(this.#basePointer);
        else if (!await this.#savePointer(user, attempt < MAX_SAVE_ATTEMPTS)) continue;
        isSaved = true;
      }
      this.#updateTrail();
    } finally {
      // If the base stays busy, the marks keep what was read.
      const hasNewAnchors = this.#reusesIds && oldAnchor !== this.#anchors[0];
      if ((isFinal && this.#isUsed) || !isSaved || hasNewAnchors || this.#hasUnsavedMarks) {
        await this.#saveRecord(isFinal);
      }
    }
  }

  #saveRecord(isFinal: boolean): Promise<void> {
    const { records, key, stampAt } = this.store;
    const stamped = this.#readUpTo;
    const stamp = stamped > 0 && stamped === this.#basePointer ? stampAt(stamped) : undefined;
    return records.save(key, (stored) => {
      const anchors = this.#anchors.slice(0, this.#reusesIds ? undefined : 1).map(markOf);
      const marks = Array.from(this.#marks.values(), markOf);
      const unmerged = stored?.marks.filter(([, identity]) => !this.#storedMarks.has(identity));
      this.#noteStoredMarks(marks);
      this.#hasUnsavedMarks = false;
      this.#isUsed &&= !isFinal;
      return {
        pointer: this.#basePointer,
        anchors,
        // Another msged may have stored marks since the merge. The next merge takes them in.
        marks: [
          ...marks,
          ...unmerged?.filter(([, identity]) => !this.#storedMarks.has(identity)) ?? [],
        ],
        trail: packTrail(this.#trailBefore(anchors)),
        arrived: this.#arrived || undefined,
        stamp: stamped === this.#basePointer ? stamp : undefined,
      };
    }).catch((error) => {
      this.#hasUnsavedMarks ||= error instanceof BusyError;
      throw error;
    });
  }

  #updateTrail(): void {
    const { area } = this;
    const known = new Map(
      [...this.#trail, ...this.#anchors.map(markOf)]
        .filter(([, , numbering]) => numbering === area.numbering).map((mark) => [mark[0], mark]),
    );
    this.#trail = trailIds(area.ids(), this.#readUpTo).flatMap((id) => {
      const reference = known.has(id) ? undefined : area.referenceAt(id);
      const mark = reference ? markOf(reference) : known.get(id);
      return mark ? [mark] : [];
    });
  }

  #trailBefore(anchors: readonly ReadMark[]): ReadMark[] {
    const [oldestId = 0] = anchors.at(-1) ?? [];
    return this.#trail.filter(([id]) => id < oldestId);
  }

  #knownPlace(anchors: readonly ReadMark[], pointer: number): KnownPlace {
    return {
      pointer,
      anchors: [...anchors, ...this.#trailBefore(anchors)],
      arrived: this.#arrived,
    };
  }

  #findPlace(pointer: number, known?: KnownPlace): number {
    return findReadPlace(this.area, pointer, this.store.pointerTime(), known);
  }

  /** The base's pointer, unless a packer may have corrected it for files that are not there yet. */
  #storedPointer(user: LastreadUser): number {
    const { base } = this.area;
    return base.isBeingPacked() ? this.#basePointer : base.lastRead(user);
  }

  /** Takes in what another reader has stored meanwhile, so that saving does not undo it. */
  #mergeStoredState(user: LastreadUser): void {
    const { area, store: { records, key } } = this;
    area.sync();
    records.reload();
    const record = records.load(key, (marks) => this.#identify(marks));
    const stored = this.#storedPointer(user);
    if (stored !== this.#basePointer) {
      // A lower pointer is a packer's mistake, unless msged stored it to mark mail as unread.
      const isMeant = stored > this.#basePointer || record?.pointer === stored;
      this.#basePointer = stored;
      if (isMeant && !this.#isReadUpToUnsaved) {
        this.#setReadUpTo(Math.min(stored, area.ids().at(-1) ?? 0));
      }
    }
    const added = record?.marks.filter(([, identity]) => !this.#storedMarks.has(identity)) ?? [];
    for (const mark of followMarks(area, added, this.#readUpTo)) {
      if (!this.#isStoredAsRead(mark.id)) this.#marks.set(mark.id, mark);
    }
    this.#noteStoredMarks(record?.marks);
  }

  #noteStoredMarks(marks: readonly ReadMark[] = []): void {
    this.#storedMarks = new Set(marks.map(([, identity]) => identity));
  }

  /** With `yieldsToOthers`, returns false instead of replacing a pointer that is not merged yet. */
  async #savePointer(user: LastreadUser, yieldsToOthers: boolean): Promise<boolean> {
    const { area } = this;
    try {
      await area.write(async (options) => {
        const { pointer } = this;
        const { numbering } = area;
        // Do not recreate a deleted base just to store a pointer.
        if (this.#isWaitingForBase) return;
        const check = (): void => {
          options.check?.();
          if (yieldsToOthers && this.#storedPointer(user) !== this.#basePointer) {
            throw new PointerMoved();
          }
        };
        await area.base.setLastRead(user, pointer, { check });
        if (area.numbering === numbering) this.#notePointerSaved(pointer);
      });
      return true;
    } catch (error) {
      if (error instanceof PointerMoved) return false;
      throw error;
    }
  }

  #notePointerSaved(pointer: number): void {
    if (pointer !== this.#basePointer) this.#wasPointerReadDuringPack = false;
    this.#basePointer = pointer;
    // A command may have moved `#readUpTo` while the save waited for the lock.
    if (pointer < this.#readUpTo || pointer > this.pointer) return;
    this.#isReadUpToUnsaved = false;
    if (pointer > this.#readUpTo) this.#setReadUpTo(pointer);
  }

  /** Takes the record unchecked. The base's return is a renumbering, which checks it. */
  #keepForLater(record: ReadRecord): void {
    const { area } = this;
    if (record.pointer === this.#basePointer) this.#anchors = referencesTo(area, record.anchors);
    this.#marks = new Map(referencesTo(area, record.marks).map((mark) => [mark.id, mark]));
    // Asking for the numbering makes the area watch for the next one.
    void area.numbering;
  }

  /** Finds `#readUpTo` anew if the base's pointer is wrong, and returns whether it is. */
  #restorePlace(record: ReadRecord | undefined): boolean {
    const { area } = this;
    const known = record && this.#knownPlace(record.anchors, record.pointer);
    const isWiped = this.#basePointer === 0 && known !== undefined && known.pointer > 0 &&
      known.anchors.length > 0 && area.base.isLastReadWiped();
    if (!isWiped && !isPointerAstray(area, this.#basePointer, known)) return false;
    this.#readUpTo = this.#findPlace(isWiped ? known.pointer : this.#basePointer, known);
    return true;
  }

  #restoreMarks(record: ReadRecord): void {
    if (record.marks.length === 0) return;
    const marks = followMarks(this.area, record.marks, this.#readUpTo).filter(({ id }) =>
      id > this.#readUpTo
    );
    record.marks = marks.map(markOf);
    this.#marks = new Map(marks.map((mark) => [mark.id, mark]));
  }

  #setReadUpTo(readUpTo: number): void {
    const ids = this.area.ids();
    const end = countUpTo(ids, readUpTo);
    // One anchor is enough if the pointer that the packer corrects can serve as a fallback.
    const count = this.#reusesIds || this.#isReadUpToUnsaved ? MAX_ANCHORS : 1;
    const known = new Map([...this.#anchors.map((one) => [one.id, one] as const), ...this.#marks]);
    this.#readUpTo = readUpTo;
    this.#anchors = Array.from(ids.subarray(Math.max(0, end - count), end)).reverse()
      .flatMap((id) => known.get(id) ?? this.area.referenceAt(id) ?? []);
    this.#arrived = end > 0 ? arrivalOf(this.area, ids[end - 1]) : 0;
    for (const id of this.#marks.keys()) if (id <= readUpTo) this.#marks.delete(id);
  }

  #dropMarks(isDropped: (id: number) => boolean): void {
    for (const id of this.#marks.keys()) {
      if (isDropped(id)) this.#hasUnsavedMarks = this.#marks.delete(id);
    }
  }

  #identify(marks: readonly DatedMark[]): ReadMark[] {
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

function markOf({ id, identity, numbering }: MessageReference): ReadMark {
  return [id, identity, numbering];
}
