import type { FindInChunk, Step } from "../../../bases/message_base.ts";
import type { AreaView } from "../areas/area.ts";
import type { MessageHeader } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { orEncoded } from "./encoded_mail.ts";
import { FINDER_OVERLAP } from "./word_finder.ts";

const MESSAGES_PER_STEP = 100;

export interface SearchHit {
  readonly header: MessageHeader;
  /** Whether the stored message in `header` has all of its text. */
  readonly isWhole?: boolean;
  /** The line that matched, or the part of it around the hit. */
  readonly line?: string;
}

/** With `withLines`, each hit gets its `line`. */
type FilterOptions = { readonly withLines?: boolean };

/** Decides which messages a search wants. */
export interface Matcher {
  /** A prefilter on the stored bytes. It may find too much, but must miss no match. */
  readonly find?: FindInChunk;
  /** If set, nothing up to the lastread pointer can match. */
  readonly isUnreadOnly?: boolean;
  /** Returns those of `ids` that match. */
  filter(open: AreaView, ids: readonly number[], options?: FilterOptions): SearchHit[];
}

/** Returns a reference to a hit, without reading the message again if the search read it whole. */
export function referenceOf(open: AreaView, hit: SearchHit): MessageReference | undefined {
  return hit.isWhole ? open.referenceTo(hit.header.stored) : open.referenceAt(hit.header.id);
}

export interface SearchStep {
  readonly hits: readonly SearchHit[];
  /** A search that starts after this id goes on where this step has ended. */
  readonly lastId: number;
  /** How much of the area is done, from 0 to 1. */
  readonly done: number;
}

/** Searches the messages after `afterId`, in order, in steps so short that keys need not wait. */
export function* searchArea(
  open: AreaView,
  matcher: Matcher,
  afterId = 0,
  options?: FilterOptions,
): Generator<SearchStep> {
  if (matcher.isUnreadOnly) afterId = Math.max(afterId, open.lastread.pointer);
  const steps: Iterable<Step<number>> = matcher.find
    ? open.base.sieve(orEncoded(matcher.find), FINDER_OVERLAP, afterId)
    : [{ found: Array.from(open.ids()).filter((id) => id > afterId), done: 1 }];
  let before = 0;
  for (const { found: ids, done } of steps) {
    const all = open.ids();
    const sievedId = all[Math.round(done * all.length) - 1] ?? 0;
    for (let at = 0; at === 0 || at < ids.length; at += MESSAGES_PER_STEP) {
      const hits = matcher.filter(open, ids.slice(at, at + MESSAGES_PER_STEP), options);
      const share = Math.min(1, (at + MESSAGES_PER_STEP) / ids.length);
      const lastId = share < 1 ? ids[at + MESSAGES_PER_STEP - 1] : sievedId;
      yield { hits, lastId, done: before + (done - before) * share };
    }
    before = done;
  }
}
