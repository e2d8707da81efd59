// Marks many messages at once, in a way that can be taken back.

import type { MessageReference } from "../message/message_reference.ts";
import type { Area, OpenArea } from "./area.ts";

/** Up to this many messages are remembered by reference, and so can be found again after a pack. */
const MAX_REFERENCES = 200;

/** The messages of one area that a command has made read, or unread. */
export interface Marking {
  readonly area: Area;
  readonly isRead: boolean;
  readonly ids: readonly number[];
  readonly numbering: string;
  readonly references?: readonly MessageReference[];
  /** The markings of carbon copies that followed from this one, and are taken back with it. */
  readonly copies: Marking[];
}

/** Makes messages read or unread. The result has those of them that were not so already. */
export function markAs(open: OpenArea, wanted: Iterable<number>, isRead: boolean): Marking {
  const { area, numbering, lastread } = open;
  const isUnread = lastread.unreadTest();
  const ids = [...wanted].filter((id) => isUnread(id) === isRead);
  const references = ids.length > MAX_REFERENCES
    ? undefined
    : ids.flatMap((id) => open.referenceAt(id) ?? []);
  lastread.setRead(ids, isRead);
  return { area, isRead, ids, numbering, references, copies: [] };
}

/** Takes a marking back. Returns undefined, and changes nothing, if a packer has made that unsafe. */
export function undoMarking(open: OpenArea, marking: Marking): Marking | undefined {
  const { ids, numbering, references, isRead } = marking;
  const present = numbering === open.numbering
    ? ids.filter((id) => open.numberOf(id) > 0)
    : references && open.follow(references).map(({ id }) => id);
  return present && markAs(open, present, !isRead);
}
