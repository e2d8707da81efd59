import { formatIsoTime } from "../../../bases/ftn/wall_time.ts";
import { inOneNumbering } from "../../mail/areas/passes.ts";
import { isReadable, type MessageHeader, type Unreadable } from "../../mail/message/message.ts";
import { fit } from "../../text/graphemes.ts";
import { printable } from "../../text/printable.ts";
import type { Invocation } from "../invocation.ts";
import { forEachMessage } from "../message_output.ts";

interface TopicRow {
  readonly ids: Uint32Array;
  readonly numbers: readonly number[];
  readonly header?: MessageHeader | Unreadable;
}

export async function run(invocation: Invocation): Promise<number> {
  const { console } = invocation;
  using open = (await invocation.open()).area(invocation.operands[0]).open();
  const isUnread = open.lastread.unreadTest();
  function* rows(): Generator<TopicRow> {
    const topics = open.threads.allTopics();
    for (const number of topics.numbersWith(invocation.has("unread") ? isUnread : () => true)) {
      const { ids } = topics.at(number);
      const numbers = Array.from(ids, (id) => open.numberOf(id));
      yield { ids, numbers, header: open.header(ids[0]) };
    }
  }
  let code = 0;
  for (const { ids, numbers, header } of inOneNumbering(open, rows())) {
    // A topic whose first message is unreadable still has a row, so that no number is left out.
    if (header) code |= forEachMessage(invocation, open, [header], () => {});
    const { subject = "", from = "", written = 0 } = isReadable(header) ? header : {};
    const unread = ids.filter(isUnread).length;
    if (invocation.has("json")) {
      const start = { from, written: formatIsoTime(written) };
      console.printJson({ area: open.area.tag, subject, ...start, numbers, unread });
    } else {
      const count = `${unread} of ${ids.length}`.padStart(11);
      const cells = [String(numbers[0]).padStart(5), count, fit(from, 20), subject];
      console.print(printable(cells.join("  ")).trimEnd());
    }
  }
  return code;
}
