// JAM keeps names, addresses and kludges in subfields. This turns them into packet text and back.

import { type Address, formatFullAddress, NO_ADDRESS, parseAddress } from "../ftn/address.ts";
import {
  concatBytes,
  fromByteString,
  NO_BYTES,
  pooledBytes,
  startsWith,
  toByteString,
  untilNul,
  viewOf,
} from "../io/bytes.ts";
import {
  addressKludges,
  applyAddressKludges,
  CR,
  isAddressKludge,
  joinKludges,
  KLUDGE,
  splitLeadingKludges,
} from "../ftn/control_lines.ts";
import type { AreaKind, RawMessage } from "../message_base.ts";
import { jamCrc, SUBFIELD } from "./records.ts";

export const Id = {
  origin: 0,
  destination: 1,
  from: 2,
  to: 3,
  msgid: 4,
  reply: 5,
  subject: 6,
} as const;
export const OTHER_KLUDGE = 2000;

/** The start of the line that each subfield stands for. */
const LINE_STARTS: ReadonlyMap<number, string> = new Map([
  [Id.msgid, `${KLUDGE}MSGID: `],
  [Id.reply, `${KLUDGE}REPLY: `],
  [7, `${KLUDGE}PID: `],
  [2001, "SEEN-BY: "],
  [2002, `${KLUDGE}PATH: `],
  [2003, `${KLUDGE}FLAGS `],
  [OTHER_KLUDGE, KLUDGE],
  // These two are only read. CrashMail drops them on export, so we write them as other kludges.
  [8, `${KLUDGE}Via `],
  [2004, `${KLUDGE}TZUTC: `],
]);

const FOLLOWING_STARTS = [
  "SEEN-BY: ",
  ...["PATH: ", "Via", "Recd", "Forwarded"].map((name) => KLUDGE + name),
];
const INTL = fromByteString(`${KLUDGE}INTL `);

/** {@linkcode LINE_STARTS} as bytes, by subfield id. */
export const LINE_START_BYTES: ReadonlyMap<number, Uint8Array> = new Map(
  LINE_STARTS.entries().map(([id, start]) => [id, fromByteString(start)]),
);
const FOLLOWING_BYTES = FOLLOWING_STARTS.map(fromByteString);

export interface DecodedSubfields {
  readonly from: Uint8Array;
  readonly to: Uint8Array;
  readonly subject: Uint8Array;
  readonly origin: Address;
  readonly destination: Address;
  /** The lines before and after the text of the .jdt file. */
  readonly leading: Uint8Array;
  readonly trailing: Uint8Array;
  readonly unknown: Uint8Array;
}

/** This avoids strings for speed, because listing a large area calls it for every message. */
export function decodeSubfields(bytes: Uint8Array, kind: AreaKind): DecodedSubfields {
  const view = viewOf(bytes);
  const fields: (Uint8Array | undefined)[] = [];
  const unknown: Uint8Array[] = [];
  // A line is at most two bytes longer than its subfield, which has at least eight.
  const room = Math.ceil(bytes.length * 1.25);
  const [leading, trailing] = [pooledBytes(room), pooledBytes(room)];
  let leadingLength = 0;
  let trailingLength = 0;
  let hasIntl = false;
  for (let at = 0; at + SUBFIELD.size <= bytes.length;) {
    const id = SUBFIELD.fields.id.read(view, at);
    const from = at + SUBFIELD.size;
    at = Math.min(from + SUBFIELD.fields.length.read(view, at), bytes.length);
    const start = LINE_START_BYTES.get(id);
    if (start) {
      let end = leadingLength;
      for (let i = 0; i < start.length; i++) leading[end++] = start[i];
      for (let i = from; i < at && bytes[i] !== 0 && bytes[i] !== CR; i++) {
        leading[end++] = bytes[i];
      }
      leading[end++] = CR;
      hasIntl ||= startsWith(leading, leadingLength, INTL);
      if (FOLLOWING_BYTES.some((following) => startsWith(leading, leadingLength, following))) {
        for (let i = leadingLength; i < end; i++) trailing[trailingLength++] = leading[i];
      } else leadingLength = end;
    } else if (id <= Id.subject && !fields[id]) fields[id] = untilNul(bytes.subarray(from, at));
    else unknown.push(subfield(id, bytes.subarray(from, at)));
  }
  const origin = addressIn(fields[Id.origin]);
  const destination = addressIn(fields[Id.destination]);
  const lines = leading.subarray(0, leadingLength);
  const lacksIntl = kind === "netmail" && origin.zone > 0 && destination.zone > 0 && !hasIntl;
  const intl = lacksIntl && fromByteString(joinKludges(addressKludges({ origin, destination })));
  return {
    from: fields[Id.from] ?? NO_BYTES,
    to: fields[Id.to] ?? NO_BYTES,
    subject: fields[Id.subject] ?? NO_BYTES,
    origin,
    destination,
    leading: intl ? concatBytes([intl, lines]) : lines,
    trailing: trailing.subarray(0, trailingLength),
    unknown: unknown.length > 0 ? concatBytes(unknown) : NO_BYTES,
  };
}

