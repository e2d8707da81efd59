import { catchFileError } from "../../../bases/unless_file_error.ts";
import type { AreaView } from "../areas/area.ts";
import { FoundMessages } from "../areas/found_messages.ts";
import type { Filling, MessageSource, NamedSource } from "../areas/message_source.ts";
import type { Star } from "../areas/stars.ts";
import type { MailSystem } from "../mail_system.ts";

const NAME = "Starred";

type InBackground = (write: () => Promise<void>) => void;

/** The starred messages, found area by area. */
class StarredSource extends FoundMessages implements MessageSource {
  readonly title = { name: NAME, detail: "in all areas" };
  whenEmpty = "No message has a star.";
  readonly #groups: [areaKey: string, stars: Star[]][];
  #next = 0;

  constructor(private readonly system: MailSystem, private readonly inBackground: InBackground) {
    super();
    system.stars.refresh();
    const places = new Map(system.areas.map(({ key }, at) => [key, at]));
    this.#groups = [...Map.groupBy(system.stars.all, ({ areaKey }) => areaKey)]
      .filter(([key]) => places.has(key))
      .sort(([a], [b]) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
  }

  get filling(): Filling | undefined {
    const done = this.#next / this.#groups.length;
    return done < 1 ? { done, advance: () => this.#findNext(), pause() {} } : undefined;
  }

  poll(): boolean {
    if (this.filling) this.#findNext();
    return this.filling !== undefined;
  }

  #findNext(): void {
    const { system } = this;
    const [key, stars] = this.#groups[this.#next++];
    const area = system.areaByKey(key);
    const find = (open: AreaView): void => this.#find(open, stars);
    catchFileError(() => area?.peek(find), ({ message }) => system.warn(message));
  }

  #find(open: AreaView, stars: readonly Star[]): void {
    const { system } = this;
    const { area } = open;
    if (open.ids().length === 0 && open.isAway) {
      const { tag, definition: { path } } = area;
      this.whenEmpty = "The starred messages cannot be listed at present.";
      return system.warn(`The starred messages of ${tag} are not listed: ${path} is missing`);
    }
    const found = open.follow(stars).sort((a, b) => a.id - b.id)
      .filter(({ id }, at, all) => id !== all[at - 1]?.id);
    for (const reference of found) this.add(area, reference);
    // A message that cannot be read at present may well be the starred one.
    const sought = stars.filter(({ id }) => open.referenceAt(id)?.identity !== "");
    if (sought.length < stars.length) {
      system.warn(`A starred message of ${area.tag} cannot be read; run "msged verify"`);
    }
    this.inBackground(() => system.stars.noteFound(sought, found));
  }
}

/** The starred messages as a row of the area list, which they have while there are any. */
export function starred(system: MailSystem, inBackground: InBackground): NamedSource {
  // Configurations share the file of stars, but not their areas.
  let known: { readonly areas: unknown; readonly keys: Set<string> } | undefined;
  const isHere = (areaKey: string): boolean => {
    const { areas } = system;
    if (known?.areas !== areas) known = { areas, keys: new Set(areas.map(({ key }) => key)) };
    return known.keys.has(areaKey);
  };
  const count = (): number =>
    system.stars.all.filter(({ areaKey, goneAt }) =>
      goneAt === undefined &&
      isHere(areaKey)
    ).length;
  return {
    name: NAME,
    get counts() {
      return { total: count(), unread: 0 };
    },
    get isListed() {
      return count() > 0;
    },
    open: () => new StarredSource(system, inBackground),
  };
}
