// Threads are linked by hashes of kludges, which take a fraction of the memory of strings.

import { fromByteString, startsWith } from "../io/bytes.ts";
import { CR, KLUDGE_BYTE, LF } from "../ftn/control_lines.ts";
import type { WallTime } from "../ftn/wall_time.ts";
import type { StoredMessage, ThreadKeys } from "../message_base.ts";
import { noteSubject } from "./subject_keys.ts";

const [MSGID, REPLY, UCSTO] = ["MSGID: ", "REPLY: ", "UCSTO:"].map(fromByteString);
const SPACE = 0x20;
const AT_SIGN = 0x40;

/** Reads the keys from the stored bytes. It returns undefined if the message must be decoded. */
export type KeyReader = (id: number, place: number) => ThreadKeys | undefined;

function endOfKludge(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] !== CR && bytes[at] > KLUDGE_BYTE) at++;
  return at;
}

/** Returns a 53-bit hash of the kludge value that starts at `from`. Blanks are ignored. */
export function hashOfValue(bytes: Uint8Array, from: number, end: number): number {
  let low = 0x811c9dc5 | 0;
  let high = 0x9e3779b9 | 0;
  for (let at = from, to = endOfKludge(bytes, from, end); at < to; at++) {
    if (bytes[at] === SPACE) continue;
    low = Math.imul(low ^ bytes[at], 0x01000193);
    high = Math.imul(high ^ bytes[at], 0x5bd1e995) ^ (high >>> 15);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Hashes the address that a MSGID starts with, without its domain. */
export function hashOfOrigin(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && bytes[at] === SPACE) at++;
  while (at < end && bytes[at] > SPACE && bytes[at] !== AT_SIGN) at++;
  return hashOfValue(bytes, from, at);
}

export function blankKeys(id: number, replyTo = 0, written: WallTime = 0): ThreadKeys {
  const minute = Math.floor(written / 60);
  return {
    id,
    replyTo,
    msgid: 0,
    reply: 0,
    replyOrigin: 0,
    to: 0,
    subject: 0,
    shape: 0,
    prefix: "none",
    minute,
  };
}

/** Records the value of a REPLY. */
export function noteReply(keys: ThreadKeys, bytes: Uint8Array, from: number, end: number): void {
  keys.reply ||= hashOfValue(bytes, from, end);
  keys.replyOrigin ||= hashOfOrigin(bytes, from, end);
}

/** Records one kludge in `keys`. It starts at `at`, after its 0x01. */
export function noteKludge(keys: ThreadKeys, bytes: Uint8Array, at: number, end: number): void {
  if (startsWith(bytes, at, MSGID)) keys.msgid ||= hashOfValue(bytes, at + MSGID.length, end);
  else if (startsWith(bytes, at, REPLY)) noteReply(keys, bytes, at + REPLY.length, end);
  else if (startsWith(bytes, at, UCSTO)) keys.to = hashOfValue(bytes, at + UCSTO.length, end);
}

/** Records the kludges that a span starts with, with or without line ends between them. */
export function noteKludges(keys: ThreadKeys, bytes: Uint8Array, from: number, end: number): void {
  for (let at = from; at < end && bytes[at] === KLUDGE_BYTE;) {
    noteKludge(keys, bytes, at + 1, end);
    at = endOfKludge(bytes, at + 1, end);
    if (bytes[at] === CR) at += bytes[at + 1] === LF ? 2 : 1;
  }
}

/** Returns what `MessageBase.threadKeys` yields for a message. Its header is enough for that. */
export function threadKeysOf(
  { id, replyTo, to, subject, written, text }: StoredMessage,
): ThreadKeys {
  const keys = blankKeys(id, replyTo, written);
  keys.to = hashOfValue(to, 0, to.length);
  noteSubject(keys, subject, 0, subject.length);
  noteKludges(keys, text, 0, text.length);
  return keys;
}
