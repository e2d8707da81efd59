import { indexOfId } from "../../../bases/sorted_ids.ts";
import type { Area, AreaView } from "./area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { MessageRows, type Row } from "./message_source.ts";

interface AreaFinds<T> {
  references: T[];
  ids?: Uint32Array;
  /** The area's ids when the references were last checked. */
  checked?: Uint32Array;
}

/** The base of sources over several areas. Its rows follow their messages when a packer renumbers. */
export class FoundMessages<T extends MessageReference = MessageReference> {
  readonly #groups = new Map<Area, AreaFinds<T>>();
  #rows?: MessageRows;

  get rows(): MessageRows {
    return this.#rows ??= new MessageRows(Array.from(this.#groups, ([area, group]) => ({
      area,
      ids: group.ids ??= Uint32Array.from(group.references, ({ id }) => id),
    })));
  }

  /** Areas are listed in the order of their first message, and an area's messages must ascend. */
  protected add(area: Area, reference: T): void {
    const group = this.#groups.getOrInsert(area, { references: [] });
    group.references.push(reference);
    this.#rows = group.ids = undefined;
  }

  protected referenceOf({ area, id }: Row): T | undefined {
    const ids = this.rows.groups.find((group) => group.area === area)?.ids ?? [];
    return this.#groups.get(area)?.references[indexOfId(ids, id)];
  }

  protected lastIdIn(area: Area): number {
    return this.#groups.get(area)?.references.at(-1)?.id ?? 0;
  }

  protected clear(area: Area): void {
    if (!this.#groups.has(area)) return;
    this.#groups.set(area, { references: [] });
    this.#rows = undefined;
  }

  /** Finds the messages of this area again, and drops those that are gone. */
  update(open: AreaView): void {
    const group = this.#groups.get(open.area);
    if (!group || group.checked === open.ids()) return;
    group.checked = open.ids();
    const { references } = group;
    group.references = open.follow(references).sort((a, b) => a.id - b.id);
    const isAsBefore = references.every(({ id }, at) => group.references[at]?.id === id);
    if (!isAsBefore) this.#rows = group.ids = undefined;
  }
}
