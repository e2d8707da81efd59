import { catchFileError, unlessFileError } from "../../../bases/unless_file_error.ts";
import type { Area, AreaView } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { isReadable } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { SentAreas } from "./sent_areas.ts";
import { headerAwaitsExport } from "./unsent.ts";

const SLICE_MS = 8;

/** What an area's files were like when a look at them began. */
interface AreaStamp {
  readonly version?: string;
  readonly writeCount: number;
}

interface OutboxLook extends AreaStamp {
  readonly unsent: readonly MessageReference[];
  /** Why the area may have more unsent mail than was found. */
  readonly problem?: string;
}

/** A look at one area, which may take several slices. */
interface UnsentSearch extends AreaStamp, Disposable {
  readonly area: Area;
  readonly found: number[];
  lastId: number;
}

/** The unsent mail of all areas, whichever program wrote it. It is found in slices. */
export class Outbox {
  count = 0;
  /** Runs for each area that has been read, while its files are open. */
  onLook?: (open: AreaView) => void;
  readonly sentAreas: SentAreas;
  readonly #looks = new Map<Area, OutboxLook>();
  readonly #stale = new Set<Area>();
  /** The stale areas that must be read, whatever `sentAreas` says. */
  readonly #distrusted = new Set<Area>();
  #areas: readonly Area[] = [];
  #search?: UnsentSearch;

  constructor(private readonly system: MailSystem) {
    this.sentAreas = new SentAreas(system.state);
  }

  /** How many of the areas have been looked at, from 0 to 1. */
  get done(): number {
    const { length } = this.system.areas;
    return length === 0 ? 1 : this.#looks.size / length;
  }

  unsentIn(area: Area): readonly MessageReference[] {
    return this.#looks.get(area)?.unsent ?? [];
  }

  /** Says why the area may have more unsent mail than was found. */
  problemIn(area: Area): string | undefined {
    return this.#looks.get(area)?.problem;
  }

  /** Has the next slices look at an area if its files are not as they were. */
  noticeVersion(area: Area, version: string): void {
    const look = this.#looks.get(area);
    if (look && area.kind !== "local" && look.version !== version) this.#stale.add(area);
  }

  /** Has the next slices look at each area that has changed. */
  refresh(): void {
    for (const area of this.#looks.keys()) this.noticeVersion(area, area.version());
    this.recheckUnsent();
  }

  /** Like `refresh`, and also reads each area in which a change could have gone unnoticed. */
  refreshThoroughly(): void {
    this.refresh();
    for (const area of this.system.areas) {
      if (area.capabilities.hidesAttributeChanges) this.#distrust(area);
    }
  }

  /** Notices mail that a tosser has marked as sent, where the files' versions do not show that. */
  recheckUnsent(): void {
    for (const [area, { unsent }] of this.#looks) {
      if (unsent.length === 0 || !area.capabilities.hidesAttributeChanges) continue;
      const isAsBefore = unlessFileError(() =>
        area.peek((open) => unsent.every(({ id }) => this.#awaitsExport(open, id)))
      );
      if (!isAsBefore) this.#distrust(area);
    }
  }

  /** Does a slice of the work, and returns whether more is waiting. */
  work(): boolean {
    const deadline = performance.now() + SLICE_MS;
    this.#noticeChanges();
    while (performance.now() < deadline) {
      if (this.#search) this.#continueSearch(this.#search, deadline);
      else if (!this.#startSearch()) break;
    }
    return this.#search !== undefined || this.#stale.size > 0;
  }

  #distrust(area: Area): void {
    this.#stale.add(area);
    this.#distrusted.add(area);
  }

  #noticeChanges(): void {
    const { areas } = this.system;
    if (areas !== this.#areas) {
      for (const area of this.#areas = areas) if (!this.#looks.has(area)) this.#stale.add(area);
    }
    for (const [area, { writeCount }] of this.#looks) {
      if (area.writeCount !== writeCount && area !== this.#search?.area) this.#distrust(area);
    }
  }

  /** Takes the next area, first of all one that the user wrote to. Returns false if there is none. */
  #startSearch(): boolean {
    const [first] = this.#stale;
    if (!first) return false;
    const area = this.#stale.values().find(({ writeCount }) => writeCount > 0) ?? first;
    this.#stale.delete(area);
    if (area.kind === "local") return this.#note(area, { writeCount: area.writeCount, unsent: [] });
    const stamp = { version: area.version(), writeCount: area.writeCount };
    const isTrusted = !this.#distrusted.delete(area) && area.writeCount === 0;
    if (isTrusted && this.sentAreas.has(area.key, stamp.version)) {
      return this.#note(area, { ...stamp, unsent: [] });
    }
    this.#search = { ...stamp, ...area.keepIndex(), area, found: [], lastId: 0 };
    return true;
  }

  #continueSearch(search: UnsentSearch, deadline: number): void {
    const { area, version, writeCount } = search;
    const isOver = catchFileError(() =>
      area.peek((open) => {
        for (const { found, done } of open.base.unsentIds(search.lastId)) {
          search.found.push(...found);
          const ids = open.base.ids();
          search.lastId = ids[Math.round(done * ids.length) - 1] ?? 0;
          if (done < 1 && performance.now() > deadline) return false;
        }
        this.#conclude(open, search);
        this.onLook?.(open);
        return true;
      }), ({ message }) => this.#note(area, { version, writeCount, unsent: [], problem: message }));
    if (!isOver) return;
    search[Symbol.dispose]();
    this.#search = undefined;
  }

  #conclude(open: AreaView, { area, version, writeCount, found }: UnsentSearch): void {
    const unsent = found.filter((id) => this.#awaitsExport(open, id))
      .flatMap((id) => open.referenceAt(id) ?? []);
    const [problem] = found.flatMap((id) => {
      const header = open.header(id);
      return header && !isReadable(header) ? header.problem : [];
    });
    this.#note(area, { version, writeCount, unsent, problem });
    // Netmail to one's own address is not remembered, because the addresses may change.
    this.sentAreas.set(area.key, found.length === 0 ? version : undefined);
  }

  #awaitsExport(open: AreaView, id: number): boolean {
    const header = open.header(id);
    return isReadable(header) && headerAwaitsExport(this.system, open, header);
  }

  #note(area: Area, look: OutboxLook): true {
    this.count += look.unsent.length - this.unsentIn(area).length;
    this.#looks.set(area, look);
    return true;
  }
}
