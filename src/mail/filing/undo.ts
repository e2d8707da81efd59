// Bringing messages back from the trash.

import { isUnsent } from "../../../bases/ftn/attributes.ts";
import type { Area, OpenArea } from "../areas/area.ts";
import { appendMessage, deleteMessage, saveQuietly } from "../areas/area_writes.ts";
import { isRead, isStillThere, markedSent, rollBackCopy, willBeSent } from "./filing.ts";
import { AmbiguousMessageError, MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import type { Saved } from "../saving/saving.ts";
import { announceWrite } from "../saving/toss_log.ts";
import { Trash, type Trashed } from "./trash.ts";

/** Unsent mail was moved, and nothing tells whether its copy was sent, changed or deleted. */
export class CopyNotFoundError extends MailError {
  override name = "CopyNotFoundError";

  constructor(subject: string, tag: string) {
    super(
      `The moved message "${subject}" is no longer in ${tag} as it was. It may have been changed, ` +
        "deleted or sent, so bringing it back could send it twice. Nothing was changed.",
    );
  }
}

export interface RestoreOptions {
  /** What the user says became of a moved copy that is gone. Without it, `restore` throws. */
  readonly lostCopy?: "sent" | "unsent";
}

interface Plan {
  readonly entry: Trashed;
  readonly area: Area;
  readonly copy?: { readonly area: Area; readonly message: Message };
  readonly wasSent: boolean;
}

function findCopy(system: MailSystem, { movedTo }: Trashed): Plan["copy"] {
  const area = movedTo && system.areaByKey(movedTo.areaKey);
  if (!area) return undefined;
  using open = area.open();
  // A copy that has itself been through the trash has a later id.
  for (const reference of [movedTo, { ...movedTo, numbering: undefined }]) {
    const [found] = open.find([reference], { isExact: true });
    if (found === "ambiguous") throw new AmbiguousMessageError(area.tag);
    if (found !== "gone") return { area, message: open.wholeMessage(found) };
  }
}

/** Runs every check that can refuse the restore, without changing anything. */
function plan(system: MailSystem, entry: Trashed, { lostCopy }: RestoreOptions): Plan {
  const { areaKey, movedTo, message } = entry;
  const area = system.areaByKey(areaKey);
  if (!area) throw new MailError(`The area at ${areaKey} is no longer configured`);
  const copy = findCopy(system, entry);
  area.checkWritable();
  copy?.area.checkWritable();
  if (copy) {
    const wasSent = movedTo?.isWaiting === true && !isUnsent(copy.message.attributes);
    return { entry, area, copy, wasSent };
  }
  // Unsent mail in a local area counts too: the next undo may move it to where it is sent.
  const mayBeSent = isUnsent(message.attributes) || willBeSent(message.attributes, area);
  if (movedTo && mayBeSent && !lostCopy) {
    const tag = system.areaByKey(movedTo.areaKey)?.tag ?? movedTo.areaKey;
    const subject = system.passwords.hideInSubject(area.decode(message).subject, area.kind);
    throw new CopyNotFoundError(subject, tag);
  }
  return { entry, area, wasSent: movedTo !== undefined && mayBeSent && lostCopy === "sent" };
}

/** Finds the message in its base. After a crash, it may be both there and in the trash. */
function findUnremoved(
  open: OpenArea,
  { area, entry: { message } }: Plan,
): Saved["reference"] | undefined {
  const wanted = area.referenceTo(message);
  // A match at another id may be a mere duplicate. Accept it only to avoid sending mail twice.
  const mayHaveMoved = willBeSent(message.attributes, area);
  const [id] = open.find([wanted], { afterId: mayHaveMoved ? 0 : Infinity });
  return typeof id === "number" ? open.referenceAt(id) : undefined;
}

async function executePlan(system: MailSystem, plan: Plan): Promise<Saved> {
  const { entry, area, copy, wasSent } = plan;
  using open = area.open();
  using other = copy?.area.open();
  const attributes = wasSent ? markedSent(entry.message.attributes) : entry.message.attributes;
  const wasRead = !entry.wasUnread || (copy && isRead(copy));
  const unremoved = findUnremoved(open, plan);
  const reference = unremoved ?? await appendMessage(area, { ...entry.message, attributes });
  try {
    if (copy) await deleteMessage(copy.area, copy.message.stored);
  } catch (error) {
    const hasDuplicate = !unremoved && copy && isStillThere(copy.area, copy.message.stored);
    if (hasDuplicate) await rollBackCopy(area, reference, error);
    throw error;
  }
  new Trash(system).remove(entry.name);
  if (willBeSent(attributes, area)) await announceWrite(system, area, reference);
  if (wasRead) open.lastread.mark([reference]);
  for (const { lastread } of other ? [open, other] : [open]) await saveQuietly(lastread);
  return { area, reference };
}

/** Puts a message back, at the end of its area, and takes away the copy that a move made. */
export async function restore(
  system: MailSystem,
  entry: Trashed,
  options: RestoreOptions = {},
): Promise<Saved> {
  return await executePlan(system, plan(system, entry, options));
}

/** Takes back the latest deletion or move, with all its messages. */
export async function undoLatest(system: MailSystem): Promise<Saved[]> {
  const entries: Trashed[] = [];
  for (const entry of new Trash(system).entries()) {
    if (entries.length > 0 && entry.batch !== entries[0].batch) break;
    entries.unshift(entry);
  }
  using leases = new DisposableStack();
  for (const key of entries.length > 0 ? [entries[0].areaKey, entries[0].movedTo?.areaKey] : []) {
    leases.use(system.areaByKey(key ?? "")?.open());
  }
  const plans = entries.map((entry) => plan(system, entry, {}));
  const restored = [];
  for (const one of plans) restored.push(await executePlan(system, one));
  return restored;
}
