import { formatIsoTime } from "../../bases/ftn/wall_time.ts";
import type { OpenArea } from "../mail/areas/area.ts";
import { contentOf } from "../mail/message/content.ts";
import {
  isReadable,
  type Message,
  type MessageHeader,
  type Unreadable,
} from "../mail/message/message.ts";
import { headerJson } from "../mail/export/message_json.ts";
import type { Saved } from "../mail/saving/saving.ts";
import { fit } from "../text/graphemes.ts";
import { printable } from "../text/printable.ts";
import type { Invocation } from "./invocation.ts";

/** Subcommands wrap text at this column. */
export const TEXT_WIDTH = 79;

export function printHeader(
  invocation: Invocation,
  open: OpenArea,
  header: MessageHeader,
  tag = "",
  toJson: typeof headerJson = headerJson,
): void {
  if (invocation.has("json")) return invocation.console.printJson(toJson(open, header));
  const { id, from, to, subject, written } = header;
  const date = formatIsoTime(written).slice(0, 16).replace("T", " ");
  const cells = [String(open.numberOf(id)).padStart(5), date, fit(from, 20), fit(to, 20), subject];
  invocation.console.print(printable(tag + cells.join("  ")).trimEnd());
}

/** Says where a message was saved. `subject` is printed in place of its own. */
export function printSaved(
  invocation: Invocation,
  { area, reference }: Saved,
  subject?: string,
): void {
  using open = area.open();
  const { console } = invocation;
  const [found] = open.find([reference]);
  const id = typeof found === "number" ? found : reference.id;
  const header = open.header(id);
  if (!invocation.has("json")) console.print(`Saved as ${area.tag} ${open.numberOf(id)}`);
  else if (isReadable(header)) {
    console.printJson(headerJson(open, { ...header, subject: subject ?? header.subject }));
  }
}

/** Warns if MIME has lost some of a message's text, or with `ofFiles` of its files. Returns the exit code. */
export function reportDamage(
  { console }: Invocation,
  open: OpenArea,
  message: Message,
  { ofFiles = false } = {},
): number {
  const { damage, files } = contentOf(message);
  const damaged = ofFiles ? files.filter(({ problem }) => problem) : [];
  const problems = [
    ...damage ? [damage] : [],
    ...damaged.map(({ name, problem }) => `${name}: ${problem}`),
  ];
  for (const problem of problems) {
    console.warn(`${open.area.tag} ${open.numberOf(message.id)}: ${problem}`);
  }
  return Number(problems.length > 0);
}

/** Visits the readable messages and reports the others. Returns the exit code, as `visit` may. */
export function forEachMessage<T extends MessageHeader>(
  { console }: Invocation,
  open: OpenArea,
  messages: Iterable<T | Unreadable>,
  visit: (message: T) => number | void,
): number {
  let code = 0;
  for (const message of messages) {
    if (isReadable(message)) code = visit(message) || code;
    else {
      console.warn(
        `${open.area.tag} ${open.numberOf(message.id)} is unreadable: ${message.problem}`,
      );
      code = 1;
    }
  }
  return code;
}
