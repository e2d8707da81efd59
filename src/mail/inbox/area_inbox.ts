import { FileError } from "../../../bases/io/errors.ts";
import type { ThreadKeys } from "../../../bases/message_base.ts";
import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import { type Area, isReadable } from "../areas/area.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { Reason, Reasons } from "./reasons.ts";

export interface InboxItem {
  readonly reference: MessageReference;
  readonly reason: Reason;
}

/** So few unread messages are read again after a change, instead of being remembered. */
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
   * Gives `use` the hits, ascending; undefined if `deadline` came first, and the next call goes on. It runs
   * while the area's files are still open.
   */
  look<T>(deadline: number, use: (hits: InboxItem[] | undefined) => T): T {
    const { area } = this;
    const { needsSync } = area;
    using _lease = area.holdIndex();
    if (!needsSync && this.#isEmptyAtAGlance()) return use([]);
    area.sync();
    if (!area.isHeld) area.forgetLastread();
    return use(this.#hits(deadline));
  }

  /** Most areas have no hit, and following a base's numbering costs more than reading a few keys. */
  #isEmptyAtAGlance(): boolean {
    const { area, reasons } = this;
    if (area.followedThreads.hasAny) return false;
    try {
      const { readUpTo } = area.lastread;
      if (area.ids().length - countUpTo(area.ids(), readUpTo) > MAX_GLANCE) return false;
      reasons.addAddress(area.address);
      // A message without a recipient could not be read; a packer may be swapping the files.
      const mayBeHit = (keys: ThreadKeys): boolean =>
        keys.to === 0 || reasons.of(area, keys, () => undefined) !== undefined;
      return !Iterator.from(area.base.threadKeys(readUpTo)).some(({ found }) =>
        found.some(mayBeHit)
      );
    } catch (error) {
      if (error instanceof FileError) return false;
      throw error;
    }
  }

  #hits(deadline: number): InboxItem[] | undefined {
    const { area } = this;
    const { readUpTo } = area.lastread;
    if (readUpTo >= (area.ids().at(-1) ?? 0)) {
      this.#findings = undefined;
      return [];
    }
    const { numbering } = area;
    if (this.#findings?.numbering !== numbering || readUpTo < this.#findings.afterId) {
      this.#findings = new InboxFindings(numbering, readUpTo);
    }
    const findings = this.#findings;
    if (!area.followedThreads.catchUp(readUpTo, deadline)) return undefined;
    if (!this.#addDirect(findings, deadline)) return undefined;
    const watched = area.followedThreads.idsOf("watched", readUpTo);
    if (!this.#addWatched(findings, watched, deadline)) return undefined;
    // Reading can itself find that the files have changed.
    if (area.numbering !== numbering) return undefined;
    const { lastread } = area;
    const ids = area.ids();
    return [...findings.hits].sort(([a], [b]) => a - b).flatMap(([id, hit]) => {
      const isWanted = hit && (hit.reason !== "watched" || watched.has(id));
      return isWanted && !lastread.isRead(id) && indexOfId(ids, id) >= 0 ? hit : [];
    });
  }

  #addDirect(findings: InboxFindings, deadline: number): boolean {
    const { area, reasons } = this;
    const { ids, msgids } = findings;
    const unreadIdOf = (msgid: number): number | undefined => ids[msgids.lastIndexOf(msgid)];
    reasons.addAddress(area.address);
    for (const { found, done } of area.base.threadKeys(findings.lastId)) {
      for (const keys of found) {
        const reason = reasons.of(area, keys, unreadIdOf);
        if (reason) findings.hits.set(keys.id, this.#hitAt(keys.id, reason));
        ids.push(findings.lastId = keys.id);
        msgids.push(keys.msgid);
        if (ids.length % 64 === 0 && performance.now() > deadline) return false;
      }
      if (done < 1 && performance.now() > deadline) return false;
    }
    return true;
  }

  #addWatched({ hits }: InboxFindings, watched: ReadonlySet<number>, deadline: number): boolean {
    const { area, reasons } = this;
    for (const id of watched) {
      if (hits.has(id) || area.lastread.isRead(id)) continue;
      const header = area.header(id);
      const isWanted = isReadable(header) && reasons.isNews(area, header);
      hits.set(id, isWanted ? this.#hitAt(id, "watched") : undefined);
      if (performance.now() > deadline) return false;
    }
    return true;
  }

  #hitAt(id: number, reason: Reason): InboxItem | undefined {
    const reference = this.area.referenceAt(id);
    return reference && { reference, reason };
  }
}
