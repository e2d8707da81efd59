import { readEach } from "../../mail/areas/passes.ts";
import { listJson } from "../../mail/export/message_json.ts";
import type { Invocation } from "../invocation.ts";
import { forEachMessage, printHeader } from "../message_output.ts";

export async function run(invocation: Invocation): Promise<number> {
  using open = (await invocation.open()).area(invocation.operands[0]).open();
  const isWanted = (id: number): boolean => !invocation.has("unread") || !open.lastread.isRead(id);
  const headers = readEach(open, (id) => isWanted(id) ? open.header(id) : undefined);
  return forEachMessage(
    invocation,
    open,
    headers,
    (it) => printHeader(invocation, open, it, "", listJson),
  );
}
