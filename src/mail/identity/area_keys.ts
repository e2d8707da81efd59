import type { Address } from "../../../bases/ftn/address.ts";
import { baseKey } from "../../config/area_list.ts";
import type { AreaDefinition } from "../../config/settings.ts";
import { sameText } from "../../text/wording.ts";
import { StateFile } from "../state_file.ts";
import type { RenewableFile, StateFolder } from "../state_folder.ts";
import { type BaseFiles, BaseRecognition, type FormerBase } from "./base_recognition.ts";
import { type Trace, tracesOfDrafts, tracesOfTrash } from "./traces.ts";

/** An area that a configuration has or once had. `key` and `real` are absent if they are `place`. */
interface KnownArea {
  readonly place: string;
  readonly tag: string;
  readonly key?: string;
  readonly real?: string;
  /** The place that the tag has gone to, where another base was found. */
  readonly notAt?: string;
}

interface KnownSetup {
  readonly config: string;
  readonly address: Address;
  readonly bases: readonly KnownArea[];
}

interface StoredKeys {
  readonly setups: readonly KnownSetup[];
  /** Maps each key that turned out to be a second name of a base to the key that is in use. */
  readonly merged: Readonly<Record<string, string>>;
}

function isSetup(value: unknown): boolean {
  const { config, address, bases } = Object(value);
  const isEntry = (entry: KnownArea | undefined): boolean =>
    typeof entry?.place === "string" && typeof entry.tag === "string" &&
    typeof (entry.key ?? "") === "string" && typeof (entry.real ?? "") === "string";
  return typeof config === "string" && address instanceof Object && Array.isArray(bases) &&
    bases.every(isEntry);
}

const FILE: RenewableFile<StoredKeys> = {
  name: "bases.json",
  title: "The list of known message bases",
  isSound: ({ setups, merged }) =>
    Array.isArray(setups) && setups.every(isSetup) && merged instanceof Object &&
    Object.values(merged).every((key) => typeof key === "string"),
};

/** This is the usual case, in which each key is its area's place and the start needs no tables. */
function listsExactly(entries: readonly KnownArea[], areas: readonly AreaDefinition[]): boolean {
  return entries.length === areas.length &&
    entries.every(({ key, place, tag }, at) =>
      key === undefined && tag === areas[at].tag && place === baseKey(areas[at])
    );
}

export interface KeysOwner extends BaseFiles {
  readonly state: StateFolder;
  /** What the read marks, the stars and the followed threads say about their bases. */
  traces(): Trace[];
}

/**
 * Gives each area the key under which its state is stored. A key is the path at which msged first
 * met the base, and stays when the base is moved or reached through a link. No two areas of a
 * configuration have the same. While the areas are as they were, no base is looked at.
 */
export class AreaKeys {
  readonly #file: StateFile<StoredKeys>;
  readonly #keys = new Map<AreaDefinition, string>();
  readonly #taken = new Set<string>();
  readonly #merged = new Map<string, string>();
  /** The areas that the file does not list for this configuration. */
  #unlisted: AreaDefinition[] = [];
  /** The unlisted areas whose place is new to every configuration. */
  #newcomers: AreaDefinition[] = [];
  /** The places that bases have left, with their keys. */
  readonly #vacated = new Map<string, string>();
  /** The places at which a tag has another base than before, by its former place. */
  readonly #replaced = new Map<string, string>();
  /** The keys that no configuration lists, and that have been looked into. */
  readonly #examined = new Set<string>();
  #isAssigned = false;
  #isSaved = false;
  #cachedTraces?: Map<string, Trace[]>;
  #cachedRecognition?: BaseRecognition;

  constructor(private readonly owner: KeysOwner) {
    this.#file = new StateFile(owner.state, FILE, { setups: [], merged: {} });
  }

  get isUnsaved(): boolean {
    this.#assign();
    const { size } = this.#vacated;
    return !this.#isSaved && this.#unlisted.length + size + this.#replaced.size > 0;
  }

  /** Whether stored state can have keys that `current` changes. */
  get hasMerged(): boolean {
    this.#assign();
    return this.#merged.size > 0;
  }

  of(area: AreaDefinition): string {
    this.#assign();
    return this.#keys.get(area) ?? baseKey(area);
  }

  /** Gives keys to areas that the configuration has gained since it was first read. */
  adopt(areas: readonly AreaDefinition[]): void {
    this.#assign();
    this.#unlisted.push(...areas);
    this.#isSaved = false;
    this.#cachedRecognition = undefined;
    this.#assignUnlisted();
  }

