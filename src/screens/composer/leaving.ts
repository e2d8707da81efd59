// What becomes of a draft that the user does not save now.

import type { Draft } from "../../mail/drafts/draft.ts";
import { ask } from "../dialogs/question.ts";
import type { Session } from "../session.ts";

export function postponeDraft(session: Session, draft: Draft): void {
  session.drafts.save(draft, { isPostponed: true });
  const inReader = session.keys.labelOf("reader", "drafts");
  const inList = session.keys.labelOf("areaList", "drafts");
  const keys = inReader === inList
    ? inReader
    : `${inReader} in the reader, or ${inList} in the area list,`;
  session.notices.show(`The draft is kept: ${keys} resumes it`);
}

/** Keeps or discards a draft, after a question if `asks`. Returns false if the user stays with it. */
export async function leaveDraft(
  session: Session,
  draft: Draft,
  { asks, isNew }: { asks: boolean; isNew: boolean },
): Promise<boolean> {
  const answer = asks
    ? await ask(session, "Leave the editor", "Keep this message as a draft?", [
      { id: "keep", label: "Keep", key: "k" },
      { id: "discard", label: "Discard", key: "d" },
      { id: "continue", label: "Keep editing", key: "e" },
    ])
    : isNew
    ? "discard"
    : "keep";
  if (answer === "keep") postponeDraft(session, draft);
  if (answer === "discard") session.forgetDraft(draft);
  return answer === "keep" || answer === "discard";
}
