import { FileError } from "../../../bases/io/errors.ts";
import type { ThreadKeys } from "../../../bases/message_base.ts";
import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { Area, AreaView } from "../areas/area.ts";
import { isReadable } from "../message/message.ts";
import { type CopyKeys, copyKeysOf } from "./carbon_copies.ts";
import type { Reason, Reasons } from "./reasons.ts";

export interface InboxItem extends CopyKeys {
  readonly reason: Reason;
}

/** Up to this many unread messages, rescan after a change instead of caching. */
const MAX_GLANCE = 256;

/** What is known of the messages after `afterId`, within one numbering. */
class InboxFindings {
  lastId: number;
  /** Undefined for a watched message that is not wanted. */
  readonly hits = new Map<number, InboxItem | undefined>();
  readonly ids: number[] = [];
  readonly msgids: number[] = [];

  constructor(readonly numbering: string, readonly afterId: number) {
    this.lastId = afterId;
  }
}

/** Finds one area's unread mail for the user. Each message is looked at once. */
export class AreaInbox {
  #findings?: InboxFindings;

  constructor(private readonly area: Area, private readonly reasons: Reasons) {}

  /**
   * Gives `use` the hits, ascending, while the area is open. If `deadline` came first, `use` gets
   * undefined, and the next call goes on.
   */
  look<T>(deadline: number, use: (hits: InboxItem[] | undefined, open: AreaView) => T): T {
    return this.area.peek((open) => {
      if (this.#findings) return use(this.#hits(open, deadline), open);
      if (this.#isEmptyAtAGlance(open)) return use([], open);
      open.sync();
      return use(this.#hits(open, deadline), open);
    });
  }

  /** Most areas have no hit, and following a base's numbering costs more than reading a few keys. */
  #isEmptyAtAGlance(open: AreaView): boolean {
    const { area, reasons } = this;
    if (open.followedThreads.hasAny) return false;
    try {
      const { readUpTo } = open.lastread;
      if (open.ids().length - countUpTo(open.ids(), readUpTo) > MAX_GLANCE) return false;
      reasons.addAddress(area.address);
      // A message without a recipient could not be read; a packer may be swapping the files.
      const mayBeHit = (keys: ThreadKeys): boolean =>
        keys.to === 0 || reasons.of(open, keys, () => undefined) !== undefined;
      return !Iterator.from(open.base.threadKeys(readUpTo)).some(({ found }) =>
        found.some(mayBeHit)
      );
    } catch (error) {
      if (error instanceof FileError) return false;
      throw error;
    }
  }

  #hits(open: AreaView, deadline: number): InboxItem[] | undefined {
    const { readUpTo } = open.lastread;
    if (readUpTo >= (open.ids().at(-1) ?? 0)) {
      this.#findings = undefined;
      return [];
    }
    const { numbering } = open;
    if (this.#findings?.numbering !== numbering || readUpTo < this.#findings.afterId) {
      this.#findings = new InboxFindings(numbering, readUpTo);
    }
    const findings = this.#findings;
    if (!open.followedThreads.catchUp(readUpTo, deadline)) return undefined;
    if (!this.#addDirect(open, findings, deadline)) return undefined;
    const watched = open.followedThreads.idsOf("watched", readUpTo);
    if (!this.#addWatched(open, findings, watched, deadline)) return undefined;
    // Reading can itself find that the files have changed.
    if (open.numbering !== numbering) return undefined;
    const { lastread } = open;
    const ids = open.ids();
    return [...findings.hits].sort(([a], [b]) => a - b).flatMap(([id, hit]) => {
      const isWanted = hit && (hit.reason !== "watched" || watched.has(id));
      return isWanted && !lastread.isRead(id) && indexOfId(ids, id) >= 0 ? hit : [];
    });
  }

  #addDirect(open: AreaView, findings: InboxFindings, deadline: number): boolean {
    const { area, reasons } = this;
    const { ids, msgids } = findings;
    const unreadIdOf = (msgid: number): number | undefined => ids[msgids.lastIndexOf(msgid)];
    reasons.addAddress(area.address);
    for (const { found, done } of open.base.threadKeys(findings.lastId)) {
      for (const keys of found) {
        const reason = reasons.of(open, keys, unreadIdOf);
        if (reason) findings.hits.set(keys.id, hitAt(open, keys.id, reason));
        ids.push(findings.lastId = keys.id);
        msgids.push(keys.msgid);
        if (ids.length % 64 === 0 && performance.now() > deadline) return false;
      }
      if (done < 1 && performance.now() > deadline) return false;
    }
    return true;
  }

  #addWatched(
    open: AreaView,
    { hits }: InboxFindings,
    watched: ReadonlySet<number>,
    deadline: number,
  ): boolean {
    const { reasons } = this;
    for (const id of watched) {
      if (hits.has(id) || open.lastread.isRead(id)) continue;
      const header = open.header(id);
      const isWanted = isReadable(header) && reasons.isNews(open, header);
      hits.set(id, isWanted ? hitAt(open, id, "watched") : undefined);
      if (performance.now() > deadline) return false;
    }
    return true;
  }
}

function hitAt(open: AreaView, id: number, reason: Reason): InboxItem | undefined {
  const reference = open.referenceAt(id);
  const stored = unlessFileError(() => open.base.read(id));
  return reference && { reference, reason, copyKeys: copyKeysOf(reference, stored) };
}