  /** The key that the base of a stored key has now. */
  current(key: string): string {
    this.#assign();
    // Counting the steps guards against a cycle in a file that was edited by hand.
    for (let steps = this.#merged.size; steps > 0 && this.#merged.has(key); steps--) {
      key = this.#merged.get(key) ?? key;
    }
    return key;
  }

  /** Like `current`, for the trash, which is too large to be read at the start. */
  recognise(key: string): string {
    this.#assign();
    if (this.#newcomers.length > 0) this.#examine(key);
    return this.current(key);
  }

  /** Whether this configuration has had that base under that tag. */
  hadHere(key: string, tag: string): boolean {
    return this.#ownEntries.some((entry) => this.#keyOf(entry) === key && sameText(entry.tag, tag));
  }

  /** Whether another configuration has or had that base. */
  isKnownElsewhere(key: string): boolean {
    return this.#formerBases.some((base) => base.key === key && base.config !== this.#configPath);
  }

  /** Stores what was found out. This makes file calls for each new area, so the start does not. */
  async save(): Promise<void> {
    if (!this.isUnsaved) return;
    this.#isSaved = true;
    const { state, config: { settings } } = this.owner;
    if (this.#ownEntries.length === 0) {
      for (const { areaKey } of tracesOfTrash(state)) this.recognise(areaKey);
    }
    const added = this.#unlisted.map((area) => this.#entryFor(area));
    const idOf = ({ place, tag }: KnownArea): string => `${place}\0${tag}`;
    const addedIds = new Set(added.map(idOf));
    const isInPlace = (entry: KnownArea): boolean =>
      this.#vacated.get(entry.place) !== this.#keyOf(entry);
    await this.#file.change((content) => {
      const config = this.#configPath;
      const setups = content.setups.map((setup) => ({
        ...setup,
        bases: setup.bases.filter(isInPlace),
      }));
      const kept = (setups.find((setup) => setup.config === config)?.bases ?? [])
        .filter((entry) => !addedIds.has(idOf(entry)))
        .map((entry) => ({ ...entry, notAt: this.#replaced.get(entry.place) ?? entry.notAt }));
      return {
        setups: [
          ...setups.filter((setup) => setup.config !== config && setup.bases.length > 0),
          { config, address: settings.addresses[0], bases: [...kept, ...added] },
        ],
        merged: { ...Object.fromEntries(this.#merged), ...content.merged },
      };
    });
  }

  #assign(): void {
    if (this.#isAssigned) return;
    this.#isAssigned = true;
    for (const [from, to] of Object.entries(this.#file.content.merged)) this.#merged.set(from, to);
    const { areas } = this.owner.config.settings;
    if (this.#merged.size === 0 && listsExactly(this.#ownEntries, areas)) return;
    const dropped = new Set(this.#ownEntries);
    const byPlace = Map.groupBy(dropped, ({ place }) => place);
    for (const area of areas) {
      const entry = byPlace.get(baseKey(area))?.find(({ tag }) => tag === area.tag);
      if (entry && this.#give(area, this.#keyOf(entry))) dropped.delete(entry);
      else this.#unlisted.push(area);
    }
    if (dropped.size > 0) this.#followTags(dropped);
    if (this.#unlisted.length > 0) this.#assignUnlisted();
  }

  /** Finds the bases of this configuration whose tags are now at other places. */
  #followTags(dropped: ReadonlySet<KnownArea>): void {
    const recognition = this.#recognition;
    const byTag = new Map(this.owner.config.settings.areas.map((area) => [area.tag, area]));
    const unlistedAt = new Map(this.#unlisted.map((area) => [baseKey(area), area]));
    for (const entry of dropped) {
      const [area, key] = [byTag.get(entry.tag), this.#keyOf(entry)];
      if (!area || this.#taken.has(key) || entry.notAt === baseKey(area)) continue;
      const successor = unlistedAt.get(entry.place);
      const hasLeft = successor
        ? !recognition.holdsMessagesOf(successor, key)
        : recognition.isGone({ ...entry, key });
      if (!hasLeft || recognition.places.isVacant(baseKey(area))) continue;
      if (recognition.holdsMessagesOf(area, key) === false) {
        this.#replaced.set(entry.place, baseKey(area));
      } else {
        this.#vacated.set(entry.place, key);
        this.#give(area, key);
      }
    }
  }

  #assignUnlisted(): void {
    const formerBases = this.#formerBases;
    const byPlace = Map.groupBy(formerBases, ({ place }) => place);
    const usedKeys = new Set([...this.#merged.keys(), ...formerBases.map(({ key }) => key)]);
    for (const key of usedKeys) this.#examined.add(key);
    for (const area of this.#unlisted.filter((area) => !this.#keys.has(area))) {
      const place = baseKey(area);
      const former = byPlace.get(place)?.findLast((base) => this.#isStillAt(area, base));
      if (former && this.#give(area, former.key)) continue;
      this.#newcomers.push(area);
      // The state was stored before the area was listed, as earlier releases did it.
      if (!usedKeys.has(place) && this.#traces.has(place)) this.#give(area, place);
    }
    if (this.#newcomers.length === 0) return;
    for (const bases of Map.groupBy(formerBases, ({ key }) => key).values()) this.#seek(bases);
    for (const key of this.#traces.keys()) this.#examine(key);
    for (const area of this.#newcomers) {
      const place = baseKey(area);
      for (let number = 1; !this.#keys.has(area); number++) {
        const key = number === 1 ? place : `${place}|${number}`;
        if (!usedKeys.has(key) && !this.#merged.has(key)) this.#give(area, key);
      }
    }
  }

  /** A place that gets another tag may have got another base, as a Hudson board that is reused. */
  #isStillAt(area: AreaDefinition, { key, place, tag, config }: FormerBase): boolean {
    if (this.#vacated.get(place) === key) return false;
    const isRetagged = config === this.#configPath && tag !== area.tag;
    return !isRetagged || this.#recognition.holdsMessagesOf(area, key) !== false;
  }

  /** Looks for the base of a key that is not listed. Such a key is the base's place. */
  #examine(key: string): void {
    if (this.#examined.has(key) || this.#taken.has(key)) return;
    this.#examined.add(key);
    if (this.#newcomers.some((area) => baseKey(area) === key)) return;
    const { tag, address } = this.#traces.get(key)?.find(({ tag }) => tag !== undefined) ?? {};
    this.#seek([{ key, place: key, tag, address }]);
  }

  /** Finds the new area that is the base of these `sightings`, and gives it that base's key. */
  #seek(sightings: readonly FormerBase[]): void {
    const recognition = this.#recognition;
    const [{ key }] = sightings;
    if (this.#taken.has(key)) return;
    for (const former of sightings) {
      const area = recognition.linkedTo(former);
      // At the same place, `#isStillAt` has found another base.
      if (area && baseKey(area) !== former.place) return void this.#give(area, key);
    }
    if (!sightings.every((former) => recognition.isGone(former))) return;
    for (const former of sightings) {
      // An area with state under its own path was in use beside that base, and so is another one.
      const area = recognition.movedTo(former, (area) => !this.#hasOwnState(area));
      if (!area) continue;
      for (const { place } of sightings) this.#vacated.set(place, key);
      return void this.#give(area, key);
    }
  }

  #hasOwnState(area: AreaDefinition): boolean {
    return this.#keys.get(area) === baseKey(area) && this.#traces.has(baseKey(area));
  }

  /** Gives an area a key, or merges it into the key that it has. Returns false if the key is taken. */
  #give(area: AreaDefinition, key: string): boolean {
    if (this.#taken.has(key)) return false;
    this.#taken.add(key);
    const own = this.#keys.get(area);
    if (own === undefined) this.#keys.set(area, key);
    else this.#merged.set(key, own);
    return true;
  }

  #entryFor(area: AreaDefinition): KnownArea {
    const place = baseKey(area);
    const [key, real] = [this.of(area), this.#recognition.places.realPlaceOf(place)]
      .map((path) => path === place ? undefined : path);
    return { place, tag: area.tag, key, real };
  }

  #keyOf({ key, place }: KnownArea): string {
    return this.current(key ?? place);
  }

  get #configPath(): string {
    return this.owner.config.path;
  }

  get #ownEntries(): readonly KnownArea[] {
    return this.#file.content.setups.find(({ config }) => config === this.#configPath)?.bases ?? [];
  }

  get #formerBases(): FormerBase[] {
    return this.#file.content.setups.flatMap(({ config, address, bases }) =>
      bases.map((entry) => {
        const { place, tag, real = place } = entry;
        return { key: this.#keyOf(entry), place, real, tag, config, address };
      })
    );
  }

  get #traces(): ReadonlyMap<string, readonly Trace[]> {
    return this.#cachedTraces ??= Map.groupBy(
      [...this.owner.traces(), ...tracesOfDrafts(this.owner.state)],
      ({ areaKey }) => this.current(areaKey),
    );
  }

  get #recognition(): BaseRecognition {
    return this.#cachedRecognition ??= new BaseRecognition(
      this.owner,
      () => this.#newcomers,
      (key) => this.#traces.get(key) ?? [],
    );
  }
}
