import { type Attributes, isUnsent } from "../ftn/attributes.ts";
import { concatBytes, fromByteString, toByteString, untilNul } from "../io/bytes.ts";
import type { AreaKind, RawMessage, StoredMessage } from "../message_base.ts";
import { dateParts, formatClock, parseDateString, twoDigits } from "../ftn/wall_time.ts";
import { Flag, type Header, HUDSON_BITS, TEXT_BLOCK, TO_EXPORT, TO_RECORD } from "./records.ts";

export function encodeFlags(attributes: Attributes, kind: AreaKind, keptBits: number): number {
  let flags = HUDSON_BITS.encode(attributes, keptBits) & ~(TO_EXPORT | Flag.netmail);
  if (kind === "netmail") flags |= Flag.netmail;
  if (kind !== "local" && isUnsent(attributes)) {
    flags |= kind === "netmail" ? Flag.netmailToExport : Flag.echoToExport;
  }
  return flags;
}

/** The header fields that come from the message itself. Large zones exist only in kludges. */
export function encodeHeader(message: RawMessage): Partial<Header> {
  const { origin, destination, from, to, subject, timesRead, cost, written } = message;
  const { year, month, day } = dateParts(written);
  return {
    from,
    to,
    subject,
    timesRead,
    cost,
    destinationNet: destination.net,
    destinationNode: destination.node,
    originNet: origin.net,
    originNode: origin.node,
    destinationZone: destination.zone > 0xff ? 0 : destination.zone,
    originZone: origin.zone > 0xff ? 0 : origin.zone,
    time: fromByteString(formatClock(written).slice(0, 5)),
    date: fromByteString(written ? [month, day, year].map(twoDigits).join("-") : "00-00-00"),
  };
}

/** The record of msgtoidx.bbs, where a BBS looks for a caller's unread mail. */
export function encodeAddressee(name: Uint8Array, flags: number): Uint8Array {
  const marker = flags & Flag.deleted ? "* Deleted *" : flags & Flag.received ? "* Received *" : "";
  return TO_RECORD.encode({ to: marker ? fromByteString(marker) : name });
}

export function encodeText(text: Uint8Array): Uint8Array {
  const blocks = [];
  const step = TEXT_BLOCK.size - 1;
  for (let at = 0; at === 0 || at < text.length; at += step) {
    blocks.push(TEXT_BLOCK.encode({ text: text.subarray(at, at + step) }));
  }
  return concatBytes(blocks);
}

export function decodeMessage(header: Header, blocks: Uint8Array, kind: AreaKind): StoredMessage {
  const pieces = [];
  for (let at = 0; at < blocks.length; at += TEXT_BLOCK.size) {
    pieces.push(TEXT_BLOCK.decode(blocks, at).text);
  }
  const attributes = HUDSON_BITS.decode(header.flags);
  // Some tossers clear the export flag without setting Snt. Such mail must not count as unsent.
  if (kind !== "local" && isUnsent(attributes) && !(header.flags & TO_EXPORT)) {
    attributes.add("Scn");
  }
  return {
    id: header.number,
    from: untilNul(header.from),
    to: untilNul(header.to),
    subject: untilNul(header.subject),
    origin: { zone: header.originZone, net: header.originNet, node: header.originNode, point: 0 },
    destination: {
      zone: header.destinationZone,
      net: header.destinationNet,
      node: header.destinationNode,
      point: 0,
    },
    written: parseDateString(`${toByteString(header.date)} ${toByteString(header.time)}`),
    arrived: 0,
    attributes,
    text: untilNul(concatBytes(pieces)),
    replyTo: header.replyTo,
    replies: header.reply ? [header.reply] : [],
    timesRead: header.timesRead,
    cost: header.cost,
    extras: { format: "hudson", bits: [header.flags] },
  };
}
