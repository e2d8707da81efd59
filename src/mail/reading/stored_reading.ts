import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import type { Identity } from "../../../bases/identity.ts";
import { BusyError } from "../../../bases/io/errors.ts";
import type { LastreadUser } from "../../../bases/message_base.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import {
  knownPlace,
  type Landmarks,
  landmarksAt,
  landmarksOf,
  NO_LANDMARKS,
  storedLandmarks,
  withTrail,
} from "./landmarks.ts";
import { markOf, type ReadMark, type ReadMarks, type ReadRecord } from "./read_marks.ts";
import {
  findReadPlace,
  followMarks,
  identifyDated,
  isPointerAstray,
  type KnownPlace,
  referencesTo,
} from "./read_place.ts";
import {
  endOfRun,
  isMarked,
  type ReadState,
  readState,
  readStretch,
  withMarks,
  withUpTo,
} from "./read_state.ts";
import type { ReadStore } from "./read_store.ts";
import {
  followStretch,
  signatureOfStretch,
  stateFor,
  storedStretch,
  stretchFrom,
} from "./stretches.ts";

/** This is more messages than a mailer deletes from the end of an area at once. */
const MAX_ANCHORS = 32;
const MAX_SAVE_ATTEMPTS = 10;

/** Another reader stored the pointer while this one waited for the lock. */
class PointerMoved extends Error {}

/** Where one user's reading of one area is stored. */
export interface ReadingFiles {
  /** Without a user, nothing is read from the disk or written to it. */
  readonly user?: LastreadUser;
  readonly records: ReadMarks;
  readonly key: string;
  /** When the base's pointer was stored, or 0. */
  pointerTime(): WallTime;
  /** The stamp of the message at the base's pointer, if that is `pointer`. */
  stampAt(pointer: number): number | undefined;
  mutedAfter(id: number): ReadonlySet<number>;
}

/** What was on the disk when we last read or wrote it. Anything else comes from another program. */
interface DiskView {
  pointer: number;
  /** A pointer that was read during a pack may refer to files that are still being written. */
  wasDuringPack: boolean;
  marks: ReadonlySet<Identity>;
  stretch: string;
  hasRecord: boolean;
}

function identitiesOf(marks: readonly ReadMark[] = []): Set<Identity> {
  return new Set(marks.map(([, identity]) => identity));
}

/**
 * Stores the end of the unbroken run as the base's pointer, and the rest in read.json. Reading adds
 * marks, and `upTo` advances over them only once the base has stored the new pointer.
 */
