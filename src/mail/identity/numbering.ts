import { headerSumIn, headerSumOf, type Identity, identityOf } from "../../../bases/identity.ts";
import type { AreaKind, MessageBase } from "../../../bases/message_base.ts";
import { countUpTo, type Index, indexOfId } from "../../../bases/sorted_ids.ts";
import { catchFileError, unlessFileError } from "../../../bases/unless_file_error.ts";
import type { MessageReference } from "../message/message_reference.ts";

/** Stands for the identity of a message that is there but cannot be read. */
const UNREADABLE: Identity = "";

/** A message's current id. It is `ambiguous` if several messages are exactly like it. */
export type FindResult = number | "gone" | "ambiguous";

export interface FindOptions {
  /** Rejects duplicates and later revisions. Set it for a message that will be changed. */
  readonly isExact?: boolean;
  /** Messages that have moved are looked for only after this id. */
  readonly afterId?: number;
}

type SeenIndex = { index: Index; lastId: number; lastIdentity?: Identity; exceptId?: number };

function matches(found: Identity | undefined, wanted: Identity): boolean {
  return wanted === UNREADABLE ? found === UNREADABLE : found?.startsWith(wanted) ?? false;
}

/**
 * Notices when a base's ids may have come to mean other messages, and finds messages again. A new
 * numbering begins if a message has changed places in the index, or the last message is another.
 */
export class Numbering {
  #token?: string;
  #seen?: SeenIndex;
  /** From the old to the new identity of each message that this process has changed. */
  readonly #revisions = new Map<Identity, Identity>();

  constructor(protected readonly driver: MessageBase, readonly kind: AreaKind) {}

  /** Runs when ids may have come to mean other messages. */
  protected onRenumbered(): void {}

  /** Whether anybody has asked for the numbering, which is watched from then on. */
  protected get isWatched(): boolean {
    return this.#seen !== undefined;
  }

  /** A token that changes whenever ids may have come to mean other messages. */
  get numbering(): string {
    this.check();
    if (!this.#seen) this.#remember();
    return this.#token ??= crypto.randomUUID().slice(0, 13);
  }

  /** Notices a renumbering. It costs nothing while the index is the same. */
  protected check(): void {
    if (!this.#seen || this.#seen.index === this.driver.index()) return;
    const { lastId, lastIdentity } = this.#seen;
    const isStillValid = this.#isStillValid(this.#seen);
    // The last message has just been read, and may be a very long one.
    const index = this.driver.index();
    if (isStillValid && index.ids.at(-1) === lastId) this.#seen = { index, lastId, lastIdentity };
    else this.#remember();
    if (!isStillValid) this.#beginAnew();
  }

  /** Announces our own change of a message, so that it is not taken for a packer's. */
  expectChangeOf(id: number): void {
    this.#remember(id);
  }

  /** Lets references follow a message that we have changed. */
  noteRevision({ identity: old }: MessageReference, { identity: revised }: MessageReference): void {
    this.#revisions.delete(revised);
    if (old !== revised) this.#revisions.set(old, revised);
  }

  /** Returns undefined if the message is gone. */
  protected identityAt(id: number): Identity | undefined {
    return catchFileError(() => {
      const stored = this.driver.read(id);
      return stored && identityOf(stored, this.kind);
    }, () => UNREADABLE);
  }

  /** Where each message is now. All that have moved are found in one pass over the headers. */
  find(references: readonly MessageReference[], options: FindOptions = {}): FindResult[] {
    const { isExact = false, afterId = 0 } = options;
    if (this.#hasMovedDown(references)) this.#beginAnew();
    const token = this.numbering;
    const ids = this.driver.ids();
    const wanted = references.map(({ identity }) => isExact ? identity : this.#latest(identity));
    const found = references.map(({ id, numbering }, at): FindResult | undefined => {
      const isInPlace = (): boolean => matches(this.identityAt(id), wanted[at]);
      if (numbering !== token) return !isExact && isInPlace() ? id : undefined;
      return (isExact ? isInPlace() : indexOfId(ids, id) >= 0) ? id : "gone";
    });
    const candidates = this.#search(wanted.filter((_, at) => found[at] === undefined), afterId);
    const taken = new Set(found);
    return found.map((known, at) => {
      if (known !== undefined) return known;
      const matchingIds = candidates.get(headerSumIn(wanted[at]))
        ?.filter(({ identity }) => matches(identity, wanted[at])).map(({ id }) => id) ?? [];
      if (isExact) return matchingIds.length > 1 ? "ambiguous" : matchingIds[0] ?? "gone";
      const free = matchingIds.filter((id) => !taken.has(id));
      const id = free.findLast((id) => id <= references[at].id) ?? free[0] ?? "gone";
      taken.add(id);
      return id;
    });
  }

  #beginAnew(): void {
    this.#token = undefined;
    this.onRenumbered();
  }

  /**
   * Whether a message has left its id to another and taken a lower one. A packer that renames one
   * file after another does so long before it reaches the last message, where `check` notices it.
   */
  #hasMovedDown(references: readonly MessageReference[]): boolean {
    if (!this.driver.capabilities.isPackedInPlace) return false;
    const token = this.numbering;
    return references.some(({ id, identity, numbering }) => {
      const wanted = this.#latest(identity);
      const present = numbering === token ? this.identityAt(id) : undefined;
      if (present === undefined || matches(present, wanted)) return false;
      const alike = this.#search([wanted], 0).get(headerSumIn(wanted));
      return alike?.some((other) => other.id < id && matches(other.identity, wanted));
    });
  }

  /** The messages whose headers are like those of the wanted ones, by the header's sum. */
  #search(
    wanted: readonly Identity[],
    afterId: number,
  ): Map<string, { id: number; identity?: Identity }[]> {
    const sums = wanted.filter((identity) => identity !== UNREADABLE).map(headerSumIn);
    const found = new Map(sums.map((sum) => [sum, [] as { id: number; identity?: Identity }[]]));
    if (found.size === 0) return found;
    const ids = this.driver.ids();
    for (const id of ids.subarray(countUpTo(ids, afterId))) {
      const header = unlessFileError(() => this.driver.readHeader(id));
      if (header) found.get(headerSumOf(header))?.push({ id, identity: this.identityAt(id) });
    }
    return found;
  }

  #latest(identity: Identity): Identity {
    const revised = this.#revisions.get(identity);
    return revised === undefined ? identity : this.#latest(revised);
  }

  #remember(exceptId?: number): void {
    const index = this.driver.index();
    const lastId = index.ids.findLast((id) => id !== exceptId) ?? 0;
    this.#seen = { index, lastId, exceptId, lastIdentity: this.identityAt(lastId) };
  }

  // Renumbering always changes the last message's id. Sorting may not, but it changes `places`.
  #isStillValid(seen: SeenIndex): boolean {
    const old = seen.index;
    const { ids, places } = this.driver.index();
    // Packing an empty base leaves no trace, but starts its ids from 1 again.
    if (old.ids.length === 0) return ids.length === 0;
    for (let at = 0, oldAt = 0; at < ids.length && ids[at] <= seen.lastId; at++) {
      while (old.ids[oldAt] < ids[at]) oldAt++;
      const isAsBefore = old.ids[oldAt] === ids[at] && old.places[oldAt] === places[at];
      if (!isAsBefore && ids[at] !== seen.exceptId) return false;
    }
    return this.identityAt(seen.lastId) === seen.lastIdentity;
  }
}
