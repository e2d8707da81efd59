// One bookmark for each area, kept until the program ends.

import type { Area } from "../../mail/areas/area.ts";
import type { Row } from "../../mail/areas/message_source.ts";
import type { Session } from "../session.ts";

export function setBookmark(session: Session, row: Row | undefined): void {
  const reference = row?.area.referenceAt(row.id);
  if (!row || !reference) return;
  session.bookmarks.set(row.area, reference);
  session.notify(`Bookmarked; ${session.keys.labelOf("current", "to_bookmark")} comes back here`);
}

/** Undefined if the area has none, or its message is gone. */
export function bookmarkIn(session: Session, area: Area): Row | undefined {
  const reference = session.bookmarks.get(area);
  const [found] = reference ? area.follow([reference]) : [];
  return found && { area, id: found.id };
}
