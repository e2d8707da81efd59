import { resolveAttachments } from "./attached_files.ts";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { MessageGoneError } from "../../../bases/io/errors.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import { appendMessage, rewriteMessage } from "../areas/area_writes.ts";
import { areasByWildcard, type Copy, misplacedCopyLines, planCopies } from "../drafts/copies.ts";
import type { Draft } from "../drafts/draft.ts";
import {
  describeSaveWarning,
  passwordWarnings,
  type SaveWarning,
  withoutRepeats,
} from "../drafts/save_warnings.ts";
import { AmbiguousMessageError, MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { newSerials } from "./msgid.ts";
import { buildMessage } from "./outgoing.ts";
import type { Questions } from "../drafts/questions.ts";
import { routeOf } from "./routing.ts";
import { announceWrite } from "./toss_log.ts";
import { splitIntoSections } from "../drafts/sections.ts";

/**
 * Longer than sqpack takes between reading a base's header and creating its temporary copy, which
 * is the first sign that it is running.
 */
const SETTLE_MS = 20;

export interface Saved {
  readonly area: Area;
  readonly reference: MessageReference;
}

function changedMessage({ area, draft }: Copy, warnings: SaveWarning[]): Message | undefined {
  if (!draft.changes) return undefined;
  try {
    const old = area.resolve(draft.changes);
    if (draft.changesUnsent && !isUnsent(old.attributes)) {
      warnings.push({ kind: "sentMeanwhile" });
    }
    return old;
  } catch (error) {
    if (error instanceof MessageGoneError) {
      warnings.push({ kind: "originalGone" });
    } else if (error instanceof AmbiguousMessageError) {
      warnings.push({ kind: "originalAmbiguous" });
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
  const warnings = misplacedCopyLines(system, draft).map((line): SaveWarning => ({
    kind: "misplacedCopyLine",
    line,
    isAtTop: draft.text.startsWith(line),
  }));
  const tags = areasByWildcard(system, draft).map(({ tag }) => tag);
  if (tags.length > 1) warnings.push({ kind: "crosspostByWildcard", tags });
  const content = contentOf(draft);
  const isEdited = draft.savedCopies !== undefined && draft.savedContent !== content;
  if (isEdited) {
    warnings.push({ kind: "savedCopiesOutdated" });
  }
  const done = isEdited ? [] : [...draft.savedCopies ?? []];
  const copies = (await planCopies(system, draft, questions)).flatMap(splitIntoSections).filter((
    { key },
  ) => !done.includes(key));
  for (const { area } of copies) area.checkWritable();
  const serials = await newSerials(system, copies.length);
  const built = [];
  for (const [at, copy] of copies.entries()) {
    const isArchived = copy.draft.attributes.includes("Snt");
    const asked = isArchived ? { ...questions, useGate: () => Promise.resolve(false) } : questions;
    const routing = await routeOf(copy.draft, copy.area, system.settings, asked);
    const old = changedMessage(copy, warnings);
    const isForeign = draft.isVerbatim === true && old?.subject === draft.subject;
    const attached = resolveAttachments(system, copy.area, copy.draft, isForeign);
    warnings.push(...attached.warnings, ...passwordWarnings(system, copy.area, copy.draft));
    const message = await buildMessage(system, {
      ...copy,
      draft: { ...copy.draft, subject: attached.subject },
      routing,
      old,
      serial: serials[at],
      warnings,
    });
    built.push({ copy, message, old });
  }
  const distinct = withoutRepeats(warnings);
  if (distinct.length > 0 && questions.saveAnyway) await questions.saveAnyway(distinct);
  else for (const warning of distinct) system.warn(describeSaveWarning(warning));
  const saved = [];
  for (const { copy, message, old } of built) {
    const reference = await store(copy, message, old);
    saved.push({ area: copy.area, reference });
    done.push(copy.key);
    draft.savedCopies = done;
    draft.savedContent = content;
    await announceWrite(system, copy.area, reference);
  }
  return saved;
}
