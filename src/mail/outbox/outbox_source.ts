import type { Area } from "../areas/area.ts";
import { FoundMessages } from "../areas/found_messages.ts";
import type { Filling, MessageSource, NamedSource } from "../areas/message_source.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Outbox } from "./outbox.ts";

const NAME = "Unsent";

/** One visit to the outbox. A message leaves the list when the tosser has taken it. */
class OutboxSource extends FoundMessages implements MessageSource {
  readonly title = { name: NAME, detail: "mail that has yet to leave, in all areas" };
  readonly whenEmpty = "No mail is waiting in your areas.";
  readonly showsRecipients = true;

  constructor(private readonly outbox: Outbox, system: MailSystem) {
    super();
    outbox.refreshThoroughly();
    for (const area of system.areas) {
      this.#take(area);
      const problem = outbox.problemIn(area);
      if (problem) system.warn(`${area.tag} may have unsent mail that is not listed: ${problem}`);
    }
    outbox.onLook = ({ area }) => this.#take(area);
  }

  get filling(): Filling | undefined {
    const { done } = this.outbox;
    return done < 1 ? { done, advance: () => this.poll(), pause() {} } : undefined;
  }

  poll(): boolean {
    return this.outbox.work();
  }

  #take(area: Area): void {
    this.clear(area);
    for (const reference of this.outbox.unsentIn(area)) this.add(area, reference);
  }
}

/** The outbox as a row of the area list, which it has while there is mail. */
export function unsentRow(outbox: Outbox, system: MailSystem): NamedSource {
  return {
    name: NAME,
    get counts() {
      return { total: outbox.count, unread: 0 };
    },
    get isListed() {
      return outbox.count > 0;
    },
    open: () => new OutboxSource(outbox, system),
  };
}
