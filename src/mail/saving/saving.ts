import { resolveAttachments } from "./attached_files.ts";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { MessageGoneError } from "../../../bases/io/errors.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import { appendMessage, rewriteMessage } from "../areas/area_writes.ts";
import { areasByWildcard, type Copy, planCopies } from "../copies/copies.ts";
import { misplacedCopyLines } from "../drafts/copy_lines.ts";
import { areaOf, type Draft } from "../drafts/draft.ts";
import { passwordWarnings, type SaveWarning } from "../drafts/save_warnings.ts";
import { AmbiguousMessageError, MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { newSerials } from "./msgid.ts";
import { buildMessage, type Prepared } from "./outgoing.ts";
import { markPostedRead } from "./own_mail.ts";
import { confirmWarnings, type Questions } from "../drafts/questions.ts";
import { routeOf } from "./routing.ts";
import { announceWrite } from "./toss_log.ts";
import { Splitter } from "./long_messages.ts";

/**
 * A write waits this long for signs of a pack. sqpack needs less between reading a base's header
 * and creating its temporary copy, which is the first such sign.
 */
const SETTLE_MS = 20;

export interface Saved {
  readonly area: Area;
  readonly reference: MessageReference;
}

/** Shows what is about to be sent. Throws `Cancelled` if the user does not want it stored. */
export type Reviewer = (messages: readonly Prepared[]) => Promise<void>;

function changedMessage({ area, draft }: Copy, warnings: SaveWarning[] = []): Message | undefined {
  if (!draft.changes) return undefined;
  try {
    using open = area.open();
    const old = open.resolve(draft.changes);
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

/** Whether the message to be replaced was sent or removed while the user looked at a question. */
function isOutdated(prepared: Prepared): boolean {
  const { old } = prepared;
  const now = old && changedMessage(prepared);
  return old !== undefined && (!now || isUnsent(now.attributes) !== isUnsent(old.attributes));
}

function store({ area, draft, message, old }: Prepared): Promise<MessageReference> {
  return old
    ? rewriteMessage(area, old.stored, message, SETTLE_MS)
    : appendMessage(area, message, { parent: draft.original, settleMs: SETTLE_MS });
}

function contentOf({ from, to, toAddress, subject, attributes, text }: Draft): string {
  return JSON.stringify([from, to, toAddress, subject, attributes, text]);
}

/** Returns the keys of the copies that a failed save stored, or none if the draft has changed. */
function storedCopiesOf(draft: Draft): string[] {
  return draft.savedContent === contentOf(draft) ? draft.savedCopies ?? [] : [];
}

function draftWarnings(system: MailSystem, draft: Draft): SaveWarning[] {
  const warnings = misplacedCopyLines(draft, areaOf(system, draft)).map((line): SaveWarning => ({
    kind: "misplacedCopyLine",
    line,
    isAtTop: draft.text.startsWith(line),
  }));
  const tags = areasByWildcard(system, draft).map(({ tag }) => tag);
  if (tags.length > 1) warnings.push({ kind: "crosspostByWildcard", tags });
  if (draft.savedCopies && draft.savedContent !== contentOf(draft)) {
    warnings.push({ kind: "savedCopiesOutdated" });
  }
  return warnings;
}

/** Builds the messages of a draft that are not stored yet. */
async function prepare(
  system: MailSystem,
  draft: Draft,
  questions: Questions,
  warnings: SaveWarning[],
): Promise<Prepared[]> {
  if (oneLine(draft.from).trim() === "") throw new MailError("The message needs a sender");
  if (oneLine(draft.to).trim() === "") throw new MailError("The message needs a recipient");
  warnings.push(...draftWarnings(system, draft));
  const done = new Set(storedCopiesOf(draft));
  const copies = (await planCopies(system, draft, questions))
    .filter(({ key }) => !done.has(key));
  for (const { area } of copies) area.checkWritable();
  const serials = await newSerials(system, copies.length);
  const prepared = [];
  const splitter = new Splitter(system, questions, done);
  for (const [at, copy] of copies.entries()) {
    const isArchived = copy.draft.attributes.includes("Snt");
    const asked = isArchived ? { ...questions, useGate: () => Promise.resolve(false) } : questions;
    const routing = await routeOf(copy.draft, copy.area, system.settings, asked);
    const old = changedMessage(copy, warnings);
    const isForeign = draft.isVerbatim === true && old?.subject === draft.subject;
    const attached = resolveAttachments(system, copy.area, copy.draft, isForeign);
    warnings.push(...attached.warnings, ...passwordWarnings(system, copy.area, copy.draft));
    const resolved = { ...copy, draft: { ...copy.draft, subject: attached.subject } };
    const outgoing = { ...resolved, routing, old, serial: serials[at], warnings, questions };
    const whole = { ...resolved, old, message: await buildMessage(system, outgoing) };
    prepared.push(...await splitter.withinLimit(whole, outgoing));
  }
  return prepared;
}

/**
 * Stores drafts and their copies. All are built, passed to `review` and confirmed before the first
 * is written. If a write fails, each draft records its stored copies, and a retry writes the rest.
 */
export async function saveDrafts(
  system: MailSystem,
  drafts: readonly Draft[],
  questions: Questions,
  review?: Reviewer,
): Promise<Saved[]> {
  const warnings: SaveWarning[] = [];
  const byDraft = new Map<Draft, Prepared[]>();
  for (const draft of drafts) byDraft.set(draft, await prepare(system, draft, questions, warnings));
  const all = [...byDraft.values()].flat();
  const leaving = all.filter(({ isRaw }) => !isRaw);
  if (leaving.length > 0) await review?.(leaving);
  await confirmWarnings(system, questions, warnings);
  if (all.some(isOutdated)) return await saveDrafts(system, drafts, questions, review);
  const saved = [];
  for (const [draft, messages] of byDraft) {
    const [done, content] = [[...storedCopiesOf(draft)], contentOf(draft)];
    for (const prepared of messages) {
      const reference = await store(prepared);
      saved.push({ area: prepared.area, reference });
      done.push(prepared.key);
      draft.savedCopies = done;
      draft.savedContent = content;
      await announceWrite(system, prepared.area, reference);
    }
  }
  return saved;
}

/** Saves a draft for a script. */
export async function saveDraft(
  system: MailSystem,
  draft: Draft,
  questions: Questions,
): Promise<Saved[]> {
  const saved = await saveDrafts(system, [draft], questions);
  for (const { area, reference } of saved) await markPostedRead(system, area, reference);
  return saved;
}
