// Searches that go straight to the next message that they find.

import type { Area, OpenArea } from "../../mail/areas/area.ts";
import { Reasons } from "../../mail/inbox/reasons.ts";
import { MailError } from "../../mail/mail_error.ts";
import { type Matcher, referenceOf, searchArea, type SearchHit } from "../../mail/search/search.ts";
import { withProgress } from "../dialogs/progress.ts";
import { askForQuery } from "../actions/searching.ts";
import { jumpToReference } from "./jumping.ts";
import type { Reader, ReaderPlace } from "./reader.ts";

type FoundMessage = Pick<ReaderPlace, "area" | "reference">;

function foundAt(open: OpenArea, hit: SearchHit | undefined): FoundMessage | undefined {
  const reference = hit && referenceOf(open, hit);
  return reference && { area: open.area, reference };
}

export async function searchNext(reader: Reader, direction: 1 | -1): Promise<void> {
  const { session } = reader;
  const query = session.query ?? await askForQuery(session, "Search");
  if (!query) return;
  reader.sync();
  const { area, open, open: { numbering } } = reader;
  const start = reader.row?.id ?? 0;
  let nearest: SearchHit | undefined;
  function* steps(matcher: Matcher): Generator<number> {
    for (const { hits, done } of searchArea(open, matcher, direction > 0 ? start : 0)) {
      for (const hit of hits) {
        if (direction < 0 && hit.header.id >= start) return;
        nearest = hit;
        if (direction > 0) return;
      }
      yield done;
    }
  }
  if (!await withProgress(session, "Searching", steps(query))) return;
  open.sync();
  if (open.numbering !== numbering) {
    throw new MailError(`${area.tag} was renumbered during the search; search again`);
  }
  const found = foundAt(open, nearest);
  if (found) return await jumpToReference(reader, found);
  session.notices.show(
    `No ${direction > 0 ? "later" : "earlier"} message contains "${query.request.pattern}"`,
  );
}

/** Searches in the direction that the user last moved in. */
export async function search(reader: Reader, isHeadersOnly: boolean): Promise<void> {
  const title = `Search ${reader.direction > 0 ? "later" : "earlier"} messages`;
  if (await askForQuery(reader.session, title, { isHeadersOnly })) {
    await searchNext(reader, reader.direction);
  }
}

/** Goes to the next message to the user: later in this area, or unread in one of the others. */
export async function findPersonalMail(reader: Reader, others: readonly Area[]): Promise<void> {
  const { session } = reader;
  const reasons = new Reasons(session.system);
  const areas = [reader.area, ...others];
  let found: FoundMessage | undefined;
  function* steps(): Generator<number> {
    for (const [at, area] of areas.entries()) {
      if (at > 0 && area.scan().unread === 0) continue;
      using open = area.open();
      const { lastread } = open;
      const afterId = at > 0 ? lastread.pointer : reader.row?.id;
      for (const { found: ids, done } of reasons.idsToMe(open, afterId)) {
        const id = ids.find((id) => at === 0 || !lastread.isRead(id));
        const reference = id === undefined ? undefined : open.referenceAt(id);
        found = reference && { area, reference };
        if (found) return;
        yield (at + done) / areas.length;
      }
    }
  }
  if (!await withProgress(session, "Looking for mail to you", steps())) return;
  if (found) await jumpToReference(reader, found);
  else session.notices.show("There is no more mail to you");
}
