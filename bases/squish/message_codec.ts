import {
  concatBytes,
  fromByteString,
  NO_BYTES,
  pooledBytes,
  toByteString,
  untilNul,
} from "../io/bytes.ts";
import { CR, joinKludges, KLUDGE, KLUDGE_BYTE, splitLeadingKludges } from "../ftn/control_lines.ts";
import type { RawMessage, StoredMessage } from "../message_base.ts";
import { formatDateString, fromStamp, parseDateString, toStamp } from "../ftn/wall_time.ts";
import { HAS_ID, hasYear, SQUISH_BITS, XMSG } from "./records.ts";

const COLON = 0x3a;
/** A text of this length is not copied out of the bytes that were read for it. */
const LONG_TEXT = 64 * 1024;

/** What follows a frame header: XMSG, control block and text. */
export interface FrameContent {
  readonly bytes: Uint8Array;
  readonly controlLength: number;
}

export function encodeMessage(message: StoredMessage, keptBits: number): FrameContent {
  const { kludges, rest } = splitControlBlock(message);
  const control = fromByteString(kludges.map((kludge) => KLUDGE + kludge).join("") + "\0");
  const header = XMSG.encode({
    ...message,
    attributes: SQUISH_BITS.encode(message.attributes, keptBits | HAS_ID),
    written: toStamp(message.written),
    arrived: toStamp(message.arrived),
    dateString: fromByteString(formatDateString(message.written)),
  });
  const bytes = concatBytes([header, control, fromByteString(`${rest}\0`)]);
  return { bytes, controlLength: control.length };
}

// The block has no line ends, so a kludge that is empty or holds a 0x01 must stay in the text.
function splitControlBlock({ text }: RawMessage): { kludges: string[]; rest: string } {
  const { kludges, rest } = splitLeadingKludges(toByteString(text));
  const odd = kludges.findIndex((kludge) => kludge === "" || kludge.includes(KLUDGE));
  if (odd < 0) return { kludges, rest };
  return { kludges: kludges.slice(0, odd), rest: joinKludges(kludges.slice(odd)) + rest };
}

/** Returns undefined if the frame holds another id. A long message overwrites `bytes`. */
export function decodeMessage(
  { bytes, controlLength }: FrameContent,
  id: number,
): StoredMessage | undefined {
  const isLong = bytes.length >= LONG_TEXT;
  const header = XMSG.decode(isLong ? bytes.slice(0, XMSG.size) : bytes);
  if (header.attributes & HAS_ID && header.id !== id) return undefined;
  const textStart = XMSG.size + controlLength;
  const control = untilNul(bytes.subarray(XMSG.size, textStart));
  const body = untilNul(bytes.subarray(textStart));
  const firstUnused = header.replies.indexOf(0);
  return {
    id,
    from: header.from,
    to: header.to,
    subject: header.subject,
    origin: header.origin,
    destination: header.destination,
    written: writtenTime(header.written, header.dateString),
    arrived: fromStamp(header.arrived),
    attributes: SQUISH_BITS.decode(header.attributes),
    text: isLong ? packetTextInPlace(control, body, bytes) : packetText(control, body),
    replyTo: header.replyTo,
    replies: firstUnused < 0 ? header.replies : header.replies.slice(0, firstUnused),
    extras: { format: "squish", bits: [header.attributes] },
  };
}

/** Gives each kludge of the control block its line end, and drops the empty ones. */
function packetText(control: Uint8Array, body: Uint8Array): Uint8Array {
  // At the worst, every other byte is a kludge of its own.
  const text = pooledBytes(Math.ceil(control.length * 1.5) + 2 + body.length);
  let length = 0;
  let isInKludge = false;
  for (let at = 0; at <= control.length; at++) {
    const byte = at < control.length ? control[at] : CR;
    const isLetter = byte !== KLUDGE_BYTE && byte !== CR;
    if (isLetter !== isInKludge) text[length++] = isLetter ? KLUDGE_BYTE : CR;
    if (isLetter) text[length++] = byte;
    isInKludge = isLetter;
  }
  text.set(body, length);
  return text.subarray(0, length + body.length);
}

/** Puts the kludges right before the body, over the header and control block of `frame`. */
function packetTextInPlace(control: Uint8Array, body: Uint8Array, frame: Uint8Array): Uint8Array {
  const kludges = packetText(control, NO_BYTES);
  const start = body.byteOffset - frame.byteOffset - kludges.length;
  if (start < 0) return concatBytes([kludges, body]);
  frame.set(kludges, start);
  return frame.subarray(start, start + kludges.length + body.length);
}

// The stamp counts in steps of two seconds, so an odd second is taken from the date string.
function writtenTime(stamp: number, dateString: Uint8Array): number {
  const stamped = fromStamp(stamp);
  if (!stamped || !hasYear(stamp)) return parseDateString(toByteString(dateString)) || stamped;
  const digit = (fromEnd: number): number => dateString[dateString.length - fromEnd] - 0x30;
  const hasSeconds = dateString[dateString.length - 6] === COLON;
  return hasSeconds && digit(2) * 10 + digit(1) === stamped % 60 + 1 ? stamped + 1 : stamped;
}
