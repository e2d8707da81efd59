import type { Area } from "../areas/area.ts";
import { FoundMessages } from "../areas/found_messages.ts";
import type { Filling, MessageSource, NamedSource, Row } from "../areas/message_source.ts";
import type { MailSystem } from "../mail_system.ts";
import type { InboxItem } from "./area_inbox.ts";
import type { CopyInArea } from "./carbon_copies.ts";
import type { Inbox } from "./inbox.ts";
import type { Reason } from "./reasons.ts";

const NAME = "For me";
const NOTES: Readonly<Record<Reason, string>> = { to: "to me", reply: "reply", watched: "watched" };

/** One visit to the inbox. What is read stays listed, and what arrives is added. */
class InboxSource extends FoundMessages<InboxItem["reference"] & { readonly reason: Reason }>
  implements MessageSource {
  readonly title = { name: NAME, detail: "unread mail in all areas" };
  readonly whenEmpty = "No unread mail is for you.";
  readonly skipsRead = true;

  constructor(private readonly inbox: Inbox, areas: readonly Area[]) {
    super();
    inbox.refresh();
    for (const area of areas) this.#take(area);
    inbox.onLook = (open) => {
      this.update(open);
      this.#take(open.area);
    };
  }

  get filling(): Filling | undefined {
    const { done } = this.inbox;
    return done < 1 ? { done, advance: () => this.poll(), pause() {} } : undefined;
  }

  poll(): boolean {
    return this.inbox.work();
  }

  noteOn(row: Row): string {
    const reason = this.referenceOf(row)?.reason;
    return reason ? NOTES[reason] : "";
  }

  #take(area: Area): void {
    const { rows, inbox: { copies } } = this;
    const isListed = ({ area, reference: { id } }: CopyInArea): boolean =>
      rows.indexOf({ area, id }) >= 0;
    const lastId = this.lastIdIn(area);
    for (const hit of this.inbox.hitsIn(area)) {
      const { reference, reason } = hit;
      if (reference.id <= lastId || copies.isHidden(area, hit)) continue;
      // A copy that was found before its original stays listed for this visit.
      if (copies.of(area, hit).some(isListed)) continue;
      this.add(area, { ...reference, reason });
    }
  }
}

/** The inbox as a row of the area list, which it has while there is mail. */
export function forMe(inbox: Inbox, system: MailSystem): NamedSource {
  return {
    name: NAME,
    opensInReader: true,
    get counts() {
      return { total: inbox.count, unread: inbox.count };
    },
    get isListed() {
      return inbox.count > 0;
    },
    open: () => new InboxSource(inbox, system.areas),
  };
}
