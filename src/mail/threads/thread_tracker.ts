import { threadKeysOf } from "../../../bases/driver/thread_keys.ts";
import type { BaseReader, StoredMessage, ThreadKeys } from "../../../bases/message_base.ts";
import { MailError } from "../mail_error.ts";
import {
  type AreaThreads,
  type FollowedThreads,
  signatureOf,
  type ThreadMode,
} from "./followed_threads.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";
import { decodedSubjectKeys, type MessageReading } from "./subject_matcher.ts";
import { type GrowingThread, ThreadMembers } from "./thread_members.ts";
import type { Threads } from "./threads.ts";

const NONE: ReadonlySet<number> = new Set();
const FIRST_LOOK_BACK = 32;
const MAX_MESSAGES_FOR_MODE = 200;

interface TrackedArea extends NumberedArea, MessageReading {
  readonly threads: Threads;
}

/** The id of the last message with this MSGID, or 0. It is usually near the end. */
function idOfMsgid(base: BaseReader, msgid: number): number {
  for (let count = FIRST_LOOK_BACK, end = Infinity; end > 0; count *= 4) {
    const afterId = base.ids().at(-count - 1) ?? 0;
    for (const { found } of base.threadKeys(afterId)) {
      const id = found.findLast((keys) => keys.msgid === msgid)?.id;
      if (id !== undefined) return id;
      if ((found.at(-1)?.id ?? 0) >= end) break;
    }
    end = afterId;
  }
  return 0;
}

/**
 * Knows which of an area's messages are in watched and muted threads. It reads the keys of the
 * unread mail, and of what has arrived since it last looked. The whole area is grouped into
 * topics only if such mail has a followed thread's subject. Without such threads it reads nothing.
 */
export class ThreadTracker {
  #members?: ThreadMembers;
  /** An unfinished grouping. The area drops its own when it closes between two slices of work. */
  #grouping?: Threads;
  #record?: AreaThreads;

  constructor(private readonly area: TrackedArea, private readonly store: FollowedThreads) {}

  get hasAny(): boolean {
    return this.store.in(this.area.key) !== undefined;
  }

  /** The ids of the messages in such threads: all after `afterId`, and maybe earlier or deleted ones. */
  idsOf(mode: ThreadMode, afterId: number): ReadonlySet<number> {
    this.catchUp(afterId);
    return this.#members?.ids[mode] ?? NONE;
  }

  modeOf(message: StoredMessage): ThreadMode | undefined {
    this.catchUp(Infinity);
    return this.#members?.threadOf(threadKeysOf(message))?.mode;
  }

  /** The mode of the first of a topic's messages that has one. The area must be linked. */
  modeOfTopic(ids: Iterable<number>): ThreadMode | undefined {
    this.catchUp(Infinity);
    const members = this.#members;
    if (!members) return undefined;
    return Iterator.from(ids).take(MAX_MESSAGES_FOR_MODE)
      .flatMap((id) => this.area.threads.keysOf(id))
      .map((key) => members.threadWithKey(key)?.mode).find((mode) => mode);
  }

  /** Sets or clears the mode of a topic. The area must be linked. */
  async setMode(ids: Iterable<number>, mode: ThreadMode | undefined): Promise<void> {
    const { area, area: { threads } } = this;
    const keys = [...ids].flatMap((id) => threads.keysOf(id));
    if (keys.length === 0) {
      throw new MailError("This message has no MSGID, so its answers cannot be recognised");
    }
    const [seen = 0] = threads.keysOf(area.ids().at(-1) ?? 0);
    await this.store.set(area.key, { keys, shapes: threads.shapesOf(ids) }, seen, mode);
  }

  /** Reads the keys that are not known yet. Returns false if `deadline` came first. */
  catchUp(afterId: number, deadline = Infinity): boolean {
    const members = this.#membersAfter(afterId);
    const { area } = this;
    if (!members) return true;
    if (members.lastId >= (area.ids().at(-1) ?? 0) && members.doubtful.length === 0) return true;
    for (const { found, done } of area.base.threadKeys(members.lastId, { withSubjects: true })) {
      for (const keys of found) members.add(keys);
      if (done < 1 && performance.now() > deadline) return false;
    }
    const lacksShapes = members.threads.some(({ shapes }) => !shapes);
    if (!this.#joinBySubject(members, deadline)) return false;
    // Reading can itself find that the files have changed.
    if (members.numbering !== area.numbering) return this.catchUp(afterId, deadline);
    const { threads, seen } = members;
    if (seen !== this.#record?.seen || lacksShapes) {
      this.store.noteGrowth(area.key, { threads, seen });
    }
    return true;
  }

  #shapeOf({ id, prefix, shape }: ThreadKeys): number {
    return prefix === "unknown" ? decodedSubjectKeys(this.area, id).shape : shape;
  }

  /** Adopts the answers that came early, and lets the threads learn their new members' subjects. */
  #settle(members: ThreadMembers): void {
    members.adoptStrays();
    for (const { keys, thread } of members.newcomers.splice(0)) {
      thread.shapes &&= [...new Set([...thread.shapes, this.#shapeOf(keys)])];
    }
  }

  /** Whether a doubtful message may have the subject of a followed thread. */
  #needsGrouping({ doubtful, threads }: ThreadMembers): boolean {
    if (doubtful.length === 0) return false;
    if (threads.some(({ shapes }) => !shapes)) return true;
    const followed = new Set(threads.flatMap(({ shapes }) => shapes));
    return doubtful.some((keys) => followed.has(this.#shapeOf(keys)));
  }

  /** Adds the mail that only the area's topics tie to a thread. Returns false at the deadline. */
  #joinBySubject(members: ThreadMembers, deadline: number): boolean {
    this.#settle(members);
    members.doubtful = members.doubtful.filter((keys) => !members.threadOf(keys));
    const threads = this.#grouping ??= this.#needsGrouping(members) ? this.area.threads : undefined;
    if (threads && threads.groupUntil(deadline) < 1) return false;
    if (threads) this.#joinTopics(members, threads);
    this.#grouping = undefined;
    members.doubtful = [];
    return true;
  }

  #joinTopics(members: ThreadMembers, threads: Threads): void {
    const topics = threads.allTopics();
    const byTopic = new Map<number | undefined, GrowingThread>();
    for (const thread of members.threads) {
      const ids = thread.keys.flatMap((key) => threads.idWithMsgid(key) ?? []);
      for (const id of ids) byTopic.set(topics.placeOf(id)?.number, thread);
      thread.shapes ??= threads.shapesOf(ids);
    }
    for (const keys of members.doubtful) {
      members.join(keys, byTopic.get(topics.placeOf(keys.id)?.number));
    }
    this.#settle(members);
  }

  #membersAfter(afterId: number): ThreadMembers | undefined {
    const { area } = this;
    const record = this.store.in(area.key);
    if (!record) return this.#members = undefined;
    const { numbering } = area;
    const old = this.#members;
    const isValid = old?.numbering === numbering && old.afterId <= afterId &&
      (record === this.#record || old.signature === signatureOf(record));
    this.#record = record;
    if (isValid) return old;
    // What this process has learnt holds in any numbering.
    const known = old?.signature === signatureOf(record)
      ? { threads: old.threads, seen: record.seen }
      : record;
    const start = Math.min(afterId, idOfMsgid(area.base, record.seen));
    this.#grouping = undefined;
    return this.#members = new ThreadMembers(known, numbering, start);
  }
}
