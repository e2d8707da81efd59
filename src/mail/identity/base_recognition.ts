// Decides whether a configured base is one that msged has state of under another path. In doubt it
// is not: the state then stays with its own base, and no draft reaches the wrong area.

import { BasePlaces, nameOfPlace } from "../../../bases/base_places.ts";
import { type Address, formatAddress } from "../../../bases/ftn/address.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import { openBase } from "../../../bases/open_base.ts";
import { baseKey } from "../../config/area_list.ts";
import type { Config } from "../../config/load_config.ts";
import type { AreaDefinition } from "../../config/settings.ts";
import { Numbering } from "./numbering.ts";
import type { Trace } from "./traces.ts";

const MAX_MESSAGES_SOUGHT = 64;

/** A base that has state, as it was last seen. If only a `Trace` names it, most fields are absent. */
export interface FormerBase {
  readonly key: string;
  readonly place: string;
  readonly real?: string;
  readonly tag?: string;
  /** The configuration that had it, and that one's main address. */
  readonly config?: string;
  readonly address?: Address;
}

export interface BaseFiles {
  readonly config: Config;
  readonly files: FileSystem;
  filesOf(base: AreaDefinition): FileSystem;
}

export class BaseRecognition {
  readonly places: BasePlaces;
  #byRealPlace?: Map<string, AreaDefinition[]>;
  #byName?: Map<string, AreaDefinition[]>;
  #byTag?: Map<string, AreaDefinition[]>;

  /** `newcomers` are the areas at places that no configuration had before. */
  constructor(
    private readonly owner: BaseFiles,
    private readonly newcomers: () => readonly AreaDefinition[],
    private readonly tracesOf: (key: string) => readonly Trace[],
  ) {
    this.places = new BasePlaces(owner.files);
  }

  /** Whether the area has any of the messages that the state names; undefined if it names none. */
  holdsMessagesOf(
    area: AreaDefinition,
    key: string,
    { maySearch = true } = {},
  ): boolean | undefined {
    const messages = this.tracesOf(key).flatMap(({ messages = [] }) => messages)
      .filter(({ identity }) => typeof identity === "string" && identity !== "")
      .slice(0, MAX_MESSAGES_SOUGHT).map(({ id, identity }) => ({ areaKey: key, id, identity }));
    if (messages.length === 0) return undefined;
    return unlessFileError(() => {
      const base = openBase({ ...area, files: this.owner.filesOf(area) });
      try {
        const numbering = new Numbering(base, area.kind);
        const findsAny = (afterId: number): boolean =>
          numbering.find(messages, { afterId }).some((found) => found !== "gone");
        return findsAny(Infinity) || (maySearch && findsAny(0));
      } finally {
        base.close();
      }
    }) ?? false;
  }

  /** The newcomer that reaches the same files by another path. */
  linkedTo(former: FormerBase): AreaDefinition | undefined {
    const { places } = this;
    const { place, real } = former;
    const byRealPlace = this.#byRealPlace ??= Map.groupBy(
      this.newcomers(),
      (area) => places.realPlaceOf(baseKey(area)),
    );
    if (real && !byRealPlace.has(real) && this.#namesakesOf(former).length === 0) return undefined;
    // A link may have been removed or changed since the real place was stored.
    return byRealPlace.get(real && places.isVacant(place) ? real : places.realPlaceOf(place))?.[0];
  }

  /** The one newcomer that the base has evidently been moved to, among those that `mayTake` it. */
  movedTo(
    former: FormerBase,
    mayTake: (area: AreaDefinition) => boolean,
  ): AreaDefinition | undefined {
    const { places } = this;
    const { key, place, config } = former;
    if (!this.isGone(former) || !this.#isOfThisSystem(former)) return undefined;
    // A draft can be for a base that was never created, so its absence proves little.
    const needsMessages = !config && former.tag !== undefined && !places.isFolderVacant(place);
    let found = this.#namesakesOf(former).filter(mayTake)
      .filter((area) => this.holdsMessagesOf(area, key) ?? !needsMessages);
    if (found.length === 0 && former.tag === undefined) {
      // Moving a base that is a folder can change its name.
      found = this.newcomers().filter((area) =>
        mayTake(area) && places.isFolder(baseKey(area)) &&
        this.holdsMessagesOf(area, key, { maySearch: false })
      );
    }
    return found.length === 1 ? found[0] : undefined;
  }

  isGone({ place, real = place }: FormerBase): boolean {
    return this.places.isVacant(place) && this.places.isVacant(real);
  }

  /** A configuration that still exists keeps its bases, since their disk may merely be away. */
  #isOfThisSystem({ config: former, address }: FormerBase): boolean {
    const { files, config } = this.owner;
    const isOwnAddress = !address ||
      config.settings.addresses.some((own) => formatAddress(own) === formatAddress(address));
    const isOwnOrGone = (path: string): boolean =>
      !files.info(path) || files.realPath(path) === files.realPath(config.path);
    return isOwnAddress && (!former || unlessFileError(() => isOwnOrGone(former)) === true);
  }

  #namesakesOf({ tag, place }: FormerBase): readonly AreaDefinition[] {
    this.#byTag ??= Map.groupBy(this.newcomers(), (area) => area.tag.toLowerCase());
    this.#byName ??= Map.groupBy(this.newcomers(), (area) => nameOfPlace(baseKey(area)));
    return (tag === undefined
      ? this.#byName.get(nameOfPlace(place))
      : this.#byTag.get(tag.toLowerCase())) ?? [];
  }
}
