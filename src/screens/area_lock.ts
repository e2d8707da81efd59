import type { Area } from "../mail/areas/area.ts";
import type { BackgroundWrites } from "./background_writes.ts";
import type { OpenAreas } from "./open_areas.ts";

/** The SquishLock switch: keeps other writers out of an area for as long as it is read. */
export class AreaLock {
  #wanted?: Area;
  #held?: { readonly area: Area; release(): void };
  #isSuspended = false;

  constructor(private readonly openAreas: OpenAreas, private readonly writes: BackgroundWrites) {}

  /** Locks this area in place of any other. */
  async keep(area: Area | undefined): Promise<void> {
    this.#wanted = area;
    if (area === this.#held?.area) return;
    this.#release();
    if (!area || this.#isSuspended) return;
    const release = await this.openAreas.use(area).lock();
    const isStillWanted = area === this.#wanted && !this.#isSuspended && !this.#held;
    if (isStillWanted) this.#held = { area, release };
    else release();
  }

  drop(): void {
    this.#wanted = undefined;
    this.#release();
  }

  /** Lets the tosser in until the result is disposed of. */
  suspend(): Disposable {
    this.#isSuspended = true;
    this.#release();
    return {
      [Symbol.dispose]: () => {
        this.#isSuspended = false;
        this.writes.start("The area is not locked", () => this.keep(this.#wanted));
      },
    };
  }

  #release(): void {
    this.#held?.release();
    this.#held = undefined;
  }
}
