import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { MessageGoneError } from "../../../bases/io/errors.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import { appendMessage, rewriteMessage } from "../areas/area_writes.ts";
import { type Copy, misplacedCopyLines, planCopies } from "../drafts/copies.ts";
import type { Draft } from "../drafts/draft.ts";
import { AmbiguousMessageError, MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { newSerials } from "./msgid.ts";
import { buildMessage } from "./outgoing.ts";
import type { Questions } from "../drafts/questions.ts";
import { routeOf } from "./routing.ts";
import { announceWrite } from "./toss_log.ts";

/**
 * Longer than sqpack takes between reading a base's header and creating its temporary copy, which
 * is the first sign that it is running.
 */
const SETTLE_MS = 20;

export interface Saved {
  readonly area: Area;
  readonly reference: MessageReference;
}

function changedMessage({ area, draft }: Copy, warnings: Set<string>): Message | undefined {
  if (!draft.changes) return undefined;
  try {
    const old = area.resolve(draft.changes);
    if (draft.changesUnsent && !isUnsent(old.attributes)) {
      warnings.add("The message was sent while you were changing it, so it goes out a second time");
    }
    return old;
  } catch (error) {
    if (error instanceof MessageGoneError) {
      warnings.add("The message is gone or was changed meanwhile, so yours is a new one");
    } else if (error instanceof AmbiguousMessageError) {
      warnings.add(
        "Several messages are exactly like the one that you changed, and msged cannot tell " +
          "which it was. They all stay, and yours is a new one",
      );
    } else throw error;
  }
}

function store(
  { area, draft }: Copy,
  message: RawMessage,
  old?: Message,
): Promise<MessageReference> {
  return old
    ? rewriteMessage(area, old.stored, message, SETTLE_MS)
    : appendMessage(area, message, { parent: draft.original, settleMs: SETTLE_MS });
}

function contentOf({ from, to, toAddress, subject, attributes, text }: Draft): string {
  return JSON.stringify([from, to, toAddress, subject, attributes, text]);
}

/**
 * Stores a draft and its copies. Every copy is built before the first is written. If a write
 * fails, the draft notes those that are stored, and another try writes only the rest.
 */
export async function saveDraft(
  system: MailSystem,
  draft: Draft,
  questions: Questions,
): Promise<Saved[]> {
  if (oneLine(draft.from).trim() === "") throw new MailError("The message needs a sender");
  if (oneLine(draft.to).trim() === "") throw new MailError("The message needs a recipient");
  const warnings = new Set(
    misplacedCopyLines(system, draft).map((line) =>
      `"${line}" makes no copy here, and is sent as text` +
      (draft.text.startsWith(line) ? "" : "; such lines go at the very top")
    ),
  );
  const content = contentOf(draft);
  const isEdited = draft.savedCopies !== undefined && draft.savedContent !== content;
  if (isEdited) {
    warnings.add(
      "The copies that are saved already lack your changes; they stay, and all are saved anew",
    );
  }
  const done = isEdited ? [] : [...draft.savedCopies ?? []];
  const copies = (await planCopies(system, draft, questions)).filter(({ key }) =>
    !done.includes(key)
  );
  const serials = await newSerials(system, copies.length);
  const built = [];
  for (const [at, copy] of copies.entries()) {
    const isArchived = copy.draft.attributes.includes("Snt");
    const asked = isArchived ? { ...questions, useGate: () => Promise.resolve(false) } : questions;
    const routing = await routeOf(copy.draft, copy.area, system.settings, asked);
    const old = changedMessage(copy, warnings);
    const message = await buildMessage(system, {
      ...copy,
      routing,
      old,
      serial: serials[at],
      warnings,
    });
    built.push({ copy, message, old });
  }
  if (warnings.size > 0 && questions.saveAnyway) await questions.saveAnyway([...warnings]);
  else for (const warning of warnings) system.warn(warning);
  const saved = [];
  for (const { copy, message, old } of built) {
    saved.push({ area: copy.area, reference: await store(copy, message, old) });
    done.push(copy.key);
    draft.savedCopies = done;
    draft.savedContent = content;
    await announceWrite(system, copy.area);
  }
  return saved;
}
