import { FTS_BITS } from "../ftn/attributes.ts";
import { concatBytes, fromByteString, toByteString, untilNul } from "../io/bytes.ts";
import type { StoredMessage } from "../message_base.ts";
import { cText, Layout, u16, u32 } from "../io/record.ts";
import { formatDateString, fromStamp, parseDateString, toStamp } from "../ftn/wall_time.ts";

export const MSG_HEADER = new Layout(190, {
  from: cText(0, 36),
  to: cText(36, 36),
  subject: cText(72, 72),
  dateString: cText(144, 20),
  timesRead: u16(164),
  destinationNode: u16(166),
  originNode: u16(168),
  cost: u16(170),
  originNet: u16(172),
  destinationNet: u16(174),
  // Opus stores two dates here, and FTS-0001 two zones and two points. No flag says which.
  writtenOrZones: u32(176),
  arrivedOrPoints: u32(180),
  replyTo: u16(184),
  attributes: u16(186),
  reply: u16(188),
});

/** Writes the Opus variant, as hpt and GoldED+ do; zones and points travel in kludges. */
export function encodeMessage(message: StoredMessage): Uint8Array {
  const { origin, destination } = message;
  const header = MSG_HEADER.encode({
    ...message,
    dateString: fromByteString(formatDateString(message.written)),
    destinationNode: destination.node,
    originNode: origin.node,
    originNet: origin.net,
    destinationNet: destination.net,
    writtenOrZones: toStamp(message.written),
    arrivedOrPoints: toStamp(message.arrived),
    attributes: FTS_BITS.encode(message.attributes),
    reply: message.replies[0],
  });
  return concatBytes([header, message.text, Uint8Array.of(0)]);
}

export function decodeMessage(bytes: Uint8Array, id: number): StoredMessage {
  const header = MSG_HEADER.decode(bytes);
  const fromDateString = parseDateString(toByteString(header.dateString));
  const written = plausibleStamp(header.writtenOrZones, fromDateString);
  const arrived = plausibleStamp(header.arrivedOrPoints, fromDateString);
  const zones = written ? 0 : header.writtenOrZones;
  const points = written || arrived ? 0 : header.arrivedOrPoints;
  return {
    id,
    from: header.from,
    to: header.to,
    subject: header.subject,
    origin: {
      zone: zones >>> 16,
      net: header.originNet,
      node: header.originNode,
      point: points >>> 16,
    },
    destination: {
      zone: zones & 0xffff,
      net: header.destinationNet,
      node: header.destinationNode,
      point: points & 0xffff,
    },
    written: fromDateString || written,
    arrived,
    attributes: FTS_BITS.decode(header.attributes),
    text: untilNul(bytes.subarray(MSG_HEADER.size)),
    replyTo: header.replyTo,
    replies: header.reply ? [header.reply] : [],
    timesRead: header.timesRead,
    cost: header.cost,
  };
}

/** No real zone or point is higher than this, so a higher word is a date (of 1988 or later). */
const FIRST_SAFE_DATE_WORD = 4096;

function plausibleStamp(stamp: number, fromDateString: number): number {
  const time = fromStamp(stamp);
  const agrees = fromDateString !== 0 && Math.abs(time - fromDateString) < 60;
  return agrees || (stamp & 0xffff) > FIRST_SAFE_DATE_WORD ? time : 0;
}

/** Whether this is the 1.msg in which a tosser keeps its high-water mark. */
export function isHighWaterMark(
  { from, subject }: Pick<StoredMessage, "from" | "subject">,
): boolean {
  const sender = toByteString(from);
  const isCrashMails = sender.startsWith("CrashMail") && toByteString(subject) === "HighWater mark";
  return isCrashMails || /^-=\|.*internal\|=-$/i.test(sender);
}
