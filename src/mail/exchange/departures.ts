// Follows each of the user's messages from its area through the outbound, until it has left.

import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { Area, AreaView } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { isReadable } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { Outbox } from "../outbox/outbox.ts";
import { Outbound } from "./outbound.ts";
import { travelKeyOf } from "./packets.ts";

/**
 * Where a message is. `unsent` and `locked` are in their area, and `waiting` and `held` in the
 * outbound. `unconfirmed` is exported but cannot be followed, and `unpacked` never reached a packet.
 */
export type Whereabouts =
  | "unsent"
  | "locked"
  | "waiting"
  | "held"
  | "unconfirmed"
  | "unpacked"
  | "sent";

export interface Departure {
  readonly whereabouts: Whereabouts;
  /** This is absent for mail that was in the outbound already. */
  readonly area?: Area;
}

interface Traveller {
  /** `deleted` means by the user, while the exchange ran. */
  whereabouts: Whereabouts | "deleted";
  readonly key: string;
  readonly area?: Area;
  readonly reference?: MessageReference;
  /** How many messages the user had deleted from the area when this one was last seen there. */
  removalCount?: number;
}

/** What is known of the step that has just ended. */
export interface StepFacts {
  /** Whether it only exported or tossed, so that nothing can have left during it. */
  readonly isTosser: boolean;
  /** Whether the mailer said that its session was complete. */
  readonly hadGoodSession: boolean;
}

function travellersIn(open: AreaView, unsent: readonly MessageReference[]): Traveller[] {
  const { area } = open;
  return open.follow(unsent).flatMap((reference) => {
    const message = open.read(reference.id);
    if (!isReadable(message)) return [];
    // hpt leaves locked mail alone, as its writer wants.
    const whereabouts = message.attributes.has("Lock") ? "locked" : "unsent";
    const { removalCount } = area;
    return { whereabouts, key: travelKeyOf(message.stored), area, reference, removalCount };
  });
}

export class Departures {
  readonly firstOutbound: Outbound;
  readonly #travellers: Traveller[];

  /** `outbox` must be up to date. */
  constructor(private readonly system: MailSystem, outbox: Outbox, public outbound: Outbound) {
    this.firstOutbound = outbound;
    this.#travellers = system.areas.flatMap((area) => {
      const unsent = outbox.unsentIn(area);
      return unsent.length === 0 ? [] : area.peek((open) => travellersIn(open, unsent));
    });
    const keys = new Set(this.#travellers.map(({ key }) => key));
    for (const key of outbound.ownWaiting) {
      if (!keys.has(key)) {
        this.#travellers.push({ whereabouts: "waiting", key });
      }
    }
  }

  get all(): Departure[] {
    return this.#travellers.flatMap(({ whereabouts, area }) =>
      whereabouts === "deleted" ? [] : { whereabouts, area }
    );
  }

  /** Finds out where each message is after a step. */
  async update({ isTosser, hadGoodSession }: StepFacts): Promise<void> {
    const exported = this.#travellers.filter((traveller) => this.#hasJustBeenExported(traveller));
    const { messages, isKnown, closed } = this.outbound = await Outbound.read(this.system);
    const isInFullView = isKnown && closed.length === 0;
    for (const traveller of this.#travellers) {
      const queued = messages.get(traveller.key);
      const isNew = exported.includes(traveller);
      if (!isNew && ["unsent", "locked", "deleted"].includes(traveller.whereabouts)) continue;
      if (queued) traveller.whereabouts = queued.isHeld ? "held" : "waiting";
      else if (traveller.whereabouts === "sent" || traveller.whereabouts === "unpacked") continue;
      else if (isInFullView) traveller.whereabouts = isNew && isTosser ? "unpacked" : "sent";
      else traveller.whereabouts = hadGoodSession && !isKnown ? "sent" : "unconfirmed";
    }
  }

  #hasJustBeenExported(traveller: Traveller): boolean {
    const { area, reference, whereabouts, removalCount } = traveller;
    if (!area || !reference || (whereabouts !== "unsent" && whereabouts !== "locked")) return false;
    traveller.removalCount = area.removalCount;
    return unlessFileError(() =>
      area.peek((open) => {
        const [found] = open.follow([reference]);
        const header = found && open.header(found.id);
        if (header) return isReadable(header) && !isUnsent(header.stored.attributes);
        // A tosser deletes mail with K/s as it exports it.
        if (removalCount === area.removalCount) return true;
        traveller.whereabouts = "deleted";
        return false;
      })
    ) ?? false;
  }
}