function addressIn(field: Uint8Array | undefined): Address {
  return (field && parseAddress(toByteString(field), NO_ADDRESS)) ?? NO_ADDRESS;
}

export interface EncodedSubfields {
  readonly subfields: Uint8Array;
  /** What is left for the .jdt file. */
  readonly text: Uint8Array;
  readonly msgidCrc: number;
  readonly replyCrc: number;
}

export function encodeSubfields(message: RawMessage, kind: AreaKind): EncodedSubfields {
  const { kludges, rest } = splitLeadingKludges(toByteString(message.text));
  const { body, trailing } = splitTrailingLines(rest);
  const isNetmail = kind === "netmail";
  const { origin, destination } = isNetmail ? applyAddressKludges(message, kludges) : message;
  const leading = kludges.filter((kludge) => !isNetmail || !isAddressKludge(kludge));
  const lines = [...leading.map((kludge) => KLUDGE + kludge), ...trailing].map(lineAsSubfield);
  const addressField = (id: number, address: Address): Uint8Array =>
    address.net ? subfield(id, fromByteString(formatFullAddress(address))) : NO_BYTES;
  const crcOf = (wanted: number): number =>
    jamCrc(lines.find(({ id }) => id === wanted)?.data ?? NO_BYTES);
  return {
    subfields: concatBytes([
      addressField(Id.origin, origin),
      isNetmail ? addressField(Id.destination, destination) : NO_BYTES,
      subfield(Id.from, message.from),
      subfield(Id.to, message.to),
      subfield(Id.subject, message.subject),
      ...lines.map(({ id, data }) => subfield(id, data)),
      message.extras?.subfields ?? NO_BYTES,
    ]),
    text: fromByteString(body),
    msgidCrc: crcOf(Id.msgid),
    replyCrc: crcOf(Id.reply),
  };
}

function subfield(id: number, data: Uint8Array): Uint8Array {
  return concatBytes([SUBFIELD.encode({ id, length: data.length }), data]);
}

function lineAsSubfield(line: string): { id: number; data: Uint8Array } {
  const [id, start] = LINE_STARTS.entries().find(([, start]) => line.startsWith(start)) ??
    [OTHER_KLUDGE, ""];
  return { id, data: fromByteString(line.slice(start.length)) };
}

function splitTrailingLines(text: string): { body: string; trailing: string[] } {
  const trailing = [];
  let end = text.length;
  while (end > 1) {
    const start = text.lastIndexOf("\r", end - 2) + 1;
    const line = text.slice(start, end);
    if (!FOLLOWING_STARTS.some((start) => line.startsWith(start))) break;
    trailing.push(line.replace(/\r$/, ""));
    end = start;
  }
  return { body: text.slice(0, end), trailing: trailing.reverse() };
}
