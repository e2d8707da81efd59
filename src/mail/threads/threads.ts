import type { MessageBase, StoredMessage, ThreadKeys } from "../../../bases/message_base.ts";
import { indexOfId } from "../../../bases/sorted_ids.ts";
import { threadKeysOf } from "../../../bases/driver/thread_keys.ts";
import { HashPositions } from "./hash_positions.ts";

/** The messages of an area in thread order, and how to draw the tree. */
export interface ThreadTree {
  readonly ids: Uint32Array;
  /** The row of each row's parent, or -1. */
  readonly parents: Int32Array;
  /** 1 where a later row has the same parent. */
  readonly hasNextSibling: Uint8Array;
}

/** The reply links of one area: by MSGID and REPLY, or else by the base's own links. */
export class Threads {
  #ids: number[] = [];
  #replies: number[] = [];
  #links: number[] = [];
  /** Positions in the lists above. */
  #byMsgid = new HashPositions();
  #last?: ThreadKeys;

  constructor(private readonly base: MessageBase) {}

  /** Reads the messages that are new since the last time; yields how far it is, from 0 to 1. */
  *update(): Generator<number> {
    if (this.#last && !this.#isUnchanged(this.#last)) this.#reset();
    for (const { found, done } of this.base.threadKeys(this.#last?.id)) {
      for (const keys of found) if (keys.id > (this.#last?.id ?? 0)) this.#add(keys);
      if (done < 1) yield done;
    }
  }

  parentOf(message: StoredMessage): number | undefined {
    const { id, reply, replyTo } = threadKeysOf(message);
    const parent = [this.#ids[this.#byMsgid.get(reply) ?? -1], replyTo].find((id) =>
      this.#exists(id)
    );
    return parent === id ? undefined : parent;
  }

  repliesTo(message: StoredMessage): number[] {
    const { id, msgid } = threadKeysOf(message);
    const found = new Set(message.replies);
    for (let at = -1; msgid && (at = this.#replies.indexOf(msgid, at + 1)) >= 0;) {
      found.add(this.#ids[at]);
    }
    return [...found].filter((reply) => reply !== id && this.#exists(reply)).sort((a, b) => a - b);
  }

  /** The tree of these messages, as if the others were gone. */
  tree(ids: Uint32Array = this.base.ids()): ThreadTree {
    const isLive = this.#liveness(ids);
    const parents = this.#parentPositions(isLive);
    const count = parents.length;
    // Position `count` is the parent of all threads.
    const firstChild = new Int32Array(count + 1).fill(-1);
    const nextSibling = new Int32Array(count).fill(-1);
    let size = 0;
    for (let at = count - 1; at >= 0; at--) {
      if (!isLive[at]) continue;
      const parent = parents[at] < 0 ? count : parents[at];
      nextSibling[at] = firstChild[parent];
      firstChild[parent] = at;
      size++;
    }
    const tree = {
      ids: new Uint32Array(size),
      parents: new Int32Array(size),
      hasNextSibling: new Uint8Array(size),
    };
    const stack = size > 0 ? [firstChild[count], -1] : [];
    for (let row = 0; stack.length > 0; row++) {
      const parentRow = stack.pop()!;
      const at = stack.pop()!;
      tree.ids[row] = this.#ids[at];
      tree.parents[row] = parentRow;
      tree.hasNextSibling[row] = Number(nextSibling[at] >= 0);
      if (nextSibling[at] >= 0) stack.push(nextSibling[at], parentRow);
      if (firstChild[at] >= 0) stack.push(firstChild[at], row);
    }
    return tree;
  }

  /** Every message of the thread that `id` is in, its first message first. */
  threadOf(id: number): number[] {
    const { ids, parents } = this.tree();
    let start = ids.indexOf(id);
    if (start < 0) return [id];
    while (parents[start] >= 0) start = parents[start];
    const next = parents.indexOf(-1, start + 1);
    return Array.from(ids.subarray(start, next < 0 ? undefined : next));
  }

  /** 1 for each message that is among `present`. */
  #liveness(present: Uint32Array): Uint8Array {
    const known = this.#ids;
    const isLive = new Uint8Array(known.length);
    for (let at = 0, next = 0; at < known.length; at++) {
      while (present[next] < known[at]) next++;
      isLive[at] = Number(present[next] === known[at]);
    }
    return isLive;
  }

  #parentPositions(isLive: Uint8Array): Int32Array {
    const firstOrphans = new Map<number, number>();
    const parents = new Int32Array(isLive.length).map((_, at) => {
      const reply = this.#replies[at];
      const named = this.#byMsgid.get(reply);
      if (named !== undefined && isLive[named]) return named;
      const linked = this.#links[at] ? indexOfId(this.#ids, this.#links[at]) : -1;
      if (linked >= 0 && isLive[linked]) return linked;
      if (!reply || !isLive[at]) return -1;
      // Answers to a message that is gone still belong together.
      if (!firstOrphans.has(reply)) firstOrphans.set(reply, at);
      return firstOrphans.get(reply) ?? -1;
    });
    const visitedFrom = new Int32Array(parents.length).fill(-1);
    for (let start = 0; start < parents.length; start++) {
      let at = start;
      for (; at >= 0 && visitedFrom[at] < 0; at = parents[at]) visitedFrom[at] = start;
      const isLoop = at >= 0 && visitedFrom[at] === start;
      if (isLoop) parents[at] = -1;
    }
    return parents;
  }

  #exists(id = 0): boolean {
    return indexOfId(this.base.ids(), id) >= 0;
  }

  #add(keys: ThreadKeys): void {
    const holder = this.#byMsgid.get(keys.msgid);
    const isTaken = holder !== undefined && this.#exists(this.#ids[holder]);
    if (keys.msgid && !isTaken) this.#byMsgid.set(keys.msgid, this.#ids.length);
    this.#ids.push(keys.id);
    this.#replies.push(keys.reply);
    this.#links.push(keys.replyTo);
    this.#last = keys;
  }

  // If the last message that was read is gone or another, the base may have been renumbered.
  #isUnchanged({ id, msgid }: ThreadKeys): boolean {
    const [{ found: [now] }] = this.base.threadKeys(id - 1);
    return now?.id === id && now.msgid === msgid;
  }

  #reset(): void {
    this.#ids = [];
    this.#replies = [];
    this.#links = [];
    this.#last = undefined;
    this.#byMsgid = new HashPositions();
  }
}
