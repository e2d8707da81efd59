import type { Address } from "../../../bases/ftn/address.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { StateFolder } from "../state_folder.ts";

export const DRAFTS_FOLDER = "drafts";
export const TRASH_FOLDER = "trash";

/** What one of msged's own files says about a base. It helps to recognise that base elsewhere. */
export interface Trace {
  readonly areaKey: string;
  /** Messages that were in the base. */
  readonly messages?: readonly Pick<MessageReference, "id" | "identity">[];
  /** Only drafts know these: the area's tag, and the address that the user wrote from. */
  readonly tag?: string;
  readonly address?: Address;
}

function isSound({ areaKey }: Trace): boolean {
  return typeof areaKey === "string";
}

/** Reads only fields that every version of a draft has. */
export function tracesOfDrafts(state: StateFolder): Trace[] {
  return state.glanceAtAll(DRAFTS_FOLDER).flatMap(({ draft }): Trace[] => {
    const { area, fromAddress, original, changes } = Object(draft);
    const { key, tag } = Object(area);
    const messages = [original, changes].filter((message) => message?.areaKey === key);
    return [{ areaKey: key, tag: String(tag), address: fromAddress, messages }];
  }).filter(isSound).toArray();
}

/** Reads only fields that every version of the trash has. */
export function tracesOfTrash(state: StateFolder): Trace[] {
  return state.glanceAtAll(TRASH_FOLDER).flatMap(({ areaKey, movedTo }) =>
    [areaKey, Object(movedTo).areaKey].map((areaKey): Trace => ({ areaKey }))
  ).filter(isSound).toArray();
}
