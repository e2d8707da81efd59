import { FileError } from "../../bases/io/errors.ts";
import type { Area } from "../mail/areas/area.ts";
import { MailError } from "../mail/mail_error.ts";
import type { MessageSource, Row } from "../mail/areas/message_source.ts";

/** More than a screen of search results shows, and far fewer than a process may open. */
const MAX_OPEN_AREAS = 100;
const SAVE_EVERY_MS = 1000;

/** What the open areas need of the session. */
export interface Reporter {
  readonly isWriting: boolean;
  warn(text: string): void;
  inBackground(what: string, write: () => Promise<unknown>): void;
}

/** The leases of the reader and the message list, and the saving of what they read. */
export class OpenAreas {
  /** The one that was used last comes last. */
  readonly #leases = new Map<Area, Disposable>();
  #nextSave = 0;

  constructor(private readonly reporter: Reporter) {}

  get isEmpty(): boolean {
    return this.#leases.size === 0;
  }

  /** Keeps an area open. Returns true if it was not open yet. */
  use(area: Area): boolean {
    const lease = this.#leases.get(area);
    this.#leases.delete(area);
    this.#leases.set(area, lease ?? area.hold());
    const [oldest] = this.#leases.keys();
    if (this.#leases.size > MAX_OPEN_AREAS) this.#close(oldest);
    return !lease;
  }

  /** Like `use`, but fails if the area cannot be read. */
  open(area: Area): void {
    using _lease = area.hold();
    const { problem } = area.scan();
    if (problem) throw new MailError(problem);
    this.use(area);
  }

  /** A row of a source, whose area is open and whose id is current. */
  rowAt(source: MessageSource, index: number): Row | undefined {
    for (;;) {
      const row = source.rows.at(index);
      if (!row || !this.use(row.area)) return row;
      this.attempt(() => source.update([row.area]));
    }
  }

  /** Checks the open areas for changes by other programs. */
  sync(): void {
    for (const area of this.#leases.keys()) this.attempt(() => area.sync());
  }

  /** Brings a source in line with what the open areas have seen. */
  update(source: MessageSource): void {
    for (const area of this.#leases.keys()) this.attempt(() => source.update([area]));
  }

  /** Runs `action`, turning a file error into a warning. The screen keeps its old content. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.reporter.warn(error.message);
    }
  }

  saveIfDue(): void {
    if (performance.now() < this.#nextSave || this.reporter.isWriting) return;
    this.#nextSave = performance.now() + SAVE_EVERY_MS;
    for (const area of this.#leases.keys()) this.#save(area, false);
  }

  closeAll(except?: Area): void {
    for (const area of [...this.#leases.keys()]) if (area !== except) this.#close(area);
  }

  #close(area: Area): void {
    using _lease = this.#leases.get(area);
    this.#leases.delete(area);
    if (!area.scan().problem) this.#save(area, true);
  }

  #save(area: Area, isFinal: boolean): void {
    if (!this.attempt(() => area.hasUnsavedLastread(isFinal))) return;
    this.reporter.inBackground("Lastread is not saved", async () => {
      using _lease = area.hold();
      await area.lastread.save({ isFinal });
    });
  }
}
