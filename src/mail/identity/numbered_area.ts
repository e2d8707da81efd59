import type { AreaKind, MessageBase, WriteOptions } from "../../../bases/message_base.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { FindOptions, FindResult } from "./numbering.ts";

/** The part of `Area` that `Lastread` needs. Ids are always in the current numbering. */
export interface NumberedArea {
  readonly key: string;
  readonly kind: AreaKind;
  /** Whether the base's files are missing, as on a disk that is not mounted. */
  readonly isAway: boolean;
  readonly base: MessageBase;
  /** Changes whenever ids may have come to mean other messages. */
  readonly numbering: string;
  sync(): void;
  ids(): Uint32Array;
  /** The messages of muted threads, at least those after `afterId`. */
  mutedIds(afterId: number): ReadonlySet<number>;
  referenceAt(id: number): MessageReference | undefined;
  find(references: readonly MessageReference[], options?: FindOptions): FindResult[];
  follow(references: readonly MessageReference[], options?: FindOptions): MessageReference[];
  write<T>(attempt: (options: WriteOptions) => Promise<T>): Promise<T>;
}
