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

export interface ExportLayout {
  readonly switches: Switches;
  readonly width: number;
}

export function wrappedText(content: Content, { switches, width }: ExportLayout): string[] {
  return wrapLines(asParagraphs(labelledLines(content), switches), width);
}

function describeArea({ tag, definition: { description } }: Area): string {
  return description === "" || description === tag ? tag : `${description} (${tag})`;
}

/** A header and the wrapped text, in the layout that MsgEd TE exports. */
export function asPlainText(
  message: Message,
  area: Area,
  layout: ExportLayout,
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
    `Conf:   ${describeArea(area).padEnd(30)}`,
  ];
  const text = wrappedText(content, layout);
  return `${[...header.map(oneLine), "", ...text].join("\n")}\n`;
}
