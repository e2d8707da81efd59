// Copying, moving and deleting stored messages.

import { sameAddress } from "../../../bases/ftn/address.ts";
import { type Attributes, changeAttributes, isUnsent } from "../../../bases/ftn/attributes.ts";
import { FileError, MessageGoneError, reasonOf } from "../../../bases/io/errors.ts";
import type { StoredMessage } from "../../../bases/message_base.ts";
import type { Area, AreaMessage } from "../areas/area.ts";
import { appendMessage, deleteMessage, saveQuietly } from "../areas/area_writes.ts";
import { isMine } from "../correspondents.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { refit } from "./refitting.ts";
import { announceWrite } from "../saving/toss_log.ts";
import { type MovedCopy, Trash } from "./trash.ts";

/** Whether the message, or one exactly like it, is still in its base after a failed write. */
export function isStillThere(area: Area, stored: StoredMessage): boolean {
  using open = area.open();
  return open.find([area.referenceTo(stored)], { isExact: true })[0] !== "gone";
}

/** Deletes the copy that a failed move or undo made. Throws if the duplicate remains. */
export async function rollBackCopy(
  area: Area,
  copy: MessageReference,
  failure: unknown,
): Promise<void> {
  try {
    using open = area.open();
    await deleteMessage(area, open.resolve(copy).stored);
  } catch (error) {
    if (error instanceof MessageGoneError) return;
    if (!(error instanceof FileError || error instanceof MailError)) throw error;
    throw new FileError(
      area.definition.path,
      `The move failed (${reasonOf(failure)}), and its copy could not be removed`,
    );
  }
}

/** Marks mail as sent. It also clears K/s and Trs, which would make hpt delete the message. */
export function markedSent(attributes: Attributes): Attributes {
  return changeAttributes(attributes, { set: ["Snt", "Scn"], clear: ["K/s", "Trs"] });
}

/**
 * The attributes of a copy in the area `to`. It is marked as sent, unless it is the user's own unsent
 * mail and has the addresses or the origin line that it needs there.
 */
export function filedAttributes(
  system: MailSystem,
  message: Message,
  { from, to }: { from: Area; to: Area },
): Attributes {
  const { stored: { attributes }, toAddress, kludgeValues, lines } = message;
  if (to.kind === "local") {
    // Not every format has Scn, and without it sent mail would look unsent.
    const isSent = attributes.has("Loc") && attributes.has("Scn");
    return changeAttributes(attributes, { set: isSent ? ["Snt"] : [] });
  }
  const isComplete = to.kind === "netmail"
    ? from.kind === "netmail" || kludgeValues.has("INTL")
    : from.kind !== "netmail" && lines.origin !== undefined;
  const isOwnUnsent = isComplete && isUnsent(attributes) && isMine(system, message);
  const hasArrived = to.kind === "netmail" && !attributes.has("Loc") && !attributes.has("Snt") &&
    system.settings.addresses.some((own) => toAddress && sameAddress(own, toAddress));
  return isOwnUnsent || hasArrived ? attributes : markedSent(attributes);
}

/** Whether a tosser is going to send the message, as its own or in transit. */
export function willBeSent(attributes: Attributes, { kind }: Area): boolean {
  const isInTransit = kind === "netmail" && attributes.has("Trs") && !attributes.has("Snt");
  return isInTransit || (kind !== "local" && isUnsent(attributes));
}

/** Throws if the message is gone or ambiguous, so call it before writing anything. */
export function isRead({ area, message }: AreaMessage): boolean {
  using open = area.open();
  const id = open.idOf(area.referenceTo(message.stored));
  return open.lastread.isRead(id);
}

/** Runs `action` and saves the read marks, unless a caller has the area open and saves them later. */
async function withTargetArea(area: Area, action: () => Promise<void>): Promise<void> {
  const wasOpen = area.isOpen;
  using open = area.open();
  await action();
  if (!wasOpen) await saveQuietly(open.lastread);
}

/** One command's worth of copies, moves or deletions, which are undone together. */
export class Filing {
  readonly #trash: Trash;
  #batch?: string;
  /** How many of the copies a tosser will send. */
  unsentCount = 0;
  /** How many of the moved messages were due to be sent, and no longer are. */
  stoppedCount = 0;

  constructor(private readonly system: MailSystem) {
    this.#trash = new Trash(system);
  }

  copy(original: AreaMessage, to: Area): Promise<void> {
    return withTargetArea(to, async () => void await this.#file(original, to));
  }

  /** Moves a message. The copy is on the disk before the original is deleted. */
  async move(original: AreaMessage, to: Area): Promise<void> {
    const { area, message } = original;
    if (to === area) throw new MailError(`The message is in ${to.tag} already`);
    area.checkWritable();
    using _open = area.open();
    await withTargetArea(to, async () => {
      const { copy, attributes, wasRead } = await this.#file(original, to);
      const isCopyPending = willBeSent(attributes, to);
      try {
        await this.#remove(original, wasRead, { ...copy, isWaiting: isUnsent(attributes) });
      } catch (error) {
        // If a packer has purged the original meanwhile, the move is complete. But an unsent
        // original may have been sent and killed, so its copy must not go out as well.
        const isGone = error instanceof MessageGoneError;
        const isTwin = isStillThere(area, message.stored) || (isGone && isCopyPending);
        if (isTwin) await rollBackCopy(to, copy, error);
        if (isTwin || !isGone) throw error;
        area.removalCount++;
      }
      await area.stars.passOn(area.referenceTo(message.stored), copy);
      if (willBeSent(message.attributes, area) && !isCopyPending) this.stoppedCount++;
    });
  }

  async delete(original: AreaMessage): Promise<void> {
    using _open = original.area.open();
    await this.#remove(original, isRead(original));
  }

  async #remove(original: AreaMessage, wasRead: boolean, movedTo?: MovedCopy): Promise<void> {
    const { area, message: { stored } } = original;
    area.checkWritable();
    this.#batch ??= this.#trash.newBatch();
    const name = this.#trash.put(this.#batch, area, stored, { movedTo, wasUnread: !wasRead });
    try {
      await deleteMessage(area, stored);
    } catch (error) {
      // Undo must not bring back what another program removed, and may have sent.
      const wasRemovedByOthers = error instanceof MessageGoneError && !movedTo;
      if (wasRemovedByOthers || isStillThere(area, stored)) this.#trash.remove(name);
      throw error;
    }
  }

  /** Appends a copy that has the read state of its original. */
  async #file(
    original: AreaMessage,
    to: Area,
  ): Promise<{ copy: MessageReference; attributes: Attributes; wasRead: boolean }> {
    const { area: from, message } = original;
    const wasRead = isRead(original);
    const attributes = filedAttributes(this.system, message, { from, to });
    const copy = await appendMessage(to, refit(message, attributes, { from, to }));
    if (willBeSent(attributes, to)) this.unsentCount++;
    using open = to.open();
    if (wasRead) open.lastread.mark([copy]);
    await announceWrite(this.system, to, copy);
    return { copy, attributes, wasRead };
  }
}
