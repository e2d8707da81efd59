import { BusyError } from "../../../bases/io/errors.ts";
import { catchFileError } from "../../../bases/unless_file_error.ts";
import type { Area } from "../../mail/areas/area.ts";
import { inOneNumbering } from "../../mail/areas/passes.ts";
import { listJson } from "../../mail/export/message_json.ts";
import { AreaInbox, type InboxItem } from "../../mail/inbox/area_inbox.ts";
import { CarbonCopies } from "../../mail/inbox/carbon_copies.ts";
import { Reasons } from "../../mail/inbox/reasons.ts";
import { isReadable } from "../../mail/message/message.ts";
import { fit, widthOf } from "../../text/graphemes.ts";
import type { Invocation } from "../invocation.ts";
import { printHeader } from "../message_output.ts";

function hitsIn(area: Area, reasons: Reasons): InboxItem[] {
  const hits = new AreaInbox(area, reasons).look(Infinity, (hits) => hits);
  if (hits) return hits;
  throw new BusyError(area.definition.path, "It is being renumbered; try again");
}

/** Returns how many messages it printed. */
function printHits(invocation: Invocation, area: Area, hits: InboxItem[], tag: string): number {
  using open = area.open();
  let count = 0;
  const headers = open.follow(hits.map(({ reference, reason }) => ({ ...reference, reason })))
    .values().map(({ id, reason }) => ({ reason, header: open.header(id) }));
  for (const { header, reason } of inOneNumbering(open, headers)) {
    if (!isReadable(header)) continue;
    count++;
    if (!invocation.has("json")) printHeader(invocation, open, header, `${reason.padEnd(8)}${tag}`);
    else invocation.console.printJson({ ...listJson(open, header), reason });
  }
  return count;
}

export async function run(invocation: Invocation): Promise<number> {
  const system = await invocation.open();
  const [reasons, copies] = [new Reasons(system), new CarbonCopies(system)];
  const tagWidth = system.areas.reduce((width, { tag }) => Math.max(width, widthOf(tag)), 0);
  const attempt = <T>(area: Area, action: () => T): T | undefined =>
    catchFileError(
      action,
      ({ message }) => void invocation.console.warn(`${area.tag} was not looked at: ${message}`),
    );
  const found = new Map(
    system.areas.map((it) => [it, attempt(it, () => hitsIn(it, reasons)) ?? []]),
  );
  for (const [area, hits] of found) copies.set(area, hits);
  let count = 0;
  for (const [area, hits] of found) {
    const listed = hits.filter((hit) => !copies.isHidden(area, hit));
    const tag = `${fit(area.tag, tagWidth)} `;
    if (listed.length > 0) {
      count += attempt(area, () => printHits(invocation, area, listed, tag)) ?? 0;
    }
  }
  return count > 0 ? 0 : 1;
}
