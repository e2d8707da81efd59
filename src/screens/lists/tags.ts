import type { Area, OpenArea } from "../../mail/areas/area.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import type { OpenRow, Row } from "../../mail/areas/message_source.ts";

/** Messages that the user has picked in a list. */
export class Tags {
  readonly #byArea = new Map<Area, Map<number, MessageReference>>();

  get size(): number {
    return this.#byArea.values().reduce((sum, tags) => sum + tags.size, 0);
  }

  get references(): MessageReference[] {
    return this.#byArea.values().flatMap((tags) => [...tags.values()].sort((a, b) => a.id - b.id))
      .toArray();
  }

  has({ area, id }: Row): boolean {
    return this.#byArea.get(area)?.has(id) ?? false;
  }

  add({ area, id, open }: OpenRow): void {
    const reference = open.referenceAt(id);
    const tags = this.#byArea.get(area) ?? new Map();
    if (reference) this.#byArea.set(area, tags.set(id, reference));
  }

  remove({ area, id }: Row): void {
    this.#byArea.get(area)?.delete(id);
  }

  idsIn(area: Area): Iterable<number> {
    return this.#byArea.get(area)?.keys() ?? [];
  }

  clear(): void {
    this.#byArea.clear();
  }

  /** Finds an area's tagged messages again, and drops the tags of those that are gone or ambiguous. */
  update(open: OpenArea): void {
    const references = [...this.#byArea.get(open.area)?.values() ?? []];
    if (references.length === 0) return;
    const isExact = references.some(({ numbering }) => numbering !== open.numbering);
    const found = open.follow(references, { isExact });
    this.#byArea.set(open.area, new Map(found.map((reference) => [reference.id, reference])));
  }
}
