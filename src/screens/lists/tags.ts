import type { Area } from "../../mail/areas/area.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import type { Row } from "../../mail/areas/message_source.ts";

/** The tagged messages of a list. */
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

  add({ area, id }: Row): void {
    const reference = area.referenceAt(id);
    const tags = this.#byArea.get(area) ?? new Map();
    if (reference) this.#byArea.set(area, tags.set(id, reference));
  }

  toggle(row: Row): void {
    if (!this.#byArea.get(row.area)?.delete(row.id)) this.add(row);
  }

  clear(): void {
    this.#byArea.clear();
  }

  /** Finds the tagged messages of open areas again, and drops tags that are gone or ambiguous. */
  update(): void {
    for (const [area, tags] of this.#byArea) {
      if (!area.isHeld || tags.size === 0) continue;
      const references = [...tags.values()];
      const isExact = references.some(({ numbering }) => numbering !== area.numbering);
      const found = area.follow(references, { isExact });
      this.#byArea.set(area, new Map(found.map((reference) => [reference.id, reference])));
    }
  }
}
