// Writes to an area's base. Each finds its message by reference, so renumbering is safe.

import { type AttributeChange, isUnsent } from "../../../bases/ftn/attributes.ts";
import { FileError, MessageGoneError } from "../../../bases/io/errors.ts";
import type { RawMessage, StoredMessage, WriteOptions } from "../../../bases/message_base.ts";
import type { Area } from "./area.ts";
import type { Lastread } from "../reading/lastread.ts";
import { MailError } from "../mail_error.ts";
import type { MessageReference } from "../message/message_reference.ts";

export interface AppendOptions {
  /** The message that the new one answers. */
  readonly parent?: MessageReference;
  readonly settleMs?: number;
}

/** A tosser may send a message and delete it before we have looked at it again. */
function referenceAfterWrite(area: Area, id: number): MessageReference {
  return area.referenceAt(id) ?? { areaKey: area.key, id, identity: "" };
}

/** Ignores file errors: an unsaved read mark only shows the message as unread again. */
export function saveQuietly(lastread: Lastread): Promise<void> {
  return lastread.save().catch((error) => {
    if (!(error instanceof FileError)) throw error;
  });
}

/** Runs a change on the message that was read as `read`, under whatever id it has now. */
async function change<T>(
  area: Area,
  read: StoredMessage,
  attempt: (target: StoredMessage, options: WriteOptions) => Promise<T>,
): Promise<T> {
  area.checkWritable();
  const reference = area.referenceTo(read);
  return await area.write((options) => {
    const target = { ...read, id: area.idOf(reference) };
    return attempt(target, {
      check() {
        options.check?.();
        area.expectChangeOf(target.id);
      },
    });
  });
}

export async function appendMessage(
  area: Area,
  message: RawMessage,
  { parent, settleMs }: AppendOptions = {},
): Promise<MessageReference> {
  area.checkWritable();
  return await area.write(async (options) => {
    const [found] = parent?.areaKey === area.key ? area.find([parent]) : [];
    const replyTo = typeof found === "number" ? found : 0;
    const id = await area.base.append({ ...message, replyTo }, { ...options, settleMs });
    const stored = referenceAfterWrite(area, id);
    await area.stars.noteStored(stored);
    return stored;
  });
}

/** Fails if the message was sent since it was read. */
export function rewriteMessage(
  area: Area,
  read: StoredMessage,
  message: RawMessage,
  settleMs?: number,
): Promise<MessageReference> {
  return change(area, read, async (target, options) => {
    const { lastread } = area;
    const id = await area.base.rewrite(target, message, { ...options, settleMs });
    const revised = referenceAfterWrite(area, id);
    const old = area.referenceTo(read);
    area.noteRevision(old, revised);
    lastread.noteRevision(old, revised);
    await saveQuietly(lastread);
    await area.stars.passOn(old, revised);
    if (old.identity !== revised.identity) await area.stars.noteRemoved(area, old);
    return revised;
  });
}

export function changeAttributesOf(
  area: Area,
  read: StoredMessage,
  attributes: AttributeChange,
): Promise<void> {
  return change(
    area,
    read,
    (target, options) => area.base.changeAttributes(target, attributes, options),
  );
}

/** Fails if the message was sent since it was read: undo or a moved copy would send it again. */
export function deleteMessage(area: Area, read: StoredMessage): Promise<void> {
  return change(area, read, async (target, options) => {
    const { lastread, numbering } = area;
    await area.base.delete(target, {
      check() {
        options.check?.();
        const now = area.base.readHeader(target.id);
        if (!now) throw new MessageGoneError(area.definition.path);
        if (isUnsent(read.attributes) && !isUnsent(now.attributes)) {
          throw new MailError("The message has just been sent, and stays where it is");
        }
      },
    });
    area.removalCount++;
    if (area.numbering === numbering) lastread.forget(target.id);
    await area.stars.noteRemoved(area, area.referenceTo(read));
  });
}
