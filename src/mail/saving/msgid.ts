import {
  type Address,
  formatAddress,
  formatFullAddress,
  parseAddress,
  sameAddress,
} from "../../../bases/ftn/address.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { withLock } from "../../../bases/io/locking.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import type { RenewableFile } from "../state_folder.ts";

/** At 32 per second, serials repeat after four years; FTS-0009 asks for three. */
const TICK_MS = 31.25;
const RANGE = 2 ** 32;

interface Counter {
  /** A random offset, so that two installations with one address give out different serials. */
  readonly offset: number;
  readonly last: number;
}

function randomWord(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}

const FILE: RenewableFile<Counter> = {
  name: "msgid.json",
  title: "The counter of MSGIDs",
  isSound: ({ offset, last }) => [offset, last].every(Number.isSafeInteger),
};

async function reserve(system: MailSystem, count: number): Promise<number> {
  const { state, host } = system;
  try {
    return await withLock(host.files, { path: state.lockFile("msgid.lock"), position: 0 }, () => {
      const { offset, last } = state.readOrSetAside(FILE) ?? { offset: randomWord(), last: 0 };
      const first = Math.max(last + 1, Math.floor(host.now() / TICK_MS));
      state.write(FILE.name, { offset, last: first + count - 1 });
      return offset + first;
    });
  } catch (error) {
    // A home folder that cannot be written to must not stop the mail.
    if (error instanceof FileError) return randomWord();
    throw error;
  }
}

/** Serials for MSGID kludges that no other msged process of this user gives out. */
export async function newSerials(system: MailSystem, count: number): Promise<string[]> {
  const first = await reserve(system, count);
  return Array.from(
    { length: count },
    (_, at) => ((first + at) % RANGE).toString(16).padStart(8, "0"),
  );
}

export function formatMsgid({ settings }: MailSystem, address: Address, serial: string): string {
  const format = settings.switches.DomainMsgid ? formatFullAddress : formatAddress;
  return `${format(address)} ${serial}`;
}

/**
 * Returns a MSGID with the new sender's address for the user's own mail, because some readers
 * answer to that address. Returns undefined if the old MSGID stays.
 */
export function msgidForSender(
  system: MailSystem,
  old: Message,
  sender: Address,
): string | undefined {
  const [, written = "", serial] = /^(\S+) +(\S+)$/.exec(old.kludgeValues.get("MSGID") ?? "") ?? [];
  const msgidAddress = parseAddress(written);
  if (!msgidAddress || !old.fromAddress || !old.attributes.has("Loc")) return undefined;
  const isOutdated = sameAddress(msgidAddress, old.fromAddress) &&
    !sameAddress(msgidAddress, sender);
  return isOutdated ? formatMsgid(system, sender, serial) : undefined;
}
