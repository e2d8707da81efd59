import { reasonOf } from "../../../bases/io/errors.ts";
import type { NamedSource } from "../../mail/areas/message_source.ts";
import { saveQuietly } from "../../mail/areas/area_writes.ts";
import { Outbound } from "../../mail/exchange/outbound.ts";
import type { Inbox } from "../../mail/inbox/inbox.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { addNewAreas, versionOfConfig } from "../../mail/new_areas.ts";
import { Outbox } from "../../mail/outbox/outbox.ts";
import { unsentRow } from "../../mail/outbox/outbox_source.ts";
import { BELL, notification } from "../../terminal/escapes.ts";
import type { Ui } from "../../terminal/ui.ts";
import { formatCount } from "../../text/wording.ts";
import type { Notices } from "../notices.ts";
import { BackgroundExchange } from "./background_exchange.ts";

const POLL_MS = 1000;
const PROGRESS_MS = 250;
/** The outbound is looked into this often while mail of the user waits in it. */
const OUTBOUND_POLL_MS = 30_000;

export interface WatchOwner {
  readonly ui: Ui;
  readonly system: MailSystem;
  readonly inbox: Inbox;
  readonly notices: Notices;
  readonly canExchange: boolean;
}

/** Keeps up with what other programs do, on whichever screen: new mail, sent mail and new areas. */
export class MailWatch {
  readonly outbox: Outbox;
  readonly unsent: NamedSource;
  readonly exchanges: BackgroundExchange;
  /** Whether quitting has offered to send the unsent mail. */
  hasOfferedExchange = false;
  #nextPoll = performance.now() + POLL_MS;
  /** The configuration's files as they were last read, and as the last poll found them. */
  readonly #config: { read: string; seen: string };
  #announcedCount = 0;
  #isCatchingUp = false;
  #packedCount = 0;
  #nextOutboundLook = 0;

  constructor(private readonly owner: WatchOwner) {
    const { system, inbox } = owner;
    const outbox = this.outbox = new Outbox(system);
    this.unsent = unsentRow(outbox, system);
    this.exchanges = new BackgroundExchange(system, outbox);
    const version = versionOfConfig(system);
    this.#config = { read: version, seen: version };
    inbox.onPoll = (area, version) => outbox.noticeVersion(area, version);
  }

  /** A few words for the bottom line, or none. */
  get status(): string {
    const count = this.#packedCount;
    return this.exchanges.status || (count > 0 ? `${formatCount(count)} packed, not sent` : "");
  }

  /** Does a slice of the work, and returns the milliseconds until the next. */
  idle(): number {
    const { inbox } = this.owner;
    const { outbox, exchanges } = this;
    if (performance.now() >= this.#nextPoll) {
      this.#nextPoll = performance.now() + POLL_MS;
      outbox.recheckUnsent();
      if (!exchanges.isRunning) this.#followConfig();
    }
    if (inbox.work()) return 0;
    // An exchange announces its mail itself, when it ends.
    const isQuiet = exchanges.isRunning || this.#isCatchingUp;
    if (!isQuiet) this.announce(inbox.arrivalCount - this.#announcedCount);
    this.#isCatchingUp = false;
    this.#announcedCount = inbox.arrivalCount;
    if (outbox.work()) return 0;
    if (exchanges.isRunning) return PROGRESS_MS;
    this.#followOutbound();
    return POLL_MS;
  }

  /** Rings and notifies, if the user wants that, for so many new messages. */
  announce(count: number): void {
    const { ui, system: { host, settings: { switches } } } = this.owner;
    if (count <= 0) return;
    const text = count === 1
      ? "A message for you has arrived"
      : `${formatCount(count)} messages for you have arrived`;
    if (switches.Bell) ui.signal(BELL);
    if (switches.Notify) ui.signal(notification("msged", text, host.env));
  }

  /** After an exchange: has every area and the outbound looked at soon. */
  catchUp(): void {
    this.owner.inbox.refresh();
    this.#isCatchingUp = true;
    this.#nextOutboundLook = 0;
  }

  /** Counts the user's mail that the tosser has packed and the mailer has not delivered. */
  async countPacked(): Promise<number> {
    const { length } = (await Outbound.read(this.owner.system)).ownWaiting;
    this.#nextOutboundLook = length > 0 ? performance.now() + OUTBOUND_POLL_MS : Infinity;
    return this.#packedCount = length;
  }

  /** Ends a running exchange, and stores what saves time at the next start. */
  async close(): Promise<void> {
    const { exchanges, owner: { notices } } = this;
    if (exchanges.isRunning) {
      await exchanges.stop();
      notices.parting.push(...exchanges.report?.problems ?? [], ...exchanges.report?.news ?? []);
    }
    if (!this.owner.system.isReadOnly) await saveQuietly(this.outbox.sentAreas);
  }

  #followOutbound(): void {
    if (!this.owner.canExchange || performance.now() < this.#nextOutboundLook) return;
    this.#nextOutboundLook = Infinity;
    this.#inBackground(() => this.countPacked());
  }

  /** A dialog could take the keys of another, so even a fault is only a warning. */
  #inBackground(work: () => Promise<unknown>): void {
    const { notices, ui } = this.owner;
    work().catch((error) => notices.warn(reasonOf(error))).finally(() => ui.wake());
  }

  /** A tosser may be in the middle of writing its file, so it must have rested for one poll. */
  #followConfig(): void {
    const { system, notices } = this.owner;
    const config = this.#config;
    const [before, version] = [config.seen, versionOfConfig(system)];
    config.seen = version;
    if (version !== before || version === config.read) return;
    config.read = version;
    this.#inBackground(async () => {
      const tags = (await addNewAreas(system)).map(({ tag }) => tag).join(", ");
      if (tags) notices.show(`New in the area list: ${tags}`);
    });
  }
}
