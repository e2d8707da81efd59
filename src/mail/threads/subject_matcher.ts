import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import { quoteDepth } from "../../text/quotes.ts";
import {
  isReadable,
  type Message,
  type MessageHeader,
  type Unreadable,
} from "../message/message.ts";
import { type Subject, subjectOf, TopicsBySubject } from "./subjects.ts";

/** A topic takes answers by their subject for this long after its last message. */
const ACTIVE_SECONDS = 30 * 24 * 60 * 60;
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

/** What a header says about its message's topic. */
export interface Heading extends Subject {
  readonly written: WallTime;
  readonly isToPerson: boolean;
}

/** Finds the topic of an answer that names no parent in the area. Mail must be shown to it in order. */
export class SubjectMatcher {
  readonly #topics = new TopicsBySubject();

  /** `headings` caches by id what has been read, so that the next grouping need not read it again. */
  constructor(
    private readonly area: MessageReading,
    private readonly headings: Map<number, Heading>,
  ) {}

  /** Notes that a message has started a topic. */
  noteTopic(id: number, topic: number): void {
    const heading = this.#headingOf(id);
    if (heading) this.#topics.add(heading, topic);
  }

  /** Returns undefined unless the message is evidently an answer, and its topic is active. */
  topicFor(
    id: number,
    hasReplyKludge: boolean,
    newestIdOf: (topic: number) => number,
  ): number | undefined {
    const heading = this.#headingOf(id);
    if (!heading || !(hasReplyKludge || heading.hasPrefix || heading.isToPerson)) return undefined;
    const topic = this.#topics.matching(heading).find((topic) => {
      const newest = this.#headingOf(newestIdOf(topic));
      return newest && Math.abs(heading.written - newest.written) <= ACTIVE_SECONDS;
    });
    if (topic === undefined) return undefined;
    return hasReplyKludge || heading.hasPrefix || this.#hasQuote(id) ? topic : undefined;
  }

  #headingOf(id: number): Heading | undefined {
    const known = this.headings.get(id);
    const header = known ? undefined : this.area.header(id);
    if (!isReadable(header)) return known;
    const { text, hasPrefix, mayBeCut } = subjectOf(header);
    const { written, to } = header;
    const heading = { text, hasPrefix, mayBeCut, written, isToPerson: !isToEverybody(to) };
    this.headings.set(id, heading);
    return heading;
  }

  #hasQuote(id: number): boolean {
    const message = this.area.read(id);
    return isReadable(message) &&
      message.lines.ofKinds(["text"]).take(LINES_TO_FIND_A_QUOTE)
        .some(({ text }) => quoteDepth(text) > 0);
  }
}
