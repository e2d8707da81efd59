import { type Address, formatFullAddress } from "../../../bases/ftn/address.ts";
import { listAttributes } from "../../../bases/ftn/attributes.ts";
import { formatIsoTime } from "../../../bases/ftn/wall_time.ts";
import type { Switches } from "../../config/switches.ts";
import { oneLine } from "../../text/printable.ts";
import { expandTabs, TAB_STOP, wrapLine } from "../../text/wrap.ts";
import type { Area } from "../areas/area.ts";
import type { Message } from "../message/message.ts";
import { displayedKinds, displayedText, type MessageLines } from "../message/message_lines.ts";
import { type Content, contentOf, labelledLines } from "../message/content.ts";

export function wrapLines(lines: readonly string[], width: number): string[] {
  return lines.flatMap((line) => wrapLine(expandTabs(line, TAB_STOP), width));
}

/** The text as it is displayed, one paragraph to a line. */
export function asParagraphs(lines: MessageLines, switches: Switches): string[] {
  return Array.from(
    lines.ofKinds(displayedKinds(switches)),
    (it) => displayedText(it.kind, it.text),
  );
}

/** A header and the wrapped text, in the layout that MsgEd TE exports. */
export function asPlainText(
  message: Message,
  area: Area,
  { switches, width }: { switches: Switches; width: number },
  content: Content = contentOf(message),
): string {
  const person = (name: string, address?: Address): string =>
    address ? `${name} of ${formatFullAddress(address)}` : name;
  const header = [
    `Date:   ${formatIsoTime(message.written).replace("T", " ")}`,
    `From:   ${person(message.from, message.fromAddress)}`,
    `To:     ${person(message.to, message.toAddress)}`,
    `Subj:   ${message.subject}`,
    `Attr:   ${listAttributes(message.attributes).map((name) => `${name} `).join("")}`,
    `Conf:   ${area.definition.description.padEnd(30)}`,
  ];
  const text = wrapLines(asParagraphs(labelledLines(content), switches), width);
  return `${[...header.map(oneLine), "", ...text].join("\n")}\n`;
}