export class StoredReading implements ReadStore {
  readonly wasAstray: boolean = false;
  state = readState(0);
  #landmarks: Landmarks = NO_LANDMARKS;
  readonly #seen: DiskView = {
    pointer: 0,
    wasDuringPack: false,
    marks: new Set(),
    stretch: "",
    hasRecord: false,
  };
  /** `use` is anything that has happened since the last final save. */
  readonly #unsaved = { upTo: false, record: false, stretch: false, use: false };
  #saving: Promise<unknown> = Promise.resolve();

  /** Without `isForReading`, the state is only good for counting. */
  constructor(
    private readonly area: NumberedArea,
    private readonly files: ReadingFiles,
    isForReading: boolean,
  ) {
    const { user, records, key } = files;
    const last = area.ids().at(-1);
    if (!user) return;
    this.state = readState(this.#seen.pointer = area.base.lastRead(user));
    if (isForReading) records.reload();
    const record = this.#loadRecord();
    this.#seen.marks = identitiesOf(record?.marks);
    this.#seen.stretch = signatureOfStretch(record?.stretch);
    this.#seen.hasRecord = record !== undefined;
    if (record) this.#landmarks = landmarksOf(record);
    if (this.#isWaitingForBase) {
      if (record && isForReading) this.#keepForLater(record);
      return;
    }
    const corrected = this.#correctedPointer(record);
    this.wasAstray = this.#unsaved.record = corrected !== undefined;
    const upTo = corrected ?? this.state.upTo;
    const stretch = followStretch(area, stretchFrom(area, record?.stretch), upTo);
    this.state = readState(upTo, followMarks(area, record?.marks ?? [], upTo), stretch);
    // The next count is spared the search for marks that a packer has moved.
    if (record) {
      records.remember(key, { ...record, marks: this.#marks, stretch: storedStretch(stretch) });
    }
    if (!isForReading) return;
    this.#seen.wasDuringPack = area.base.isBeingPacked();
    // A pointer past the end would hide mail that gets a number used before.
    this.#moveTo(Math.min(upTo, last ?? Infinity));
  }

  set(state: ReadState, { isCommand = false } = {}): void {
    const old = this.state;
    const unsaved = this.#unsaved;
    unsaved.use = true;
    unsaved.upTo ||= isCommand;
    if (state === old) return;
    this.state = state;
    // A new mark leaves the anchors as they are, and finding them reads a header.
    const isOnlyMarked = state.upTo === old.upTo && state.marks.size > old.marks.size;
    if (isCommand || !isOnlyMarked) this.#moveTo(state.upTo);
    // Marks that only lengthen the unbroken run are stored by the base's pointer.
    const pointer = this.#pointer;
    unsaved.stretch ||= state.stretch !== old.stretch;
    unsaved.record ||= unsaved.stretch || (isCommand && state.upTo < old.upTo) ||
      old.marks.keys().some((id) => !isMarked(state, id)) ||
      state.marks.keys().some((id) => id > pointer && !old.marks.has(id));
  }

  noteRevision(old: MessageReference, revised: MessageReference): void {
    const update = (known: MessageReference): MessageReference =>
      known.id === revised.id && known.identity === old.identity ? revised : known;
    this.#landmarks = { ...this.#landmarks, anchors: this.#landmarks.anchors.map(update) };
    const { upTo, marks, stretch } = this.state;
    const revisedStretch = stretch &&
      readStretch(stretch.ends.map(update), stretch.holes.values().map(update));
    this.state = readState(upTo, marks.values().map(update), revisedStretch);
    this.#unsaved.stretch ||= stretch !== undefined;
    this.#unsaved.record = true;
  }

  followRenumbering(): void {
    const { area, files: { user }, state } = this;
    // The files may be in the middle of being restored, and their return is another renumbering.
    if (this.#isWaitingForBase) return;
    const seen = this.#seen;
    const { anchors } = this.#landmarks;
    const pointer = user ? area.base.lastRead(user) : 0;
    const known = knownPlace(this.#landmarks, anchors.map(markOf), seen.pointer);
    const [exact] = area.follow(anchors.slice(0, 1));
    const isPointerGood = (): boolean =>
      pointer !== seen.pointer || !(this.#reusesIds || isPointerAstray(area, pointer, known));
    let upTo = exact?.id ??
      (user && !this.#unsaved.upTo && isPointerGood()
        ? pointer
        : this.#findPlace(state.upTo, { ...known, pointer: state.upTo }));
    if (seen.wasDuringPack && !this.#unsaved.upTo) upTo = Math.max(upTo, pointer);
    if (upTo !== anchors[0]?.id) seen.pointer = pointer;
    seen.wasDuringPack = area.base.isBeingPacked();
    this.#landmarks = { ...this.#landmarks, anchors: [] };
    const marks = area.follow([...state.marks.values()], { afterId: upTo });
    this.state = readState(0, marks, followStretch(area, state.stretch, upTo));
    this.#unsaved.record = true;
    this.#moveTo(Math.min(upTo, area.ids().at(-1) ?? 0));
  }

  needsSaving(isFinal: boolean): boolean {
    const { upTo, record, use } = this.#unsaved;
    return this.files.user !== undefined && !this.#isWaitingForBase &&
      (upTo || record || (isFinal && use) ||
        (this.area.ids().length > 0 && this.#pointer !== this.#seen.pointer));
  }

  save(isFinal: boolean): Promise<void> {
    const saved = this.#saving.then(() => this.#save(isFinal));
    this.#saving = saved.catch(() => {});
    return saved;
  }

  get #pointer(): number {
    const ids = this.area.ids();
    return endOfRun(this.state, { ids, muted: this.files.mutedAfter(this.state.upTo) });
  }

  get #marks(): ReadMark[] {
    return Array.from(this.state.marks.values(), markOf);
  }

  get #reusesIds(): boolean {
    return this.area.base.capabilities.reusesIds;
  }

  /** An empty base says nothing about what is read, unless new mail will start at the first id. */
  get #isWaitingForBase(): boolean {
    return this.area.ids().length === 0 && (!this.#reusesIds || this.area.isAway);
  }

  #moveTo(upTo: number): void {
    // One anchor is enough if the pointer that the packer corrects can serve as a fallback.
    const count = this.#reusesIds || this.#unsaved.upTo ? MAX_ANCHORS : 1;
    this.#landmarks = landmarksAt(this.area, this.#landmarks, { ...this.state, upTo }, count);
    this.state = withUpTo(this.state, upTo);
  }

  #loadRecord(): ReadRecord | undefined {
    return this.files.records.load(this.files.key, (marks) => identifyDated(this.area, marks));
  }

  /** Takes the record unchecked. The base's return is a renumbering, which checks it. */
  #keepForLater(record: ReadRecord): void {
    const { area } = this;
    if (record.pointer === this.#seen.pointer) {
      this.#landmarks = { ...this.#landmarks, anchors: referencesTo(area, record.anchors) };
    }
    const [marks, stretch] = [referencesTo(area, record.marks), stretchFrom(area, record.stretch)];
    this.state = { ...readState(0, marks, stretch), upTo: this.state.upTo };
    // Asking for the numbering makes the area watch for the next one.
    void area.numbering;
  }

  /** Where the base's pointer should be, or undefined if it is right. */
  #correctedPointer(record: ReadRecord | undefined): number | undefined {
    const { area } = this;
    const { pointer } = this.#seen;
    const known = record && knownPlace(this.#landmarks, record.anchors, record.pointer);
    const isWiped = pointer === 0 && known !== undefined && known.pointer > 0 &&
      known.anchors.length > 0 && area.base.isLastReadWiped();
    if (!isWiped && !isPointerAstray(area, pointer, known)) return undefined;
    return this.#findPlace(isWiped ? known.pointer : pointer, known);
  }

  #findPlace(pointer: number, known?: KnownPlace): number {
    return findReadPlace(this.area, pointer, this.files.pointerTime(), known);
  }

  async #save(isFinal: boolean): Promise<void> {
    const { user } = this.files;
    if (!user || this.#isWaitingForBase) return;
    let isSaved = false;
    const [oldAnchor] = this.#landmarks.anchors;
    try {
      for (let attempt = 1; !isSaved; attempt++) {
        this.#merge(user);
        if (this.#pointer === this.#seen.pointer) this.#notePointerSaved(this.#seen.pointer);
        else if (!await this.#savePointer(user, attempt < MAX_SAVE_ATTEMPTS)) continue;
        isSaved = true;
      }
      this.#landmarks = withTrail(this.area, this.#landmarks, this.state.upTo);
    } finally {
      // If the base stays busy, the marks keep what was read.
      const hasNewAnchors = this.#reusesIds && oldAnchor !== this.#landmarks.anchors[0];
      const { use, record } = this.#unsaved;
      if ((isFinal && use) || !isSaved || hasNewAnchors || record) await this.#saveRecord(isFinal);
    }
  }

  /** Takes in what another reader has stored meanwhile, so that saving does not undo it. */
  #merge(user: LastreadUser): void {
    const { area } = this;
    const seen = this.#seen;
    area.sync();
    this.files.records.reload();
    const record = this.#loadRecord();
    const pointer = this.#storedPointer(user);
    if (pointer !== seen.pointer) {
      // A lower pointer is a packer's mistake, unless msged stored it to mark mail as unread.
      // With nothing read it leaves no record.
      const isMeant = pointer > seen.pointer || record?.pointer === pointer ||
        (pointer === 0 && seen.hasRecord && !record);
      seen.pointer = pointer;
      if (isMeant && !this.#unsaved.upTo) this.#moveTo(Math.min(pointer, area.ids().at(-1) ?? 0));
    }
    const added = followMarks(area, this.#unseenMarks(record), this.state.upTo);
    this.state = withMarks(this.state, added);
    this.#dropRemovedMarks(identitiesOf(record?.marks));
    seen.hasRecord = record !== undefined;
    this.#mergeStretch(record);
  }

  /** A stored mark that has gone, and not into the pointer, was made unread by another reader. */
  #dropRemovedMarks(stored: ReadonlySet<Identity>): void {
    const [seen, { upTo, marks, stretch }] = [this.#seen, this.state];
    const kept = marks.values().filter(({ id, identity }) =>
      id <= seen.pointer || stored.has(identity) || !seen.marks.has(identity)
    ).toArray();
    if (kept.length < marks.size) this.state = readState(upTo, kept, stretch);
    seen.marks = stored;
  }

  /** Takes another reader's new stretch. If both have made one, what either has read is read. */
  #mergeStretch(record: ReadRecord | undefined): void {
    const { area, state } = this;
    const signature = signatureOfStretch(record?.stretch);
    if (signature === this.#seen.stretch) return;
    this.#seen.stretch = signature;
    const stretch = followStretch(area, stretchFrom(area, record?.stretch), state.upTo);
    const theirs = readState(state.upTo, state.marks.values(), stretch);
    if (!this.#unsaved.stretch) this.state = theirs;
    else this.set(stateFor(area, state, (id) => isMarked(state, id) || isMarked(theirs, id)));
  }

  #unseenMarks(record: ReadRecord | undefined): ReadMark[] {
    return record?.marks.filter(([, identity]) => !this.#seen.marks.has(identity)) ?? [];
  }

  /** The base's pointer, unless a packer may have corrected it for files that are not there yet. */
  #storedPointer(user: LastreadUser): number {
    const { base } = this.area;
    return base.isBeingPacked() ? this.#seen.pointer : base.lastRead(user);
  }

  /** With `yieldsToOthers`, returns false instead of replacing a pointer that is not merged yet. */
  async #savePointer(user: LastreadUser, yieldsToOthers: boolean): Promise<boolean> {
    const { area } = this;
    try {
      await area.write(async (base, options) => {
        const pointer = this.#pointer;
        const { numbering } = area;
        // Do not recreate a deleted base just to store a pointer.
        if (this.#isWaitingForBase) return;
        const check = (): void => {
          options.check?.();
          if (yieldsToOthers && this.#storedPointer(user) !== this.#seen.pointer) {
            throw new PointerMoved();
          }
        };
        await base.setLastRead(user, pointer, { check });
        if (area.numbering === numbering) this.#notePointerSaved(pointer);
      });
      return true;
    } catch (error) {
      if (error instanceof PointerMoved) return false;
      throw error;
    }
  }

  #notePointerSaved(pointer: number): void {
    if (pointer !== this.#seen.pointer) this.#seen.wasDuringPack = false;
    this.#seen.pointer = pointer;
    // A command may have moved `upTo` while the save waited for the lock.
    if (pointer < this.state.upTo || pointer > this.#pointer) return;
    this.#unsaved.upTo = false;
    if (pointer > this.state.upTo) this.#moveTo(pointer);
  }

  #saveRecord(isFinal: boolean): Promise<void> {
    const { records, key, stampAt } = this.files;
    const [seen, unsaved] = [this.#seen, this.#unsaved];
    const stamped = this.state.upTo;
    const stamp = stamped > 0 && stamped === seen.pointer ? stampAt(stamped) : undefined;
    return records.save(key, (stored) => {
      const marks = this.#marks;
      const unseen = this.#unseenMarks(stored);
      const isOthers = !unsaved.stretch && signatureOfStretch(stored?.stretch) !== seen.stretch;
      const stretch = isOthers ? stored?.stretch : storedStretch(this.state.stretch);
      if (!isOthers) seen.stretch = signatureOfStretch(stretch);
      seen.marks = identitiesOf(marks);
      seen.hasRecord = true;
      unsaved.record = unsaved.stretch = false;
      unsaved.use &&= !isFinal;
      return {
        pointer: seen.pointer,
        ...storedLandmarks(this.#landmarks, this.#reusesIds ? MAX_ANCHORS : 1),
        // Another msged may have stored marks since the merge. The next merge takes them in.
        marks: [...marks, ...unseen.filter(([, identity]) => !seen.marks.has(identity))],
        stretch,
        stamp: stamped === seen.pointer ? stamp : undefined,
      };
    }).catch((error) => {
      unsaved.record ||= error instanceof BusyError;
      throw error;
    });
  }
}
