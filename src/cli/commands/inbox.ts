import { BusyError, FileError } from "../../../bases/io/errors.ts";
import type { OpenArea } from "../../mail/areas/area.ts";
import { inOneNumbering } from "../../mail/areas/passes.ts";
import { headerJson } from "../../mail/export/message_json.ts";
import { AreaInbox, type InboxItem } from "../../mail/inbox/area_inbox.ts";
import { Reasons } from "../../mail/inbox/reasons.ts";
import { isReadable } from "../../mail/message/message.ts";
import { fit, widthOf } from "../../text/graphemes.ts";
import type { Invocation } from "../invocation.ts";
import { printHeader } from "../message_output.ts";

/** Returns how many messages it printed. */
function printHits(
  invocation: Invocation,
  open: OpenArea,
  hits: InboxItem[] | undefined,
  tag: string,
): number {
  if (!hits) throw new BusyError(open.area.definition.path, "It is being renumbered; try again");
  if (hits.length === 0) return 0;
  let count = 0;
  const headers = hits.values().map((hit) => ({ ...hit, header: open.header(hit.reference.id) }));
  for (const { header, reason } of inOneNumbering(open, headers)) {
    if (!isReadable(header)) continue;
    count++;
    if (!invocation.has("json")) printHeader(invocation, open, header, `${reason.padEnd(8)}${tag}`);
    else invocation.console.printJson({ ...headerJson(open, header), reason });
  }
  return count;
}

export async function run(invocation: Invocation): Promise<number> {
  const system = await invocation.open();
  const reasons = new Reasons(system);
  const tagWidth = system.areas.reduce((width, { tag }) => Math.max(width, widthOf(tag)), 0);
  let count = 0;
  for (const area of system.areas) {
    try {
      const tag = `${fit(area.tag, tagWidth)} `;
      count += new AreaInbox(area, reasons)
        .look(Infinity, (hits, open) => printHits(invocation, open, hits, tag));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      invocation.console.warn(`${area.tag} was not looked at: ${error.message}`);
    }
  }
  return count > 0 ? 0 : 1;
}
