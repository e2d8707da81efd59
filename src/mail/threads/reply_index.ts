import { hashOfValue } from "../../../bases/driver/thread_keys.ts";
import { fromByteString } from "../../../bases/io/bytes.ts";
import type { ThreadKeys } from "../../../bases/message_base.ts";
import { indexOfId } from "../../../bases/sorted_ids.ts";

const TO_ALL = ["All", "ALL", "all"].map((name) => hashOfValue(fromByteString(name), 0, 3));

/** The bits of `ReplyIndex.signs`. Each suggests that a message without a parent is an answer. */
export const Sign = { prefix: 1, person: 2, unknownSubject: 4 } as const;

export function signsOf({ to, prefix }: ThreadKeys): number {
  const ofSubject = prefix === "none" ? 0 : prefix === "some" ? Sign.prefix : Sign.unknownSubject;
  return ofSubject | (TO_ALL.includes(to) ? 0 : Sign.person);
}

type KeyColumn = Uint8Array | Int32Array | Uint32Array | Float64Array;

function copyInto<T extends KeyColumn>(larger: T, old: T): T {
  larger.set(old);
  return larger;
}

/**
 * The thread keys of an area's messages, by their position in the order of the ids. It uses typed
 * columns, because objects and a `Map` take many times the memory in a large area.
 */
export class ReplyIndex {
  count = 0;
  ids = new Uint32Array(0);
  msgids = new Float64Array(0);
  replies = new Float64Array(0);
  /** The id of each message's parent according to the base, or 0. */
  links = new Uint32Array(0);
  subjects = new Int32Array(0);
  shapes = new Int32Array(0);
  minutes = new Int32Array(0);
  signs = new Uint8Array(0);
  /** A hash table of MSGIDs. A slot holds a position plus 1, or 0 if it is free. */
  #slots = new Int32Array(1);
  /** The positions of the later messages that repeat a MSGID. */
  readonly #duplicates = new Map<number, number[]>();

  get lastId(): number {
    return this.ids[this.count - 1] ?? 0;
  }

  /** Makes room for this many messages, so that a long run of `add` copies nothing. */
  reserve(count: number): void {
    if (count <= this.ids.length) return;
    const size = count + (count >> 4) + 16;
    this.ids = copyInto(new Uint32Array(size), this.ids);
    this.msgids = copyInto(new Float64Array(size), this.msgids);
    this.replies = copyInto(new Float64Array(size), this.replies);
    this.links = copyInto(new Uint32Array(size), this.links);
    this.subjects = copyInto(new Int32Array(size), this.subjects);
    this.shapes = copyInto(new Int32Array(size), this.shapes);
    this.minutes = copyInto(new Int32Array(size), this.minutes);
    this.signs = copyInto(new Uint8Array(size), this.signs);
    if (this.#slots.length > size * 1.5) return;
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(size * 1.5 + 1)));
    this.#duplicates.clear();
    for (let position = 0; position < this.count; position++) this.#enter(position);
  }

  add(keys: ThreadKeys): void {
    const { id, msgid, reply, replyTo } = keys;
    this.reserve(this.count + 1);
    const position = this.count++;
    this.ids[position] = id;
    this.msgids[position] = msgid;
    this.replies[position] = reply;
    this.links[position] = replyTo;
    this.subjects[position] = keys.subject;
    this.shapes[position] = keys.shape;
    this.minutes[position] = keys.minute;
    this.signs[position] = signsOf(keys);
    this.#enter(position);
  }

  /** Replaces the keys of a subject that had to be decoded. */
  setSubject(position: number, keys: ThreadKeys): void {
    this.subjects[position] = keys.subject;
    this.shapes[position] = keys.shape;
    this.signs[position] = (this.signs[position] & Sign.person) | (signsOf(keys) & ~Sign.person);
  }

  /** Returns -1 if the message is not linked. */
  positionOf(id: number): number {
    return indexOfId(this.ids.subarray(0, this.count), id);
  }

  /** The position of the first message with this MSGID that is still there, or -1. */
  holderOf(msgid: number, isLive: (position: number) => boolean): number {
    const first = msgid === 0 ? -1 : this.#slots[this.#slotOf(msgid)] - 1;
    if (first < 0 || isLive(first)) return first;
    return this.#duplicates.get(msgid)?.find(isLive) ?? -1;
  }

  /** The ids of the messages whose REPLY names this MSGID. Some may be gone. */
  answersTo(msgid: number): number[] {
    const ids = [];
    for (let at = -1; msgid !== 0 && (at = this.replies.indexOf(msgid, at + 1)) >= 0;) {
      ids.push(this.ids[at]);
    }
    return ids;
  }

  #enter(position: number): void {
    const msgid = this.msgids[position];
    if (msgid === 0) return;
    const slot = this.#slotOf(msgid);
    if (this.#slots[slot] === 0) this.#slots[slot] = position + 1;
    else if (!this.#duplicates.get(msgid)?.push(position)) this.#duplicates.set(msgid, [position]);
  }

  #slotOf(msgid: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = (msgid ^ msgid / 2 ** 32) & mask;
    while (slots[slot] !== 0 && this.msgids[slots[slot] - 1] !== msgid) slot = slot + 1 & mask;
    return slot;
  }
}
