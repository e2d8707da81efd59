import { FileError } from "../../../bases/io/errors.ts";
import type { Draft } from "../../mail/drafts/draft.ts";
import { learnRecipient } from "../../mail/drafts/learning.ts";
import { Cancelled, MailError } from "../../mail/mail_error.ts";
import { saveDraft } from "../../mail/saving/saving.ts";
import { counted } from "../../text/wording.ts";
import { tell } from "../dialogs/question.ts";
import type { Session } from "../session.ts";
import { questionsOf } from "./questions.ts";

/** Saves a draft as mail. If that fails, tells the user why and returns false. */
export async function send(session: Session, draft: Draft): Promise<boolean> {
  const { system } = session;
  await session.finishWrites();
  session.notify("Saving…");
  session.ui.draw();
  let saved;
  try {
    saved = await saveDraft(system, draft, questionsOf(session));
  } catch (error) {
    if (!(error instanceof MailError || error instanceof FileError)) throw error;
    const count = draft.savedCopies?.length;
    const partly = count
      ? `\n\n${counted(count, "copy is", "copies are")} saved already; saving again adds the rest.`
      : "";
    session.notice = undefined;
    if (!(error instanceof Cancelled)) await tell(session, "Not saved", error.message + partly);
    return false;
  }
  session.forgetDraft(draft);
  session.inBackground("The address book is not saved", () => learnRecipient(system, draft));
  for (const [area, copies] of Map.groupBy(saved, ({ area }) => area)) {
    session.inBackground("Lastread is not saved", async () => {
      using _lease = area.hold();
      for (const { reference } of copies) area.lastread.mark(reference);
      await area.lastread.save();
      area.scan();
    });
  }
  const tags = [...new Set(saved.map(({ area }) => area.tag))].join(", ");
  session.notify(
    `Saved ${saved.length > 1 ? `${counted(saved.length, "message")} ` : ""}in ${
      tags || draft.area.tag
    }`,
  );
  return true;
}
