import { threadKeysOf } from "../../../bases/driver/thread_keys.ts";
import type { BaseReader, StoredMessage } from "../../../bases/message_base.ts";
import { indexOfId, sameIds } from "../../../bases/sorted_ids.ts";
import { groupIntoTopics } from "./grouping.ts";
import { ReplyIndex, Sign } from "./reply_index.ts";
import { decodedSubjectKeys, type MessageReading, SubjectMatcher } from "./subject_matcher.ts";
import type { Topics } from "./topics.ts";

/** This share of the progress is for reading the keys, and the rest for grouping them. */
const READING_SHARE = 0.9;

/** The reply links and the topics of one area, within one numbering. Both are made on demand. */
export class Threads {
  /** The topics as they were last grouped. They lack the mail that has come since. */
  topics?: Topics;
  /** How far a grouping that was left off has got, from 0 to 1. */
  progress?: number;
  #index = new ReplyIndex();
  /** The ids that `topics` is known to be right for. */
  #groupedIds?: Uint32Array;
  #grouping?: Generator<number>;

  constructor(private readonly area: MessageReading & { readonly base: BaseReader }) {}

  /** Reads the links of the mail that is new since the last time. Yields its progress, from 0 to 1. */
  *link(): Generator<number> {
    const { base } = this.area;
    if (!this.#isLastUnchanged()) this.#index = new ReplyIndex();
    const index = this.#index;
    index.reserve(base.ids().length);
    for (const { found, done } of base.threadKeys(index.lastId, { withSubjects: true })) {
      for (const keys of found) if (keys.id > index.lastId) index.add(keys);
      if (done < 1) yield done;
    }
  }

  /** Brings `topics` up to date, and yields its progress. Work that is left off is resumed later. */
  *group(): Generator<number, Topics> {
    for (;;) {
      const ids = this.area.base.ids();
      if (!this.#grouping && this.topics && this.#groupedIds && sameIds(this.#groupedIds, ids)) {
        this.#groupedIds = ids;
        return this.topics;
      }
      const grouping = this.#grouping ?? this.#groupAll();
      // A step that throws ends the generator, so it is kept only after the step.
      this.#grouping = this.progress = undefined;
      const { done, value } = grouping.next();
      if (done) continue;
      this.#grouping = grouping;
      yield this.progress = value;
    }
  }

  /** Like `group`, but stops at `deadline`. Returns the progress, which is 1 if `topics` is current. */
  groupUntil(deadline: number): number {
    return this.group().find(() => performance.now() > deadline) ?? 1;
  }

  /** Groups the area without a pause. */
  allTopics(): Topics {
    for (const steps = this.group();;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  /** Unless `link` has run, this and `repliesTo` know only the base's own links. */
  parentOf(message: StoredMessage): number | undefined {
    const { id, reply, replyTo } = threadKeysOf(message);
    const parent = this.idWithMsgid(reply) ?? replyTo;
    return parent !== id && this.#exists(parent) ? parent : undefined;
  }

  repliesTo(message: StoredMessage): number[] {
    const { id, msgid } = threadKeysOf(message);
    const found = new Set([...message.replies, ...this.#index.answersTo(msgid)]);
    return [...found].filter((reply) => reply !== id && this.#exists(reply)).sort((a, b) => a - b);
  }

  /** The first linked message whose MSGID has this hash. */
  idWithMsgid(msgid: number): number | undefined {
    const { ids } = this.#index;
    return ids[this.#index.holderOf(msgid, (position) => this.#exists(ids[position]))];
  }

  /** The hashes of a linked message's MSGID and REPLY, as far as it has them. */
  keysOf(id: number): number[] {
    const { msgids, replies } = this.#index;
    const position = this.#index.positionOf(id);
    return position < 0 ? [] : [msgids[position], replies[position]].filter((key) => key !== 0);
  }

  /** The distinct shapes of these linked messages' subjects. */
  shapesOf(ids: Iterable<number>): number[] {
    const { shapes, signs } = this.#index;
    const shapeOf = (id: number): number[] => {
      const position = this.#index.positionOf(id);
      if (position < 0) return [];
      const isUnknown = signs[position] & Sign.unknownSubject;
      return [isUnknown ? decodedSubjectKeys(this.area, id).shape : shapes[position]];
    };
    return [...new Set(Iterator.from(ids).flatMap(shapeOf))];
  }

  *#groupAll(): Generator<number> {
    for (const done of this.link()) yield done * READING_SHARE;
    const ids = this.area.base.ids();
    const steps = groupIntoTopics(this.#index, ids, new SubjectMatcher(this.area, this.#index));
    let step = steps.next();
    for (; !step.done; step = steps.next()) yield READING_SHARE;
    this.topics = step.value;
    this.#groupedIds = ids;
  }

  #exists(id: number): boolean {
    return indexOfId(this.area.base.ids(), id) >= 0;
  }

  /** If the last message that was read is gone or another, new mail may have taken its id. */
  #isLastUnchanged(): boolean {
    const { count, lastId, msgids } = this.#index;
    if (count === 0) return true;
    const [{ found: [now] }] = this.area.base.threadKeys(lastId - 1);
    return now?.id === lastId && now.msgid === msgids[count - 1];
  }
}
