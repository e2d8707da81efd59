// Copying, moving and deleting stored messages, and taking that back.

import { sameAddress } from "../../bases/address.ts";
import { type Attributes, changeAttributes, isUnsent } from "../../bases/attributes.ts";
import { equalBytes } from "../../bases/bytes.ts";
import { FileError, MessageGoneError, reasonOf } from "../../bases/errors.ts";
import type { StoredMessage } from "../../bases/message_base.ts";
import { type Area, isReadable } from "./area.ts";
import { MailError } from "./mail_error.ts";
import type { MailSystem } from "./mail_system.ts";
import type { Message } from "./message.ts";
import { exactReferenceTo, resolveReference } from "./message_reference.ts";
import { refit } from "./refitting.ts";
import type { Saved } from "./saving.ts";
import { announceWrite } from "./toss_log.ts";
import { type MovedCopy, Trash, type Trashed } from "./trash.ts";

/** The message, or the reason why nothing can be done with it. */
export function wholeMessage(area: Area, id: number): Message {
  const message = area.read(id);
  if (isReadable(message)) return message;
  throw message ? new MailError(message.problem) : new MessageGoneError(area.definition.path);
}

/** Whether this very message is in its base, and not merely one with the same header. */
function isInPlace(area: Area, stored: StoredMessage): boolean {
  area.base.refresh();
  const found = area.read(stored.id);
  return isReadable(found) && found.written === stored.written &&
    (["from", "to", "subject", "text"] as const)
      .every((part) => equalBytes(found.stored[part], stored[part]));
}

/** After `failure`, removes a copy that must not stay beside its twin, or says that it does. */
async function takeBack(area: Area, copy: StoredMessage, failure: unknown): Promise<void> {
  try {
    await area.base.delete(copy);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new FileError(
      area.definition.path,
      `A second copy is left here, after: ${reasonOf(failure)}`,
    );
  }
}

/** hpt deletes sent netmail that has K/s or Trs, and any echomail that has K/s. */
function markedSent(attributes: Attributes): Attributes {
  return changeAttributes(attributes, { set: ["Snt", "Scn"], clear: ["K/s", "Trs"] });
}

/** Only your own unsent mail stays unsent, and only where it is complete as it is. */
function filedAttributes(
  system: MailSystem,
  message: Message,
  { from, to }: { from: Area; to: Area },
): Attributes {
  const { stored: { attributes }, toAddress, values, lines } = message;
  if (to.kind === "local") {
    // Not every format has Scn, and without it sent mail would look unsent.
    const isSent = attributes.has("Loc") && attributes.has("Scn");
    return changeAttributes(attributes, { set: isSent ? ["Snt"] : [] });
  }
  const isComplete = to.kind === "netmail"
    ? from.kind === "netmail" || values.has("INTL")
    : from.kind !== "netmail" && lines.origin !== undefined;
  const isOwnUnsent = isComplete && isUnsent(attributes) && system.isMine(message);
  const hasArrived = to.kind === "netmail" && !attributes.has("Loc") && !attributes.has("Snt") &&
    system.settings.addresses.some((own) => toAddress && sameAddress(own, toAddress));
  return isOwnUnsent || hasArrived ? attributes : markedSent(attributes);
}

/** Whether a tosser is going to send the message, as its own or in transit. */
function isOnItsWay(attributes: Attributes, { kind }: Area): boolean {
  const isInTransit = kind === "netmail" && attributes.has("Trs") && !attributes.has("Snt");
  return isInTransit || (kind !== "local" && isUnsent(attributes));
}

/** One command's worth of copies, moves or deletions, which are undone together. */
export class Filing {
  readonly #trash: Trash;
  #batch?: string;
  /** How many of the copies a tosser will send. */
  unsentCount = 0;
  /** How many of the moved messages were on their way, and no longer are. */
  stoppedCount = 0;

  constructor(private readonly system: MailSystem, private readonly area: Area) {
    this.#trash = new Trash(system);
  }

  async copy(message: Message, to: Area): Promise<void> {
    await this.#file(message, to);
  }

  /** The copy is on the disk before the original goes. */
  async move(message: Message, to: Area): Promise<void> {
    if (to === this.area) throw new MailError(`The message is in ${to.tag} already`);
    const copy = to.base.read(await this.#file(message, to));
    const movedTo = copy && {
      ...exactReferenceTo(to, copy),
      isWaiting: isUnsent(copy.attributes),
    };
    try {
      await this.#remove(message, movedTo);
    } catch (error) {
      if (copy && isInPlace(this.area, message.stored)) await takeBack(to, copy, error);
      throw error;
    }
    const goesOn = copy && isOnItsWay(copy.attributes, to);
    if (isOnItsWay(message.attributes, this.area) && !goesOn) this.stoppedCount++;
  }

  delete(message: Message): Promise<void> {
    return this.#remove(message);
  }

  async #file(message: Message, to: Area): Promise<number> {
    const attributes = filedAttributes(this.system, message, { from: this.area, to });
    const id = await to.base.append(refit(message, attributes, { from: this.area, to }));
    if (isOnItsWay(attributes, to)) this.unsentCount++;
    await announceWrite(this.system, to);
    return id;
  }

  async #remove({ stored }: Message, movedTo?: MovedCopy): Promise<void> {
    this.#batch ??= this.#trash.newBatch();
    const name = this.#trash.put(this.#batch, this.area, stored, movedTo);
    try {
      await this.area.base.delete(stored);
    } catch (error) {
      if (isInPlace(this.area, stored)) this.#trash.remove(name);
      throw error;
    }
  }
}

/** Puts a message back, at the end of its area, and takes away the copy that a move made. */
export async function restore(system: MailSystem, entry: Trashed): Promise<Saved> {
  const area = system.areaByKey(entry.areaKey);
  if (!area) throw new MailError(`The area at ${entry.areaKey} is no longer configured`);
  const copy = entry.movedTo && resolveReference(system, entry.movedTo);
  // A tosser deletes mail with K/s once it is sent.
  const wasSent = entry.movedTo?.isWaiting && (!copy || !isUnsent(copy.message.attributes));
  const attributes = wasSent ? markedSent(entry.message.attributes) : entry.message.attributes;
  // After a crash the trash may hold a message that never left its base.
  const isThere = isInPlace(area, entry.message);
  const id = isThere
    ? entry.message.id
    : await area.base.append({ ...entry.message, attributes, replyTo: 0 });
  try {
    await copy?.area.base.delete(copy.message.stored);
  } catch (error) {
    const twin = !isThere && copy && isInPlace(copy.area, copy.message.stored) &&
      area.base.read(id);
    if (twin) await takeBack(area, twin, error);
    throw error;
  }
  new Trash(system).remove(entry.name);
  if (isUnsent(attributes)) await announceWrite(system, area);
  return { area, id };
}

/** Takes back the latest deletion or move, with all its messages. */
export async function undoLatest(system: MailSystem): Promise<Saved[]> {
  const entries: Trashed[] = [];
  for (const entry of new Trash(system).entries()) {
    if (entries.length > 0 && entry.batch !== entries[0].batch) break;
    entries.push(entry);
  }
  const restored = [];
  for (const entry of entries.reverse()) restored.push(await restore(system, entry));
  return restored;
}
