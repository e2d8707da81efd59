import { reasonOf } from "../../bases/io/errors.ts";
import type { Area } from "../mail/areas/area.ts";
import type { MailSystem } from "../mail/mail_system.ts";
import type { Notices } from "./notices.ts";

/** Writes that no key waits for, since a tosser may hold the lock. A failure becomes a warning. */
export class BackgroundWrites {
  readonly #pending = new Set<Promise<unknown>>();
  readonly #beingCorrected = new Set<Area>();

  constructor(
    private readonly system: MailSystem,
    private readonly notices: Notices,
    private readonly onDone: () => void,
  ) {}

  get isBusy(): boolean {
    return this.#pending.size > 0;
  }

  /** `failure` starts the warning. With --read-only, nothing is started. */
  start(failure: string, write: () => Promise<unknown>): void {
    if (this.system.isReadOnly) return;
    const pending = write()
      .catch((error) => this.notices.warn(`${failure}: ${reasonOf(error)}`))
      .finally(() => {
        this.#pending.delete(pending);
        this.onDone();
      });
    this.#pending.add(pending);
  }

  async finish(): Promise<void> {
    while (this.isBusy) await Promise.all(this.#pending);
  }

  /** Stores what msged has found out by itself, such as what the followed threads have gained. */
  saveFindings(): void {
    const { areaKeys, followedThreads: threads, readMarks, leftPlaces, areasAstray } = this.system;
    if (areaKeys.isUnsaved) {
      this.start("The list of known message bases is not saved", () => areaKeys.save());
    }
    if (threads.hasUnsavedGrowth) {
      this.start("Watched and muted threads are not saved", () => threads.saveGrowth());
    }
    if (readMarks.hasUnsavedStamps) {
      this.start("Lastread is not saved", () => readMarks.saveStamps());
    }
    if (leftPlaces.isUnsaved) {
      this.start("The place where you left off is not saved", () => leftPlaces.save());
    }
    // A wrong pointer that stays on the disk hides new mail from other editors, and later from us.
    for (const area of areasAstray.difference(this.#beingCorrected)) {
      this.#beingCorrected.add(area);
      // After a failure the area stays in both sets, so that it is reported only once.
      this.start("Lastread is not saved", async () => {
        using open = area.open();
        await open.lastread.save();
        for (const areas of [areasAstray, this.#beingCorrected]) areas.delete(area);
      });
    }
  }
}
