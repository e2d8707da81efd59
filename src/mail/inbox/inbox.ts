import { FileError } from "../../../bases/io/errors.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { User } from "../../config/profile.ts";
import type { Area, AreaView, Counts } from "../areas/area.ts";
import { signatureOf } from "../threads/followed_threads.ts";
import type { KeptChoice } from "../kept_choices.ts";
import type { MailSystem } from "../mail_system.ts";
import { AreaInbox, type InboxItem } from "./area_inbox.ts";
import { CarbonCopies } from "./carbon_copies.ts";
import { Reasons } from "./reasons.ts";

const SLICE_MS = 8;
const POLL_MS = 1000;
/** Each poll checks the files of this many areas, and the next poll goes on from there. */
const AREAS_PER_POLL = 200;

/** The result of the last look at an area, and what would show that it is out of date. */
interface Look {
  readonly hits: readonly InboxItem[];
  readonly toMeCount: number;
  readonly counts?: Counts;
  readonly version?: string;
  readonly threads: string;
  /** This is absent if the area was not opened. */
  readonly lastId?: number;
}

function isSameCount(a: Counts, b?: Counts): boolean {
  return a.total === b?.total && a.unread === b.unread;
}

/** The unread mail for the user in all areas. It is found in slices, and kept up to date. */
export class Inbox {
  readonly copies: CarbonCopies;
  /** Runs for each area that has been looked at, while its files are open. */
  onLook?: (open: AreaView) => void;
  /** Runs for each area whose files have been checked for changes. */
  onPoll?: (area: Area, version: string) => void;
  /** How many messages for the user have arrived since the first look at their areas. */
  arrivalCount = 0;
  #count?: number;
  #areas: readonly Area[];
  /** The areas that were added after the start. All their mail has just arrived. */
  #laterAreas = new Set<Area>();
  readonly #looks = new Map<Area, Look>();
  readonly #finders = new Map<Area, AreaInbox>();
  /** The areas to look at. */
  #stale: Set<Area>;
  /** The areas whose files are to be checked for changes, the next one last. */
  #toPoll: Area[] = [];
  #pollAt = 0;
  #nextPoll = performance.now() + POLL_MS;
  /** Keeps the index of the area in which a slice ended. */
  #unfinished?: Disposable;
  #reasons?: Reasons;
  #user?: User;
  #choices?: readonly KeptChoice[];

  constructor(private readonly system: MailSystem) {
    this.#stale = new Set(system.areas);
    this.#areas = system.areas;
    this.copies = new CarbonCopies(system);
  }

  /** A message and its carbon copies count as one. */
  get count(): number {
    return this.#count ??= this.#looks.values().reduce((sum, { hits }) => sum + hits.length, 0) -
      this.copies.hiddenCount;
  }

  /** How many of the areas have been looked at, from 0 to 1. */
  get done(): number {
    const { length } = this.system.areas;
    return length === 0 ? 1 : this.#looks.size / length;
  }

  hitsIn(area: Area): readonly InboxItem[] {
    return this.#looks.get(area)?.hits ?? [];
  }

  /** How many unread messages are addressed to the user. */
  toMeCountIn(area: Area): number {
    return this.#looks.get(area)?.toMeCount ?? 0;
  }

  lookAgainAt(area: Area): void {
    this.#stale.add(area);
  }

