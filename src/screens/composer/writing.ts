// The flows for writing, replying, forwarding and changing, from command to saved message.

import type { ReplyStyle, StockAnswer } from "../../config/profile.ts";
import type { Area, AreaMessage } from "../../mail/areas/area.ts";
import type { Contact } from "../../mail/address_book.ts";
import { addressDraft, contactAsRecipient } from "../../mail/drafts/addressing.ts";
import { MailError } from "../../mail/mail_error.ts";
import { risksOfChange } from "../../mail/drafts/change_risks.ts";
import type { Draft } from "../../mail/drafts/draft.ts";
import { changeHeader } from "../../mail/saving/header_change.ts";
import { draftOfChange, fillDraft } from "../../mail/templates/draft_text.ts";
import { draftOfHeader, type Purpose, startDraft } from "../../mail/drafts/new_drafts.ts";
import {
  configuredReplyArea,
  netmailAreaFor,
  privateReplyArea,
  sourceAreaOfCopy,
} from "../../mail/drafts/reply_area.ts";
import { pickArea } from "../dialogs/area_picker.ts";
import { showScreen } from "../screen.ts";
import type { Session } from "../session.ts";
import { editorKeymap } from "./commands.ts";
import { Composer } from "./composer.ts";
import { composeExternally } from "./external_editor.ts";
import { editHeader } from "../header/header_editor.ts";
import { acceptsRisks, questionsOf } from "../dialogs/mail_questions.ts";

const TITLES = {
  new: "New message",
  reply: "Reply",
  quote: "Reply",
  forward: "Forward",
  redirect: "Redirect",
};

async function editInternally(
  session: Session,
  title: string,
  draft: Draft,
  startText?: string,
): Promise<void> {
  const composer = new Composer(session, title, draft, startText);
  try {
    const { Proofreader } = await import("./proofreader.ts");
    composer.proofreader = new Proofreader(composer);
    await showScreen(composer, editorKeymap(session.system));
  } finally {
    if (!composer.isSettled) composer.store();
  }
}

/** Has the user write a draft's text, until it is saved, postponed or discarded. */
export async function compose(
  session: Session,
  title: string,
  draft: Draft,
  { isNew }: { isNew: boolean },
): Promise<void> {
  const { editor } = session.system.settings;
  const startText = isNew ? draft.text : undefined;
  try {
    if (editor && await composeExternally(session, editor, title, draft, isNew)) return;
    await editInternally(session, title, draft, startText);
  } finally {
    session.drafts.release(draft);
  }
}

/** Whether the header is incomplete, or the user would not see it before the message is saved. */
function needsHeader({ system, switches }: Session, area: Area, { to, toAddress }: Draft): boolean {
  return to.trim() === "" || (area.kind === "netmail" && !toAddress) ||
    (system.settings.editor !== undefined && !switches.ExtReview);
}

export async function write(
  session: Session,
  area: Area,
  purpose: Purpose | StockAnswer,
  source?: AreaMessage,
  recipient?: Contact,
): Promise<void> {
  const { system } = session;
  session.checkWritable(area);
  const draft = startDraft(system, area, purpose, source);
  if (recipient) addressDraft(system, draft, contactAsRecipient(system, area, recipient));
  const isStock = "template" in purpose;
  if (isStock) {
    draft.template = purpose.template;
    if (purpose.name) draft.from = draft.userName = purpose.name;
  }
  const skipsHeader = isStock && !needsHeader(session, area, draft);
  if (!skipsHeader && !await editHeader(session, TITLES[purpose.kind], draft)) return;
  fillDraft(system, draft, purpose, source);
  await compose(session, TITLES[purpose.kind], draft, { isNew: true });
}

/** Writes netmail to somebody who was picked while reading `area`. */
export async function writeTo(session: Session, area: Area, recipient: Contact): Promise<void> {
  const netmail = netmailAreaFor(session.system, area, recipient.address);
  if (!netmail) throw new MailError("The configuration has no netmail area");
  await write(session, netmail, { kind: "new" }, undefined, recipient);
}

/** Replies in the given style. */
export async function answer(
  session: Session,
  style: ReplyStyle | StockAnswer,
  source: AreaMessage,
): Promise<void> {
  const { system } = session;
  session.checkWritable();
  const home = sourceAreaOfCopy(system, source);
  const named = home ?? configuredReplyArea(system, source.area);
  const { repliesDirectly } = source.area.profile;
  if (named && repliesDirectly && !style.asksForArea && style.kind !== "new") {
    return await write(session, named, style, source);
  }
  const isElsewhere = (home && style.kind === "quote") || source.area.profile.isReadOnly;
  const purpose = isElsewhere ? { ...style, asksForArea: true } : style;
  const area = purpose.asksForArea
    ? await pickArea(session, "Reply in", named ?? privateReplyArea(system, source, purpose))
    : source.area;
  if (area) await write(session, area, purpose, source);
}

export async function changeMessage(session: Session, source: AreaMessage): Promise<void> {
  const { system } = session;
  session.checkWritable(source.area);
  if (!await acceptsRisks(session, risksOfChange(system, source))) return;
  const draft = draftOfChange(system, source);
  if (await editHeader(session, "Change", draft)) {
    await compose(session, "Change", draft, { isNew: true });
  }
}

export async function editStoredHeader(session: Session, source: AreaMessage): Promise<void> {
  session.checkWritable(source.area);
  const draft = draftOfHeader(session.system, source);
  if (!await editHeader(session, "Change the header", draft)) return;
  await session.writes.finish();
  const { area, message } = source;
  const { wasSent } = await changeHeader(
    session.system,
    area,
    message,
    draft,
    questionsOf(session),
  );
  if (wasSent) {
    session.notices.complain(
      "The header is changed, but the message has gone out with the old one",
    );
  } else session.notices.show("The header is changed");
}
