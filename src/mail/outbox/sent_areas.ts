import { StateFile } from "../state_file.ts";
import type { RenewableFile, StateFolder } from "../state_folder.ts";

interface StoredSentAreas {
  /** By the key of an area, the version of its files at which it had no unsent mail. */
  readonly areas: Readonly<Record<string, string | undefined>>;
}

const FILE: RenewableFile<StoredSentAreas> = {
  name: "outbox.json",
  title: "The list of areas without unsent mail",
  isSound: ({ areas }) => areas instanceof Object,
};

/** Remembers which areas have no unsent mail, so that a start reads only those that changed. */
export class SentAreas {
  readonly #file: StateFile<StoredSentAreas>;
  readonly #unsaved = new Map<string, string | undefined>();

  constructor(state: StateFolder) {
    this.#file = new StateFile(state, FILE, { areas: {} });
  }

  get isUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  has(key: string, version: string): boolean {
    return this.#versionOf(key) === version;
  }

  /** `version` is undefined for an area that may have unsent mail. */
  set(key: string, version: string | undefined): void {
    if (this.#versionOf(key) !== version) this.#unsaved.set(key, version);
  }

  async save(): Promise<void> {
    if (!this.isUnsaved) return;
    const added = Object.fromEntries(this.#unsaved);
    this.#unsaved.clear();
    await this.#file.change(({ areas }) => ({ areas: { ...areas, ...added } }));
  }

  #versionOf(key: string): string | undefined {
    return this.#unsaved.has(key) ? this.#unsaved.get(key) : this.#file.content.areas[key];
  }
}
