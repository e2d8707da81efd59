import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { headerSumIn } from "../../../bases/identity.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { StateFile } from "../state_file.ts";
import type { RenewableFile, StateFolder } from "../state_folder.ts";
import type { AreaKeys } from "../identity/area_keys.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import type { Trace } from "../identity/traces.ts";

/** A star outlives its message by this long, since an undo or a repair may bring that back. */
const KEPT_WHEN_GONE_MS = 30 * 24 * 60 * 60 * 1000;

export interface Star extends MessageReference {
  /** When its message was first missed, in milliseconds since 1970. */
  readonly goneAt?: number;
}

interface StoredStars {
  readonly stars: readonly Star[];
}

function isStar(value: unknown): boolean {
  const { areaKey, id, identity, goneAt = 0 } = Object(value);
  return [areaKey, identity].every((text) => typeof text === "string") &&
    [id, goneAt].every(Number.isSafeInteger);
}

const FILE: RenewableFile<StoredStars> = {
  name: "stars.json",
  title: "The list of starred messages",
  isSound: ({ stars }) => Array.isArray(stars) && stars.every(isStar),
};

function keyOf({ areaKey, identity }: Pick<Star, "areaKey" | "identity">): string {
  return `${identity}@${areaKey}`;
}

function starOn({ areaKey, id, identity }: MessageReference): Star {
  return { areaKey, id, identity };
}

function withCurrentKeys(content: StoredStars, keys: AreaKeys): StoredStars {
  if (content.stars.length === 0 || !keys.hasMerged) return content;
  const stars = content.stars.map((star) => ({ ...star, areaKey: keys.current(star.areaKey) }));
  return { stars: [...new Map(stars.map((star) => [keyOf(star), star])).values()] };
}

/** The starred messages. They are known by their identity, so asking reads no base. */
export class Stars {
  readonly #file: StateFile<StoredStars>;
  #index?: { readonly content: StoredStars; readonly keys: ReadonlySet<string> };

  constructor(
    private readonly state: StateFolder,
    keys: AreaKeys,
    private readonly now: () => number,
  ) {
    const update = (stored: StoredStars): StoredStars => withCurrentKeys(stored, keys);
    this.#file = new StateFile(state, FILE, { stars: [] }, update);
  }

  traces(): Trace[] {
    return this.#file.stored.stars.map((star) => ({
      areaKey: star.areaKey,
      messages: star.goneAt === undefined ? [star] : [],
    }));
  }

  get all(): readonly Star[] {
    return this.#file.content.stars;
  }

  refresh(): void {
    this.#file.refresh();
  }

  has(message: MessageReference): boolean {
    return this.#keys.has(keyOf(message));
  }

  /** Whether a starred message has such a header. */
  mayHave(areaKey: string, headerSum: string): boolean {
    return this.#keys.has(keyOf({ areaKey, identity: headerSum }));
  }

  set(messages: readonly MessageReference[], isStarred: boolean): Promise<void> {
    const changed = new Map(messages.map((message) => [keyOf(message), starOn(message)]));
    return this.#file.change(({ stars }) => ({
      stars: [
        ...stars.filter((star) => !changed.has(keyOf(star))),
        ...isStarred ? changed.values() : [],
      ],
    }));
  }

  /**
   * Notes which of the messages that were looked for are there, and under which ids. Only a star
   * whose message is missed again can expire: any other may have come back unnoticed.
   */
  async noteFound(
    sought: readonly MessageReference[],
    found: readonly MessageReference[],
  ): Promise<void> {
    const soughtKeys = new Set(sought.map(keyOf));
    const present = new Map(found.map((message) => [keyOf(message), starOn(message)]));
    const now = this.now();
    await this.#editQuietly((stars) =>
      stars.flatMap((star) => {
        if (!soughtKeys.has(keyOf(star))) return star;
        const { goneAt = now } = star;
        return present.get(keyOf(star)) ??
          (now - goneAt < KEPT_WHEN_GONE_MS ? { ...star, goneAt } : []);
      })
    );
  }

  /** Gives `successor` a star if `message` has one: it is its new version, or its moved copy. */
  async passOn(message: MessageReference, successor: MessageReference): Promise<void> {
    if (!this.has(message)) return;
    await this.#editQuietly((stars) => [
      ...stars.filter((star) => keyOf(star) !== keyOf(successor)),
      starOn(successor),
    ]);
  }

  /** The message has left its area. Its star stays if a duplicate of it is still there. */
  async noteRemoved(area: Pick<NumberedArea, "find">, message: MessageReference): Promise<void> {
    if (!this.has(message)) return;
    const [id] = unlessFileError(() => area.find([starOn(message)], { isExact: true })) ?? [];
    if (id === undefined || id === "ambiguous") return;
    await this.noteFound([message], id === "gone" ? [] : [{ ...message, id }]);
  }

  /** Revives the star of a message that has come back from the trash. */
  noteStored(message: MessageReference): Promise<void> {
    return this.passOn(message, message);
  }

  /** Each star has two keys: one for its identity, and one for its header sum alone. */
  get #keys(): ReadonlySet<string> {
    const { content } = this.#file;
    if (this.#index?.content !== content) {
      const keys = content.stars.flatMap(({ areaKey, identity }) =>
        [identity, headerSumIn(identity)].map((identity) => keyOf({ areaKey, identity }))
      );
      this.#index = { content, keys: new Set(keys) };
    }
    return this.#index.keys;
  }

  /** A failure is a warning: it must not make a write to a base look undone. */
  async #editQuietly(edit: (stars: readonly Star[]) => Star[]): Promise<void> {
    if (JSON.stringify(edit(this.all)) === JSON.stringify(this.all)) return;
    try {
      await this.#file.change(({ stars }) => ({ stars: edit(stars) }));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.state.warn(`The stars are not saved: ${error.message}`);
    }
  }
}
