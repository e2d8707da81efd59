// One bookmark for each area, kept until the program ends.

import type { OpenArea } from "../../mail/areas/area.ts";
import { type OpenRow, rowIn } from "../../mail/areas/message_source.ts";
import type { Session } from "../session.ts";

export function setBookmark(session: Session, row: OpenRow | undefined): void {
  const reference = row?.open.referenceAt(row.id);
  if (!row || !reference) return;
  session.bookmarks.set(row.area, reference);
  session.notices.show(
    `Bookmarked; ${session.keys.labelOf("current", "to_bookmark")} comes back here`,
  );
}

/** Undefined if the area has none, or its message is gone. */
export function bookmarkIn(session: Session, open: OpenArea): OpenRow | undefined {
  const reference = session.bookmarks.get(open.area);
  const [found] = reference ? open.follow([reference]) : [];
  return found && rowIn(open, found.id);
}
