import type { MessageReference } from "../message/message_reference.ts";
import type { Area, OpenArea } from "./area.ts";
import type { OpenRow } from "./message_source.ts";

interface AreaMembers {
  references: Map<number, MessageReference>;
  /** The area's ids when the references were last checked. */
  checked?: Uint32Array;
}

const NONE: ReadonlyMap<number, MessageReference> = new Map();

/** Messages that the user has picked. They are found again when a packer renumbers their area. */
export class MessageSet {
  /** This changes whenever the members do. */
  version = 0;
  /** How many messages have left the set because they were gone, or could not be told apart. */
  lostCount = 0;
  readonly #byArea = new Map<Area, AreaMembers>();

  /** Whether this area, or else any, had members when it was last looked at. It needs no lease. */
  mayHave(area?: Area): boolean {
    const parts = area ? [this.#byArea.get(area)] : [...this.#byArea.values()];
    return parts.some((members) => members && members.references.size > 0);
  }

  /** An area's members, ascending. */
  sortedIn(open: OpenArea): MessageReference[] {
    return [...this.in(open).values()].sort((a, b) => a.id - b.id);
  }

  /** An area's members, by their present ids. */
  in(open: OpenArea): ReadonlyMap<number, MessageReference> {
    const members = this.#byArea.get(open.area);
    if (!members) return NONE;
    if (members.checked !== open.ids()) this.#follow(open, members);
    return members.references;
  }

  update(open: OpenArea): void {
    this.in(open);
  }

  has({ open, id }: OpenRow): boolean {
    return this.in(open).has(id);
  }

  add(row: OpenRow): void {
    if (this.has(row)) return;
    const { open, id } = row;
    const reference = open.referenceAt(id);
    const members = this.#byArea.get(open.area) ?? { references: new Map(), checked: open.ids() };
    if (reference) members.references.set(id, reference);
    this.#byArea.set(open.area, members);
    this.version++;
  }

  remove(row: OpenRow): void {
    if (!this.has(row)) return;
    this.#byArea.get(row.area)?.references.delete(row.id);
    this.version++;
  }

  /** Empties the set, or only its part in one area. */
  clear(area?: Area): void {
    if (area) this.#byArea.delete(area);
    else this.#byArea.clear();
    this.version++;
  }

  #follow(open: OpenArea, members: AreaMembers): void {
    const references = [...members.references.values()];
    const { numbering } = open;
    // An area that is opened again has a new numbering, although usually nothing has moved.
    const isInPlace = references.every((reference) =>
      reference.numbering === numbering ||
      open.referenceAt(reference.id)?.identity === reference.identity
    );
    const found = open.follow(references, { isExact: !isInPlace });
    members.references = new Map(found.map((reference) => [reference.id, reference]));
    members.checked = open.ids();
    this.lostCount += references.length - found.length;
    this.version++;
  }
}
