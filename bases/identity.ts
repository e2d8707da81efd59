// This file alone defines "the same message". An id cannot, because packers give out new ids.

import { fromByteString, startsWith, toByteString, viewOf } from "./io/bytes.ts";
import { NO_ADDRESS } from "./ftn/address.ts";
import { applyAddressKludges, CR, KLUDGE_BYTE, LF } from "./ftn/control_lines.ts";
import type { AreaKind, RawMessage } from "./message_base.ts";

/**
 * Four checksums in hex: of the header, the MSGID, the text, and the seconds with the destination.
 * They leave out what tossers and packers change: attributes, links and other control lines.
 */
export type Identity = string;

const SUM_LENGTH = 8;
const FNV_START = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
/** smapi cuts JAM's names and subject to these lengths whenever it rewrites a header. */
const NAME_BYTES = 35;
const SUBJECT_BYTES = 71;
const SEEN_BY = fromByteString("SEEN-BY: ");
const MSGID = /^MSGID[: ][ \t]*(.*?)[\0- ]*$/is;
const NAMING_KLUDGE = /^(?:MSGID|INTL|TOPT)/i;
const LONGEST_KLUDGE = 1024;
const LONG_TEXT = 1024 * 1024;

function hex(sum: number): string {
  return (sum >>> 0).toString(16).padStart(SUM_LENGTH, "0");
}

function sumOf(text: string): string {
  let sum = FNV_START;
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), FNV_PRIME);
  return hex(sum);
}

function sumOfHeader(minute: number | string, from = "", to = "", subject = ""): string {
  const names = [from, to].map((name) => name.slice(0, NAME_BYTES));
  return sumOf([minute, ...names, subject.slice(0, SUBJECT_BYTES)].join("|"));
}

/** Sums the text without line ends and control lines, and collects the kludges that name it. */
function scanText(text: Uint8Array): { sum: string; kludges: string[] } {
  const kludges: string[] = [];
  let sum = FNV_START | 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === CR) continue;
    const start = at;
    const isKludge = text[at] === KLUDGE_BYTE;
    const isSummed = !isKludge && !startsWith(text, at, SEEN_BY);
    for (; at < text.length && text[at] !== CR && text[at] !== LF; at++) {
      if (isSummed) sum = Math.imul(sum ^ text[at], FNV_PRIME);
    }
    if (!isKludge || at - start < "\x01TOPT 1".length || kludges.length >= 3) continue;
    const kludge = toByteString(text.subarray(start + 1, Math.min(at, start + LONGEST_KLUDGE)));
    if (NAMING_KLUDGE.test(kludge)) kludges.push(kludge);
  }
  return { sum: hex(sum), kludges };
}

/** A sum of all bytes, four at a time, which is many times quicker than `scanText`. */
function rawSumOf(text: Uint8Array): number {
  const view = viewOf(text);
  const whole = text.length & ~3;
  let sum = text.length | 0;
  for (let at = 0; at < text.length; at += at < whole ? 4 : 1) {
    sum = Math.imul(sum ^ (at < whole ? view.getInt32(at, true) : text[at]), FNV_PRIME);
    sum ^= sum >>> 15;
  }
  return sum;
}

/** This cache exists because an area's last message is identified each time its files reopen. */
let lastLongText: { rawSum: number; scan: ReturnType<typeof scanText> } | undefined;

function scanOnce(text: Uint8Array): ReturnType<typeof scanText> {
  if (text.length < LONG_TEXT) return scanText(text);
  const rawSum = rawSumOf(text);
  if (lastLongText?.rawSum !== rawSum) lastLongText = { rawSum, scan: scanText(text) };
  return lastLongText.scan;
}

/** The start of a message's identity, which needs only its header. */
export function headerSumOf({ written, from, to, subject }: RawMessage): string {
  return sumOfHeader(Math.floor(written / 60), ...[from, to, subject].map(toByteString));
}

/** `message` must have its whole text, as `read` returns it from an area of this kind. */
export function identityOf(message: RawMessage, kind: AreaKind): Identity {
  const { sum, kludges } = scanOnce(message.text);
  const [msgid = ""] = kludges.flatMap((kludge) => MSGID.exec(kludge)?.[1] ?? []);
  // sqpack drops INTL from a local JAM area, and with it the destination.
  const { net, node, point } = kind === "local"
    ? NO_ADDRESS
    : applyAddressKludges(message, kludges).destination;
  // smapi drops odd seconds and the destination of echomail, and fills in missing zones.
  const detail = [Math.floor(message.written / 2), ...kind === "echo" ? [] : [net, node, point]];
  return headerSumOf(message) + sumOf(msgid) + sum + sumOf(detail.join());
}

/** Returns the part of an identity that `headerSumOf` computes. */
export function headerSumIn(identity: Identity): string {
  return identity.slice(0, SUM_LENGTH);
}

/** Returns the part of an identity that is the same in every area: all but the last checksum. */
export function contentSumIn(identity: Identity): string {
  return identity.slice(0, 3 * SUM_LENGTH);
}

/** Whether `message` is the wanted one. An identity from a version 1 file may be cut short. */
export function hasIdentity(message: RawMessage, kind: AreaKind, wanted: Identity): boolean {
  return headerSumOf(message) === headerSumIn(wanted) &&
    identityOf(message, kind).startsWith(wanted);
}

/** Whether both identities have the same MSGID, as a message and its edited form do. */
export function shareMsgid(a: Identity, b: Identity): boolean {
  const [first, second] = [a, b].map((identity) => identity.slice(SUM_LENGTH, 2 * SUM_LENGTH));
  return first === second && first !== sumOf("");
}

/** Converts the `minute|from|to|subject|msgid` that version 1 of drafts and trash stored. */
export function identityOfVersion1(fingerprint: string, textSum?: number): Identity {
  const [minute, from, to, ...rest] = fingerprint.split("|");
  const msgid = rest.pop() ?? "";
  const text = textSum === undefined ? "" : hex(textSum);
  return sumOfHeader(minute, from, to, rest.join("|")) + sumOf(msgid) + text;
}
