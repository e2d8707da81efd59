import type { MessageReference } from "../message/message_reference.ts";
import { StateFile } from "../state_file.ts";
import type { RenewableFile, StateFolder } from "../state_folder.ts";
import { recordKey } from "./read_marks.ts";

interface StoredPlaces {
  /** By `recordKey`: the id and the identity of a message. */
  readonly places: Readonly<Record<string, readonly [number, string] | undefined>>;
}

const FILE: RenewableFile<StoredPlaces> = {
  name: "places.json",
  title: "The list of the places where you left off",
  isSound: ({ places }) =>
    places instanceof Object &&
    Object.values(places).every((place) =>
      Number.isSafeInteger(place?.[0]) && typeof place[1] === "string"
    ),
};

/** The message at which each user left each area. */
export class LeftPlaces {
  readonly #file: StateFile<StoredPlaces>;
  readonly #ofThisRun = new Map<string, MessageReference>();
  readonly #unsaved = new Map<string, [number, string]>();

  constructor(state: StateFolder) {
    this.#file = new StateFile(state, FILE, { places: {} });
  }

  get isUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  in(userName: string, areaKey: string): MessageReference | undefined {
    const key = recordKey(userName, areaKey);
    const stored = this.#file.content.places[key];
    return this.#ofThisRun.get(key) ?? (stored && { areaKey, id: stored[0], identity: stored[1] });
  }

  note(userName: string, message: MessageReference): void {
    const key = recordKey(userName, message.areaKey);
    const old = this.in(userName, message.areaKey);
    this.#ofThisRun.set(key, message);
    if (old?.id === message.id && old.identity === message.identity) return;
    this.#unsaved.set(key, [message.id, message.identity]);
  }

  save(): Promise<void> {
    const changed = Object.fromEntries(this.#unsaved);
    this.#unsaved.clear();
    return this.#file.change(({ places }) => ({ places: { ...places, ...changed } }));
  }
}
