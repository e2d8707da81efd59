// What ties a message into a thread, as numbers: they take a fraction of the memory of strings.

import { fromByteString, startsWith } from "../io/bytes.ts";
import { CR, KLUDGE_BYTE } from "../ftn/control_lines.ts";
import type { StoredMessage, ThreadKeys } from "../message_base.ts";

const [MSGID, REPLY] = ["MSGID: ", "REPLY: "].map(fromByteString);
const LF = 0x0a;
const SPACE = 0x20;

/**
 * Gets the keys straight from the stored bytes; undefined if the message must be decoded for it.
 */
export type KeyReader = (id: number, place: number) => ThreadKeys | undefined;

function endOfKludge(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] !== CR && bytes[at] > KLUDGE_BYTE) at++;
  return at;
}

/** A 53-bit hash of a kludge's value, whatever its blanks. */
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

/** Records one kludge in `keys`. It starts at `at`, after its 0x01. */
export function noteKludge(keys: ThreadKeys, bytes: Uint8Array, at: number, end: number): void {
  if (startsWith(bytes, at, MSGID)) keys.msgid ||= hashOfValue(bytes, at + MSGID.length, end);
  if (startsWith(bytes, at, REPLY)) keys.reply ||= hashOfValue(bytes, at + REPLY.length, end);
}

/** Records the kludges that a span starts with, with or without line ends between them. */
export function noteKludges(keys: ThreadKeys, bytes: Uint8Array, from: number, end: number): void {
  for (let at = from; at < end && bytes[at] === KLUDGE_BYTE && !(keys.msgid && keys.reply);) {
    noteKludge(keys, bytes, at + 1, end);
    at = endOfKludge(bytes, at + 1, end);
    if (bytes[at] === CR) at += bytes[at + 1] === LF ? 2 : 1;
  }
}

export function threadKeysOf({ id, replyTo, text }: StoredMessage): ThreadKeys {
  const keys = { id, replyTo, msgid: 0, reply: 0 };
  noteKludges(keys, text, 0, text.length);
  return keys;
}
