import { baseIsPresent } from "../../../bases/base_files.ts";
import { shareMsgid } from "../../../bases/identity.ts";
import { BusyError, MessageGoneError } from "../../../bases/io/errors.ts";
import type {
  BaseOptions,
  BaseReader,
  MessageBase,
  WriteOptions,
} from "../../../bases/message_base.ts";
import { openBase } from "../../../bases/open_base.ts";
import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import type { AreaDefinition } from "../../config/settings.ts";
import { AmbiguousMessageError } from "../mail_error.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { type FindOptions, Numbering } from "./numbering.ts";

/** In *.MSG, each file that a packer renames can force one retry of a write. */
const MAX_WRITE_ATTEMPTS = 50;

/** The base was renumbered while a write waited for the lock. */
class Renumbered extends Error {}

/** An area's ids and the references to them. Every id here is of the current numbering. */
export class NumberedArea extends Numbering {
  constructor(readonly key: string, private readonly location: AreaDefinition & BaseOptions) {
    super(openBase(location), location.kind);
  }

  /** The stored bytes. Only `write` gives out a base that can be changed. */
  get base(): BaseReader {
    return this.driver;
  }

  /** Whether the base's files are missing, as on a disk that is not mounted. */
  get isAway(): boolean {
    return !baseIsPresent(this.location.files, this.location);
  }

  /** Picks up messages that other programs have added, deleted or renumbered. */
  sync(): void {
    this.driver.refresh();
    this.check();
  }

  ids(): Uint32Array {
    this.check();
    return this.base.ids();
  }

  /** The 1-based position that users see; 0 if the message is gone. */
  numberOf(id: number): number {
    return indexOfId(this.ids(), id) + 1;
  }

  /** `id` itself if it is there, else the next message, else the last. */
  nearest(id: number): number | undefined {
    const ids = this.ids();
    return ids[Math.min(countUpTo(ids, id - 1), ids.length - 1)];
  }

  /** Returns undefined if the message is gone. */
  referenceAt(id: number): MessageReference | undefined {
    const { numbering } = this;
    const identity = this.identityAt(id);
    return identity === undefined ? undefined : { areaKey: this.key, id, identity, numbering };
  }

  /** Those of the messages that are still there, with their present ids. */
  follow<T extends MessageReference>(references: readonly T[], options?: FindOptions): T[] {
    if (references.length === 0) return [];
    const found = this.find(references, options);
    const { numbering } = this;
    return references.flatMap((reference, at) => {
      const id = found[at];
      return typeof id === "number" ? { ...reference, id, numbering } : [];
    });
  }

  /** Like `follow`, but in step with `references`, and a message that was edited in place is found. */
  followEdits(references: readonly MessageReference[]): (MessageReference | undefined)[] {
    const found = this.find(references);
    const { numbering } = this;
    return references.map((reference, at) => {
      const id = found[at];
      if (typeof id === "number") return { ...reference, id, numbering };
      const successor = found.includes(reference.id) ? undefined : this.referenceAt(reference.id);
      return successor && shareMsgid(successor.identity, reference.identity)
        ? successor
        : undefined;
    });
  }

  /** The current ids of exactly these messages. Throws if one is gone or ambiguous. */
  idsOf(references: readonly MessageReference[]): number[] {
    this.sync();
    return this.find(references, { isExact: true }).map((found) => {
      if (found === "ambiguous") throw new AmbiguousMessageError(this.location.tag);
      if (found === "gone") throw new MessageGoneError(this.location.path);
      return found;
    });
  }

  idOf(reference: MessageReference): number {
    return this.idsOf([reference])[0];
  }

  /**
   * Runs a write, and retries it if the base was renumbered before it got the lock. `attempt` must
   * pass its options on to the base, which makes that check.
   */
  async write<T>(attempt: (base: MessageBase, options: WriteOptions) => Promise<T>): Promise<T> {
    for (let attempts = 0; attempts < MAX_WRITE_ATTEMPTS; attempts++) {
      this.sync();
      const { numbering } = this;
      const check = (): void => {
        this.sync();
        if (this.numbering !== numbering) throw new Renumbered();
      };
      try {
        return await attempt(this.driver, { check });
      } catch (error) {
        if (!(error instanceof Renumbered)) throw error;
      }
    }
    throw new BusyError(this.location.path, "It is being renumbered; nothing was written");
  }
}
