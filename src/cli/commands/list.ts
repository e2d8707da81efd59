import { readEach } from "../../mail/areas/passes.ts";
import type { Invocation } from "../invocation.ts";
import { forEachMessage, printHeader } from "../message_output.ts";

export async function run(invocation: Invocation): Promise<number> {
  const area = (await invocation.open()).area(invocation.operands[0]);
  const isWanted = (id: number): boolean => !invocation.has("unread") || !area.lastread.isRead(id);
  const headers = readEach(area, (id) => isWanted(id) ? area.header(id) : undefined);
  return forEachMessage(invocation, area, headers, (it) => printHeader(invocation, area, it));
}
