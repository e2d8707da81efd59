import { headerSumOf } from "../../../bases/identity.ts";
import type { OpenArea } from "../../mail/areas/area.ts";
import { isMyName, isToMe, isTwit } from "../../mail/correspondents.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { isReadable, type MessageHeader, type Unreadable } from "../../mail/message/message.ts";
import { headerAwaitsExport } from "../../mail/outbox/unsent.ts";

export type Standing = "twit" | "personal" | "other";

const MAX_CACHED = 1000;

/** Reads the whole message only if a starred one has such a header. */
export function isStarred(open: OpenArea, header: MessageHeader | Unreadable | undefined): boolean {
  const { area } = open;
  const reference = isReadable(header) &&
    area.stars.mayHave(area.key, headerSumOf(header.stored)) &&
    open.referenceAt(header.id);
  return reference ? area.stars.has(reference) : false;
}

export function isUnsentRow(
  system: MailSystem,
  open: OpenArea,
  header: MessageHeader | Unreadable | undefined,
): boolean {
  return isReadable(header) && headerAwaitsExport(system, open, header);
}

export interface RowMarks {
  readonly isTagged: boolean;
  readonly isStarred: boolean;
  readonly isUnread: boolean;
  readonly isUnsent: boolean;
}

/** The two characters that start a row. */
export function marksOf({ isTagged, isStarred, isUnread, isUnsent }: RowMarks): string {
  const [first, second] = [isTagged ? "*" : isStarred ? "★" : "", isUnread ? "•" : ""];
  if (!isUnsent) return first.padEnd(1) + second;
  return first || !second ? `${first.padEnd(1)}↑` : `↑${second}`;
}

/** Which rows a list dims or highlights. Cached, since an answer may need the whole message. */
export class Standings {
  readonly #cache = new Map<string, Standing>();
  #choices?: unknown;

  of(system: MailSystem, header: MessageHeader, open: OpenArea): Standing {
    const { id, from, to, subject, written } = header;
    if (this.#choices !== system.choices.kept.all) this.#cache.clear();
    this.#choices = system.choices.kept.all;
    // An id alone may pass to another message.
    const key = JSON.stringify([open.key, open.numbering, id, from, to, subject, written]);
    const standing = this.#cache.get(key) ?? standingOf(system, header, open);
    if (this.#cache.size >= MAX_CACHED) this.#cache.clear();
    this.#cache.set(key, standing);
    return standing;
  }
}

function standingOf(system: MailSystem, header: MessageHeader, open: OpenArea): Standing {
  if (isTwit(header, open)) return "twit";
  return isMyName(system, header.from, open.area) || isToMe(system, header, open)
    ? "personal"
    : "other";
}
