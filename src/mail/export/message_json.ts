// These fields are a contract with users' scripts: they may be added to, never changed.

import { type Address, formatAddress } from "../../../bases/ftn/address.ts";
import { type Attribute, listAttributes } from "../../../bases/ftn/attributes.ts";
import { formatIsoTime } from "../../../bases/ftn/wall_time.ts";
import { fromByteString } from "../../../bases/io/bytes.ts";
import { decodeText } from "../message/incoming_charset.ts";
import { kludgeValuesOf, rawKludges } from "../message/kludges.ts";
import type { OpenArea } from "../areas/area.ts";
import type { Message, MessageHeader } from "../message/message.ts";
import { bodyOf } from "../message/message_lines.ts";
import { contentOf, labelledLines } from "../message/content.ts";

export interface HeaderJson {
  area: string;
  /** The position in the area, from 1. */
  number: number;
  from: string;
  to: string;
  subject: string;
  /** The sender's wall clock, as `2026-03-01T12:00:00`. */
  written: string;
  flags: Attribute[];
}

export interface ListJson extends HeaderJson {
  unread: boolean;
  msgid: string | null;
  /** The number of the message that this one answers, if that is in the area. */
  parent: number | null;
}

export interface MessageJson extends HeaderJson {
  fromAddress: string | null;
  toAddress: string | null;
  msgid: string | null;
  charset: string;
  kludges: readonly string[];
  seenBy: string[];
  /** It has tear and origin lines and a label for each MIME file, but no kludges or SEEN-BY. */
  body: string;
  /** Only MIME mail has this: its body before decoding, including the files. */
  storedBody?: string;
  /** If the text of MIME mail is damaged or cut off, this says which. */
  problem?: string;
}

export function headerJson(
  open: OpenArea,
  { id, from, to, subject, written, attributes }: MessageHeader,
): HeaderJson {
  const number = open.numberOf(id);
  const flags = listAttributes(attributes);
  return { area: open.area.tag, number, from, to, subject, written: formatIsoTime(written), flags };
}

/** The first call for an area groups all its messages. */
export function listJson(open: OpenArea, header: MessageHeader): ListJson {
  const { id, stored, decoding } = header;
  const msgid = kludgeValuesOf(rawKludges(stored.text)).get("MSGID");
  const parent = (open.threads.topics ?? open.threads.allTopics()).parentOf(id);
  return Object.assign(headerJson(open, header), {
    unread: !open.lastread.isRead(id),
    msgid: msgid === undefined ? null : decodeText(fromByteString(msgid), decoding),
    parent: parent && open.numberOf(parent) || null,
  });
}

export function messageJson(open: OpenArea, message: Message): MessageJson {
  const address = (value?: Address): string | null => value ? formatAddress(value) : null;
  const content = contentOf(message);
  // Spreading the header instead would slow down an export.
  const json: MessageJson = Object.assign(headerJson(open, message), {
    fromAddress: address(message.fromAddress),
    toAddress: address(message.toAddress),
    msgid: message.kludgeValues.get("MSGID") ?? null,
    charset: message.decoding.charset.name,
    kludges: message.kludges,
    seenBy: message.lines.seenByLines().map((line) => line.slice("SEEN-BY: ".length)),
    body: bodyOf(labelledLines(content)),
  });
  if (content.lines !== message.lines) json.storedBody = bodyOf(message.lines);
  if (content.damage) json.problem = content.damage;
  return json;
}
