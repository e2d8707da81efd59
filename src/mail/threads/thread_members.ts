import type { ThreadKeys } from "../../../bases/message_base.ts";
import { type AreaThreads, signatureOf, type ThreadMode } from "./followed_threads.ts";
import { signsOf } from "./reply_index.ts";

/** A `FollowedThread` that takes in new mail. */
export interface GrowingThread {
  readonly mode: ThreadMode;
  readonly keys: number[];
  shapes?: number[];
}

/** Sorts the messages after `afterId` into the followed threads, within one numbering. */
export class ThreadMembers {
  readonly ids = { watched: new Set<number>(), muted: new Set<number>() };
  readonly signature: string;
  lastId: number;
  seen: number;
  readonly threads: GrowingThread[];
  /** Messages that no key ties to a thread, but whose subject still may. */
  doubtful: ThreadKeys[] = [];
  /** Messages that have joined a thread, and whose subjects it does not know yet. */
  readonly newcomers: { readonly keys: ThreadKeys; readonly thread: GrowingThread }[] = [];
  readonly #byKey = new Map<number, GrowingThread>();
  readonly #byId = new Map<number, GrowingThread>();
  /** Answers that belong to no followed thread so far. Their parent may yet arrive. */
  #strays: ThreadKeys[] = [];
  #hasNewKeys = false;

  constructor(record: AreaThreads, readonly numbering: string, readonly afterId: number) {
    this.signature = signatureOf(record);
    this.lastId = afterId;
    this.seen = record.seen;
    this.threads = record.threads
      .map(({ mode, keys, shapes }) => ({ mode, keys: [...keys], shapes: shapes && [...shapes] }));
    for (const thread of this.threads) for (const key of thread.keys) this.#byKey.set(key, thread);
  }

  threadWithKey(key: number): GrowingThread | undefined {
    return this.#byKey.get(key);
  }

  threadOf({ id, msgid, reply, replyTo }: ThreadKeys): GrowingThread | undefined {
    return this.#byKey.get(msgid) ?? this.#byId.get(id) ??
      (reply ? this.#byKey.get(reply) : this.#byId.get(replyTo));
  }

  add(keys: ThreadKeys): void {
    this.lastId = keys.id;
    this.seen = keys.msgid || this.seen;
    if (this.join(keys)) return;
    if (keys.reply || keys.replyTo) this.#strays.push(keys);
    if (keys.reply || keys.replyTo || signsOf(keys) !== 0) this.doubtful.push(keys);
  }

  /** Takes in the answers that came before their parents. */
  adoptStrays(): void {
    while (this.#hasNewKeys) {
      this.#hasNewKeys = false;
      this.#strays = this.#strays.filter((keys) => !this.join(keys));
    }
  }

  /** Puts a message into a thread, by default that of its keys. Returns false if there is none. */
  join(keys: ThreadKeys, thread = this.threadOf(keys)): boolean {
    if (!thread) return false;
    this.ids[thread.mode].add(keys.id);
    this.#byId.set(keys.id, thread);
    const newKeys = [keys.msgid, keys.reply].filter((key) => key && !this.#byKey.has(key));
    for (const key of newKeys) this.#byKey.set(key, thread);
    thread.keys.push(...newKeys);
    if (newKeys.length > 0) this.newcomers.push({ keys, thread });
    this.#hasNewKeys ||= newKeys.length > 0;
    return true;
  }
}
