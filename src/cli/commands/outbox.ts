import { readThese } from "../../mail/areas/passes.ts";
import { listJson } from "../../mail/export/message_json.ts";
import type { MessageHeader } from "../../mail/message/message.ts";
import { Outbox } from "../../mail/outbox/outbox.ts";
import { fit, widthOf } from "../../text/graphemes.ts";
import type { Invocation } from "../invocation.ts";
import { forEachMessage, printHeader } from "../message_output.ts";

export async function run(invocation: Invocation): Promise<number> {
  const system = await invocation.open();
  const outbox = new Outbox(system);
  outbox.refreshThoroughly();
  while (outbox.work());
  const areas = system.areas.filter((area) => outbox.unsentIn(area).length > 0);
  const tagWidth = Math.max(0, ...areas.map(({ tag }) => widthOf(tag)));
  let code = 0;
  for (const area of areas) {
    using open = area.open();
    const ids = Uint32Array.from(open.follow(outbox.unsentIn(area)), ({ id }) => id);
    const headers = readThese(open, ids, (id) => open.header(id));
    const tag = `${fit(area.tag, tagWidth)} `;
    const print = (it: MessageHeader): void => printHeader(invocation, open, it, tag, listJson);
    code |= forEachMessage(invocation, open, headers, print);
  }
  for (const area of system.areas) {
    const problem = outbox.problemIn(area);
    if (problem === undefined) continue;
    invocation.console.warn(`${area.tag} may have unsent mail that is not listed: ${problem}`);
    code = 1;
  }
  return code;
}
