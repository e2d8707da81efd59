import { FileError } from "../../../bases/io/errors.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { Draft } from "../../mail/drafts/draft.ts";
import { learnRecipient } from "../../mail/drafts/learning.ts";
import { Cancelled, MailError } from "../../mail/mail_error.ts";
import { awaitsExport } from "../../mail/outbox/unsent.ts";
import { type Reviewer, saveDrafts } from "../../mail/saving/saving.ts";
import { counted } from "../../text/wording.ts";
import { tell } from "../dialogs/question.ts";
import type { Session } from "../session.ts";
import { questionsOf } from "../dialogs/mail_questions.ts";
import { reviewMessages, type ReviewOptions, type Verdict } from "./review.ts";

/** One sentence about what sends mail that has just been saved. */
export function howMailLeaves({ canExchange, keys }: Session, count = 1): string {
  if (!canExchange) {
    return count > 1 ? "They leave when your tosser runs." : "It leaves when your tosser runs.";
  }
  const key = keys.labelOf("areaList", "exchange");
  return count > 1 ? `${key} sends them.` : `${key} sends it.`;
}

/** Saves drafts as mail. If that fails, tells the user why and returns false. */
export async function send(
  session: Session,
  drafts: Draft | readonly Draft[],
  review?: Reviewer,
): Promise<boolean> {
  const { system } = session;
  const all = [drafts].flat();
  const showSaving = (): void => {
    session.notices.show("Saving…");
    session.ui.draw();
  };
  await session.writes.finish();
  showSaving();
  let saved;
  try {
    saved = await saveDrafts(system, all, questionsOf(session), async (messages) => {
      if (!session.notices.current?.isWarning) session.notices.current = undefined;
      await review?.(messages);
      showSaving();
    });
  } catch (error) {
    if (!(error instanceof MailError || error instanceof FileError)) throw error;
    const count = all.flatMap(({ savedCopies = [] }) => savedCopies).length;
    const partly = count
      ? `\n\n${counted(count, "copy is", "copies are")} saved already; saving again adds the rest.`
      : "";
    session.notices.current = undefined;
    if (!(error instanceof Cancelled)) await tell(session, "Not saved", error.message + partly);
    return false;
  }
  for (const draft of all) session.forgetDraft(draft);
  session.writes.start("The address book is not saved", async () => {
    for (const draft of all) await learnRecipient(system, draft);
  });
  for (const [area, copies] of Map.groupBy(saved, ({ area }) => area)) {
    session.writes.start("Lastread is not saved", async () => {
      using open = area.open();
      open.lastread.mark(copies.map(({ reference }) => reference));
      await open.lastread.save();
      area.scan();
    });
  }
  const tags = [...new Set(saved.map(({ area }) => area.tag))].join(", ");
  const where = tags || all[0].area.tag;
  const isToLeave = saved.some(({ area, reference }) => {
    const message = unlessFileError(() => system.lookUp(reference))?.message;
    return message && awaitsExport(system, area, message);
  });
  const count = saved.length > 1 ? counted(saved.length, "message") : undefined;
  const notice = count ? `Saved ${count} in ${where}` : `Saved in ${where}`;
  session.notices.show(isToLeave ? `${notice}. ${howMailLeaves(session, saved.length)}` : notice);
  return true;
}

/** Shows drafts as they will go out, and saves them if the user says so. */
export async function sendAfterReview(
  session: Session,
  drafts: readonly Draft[],
  options: ReviewOptions,
): Promise<Verdict | "failed"> {
  let refusal: Verdict | undefined;
  const isSaved = await send(session, drafts, async (messages) => {
    const verdict = await reviewMessages(session, messages, options);
    if (verdict === "save") return;
    refusal = verdict;
    throw new Cancelled("Not saved");
  });
  return isSaved ? "save" : refusal ?? "failed";
}
