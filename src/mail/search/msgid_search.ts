// Finding a message by its MSGID, in any area.

import { hashOfValue } from "../../../bases/driver/thread_keys.ts";
import { toByteString } from "../../../bases/io/bytes.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { Step } from "../../../bases/message_base.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import type { Area, OpenArea } from "../areas/area.ts";
import { looseMsgid } from "../message/area_url.ts";
import { isReadable } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";

type Candidates = (open: OpenArea, msgid: string) => Iterable<Step<number>>;

/** This is quick, but finds only a MSGID that is spelled exactly the same. */
function* withSameHash(open: OpenArea, msgid: string): Iterable<Step<number>> {
  const bytes = encodeUtf8(msgid);
  const hash = hashOfValue(bytes, 0, bytes.length);
  for (const { found, done } of open.base.threadKeys()) {
    yield { found: found.filter((keys) => keys.msgid === hash).map(({ id }) => id), done };
  }
}

/** Scans the whole area for the MSGID's last word, usually the serial, which all spellings have. */
function withLastWord(open: OpenArea, msgid: string): Iterable<Step<number>> {
  const word = msgid.split(/[\s<>]+/).findLast((word) => word !== "")?.slice(0, 100);
  if (!word) return [];
  const pattern = new RegExp(RegExp.escape(word), "gi");
  const find = (chunk: Uint8Array): number[] =>
    Array.from(toByteString(chunk).matchAll(pattern), ({ index }) => index);
  return open.base.sieve(find, word.length);
}

export class MsgidSearch {
  found?: { readonly area: Area; readonly reference: MessageReference };
  /** Why areas could not be searched. */
  readonly problems = new Set<string>();

  constructor(private readonly msgid: string) {}

  /** Looks through the `likely` areas thoroughly, then through the others. Yields its progress. */
  *run(likely: readonly Area[], all: readonly Area[]): Generator<number> {
    const passes = [
      ...[withSameHash, withLastWord].flatMap((by) => likely.map((area) => ({ area, by }))),
      ...all.filter((area) => !likely.includes(area)).map((area) => ({ area, by: withSameHash })),
    ];
    for (const [at, { area, by }] of passes.entries()) {
      try {
        for (const done of this.#searchArea(area, by)) yield (at + done) / passes.length;
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        this.problems.add(error.message);
      }
      if (this.found) return;
      yield (at + 1) / passes.length;
    }
  }

  *#searchArea(area: Area, candidates: Candidates): Generator<number> {
    using open = area.open();
    const wanted = looseMsgid(this.msgid);
    for (const { found, done } of candidates(open, this.msgid)) {
      for (const id of found) {
        const message = open.read(id);
        if (!isReadable(message)) continue;
        if (looseMsgid(message.kludgeValues.get("MSGID") ?? "") !== wanted) continue;
        this.found = { area, reference: area.referenceTo(message.stored) };
        return;
      }
      yield done;
    }
  }
}
