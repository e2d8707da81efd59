import type { StoredDraft } from "../../mail/drafts/draft_store.ts";
import { MailError } from "../../mail/mail_error.ts";
import { counted } from "../../text/wording.ts";
import { formatDateTime } from "../drawing/dates.ts";
import { pickWithKey } from "../dialogs/picker.ts";
import { ask, confirm } from "../dialogs/question.ts";
import type { Session } from "../session.ts";
import { takeEditedText } from "./external_editor.ts";
import { compose } from "./writing.ts";

function describe({ system }: Session, { draft }: StoredDraft): string {
  return `${draft.area.tag}, to ${draft.to}: ${system.passwords.hideInSubject(draft.subject)}`;
}

async function openDraft(session: Session, { draft }: StoredDraft): Promise<void> {
  takeEditedText(session, draft);
  await compose(session, "Draft", draft, { isNew: false });
}

/** Lists the drafts, to go on with one or to discard it. */
export async function resumeDraft(session: Session): Promise<void> {
  const { drafts, system } = session;
  session.checkWritable();
  const choices = drafts.list().map((stored) => ({
    value: stored,
    label: describe(session, stored),
    note: formatDateTime(stored.updated / 1000 + system.host.utcOffset() * 60),
  }));
  if (choices.length === 0) return session.notices.show("There are no drafts");
  const picked = await pickWithKey(session, {
    title: "Drafts",
    footer: "Enter resume  Del discard",
    choices,
    keys: ["Del"],
  });
  if (!picked) return;
  const { draft } = picked.value;
  if (!drafts.claim(draft)) throw new MailError("Another msged has this draft open");
  if (picked.key !== "Del") return await openDraft(session, picked.value);
  if (
    await confirm(session, "Discard", `Discard the draft for ${describe(session, picked.value)}?`)
  ) {
    drafts.remove(draft);
  }
  drafts.release(draft);
}

/** At the start: offers what was being written when msged last ended. */
export async function offerDrafts(session: Session): Promise<void> {
  const { drafts, system } = session;
  if (system.isReadOnly) return;
  for (const stored of drafts.list()) {
    if (stored.isPostponed || !drafts.claim(stored.draft)) continue;
    const text = `msged ended while you were writing this:\n\n${describe(session, stored)}`;
    const answer = await ask(session, "Unfinished message", text, [
      { id: "resume", label: "Resume", key: "r" },
      { id: "later", label: "Later", key: "l" },
    ]);
    if (answer === "resume") {
      await openDraft(session, stored);
    } else {
      drafts.save(stored.draft, { isPostponed: true });
      drafts.release(stored.draft);
    }
  }
  const { length } = drafts.list();
  const key = session.keys.labelOf("areaList", "drafts");
  if (length > 0 && !session.notices.current) {
    session.notices.show(`You have ${counted(length, "draft")}: ${key}`);
  }
}
