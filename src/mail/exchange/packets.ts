// Reads as much of an FTS-0001 packet as it takes to recognise the messages in it.

import { toByteString } from "../../../bases/io/bytes.ts";
import type { RawMessage } from "../../../bases/message_base.ts";

const PACKET_HEADER_BYTES = 58;
const PACKET_TYPE_AT = 18;
const MESSAGE_HEADER_BYTES = 14;
const TYPE = 2;
/** The kludges are within so many bytes of the start of a text. */
const KLUDGE_BYTES = 4096;

export type PackedMessage = Pick<RawMessage, "from" | "to" | "subject" | "text">;

export function msgidIn({ text }: PackedMessage): string | undefined {
  return /\x01MSGID: *([^\r\x01]+)/.exec(toByteString(text.subarray(0, KLUDGE_BYTES)))?.[1].trim();
}

export function isEchomail({ text }: PackedMessage): boolean {
  return toByteString(text.subarray(0, 5)) === "AREA:";
}

/** A name for a message that is the same in the base and in a packet. */
export function travelKeyOf(message: PackedMessage): string {
  const { to, subject } = message;
  return msgidIn(message) ??
    `${toByteString(to.subarray(0, 35))}\0${toByteString(subject.subarray(0, 71))}`;
}

/** Returns undefined if the bytes are no packet, or one that is cut short. */
export function messagesInPacket(bytes: Uint8Array): PackedMessage[] | undefined {
  if (bytes[PACKET_TYPE_AT] !== TYPE) return undefined;
  const messages = [];
  let at = PACKET_HEADER_BYTES;
  while (bytes[at] === TYPE) {
    at += MESSAGE_HEADER_BYTES;
    const fields = [];
    while (fields.length < 5) {
      const end = bytes.indexOf(0, at);
      if (end < 0) return undefined;
      fields.push(bytes.subarray(at, end));
      at = end + 1;
    }
    const [_date, to, from, subject, text] = fields;
    messages.push({ to, from, subject, text });
  }
  return bytes[at] ? undefined : messages;
}
