// Writes to an area's base. Each finds its message by reference, so renumbering is safe.

import { type AttributeChange, isUnsent } from "../../../bases/ftn/attributes.ts";
import { FileError, MessageGoneError } from "../../../bases/io/errors.ts";
import type {
  MessageBase,
  RawMessage,
  StoredMessage,
  WriteOptions,
} from "../../../bases/message_base.ts";
import type { Area, OpenArea } from "./area.ts";
import { MailError } from "../mail_error.ts";
import type { MessageReference } from "../message/message_reference.ts";

export interface AppendOptions {
  /** The message that the new one answers. */
  readonly parent?: MessageReference;
  readonly settleMs?: number;
}

type Write = { open: OpenArea; base: MessageBase; options: WriteOptions };

/** A tosser may send a message and delete it before we have looked at it again. */
function referenceAfterWrite(open: OpenArea, id: number): MessageReference {
  return open.referenceAt(id) ?? { areaKey: open.key, id, identity: "" };
}

/** Ignores file errors, for what is cheap to lose: an unsaved read mark only shows as unread. */
export function saveQuietly(store: { save(): Promise<void> }): Promise<void> {
  return store.save().catch((error) => {
    if (!(error instanceof FileError)) throw error;
  });
}

/** Opens the area for a write, and counts that even if it fails: a part may have been done. */
async function writing<T>(area: Area, attempt: (write: Write) => Promise<T>): Promise<T> {
  area.checkWritable();
  using open = area.open();
  return await open.write((base, options) => attempt({ open, base, options }))
    .finally(() => area.writeCount++);
}

/** Runs a change on the message that was read as `read`, under whatever id it has now. */
function change<T>(
  area: Area,
  read: StoredMessage,
  attempt: (target: StoredMessage, write: Write) => Promise<T>,
): Promise<T> {
  const reference = area.referenceTo(read);
  return writing(area, ({ open, base, options }) => {
    const target = { ...read, id: open.idOf(reference) };
    const check = (): void => {
      options.check?.();
      open.expectChangeOf(target.id);
    };
    return attempt(target, { open, base, options: { check } });
  });
}

export function appendMessage(
  area: Area,
  message: RawMessage,
  { parent, settleMs }: AppendOptions = {},
): Promise<MessageReference> {
  return writing(area, async ({ open, base, options }) => {
    const [found] = parent?.areaKey === area.key ? open.find([parent]) : [];
    const replyTo = typeof found === "number" ? found : 0;
    const id = await base.append({ ...message, replyTo }, { ...options, settleMs });
    const stored = referenceAfterWrite(open, id);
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
  return change(area, read, async (target, { open, base, options }) => {
    const { lastread } = open;
    const id = await base.rewrite(target, message, { ...options, settleMs });
    const revised = referenceAfterWrite(open, id);
    const old = area.referenceTo(read);
    open.noteRevision(old, revised);
    lastread.store.noteRevision(old, revised);
    await saveQuietly(lastread);
    await area.stars.passOn(old, revised);
    if (old.identity !== revised.identity) await area.stars.noteRemoved(open, old);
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
    (it, { base, options }) => base.changeAttributes(it, attributes, options),
  );
}

/** Fails if the message was sent since it was read: undo or a moved copy would send it again. */
export function deleteMessage(area: Area, read: StoredMessage): Promise<void> {
  return change(area, read, async (target, { open, base, options }) => {
    const { lastread, numbering } = open;
    await base.delete(target, {
      check() {
        options.check?.();
        const now = base.readHeader(target.id);
        if (!now) throw new MessageGoneError(area.definition.path);
        if (isUnsent(read.attributes) && !isUnsent(now.attributes)) {
          throw new MailError("The message has just been sent, and stays where it is");
        }
      },
    });
    area.removalCount++;
    if (open.numbering === numbering) lastread.forget(target.id);
    await area.stars.noteRemoved(open, area.referenceTo(read));
  });
}
