import { noteSubject } from "../../../bases/driver/subject_keys.ts";
import { blankKeys } from "../../../bases/driver/thread_keys.ts";
import type { ThreadKeys } from "../../../bases/message_base.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { quoteDepth } from "../../text/quotes.ts";
import {
  isReadable,
  type Message,
  type MessageHeader,
  type Unreadable,
} from "../message/message.ts";
import { type ReplyIndex, Sign } from "./reply_index.ts";
import { isSameSubject, type Subject, subjectOf, withoutPrefixes } from "./subjects.ts";

/** A topic takes answers by their subject for this long after its last message. */
const ACTIVE_MINUTES = 30 * 24 * 60;
/** Of the topics whose subjects have one shape, only so many of the latest are tried. */
const MAX_TRIES = 256;
const LINES_TO_FIND_A_QUOTE = 200;
const EVERYBODY = /^(?:alle?|every(?:one|body)|tutti|todos|tous|вс[её]м?|всі[мх]?|усім?|)$/i;

/** Reads an area's messages by their ids. */
export interface MessageReading {
  header(id: number): MessageHeader | Unreadable | undefined;
  read(id: number): Message | Unreadable | undefined;
}

export function isToEverybody(recipient: string): boolean {
  return EVERYBODY.test(recipient.trim());
}

/** The keys of a subject whose bytes do not tell them, such as one in MIME words. */
export function decodedSubjectKeys(area: MessageReading, id: number): ThreadKeys {
  const header = area.header(id);
  const subject = isReadable(header) ? header.subject.trim() : "";
  const [keys, bare] = [blankKeys(id), withoutPrefixes(subject)];
  const bytes = encodeUtf8(bare);
  noteSubject(keys, bytes, 0, bytes.length);
  keys.prefix = bare === subject ? "none" : "some";
  return keys;
}

/**
 * Finds the topic of an answer that names no parent in the area. Messages are named by their
 * position in the index, and topics by that of their first message. They must come in order.
 */
export class SubjectMatcher {
  readonly #latestBySubject = new Map<number, number>();
  readonly #latestByShape = new Map<number, number>();
  /** For each topic, the one before it whose subject has the same shape, or -1. */
  readonly #earlier: Int32Array;
  readonly #decoded = new Map<number, Subject | undefined>();

  constructor(private readonly area: MessageReading, private readonly index: ReplyIndex) {
    this.#earlier = new Int32Array(index.count);
  }

  /** Notes that a message has started a topic. */
  noteTopic(position: number): void {
    const { subjects, shapes } = this.#withKeysOf(position);
    if (subjects[position] === 0) return;
    this.#latestBySubject.set(subjects[position], position);
    this.#earlier[position] = this.#latestByShape.get(shapes[position]) ?? -1;
    this.#latestByShape.set(shapes[position], position);
  }

  /** Returns undefined unless the message is evidently an answer, and its topic is active. */
  topicFor(position: number, newestOf: (topic: number) => number): number | undefined {
    const { subjects, signs, replies } = this.#withKeysOf(position);
    const isEvident = replies[position] !== 0 || (signs[position] & Sign.prefix) !== 0;
    if (subjects[position] === 0 || !(isEvident || signs[position] & Sign.person)) return undefined;
    const minute = this.#minuteOf(position);
    const isActive = (topic: number): boolean =>
      Math.abs(minute - this.#minuteOf(newestOf(topic))) <= ACTIVE_MINUTES;
    const exact = this.#latestBySubject.get(subjects[position]);
    const topic = exact !== undefined && isActive(exact)
      ? exact
      : this.#latestAlike(position, isActive);
    return topic !== undefined && (isEvident || this.#quotesPerson(position)) ? topic : undefined;
  }

  /** The latest active topic whose subject is the same in another case or charset, or cut off. */
  #latestAlike(position: number, isActive: (topic: number) => boolean): number | undefined {
    const { subjects, shapes } = this.index;
    let topic = this.#latestByShape.get(shapes[position]) ?? -1;
    for (let tries = 0; topic >= 0 && tries < MAX_TRIES; tries++, topic = this.#earlier[topic]) {
      if (subjects[topic] === subjects[position] || !isActive(topic)) continue;
      const [own, other] = [this.#subjectAt(position), this.#subjectAt(topic)];
      if (own && other && isSameSubject(own, other)) return topic;
    }
  }

  #withKeysOf(position: number): ReplyIndex {
    const { area, index } = this;
    const isUnknown = index.signs[position] & Sign.unknownSubject;
    if (isUnknown) index.setSubject(position, decodedSubjectKeys(area, index.ids[position]));
    return index;
  }

  #minuteOf(position: number): number {
    const { minutes, ids } = this.index;
    const header = minutes[position] === 0 ? this.area.header(ids[position]) : undefined;
    if (isReadable(header)) minutes[position] = Math.max(1, header.written / 60);
    return minutes[position];
  }

  #subjectAt(position: number): Subject | undefined {
    if (!this.#decoded.has(position)) {
      const header = this.area.header(this.index.ids[position]);
      this.#decoded.set(position, isReadable(header) ? subjectOf(header) : undefined);
    }
    return this.#decoded.get(position);
  }

  #quotesPerson(position: number): boolean {
    const message = this.area.read(this.index.ids[position]);
    return isReadable(message) && !isToEverybody(message.to) &&
      message.lines.ofKinds(["text"]).take(LINES_TO_FIND_A_QUOTE)
        .some(({ text }) => quoteDepth(text) > 0);
  }
}
