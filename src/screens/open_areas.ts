import { catchFileError } from "../../bases/unless_file_error.ts";
import type { Area, OpenArea } from "../mail/areas/area.ts";
import { MailError } from "../mail/mail_error.ts";
import { type MessageSource, type OpenRow, rowIn } from "../mail/areas/message_source.ts";
import type { BackgroundWrites } from "./background_writes.ts";
import type { Notices } from "./notices.ts";

/** More than a screen of search results shows, and far fewer than a process may open. */
const MAX_OPEN_AREAS = 100;
const SAVE_EVERY_MS = 1000;

/** The leases of the reader and the message list, and the saving of what they read. */
export class OpenAreas {
  /** The one that was used last comes last. */
  readonly #leases = new Map<Area, OpenArea & Disposable>();
  #nextSave = 0;

  constructor(private readonly notices: Notices, private readonly writes: BackgroundWrites) {}

  get isEmpty(): boolean {
    return this.#leases.size === 0;
  }

  /** Keeps an area open until `closeAll`. */
  use(area: Area): OpenArea {
    const open = this.#leases.get(area) ?? area.open();
    this.#leases.delete(area);
    this.#leases.set(area, open);
    const [oldest] = this.#leases.values();
    if (this.#leases.size > MAX_OPEN_AREAS) this.#close(oldest);
    return open;
  }

  /** Like `use`, but fails if the area cannot be read. */
  open(area: Area): OpenArea {
    using _open = area.open();
    const { problem } = area.scan();
    if (problem) throw new MailError(problem);
    return this.use(area);
  }

  /** A row of a source, with its current id. */
  rowAt(source: MessageSource, index: number): OpenRow | undefined {
    for (let row; (row = source.rows.at(index));) {
      const wasOpen = this.#leases.has(row.area);
      const open = this.use(row.area);
      if (wasOpen) return rowIn(open, row.id);
      this.attempt(() => source.update(open));
    }
  }

  /** Checks the open areas for changes by other programs. */
  sync(): void {
    for (const open of this.#leases.values()) this.attempt(() => open.sync());
  }

  /** Has something that holds ids catch up with what the open areas have seen. */
  update(holder: Pick<MessageSource, "update">): void {
    for (const open of this.#leases.values()) this.attempt(() => holder.update(open));
  }

  /** Runs `action`, turning a file error into a warning. The screen keeps its old content. */
  attempt<T>(action: () => T): T | undefined {
    return catchFileError(action, ({ message }) => void this.notices.warn(message));
  }

  saveIfDue(): void {
    if (performance.now() < this.#nextSave || this.writes.isBusy) return;
    this.#nextSave = performance.now() + SAVE_EVERY_MS;
    for (const open of this.#leases.values()) this.#save(open, false);
  }

  closeAll(except?: Area): void {
    for (const open of [...this.#leases.values()]) if (open.area !== except) this.#close(open);
  }

  #close(lease: OpenArea & Disposable): void {
    using open = lease;
    this.#leases.delete(open.area);
    if (!open.area.scan().problem) this.#save(open, true);
  }

  #save(open: OpenArea, isFinal: boolean): void {
    if (!this.attempt(() => open.hasUnsavedLastread(isFinal))) return;
    this.writes.start("Lastread is not saved", async () => {
      using kept = open.area.open();
      await kept.lastread.save({ isFinal });
    });
  }
}
