import type { MessageBase, WriteOptions } from "../../../bases/message_base.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { FindOptions } from "./numbering.ts";

/** What an area lends to its lastread: its messages, always in their present numbering. */
export interface NumberedArea {
  readonly key: string;
  readonly base: MessageBase;
  /** Changes whenever ids may have come to mean other messages. */
  readonly numbering: string;
  ids(): Uint32Array;
  referenceAt(id: number): MessageReference | undefined;
  follow(references: readonly MessageReference[], options?: FindOptions): MessageReference[];
  write<T>(attempt: (options: WriteOptions) => Promise<T>): Promise<T>;
}
