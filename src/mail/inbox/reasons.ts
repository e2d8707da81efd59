// Why a message is for the user. Hashes rule out nearly all mail, so that little is decoded.

import { hashOfOrigin, threadKeysOf } from "../../../bases/driver/thread_keys.ts";
import { type Address, formatNode } from "../../../bases/ftn/address.ts";
import { fromByteString } from "../../../bases/io/bytes.ts";
import type { Step, ThreadKeys } from "../../../bases/message_base.ts";
import { isAscii, isAsciiBytes } from "../../../maps/charset.ts";
import type { AreaView } from "../areas/area.ts";
import { isMine, isToMe, isTwit } from "../correspondents.ts";
import type { MailSystem } from "../mail_system.ts";
import { isReadable, type MessageHeader } from "../message/message.ts";
import { foldName } from "../search/letter_forms.ts";

export type Reason = "to" | "reply" | "watched";

const MAX_KNOWN_NAMES = 100_000;

/** Drops blanks, because the hash of a name ignores them. */
function squeezed(name: string): string {
  return foldName(name).replace(/\s/g, "");
}

/** The ways in which a MSGID spells an address. */
function originsOf(address: Address): number[] {
  const node = formatNode(address);
  return [`${node}.${address.point}`, ...address.point ? [] : [node]].map(fromByteString)
    .map((bytes) => hashOfOrigin(bytes, 0, bytes.length));
}

export class Reasons {
  readonly #names: ReadonlySet<string>;
  readonly #hasOnlyAsciiNames: boolean;
  readonly #origins: Set<number>;
  /** Caches, by the hash of a recipient, whether it spells a name of the user in any charset. */
  readonly #mayBeMe = new Map<number, boolean>();
  #lastAddress?: Address;

  constructor(private readonly system: MailSystem) {
    const { users, addresses } = system.settings;
    this.#names = new Set(users.map(({ name }) => squeezed(name)));
    this.#hasOnlyAsciiNames = [...this.#names].every(isAscii);
    this.#origins = new Set(addresses.flatMap(originsOf));
  }

  /** An area can have an address that no Address line names. */
  addAddress(address: Address): void {
    if (address === this.#lastAddress) return;
    this.#lastAddress = address;
    for (const origin of originsOf(address)) this.#origins.add(origin);
  }

  /** `unreadIdOf` finds an unread message by the hash of its MSGID. */
  of(
    open: AreaView,
    keys: ThreadKeys,
    unreadIdOf: (msgid: number) => number | undefined,
  ): Reason | undefined {
    const { system } = this;
    const answersThisSystem = this.#origins.has(keys.replyOrigin);
    const header = (answersThisSystem || !this.#isRuledOut(keys)) && this.#headerOf(open, keys);
    if (!header) return undefined;
    if (isToMe(system, header, open)) return isTwit(header, open) ? undefined : "to";
    const isReply = answersThisSystem && this.isNews(open, header) &&
      !this.#isAnothers(open, unreadIdOf(keys.reply) ?? keys.replyTo, keys.reply);
    return isReply ? "reply" : undefined;
  }

  /** Finds the ids of all mail to the user after `afterId`, even read mail and that of twits. */
  *idsToMe(open: AreaView, afterId?: number): Generator<Step<number>> {
    const isHit = (keys: ThreadKeys): boolean => {
      const header = !this.#isRuledOut(keys) && this.#headerOf(open, keys);
      return header ? isToMe(this.system, header, open) : false;
    };
    for (const { found, done } of open.base.threadKeys(afterId)) {
      yield { found: found.filter(isHit).map(({ id }) => id), done };
    }
  }

  /** Whether the message is neither the user's own nor a twit's. */
  isNews(open: AreaView, header: MessageHeader): boolean {
    return !isMine(this.system, header) && !isTwit(header, open);
  }

  #isRuledOut({ to }: ThreadKeys): boolean {
    return this.#mayBeMe.get(to) === false;
  }

  /** Decodes a header, and remembers whether its recipient can be the user. */
  #headerOf(open: AreaView, { id, to }: ThreadKeys): MessageHeader | undefined {
    const header = open.header(id);
    if (!isReadable(header)) return undefined;
    if (this.#mayBeMe.size >= MAX_KNOWN_NAMES) this.#mayBeMe.clear();
    if (!this.#mayBeMe.has(to)) this.#mayBeMe.set(to, this.#mayBeToMe(header));
    return header;
  }

  #mayBeToMe({ to, stored }: MessageHeader): boolean {
    if (this.#names.has(squeezed(to))) return true;
    if (this.#hasOnlyAsciiNames || isAsciiBytes(stored.to)) return false;
    return this.system.config.charsets.all()
      .some((charset) => this.#names.has(squeezed(charset.decode(stored.to))));
  }

  /** Whether the parent is at hand and by somebody else at this address, such as a BBS's caller. */
  #isAnothers(open: AreaView, parentId: number, msgid: number): boolean {
    const parent = parentId ? open.header(parentId) : undefined;
    return isReadable(parent) && threadKeysOf(parent.stored).msgid === msgid &&
      !this.#names.has(squeezed(parent.from));
  }
}
