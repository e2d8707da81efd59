import type { OpenArea } from "../../mail/areas/area.ts";
import { isTwit } from "../../mail/correspondents.ts";
import { isReadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import type { Session } from "../session.ts";
import { ShownMessage } from "./shown_message.ts";

/** This many messages stay decoded, which is more than a tall window shows. */
const MAX_LOADED = 256;

/** One message of a conversation page. */
export interface PageEntry {
  reference: MessageReference;
  /** Whether it shows its text. Otherwise it is one row. */
  isOpen: boolean;
  /** Whether its start has been on the screen, or the user has gone to it. */
  wasBegun: boolean;
  /** Whether the end of its own text has been on the screen since. */
  wasSeen: boolean;
  /** Whether a click has unfolded its quotes and footer. */
  isUnfolded: boolean;
}

/** The messages that a page has come across. Each is read from the base when it is first needed. */
export class PageEntries {
  #byId = new Map<number, PageEntry>();
  /** The one that was used last comes last. `isStale` has it read again. */
  readonly #loaded = new Map<PageEntry, { readonly shown: ShownMessage; isStale: boolean }>();

  constructor(
    private readonly session: Session,
    private readonly open: () => OpenArea,
    private readonly startsOpen: (id: number) => boolean,
  ) {}

  /** A message that is gone gets an entry all the same, until the area is grouped again. */
  at(id: number): PageEntry {
    const known = this.#byId.get(id);
    if (known) return known;
    const open = this.open();
    const reference = open.referenceAt(id) ?? { areaKey: open.key, id, identity: "" };
    const entry = {
      reference,
      isOpen: this.startsOpen(id),
      wasBegun: false,
      wasSeen: false,
      isUnfolded: false,
    };
    this.#byId.set(id, entry);
    return entry;
  }

  has(entry: PageEntry): boolean {
    return this.#byId.get(entry.reference.id) === entry;
  }

  /** Those of `ids` that have an entry. */
  among(ids: Iterable<number>): PageEntry[] {
    return [...ids].flatMap((id) => this.#byId.get(id) ?? []);
  }

  shownOf(entry: PageEntry): ShownMessage {
    const loaded = this.#loaded.get(entry) ?? this.#load(entry);
    this.#loaded.delete(entry);
    this.#loaded.set(entry, loaded);
    if (loaded.isStale) this.#readAgain(entry, loaded.shown);
    loaded.isStale = false;
    const [oldest] = this.#loaded.keys();
    if (this.#loaded.size > MAX_LOADED) this.#loaded.delete(oldest);
    return loaded.shown;
  }

  /** Has each message read again when it is next needed. */
  reload(): void {
    for (const loaded of this.#loaded.values()) loaded.isStale = true;
  }

  unload(): void {
    this.#loaded.clear();
  }

  /** Finds the messages again after a change in the area, and drops those that are gone. */
  follow(): void {
    const entries = [...this.#byId.values()];
    const found = this.open().followEdits(entries.map(({ reference }) => reference));
    this.#byId = new Map();
    found.forEach((reference, at) => {
      if (!reference) return this.#loaded.delete(entries[at]);
      entries[at].reference = reference;
      this.#byId.set(reference.id, entries[at]);
    });
    this.reload();
  }

  #load({ reference: { id } }: PageEntry): { shown: ShownMessage; isStale: boolean } {
    const open = this.open();
    const message = open.read(id);
    const shown = new ShownMessage(this.session, message, open.kind);
    shown.setTwit(isReadable(message) && isTwit(message, open));
    return { shown, isStale: false };
  }

  #readAgain(entry: PageEntry, shown: ShownMessage): void {
    const open = this.open();
    const earlier = isReadable(shown.message) ? shown.message : undefined;
    const message = open.read(entry.reference.id, earlier);
    shown.message = message ?? shown.message;
    if (!isReadable(message)) return;
    entry.reference = open.referenceTo(message.stored);
    shown.setTwit(isTwit(message, open));
  }
}
