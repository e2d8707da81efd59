// Redirects, and forwards of several messages: one header for all, and no text to edit.

import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import type { Area, AreaMessage } from "../../mail/areas/area.ts";
import type { Draft } from "../../mail/drafts/draft.ts";
import { fillDraft } from "../../mail/templates/draft_text.ts";
import { startDraft } from "../../mail/drafts/new_drafts.ts";
import { formatCount } from "../../text/wording.ts";
import { NO, YES } from "../dialogs/buttons.ts";
import { ask } from "../dialogs/question.ts";
import type { Session } from "../session.ts";
import { editHeader } from "../header/header_editor.ts";
import { sendAfterReview } from "./sending.ts";

const TITLES = {
  forward: (count: number) => `Forward ${formatCount(count)} messages`,
  redirect: (count: number) => count > 1 ? `Redirect ${formatCount(count)} messages` : "Redirect",
};

/** Gives a draft what the user changed in the header of another, so that its own subject stays. */
function withEdits(draft: Draft, before: Draft, after: Draft): Draft {
  const edited = Object.entries(after).filter(([field, value]) =>
    JSON.stringify(value) !== JSON.stringify(before[field as keyof Draft])
  );
  const attributes = changeAttributes(draft.attributes, {
    set: after.attributes.filter((name) => !before.attributes.includes(name)),
    clear: before.attributes.filter((name) => !after.attributes.includes(name)),
  });
  return { ...draft, ...Object.fromEntries(edited), attributes: [...attributes] };
}

export async function passOn(
  session: Session,
  kind: "forward" | "redirect",
  area: Area,
  sources: readonly AreaMessage[],
): Promise<void> {
  const { system } = session;
  session.checkWritable(area);
  const title = TITLES[kind](sources.length);
  const before = startDraft(system, area, { kind }, sources[0]);
  const header = { ...before };
  while (await editHeader(session, title, header)) {
    const drafts = sources.map((source) => {
      const draft = withEdits(startDraft(system, area, { kind }, source), before, header);
      fillDraft(system, draft, { kind }, source);
      return draft;
    });
    let outcome = await sendAfterReview(session, drafts, { title, offers: ["header"] });
    // Once some are stored, only the same drafts know which are still missing.
    const isPartlySaved = drafts.some(({ savedCopies }) => savedCopies);
    while (isPartlySaved && outcome === "failed") {
      if (await ask(session, title, "Try to save the rest?", [YES, NO]) !== "yes") return;
      outcome = await sendAfterReview(session, drafts, { title, offers: [] });
    }
    if (outcome === "save" || outcome === "leave") return;
  }
}
