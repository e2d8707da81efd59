import { threadKeysOf } from "../../../bases/driver/thread_keys.ts";
import type { MessageBase, StoredMessage, ThreadKeys } from "../../../bases/message_base.ts";
import { MailError } from "../mail_error.ts";
import {
  type AreaThreads,
  type FollowedThreads,
  signatureOf,
  type ThreadMode,
} from "./followed_threads.ts";
import type { NumberedArea } from "../identity/numbered_area.ts";

const NONE: ReadonlySet<number> = new Set();
const FIRST_LOOK_BACK = 32;

interface Thread {
  readonly mode: ThreadMode;
  readonly keys: number[];
}

/** The id of the last message with this MSGID, or 0. It is usually near the end. */
function idOfMsgid(base: MessageBase, msgid: number): number {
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

/** Sorts the messages after `afterId` into the followed threads, within one numbering. */
class Members {
  readonly ids = { watched: new Set<number>(), muted: new Set<number>() };
  readonly signature: string;
  lastId: number;
  seen: number;
  readonly threads: Thread[];
  readonly #byKey = new Map<number, Thread>();
  readonly #byId = new Map<number, Thread>();
  /** Answers that belong to no followed thread so far. Their parent may yet arrive. */
  #strays: ThreadKeys[] = [];
  #hasNewKeys = false;

  constructor(record: AreaThreads, readonly numbering: string, readonly afterId: number) {
    this.signature = signatureOf(record);
    this.lastId = afterId;
    this.seen = record.seen;
    this.threads = record.threads.map(({ mode, keys }) => ({ mode, keys: [...keys] }));
    for (const thread of this.threads) for (const key of thread.keys) this.#byKey.set(key, thread);
  }

  threadOf({ msgid, reply, replyTo }: ThreadKeys): Thread | undefined {
    return this.#byKey.get(msgid) ?? (reply ? this.#byKey.get(reply) : this.#byId.get(replyTo));
  }

  add(keys: ThreadKeys): void {
    if (!this.#join(keys) && keys.reply) this.#strays.push(keys);
    this.lastId = keys.id;
    this.seen = keys.msgid || this.seen;
  }

  /** Takes in the answers that came before their parents. */
  adoptStrays(): void {
    while (this.#hasNewKeys) {
      this.#hasNewKeys = false;
      this.#strays = this.#strays.filter((keys) => !this.#join(keys));
    }
  }

  #join(keys: ThreadKeys): boolean {
    const thread = this.threadOf(keys);
    if (!thread) return false;
    this.ids[thread.mode].add(keys.id);
    this.#byId.set(keys.id, thread);
    for (const key of [keys.msgid, keys.reply]) {
      if (!key || this.#byKey.has(key)) continue;
      this.#byKey.set(key, thread);
      thread.keys.push(key);
      this.#hasNewKeys = true;
    }
    return true;
  }
}

/**
 * Knows which of an area's messages are in watched and muted threads. It reads the keys of the
 * unread mail, and of what has arrived since it last looked. Without such threads it reads nothing.
 */
export class ThreadTracker {
  #members?: Members;
  #record?: AreaThreads;

  constructor(private readonly area: NumberedArea, private readonly store: FollowedThreads) {}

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

  /** Sets or clears the mode of the thread that consists of these messages. */
  async setMode(ids: readonly number[], mode: ThreadMode | undefined): Promise<void> {
    const { base, key } = this.area;
    const keysOf = (id: number): number[] => {
      const [{ found: [keys] }] = base.threadKeys(id - 1);
      return keys?.id === id ? [keys.msgid, keys.reply] : [];
    };
    const keys = ids.flatMap(keysOf).filter((key) => key !== 0);
    if (keys.length === 0) {
      throw new MailError("This message has no MSGID, so its answers cannot be recognised");
    }
    const [seen = 0] = keysOf(base.ids().at(-1) ?? 0);
    await this.store.set(key, keys, seen, mode);
  }

  /** Reads the keys that are not known yet. Returns false if `deadline` came first. */
  catchUp(afterId: number, deadline = Infinity): boolean {
    const members = this.#membersAfter(afterId);
    const { area } = this;
    if (!members || members.lastId >= (area.ids().at(-1) ?? 0)) return true;
    for (const { found, done } of area.base.threadKeys(members.lastId)) {
      for (const keys of found) members.add(keys);
      if (done < 1 && performance.now() > deadline) return false;
    }
    // Reading can itself find that the files have changed.
    if (members.numbering !== area.numbering) return this.catchUp(afterId, deadline);
    members.adoptStrays();
    const { threads, seen } = members;
    if (seen !== this.#record?.seen) this.store.noteGrowth(area.key, { threads, seen });
    return true;
  }

  #membersAfter(afterId: number): Members | undefined {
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
    return this.#members = new Members(known, numbering, start);
  }
}
