import type { MessageReference } from "../message/message_reference.ts";
import type { ReadState } from "./read_state.ts";

/** Keeps a `ReadState` in step with the disk, with other readers and with packers. */
export interface ReadStore {
  /** Saving and renumbering can replace it too. */
  readonly state: ReadState;
  /** Whether the base's pointer was found to be wrong when the state was loaded. */
  readonly wasAstray: boolean;
  /** `isCommand` says that the user set `upTo`, which then wins over other readers' pointers. */
  set(state: ReadState, options?: { isCommand?: boolean }): void;
  /** Keeps the read state of a message that we have rewritten. */
  noteRevision(old: MessageReference, revised: MessageReference): void;
  followRenumbering(): void;
  /** `isFinal` says that the user is leaving the area, so that minor changes are written too. */
  needsSaving(isFinal: boolean): boolean;
  save(isFinal: boolean): Promise<void>;
}
