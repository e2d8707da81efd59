import { concatBytes, indexOfByte, NO_BYTES, pooledBytes } from "../io/bytes.ts";
import { CR } from "../ftn/control_lines.ts";
import type { AreaKind, RawMessage, StoredMessage } from "../message_base.ts";
import { datesOf } from "./dates.ts";
import {
  ANY_KIND,
  JAM_BITS,
  type JamMessageHeader,
  KIND_BITS,
  MESSAGE_HEADER,
  NONE,
  SIGNATURE,
} from "./records.ts";
import { decodeSubfields, encodeSubfields } from "./subfields.ts";

export type Links = Pick<JamMessageHeader, "replyTo" | "firstReply" | "nextReply">;

/** What goes into the .jhr and the .jdt file. */
export function encodeMessage(
  message: RawMessage,
  kind: AreaKind,
  placement: Links & Pick<JamMessageHeader, "number" | "textOffset">,
): { header: Uint8Array; text: Uint8Array } {
  const { subfields, text, ...crcs } = encodeSubfields(message, kind);
  const [keptBits = 0, attributes2] = message.extras?.format === "jam" ? message.extras.bits : [];
  const header = MESSAGE_HEADER.encode({
    ...placement,
    ...crcs,
    signature: SIGNATURE,
    revision: 1,
    subfieldsLength: subfields.length,
    timesRead: message.timesRead,
    ...datesOf(message),
    attributes: JAM_BITS.encode(message.attributes, (keptBits & ~ANY_KIND) | KIND_BITS[kind]),
    attributes2,
    textLength: text.length,
    passwordCrc: NONE,
    cost: message.cost,
  });
  return { header: concatBytes([header, subfields]), text };
}

/** Without `rest`, the text stops after the leading kludges and there are no replies. */
export function decodeMessage(
  id: number,
  header: JamMessageHeader,
  subfields: Uint8Array,
  kind: AreaKind,
  rest?: { body: Uint8Array; replies: number[] },
): StoredMessage {
  const decoded = decodeSubfields(subfields, kind);
  return {
    id,
    from: decoded.from,
    to: decoded.to,
    subject: decoded.subject,
    origin: decoded.origin,
    destination: decoded.destination,
    written: header.written,
    arrived: header.processed,
    attributes: JAM_BITS.decode(header.attributes),
    text: rest ? packetText(decoded.leading, rest.body, decoded.trailing) : decoded.leading,
    replyTo: header.replyTo,
    replies: rest?.replies ?? [],
    timesRead: header.timesRead,
    cost: header.cost,
    extras: {
      format: "jam",
      bits: [header.attributes, header.attributes2],
      subfields: decoded.unknown,
      received: header.received,
    },
  };
}

function packetText(leading: Uint8Array, stored: Uint8Array, trailing: Uint8Array): Uint8Array {
  const body = indexOfByte(stored, 0) >= 0 ? withoutNuls(stored) : stored;
  const lacksLineEnd = trailing.length > 0 && body.length > 0 && body.at(-1) !== CR;
  const lineEnd = lacksLineEnd ? Uint8Array.of(CR) : NO_BYTES;
  return concatBytes([leading, body, lineEnd, trailing], pooledBytes);
}

/** Some programs end the text with NULs, or put one in the place of a line end. */
function withoutNuls(text: Uint8Array): Uint8Array {
  return text.subarray(0, text.findLastIndex((byte) => byte !== 0) + 1).map((byte) => byte || CR);
}