  /** Drops at once what the user has read, and has the next slices check all areas for more. */
  refresh(): void {
    this.#noticeCounts();
    for (const area of this.system.areas) {
      if (area.isOpen) this.#stale.add(area);
      if (!this.#stale.has(area) || this.hitsIn(area).length === 0) continue;
      while (!this.#look(area, Infinity));
    }
    this.#toPoll = this.system.areas.toReversed();
  }

  /** Does a slice of the work, and returns whether more is waiting. */
  work(): boolean {
    const deadline = performance.now() + SLICE_MS;
    this.#noticeCounts();
    this.#poll(deadline);
    for (const area of this.#stale) {
      if (!this.#look(area, deadline) || performance.now() > deadline) break;
    }
    return this.#stale.size + this.#toPoll.length > 0;
  }

  /** Marks an area as stale if its counts have changed, through reading or new mail. */
  #noticeCounts(): void {
    const { areas, choices } = this.system;
    if (choices.user !== this.#user || choices.kept.all !== this.#choices) {
      this.#user = choices.user;
      this.#choices = choices.kept.all;
      this.#finders.clear();
      this.#stale = new Set(areas);
    }
    if (areas !== this.#areas) {
      const added = new Set(areas).difference(new Set(this.#areas));
      this.#laterAreas = this.#laterAreas.union(added);
      this.#stale = this.#stale.union(added);
      this.#areas = areas;
    }
    for (const [area, { counts }] of this.#looks) {
      // The counts of an area are not kept up to date while it is being read.
      const now = area.isOpen ? unlessFileError(() => area.peek((it) => it.count())) : area.counts;
      if (now && !isSameCount(now, counts)) this.#stale.add(area);
    }
  }

  #poll(deadline: number): void {
    const { areas, followedThreads, stars } = this.system;
    if (this.#toPoll.length === 0 && performance.now() >= this.#nextPoll) {
      this.#nextPoll = performance.now() + POLL_MS;
      followedThreads.refresh();
      stars.refresh();
      if (this.#pollAt >= areas.length) this.#pollAt = 0;
      this.#toPoll = areas.slice(this.#pollAt, this.#pollAt += AREAS_PER_POLL).reverse();
    }
    for (let area; performance.now() < deadline && (area = this.#toPoll.pop());) {
      const [look, version] = [this.#looks.get(area), area.version()];
      this.onPoll?.(area, version);
      const isCurrent = look?.threads === this.#threadsIn(area) && look.version === version;
      if (!isCurrent) this.#stale.add(area);
    }
  }

  /** Returns false if the deadline came first. */
  #look(area: Area, deadline: number): boolean {
    // An area that has just been counted as read need not be opened.
    if (!this.#looks.has(area) && area.counts?.unread === 0) {
      return this.#note(area, [], area.counts);
    }
    const version = area.version();
    try {
      return this.#finderOf(area).look(deadline, (hits, open) => {
        this.#unfinished?.[Symbol.dispose]();
        this.#unfinished = hits ? undefined : area.keepIndex();
        if (!hits) return false;
        // Other areas are counted only when the user asks for it, or sees them.
        const counts = area.counts || hits.length > 0 ? area.scan() : open.count();
        const lastOldId = this.#lastOldId(open);
        this.#note(area, hits, counts, version, open.ids().at(-1) ?? 0);
        this.arrivalCount += hits.filter((hit) =>
          hit.reference.id > lastOldId && !this.copies.isHidden(area, hit)
        ).length;
        this.onLook?.(open);
        return true;
      });
    } catch (error) {
      this.#note(area, [], area.scan(), version);
      if (!(error instanceof FileError)) throw error;
      return true;
    }
  }

  /** The last message that the area had at the look before this one. */
  #lastOldId(open: AreaView): number {
    const look = this.#looks.get(open.area);
    if (!look) return this.#laterAreas.has(open.area) ? 0 : Infinity;
    return look.lastId ?? open.ids()[(look.counts?.total ?? 0) - 1] ?? 0;
  }

  #note(
    area: Area,
    hits: readonly InboxItem[],
    counts: Counts,
    version?: string,
    lastId?: number,
  ): true {
    const toMeCount = hits.filter(({ reason }) => reason === "to").length;
    if (hits.length + this.hitsIn(area).length > 0) {
      this.copies.set(area, hits);
      this.#count = undefined;
    }
    const threads = this.#threadsIn(area);
    this.#looks.set(area, { hits, toMeCount, counts, version, threads, lastId });
    this.#stale.delete(area);
    return true;
  }

  #threadsIn({ key }: Area): string {
    return signatureOf(this.system.followedThreads.in(key));
  }

  #finderOf(area: Area): AreaInbox {
    const reasons = this.#reasons ??= new Reasons(this.system);
    const finder = this.#finders.get(area) ?? new AreaInbox(area, reasons);
    this.#finders.set(area, finder);
    return finder;
  }
}
