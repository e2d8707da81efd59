// Deleting, moving, copying and exporting: one message from the reader, or many from the list.

import type { Area, AreaMessage } from "../../mail/areas/area.ts";
import { draftOfHeader } from "../../mail/drafts/new_drafts.ts";
import { holdsPassword } from "../../mail/drafts/save_warnings.ts";
import { filedAttributes, Filing, willBeSent } from "../../mail/filing/filing.ts";
import { refit } from "../../mail/filing/refitting.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { resolveEach } from "../../mail/filing/resolving.ts";
import type { Saved } from "../../mail/saving/saving.ts";
import { Trash, type Trashed } from "../../mail/filing/trash.ts";
import { CopyNotFoundError, restore, undoLatest } from "../../mail/filing/undo.ts";
import { counted } from "../../text/wording.ts";
import { passOn } from "../composer/passing_on.ts";
import { type Reviewed, reviewMessages } from "../composer/review.ts";
import { write } from "../composer/writing.ts";
import { pickArea } from "../dialogs/area_picker.ts";
import { CANCEL, NO, YES } from "../dialogs/buttons.ts";
import { menu, pick } from "../dialogs/picker.ts";
import { withProgress } from "../dialogs/progress.ts";
import { ask, confirm } from "../dialogs/question.ts";
import { type Exportable, exportableOf, exportText } from "../files/exporting.ts";
import type { Session } from "../session.ts";
import { remarkOnDeleting } from "./delete_remark.ts";
import { undoMarkings } from "./marking.ts";
import { chooseTargets, type Chosen, type TaggingScreen } from "./tagging.ts";

type Targets = readonly MessageReference[];

const MOVE = { id: "move", label: "Move", key: "m" } as const;
const COPY = { id: "copy", label: "Copy", key: "c" } as const;
const REDIRECT = { id: "redirect", label: "Redirect", key: "r" } as const;
const FORWARD = { id: "forward", label: "Forward", key: "f" } as const;

const DESTINATION_TITLES = {
  move: "Move to",
  copy: "Copy to",
  redirect: "Redirect to",
  forward: "Forward to",
};

/** Returns how many messages were processed, which is fewer than all after Esc. */
async function forEachTarget(
  session: Session,
  title: string,
  targets: Targets,
  act: (target: AreaMessage) => unknown,
): Promise<number> {
  let count = 0;
  async function* steps(): AsyncGenerator<number> {
    for (const target of resolveEach(session.system, targets)) {
      session.openAreas.use(target.area);
      await act(target);
      yield ++count / targets.length;
    }
  }
  await session.writes.finish();
  await withProgress(session, title, steps());
  return count;
}

/** Refuses the whole command if one of the messages is in a read-only area. */
function checkWritable(session: Session, targets: Targets): void {
  session.checkWritable();
  for (const { areaKey } of targets) session.system.areaByKey(areaKey)?.checkWritable();
}

function deleteQuestion({ references: { length }, areTagged }: Chosen): string {
  if (!areTagged) {
    return length > 1
      ? `Delete all ${counted(length, "message")} of this topic?`
      : "Delete this message?";
  }
  return length > 1 ? `Delete ${counted(length, "message")}?` : "Delete the tagged message?";
}

/** `isFolded` says that the messages may not all be in view, so it asks even if Confirm is off. */
export async function deleteMessages(screen: TaggingScreen, isFolded = false): Promise<void> {
  const { session } = screen;
  session.checkWritable();
  const chosen = await chooseTargets(screen, "Delete");
  const targets = chosen?.references ?? [];
  checkWritable(session, targets);
  if (!chosen || targets.length === 0) return;
  const question = deleteQuestion(chosen) + remarkOnDeleting(session, targets);
  const isConfirmed = isFolded && (chosen.areTagged || targets.length > 1)
    ? await ask(session, "Delete", question, [YES, NO]) === "yes"
    : await confirm(session, "Delete", question);
  if (!isConfirmed) return;
  session.undoSteps.push("filing");
  const filing = new Filing(session.system);
  const count = await forEachTarget(
    session,
    "Deleting",
    targets,
    (target) => filing.delete(target),
  );
  const key = session.keys.labelOf("current", "undo");
  session.notices.show(
    `Deleted ${counted(count, "message")}; ${key} brings ${count > 1 ? "them" : "it"} back`,
  );
}

/** Exports the messages as one text, with a blank line between them. */
export async function exportMessages(screen: TaggingScreen): Promise<void> {
  const { session } = screen;
  const targets = (await chooseTargets(screen, "Export"))?.references ?? [];
  const texts: Required<Exportable>[] = [];
  const count = await forEachTarget(
    session,
    "Reading",
    targets,
    (target) => texts.push(exportableOf(session, target)),
  );
  if (count === 0 || count < targets.length) return;
  const plain = texts.map(({ plain }) => plain).join("\n");
  const paragraphs = texts.map(({ paragraphs }) => paragraphs).join("\n");
  await exportText(
    session,
    { plain, paragraphs },
    count > 1 ? `Export ${counted(count, "message")}` : undefined,
  );
}

/** Asks before others could read a link password, and shows the copies that a tosser will send. */
async function confirmFiling(
  session: Session,
  title: string,
  targets: Targets,
  to: Area,
): Promise<boolean> {
  const { system } = session;
  const checksPasswords = to.kind !== "netmail" && !system.passwords.isEmpty;
  if (to.kind === "local" && !checksPasswords) return true;
  let holders = 0;
  const leaving: Reviewed[] = [];
  const count = await forEachTarget(session, "Reading", targets, (target) => {
    const { area: from, message } = target;
    if (checksPasswords && holdsPassword(system, message)) holders++;
    const attributes = filedAttributes(system, message, { from, to });
    if (!willBeSent(attributes, to)) return;
    const copy = refit(message, attributes, { from, to });
    leaving.push({ area: to, draft: draftOfHeader(system, target), message: copy });
  });
  if (count < targets.length) return false;
  if (holders > 0) {
    const what = targets.length > 1
      ? counted(holders, "message holds", "messages hold")
      : "The message holds";
    const text = `${what} a link password, and ${to.tag} is not netmail: others may read it`;
    if (await ask(session, "File it anyway?", text, [NO, YES]) !== "yes") return false;
  }
  return leaving.length === 0 ||
    await reviewMessages(session, leaving, { title, offers: [] }) === "save";
}

/** The move menu. */
export async function moveMessages(screen: TaggingScreen): Promise<void> {
  const { session, session: { system }, tagged, targets: own } = screen;
  session.checkWritable();
  const { length } = tagged.length > 0 ? tagged : own;
  if (length === 0) return;
  const title = tagged.length > 0 && !screen.areTagsFresh
    ? "Move or pass on"
    : length > 1
    ? counted(length, "message")
    : tagged.length > 0
    ? "The tagged message"
    : "This message";
  // People choose by position, so the order is that of the program whose keys they use.
  const items = system.settings.hasGoldedKeys
    ? [FORWARD, MOVE, COPY, REDIRECT]
    : [MOVE, COPY, REDIRECT, FORWARD];
  const action = await menu(session, title, items);
  const verb = items.find(({ id }) => id === action)?.label;
  const targets = verb && (await chooseTargets(screen, verb))?.references;
  if (!action || !targets || targets.length === 0) return;
  if (action === "move") checkWritable(session, targets);
  const home = system.areaByKey(targets[0].areaKey);
  const destination = await pickArea(session, DESTINATION_TITLES[action], home);
  if (!destination) return;
  if (action === "redirect" || action === "forward") {
    const sources = [...resolveEach(system, targets)];
    return await (action === "forward" && sources.length === 1
      ? write(session, destination, { kind: "forward" }, sources[0])
      : passOn(session, action, destination, sources));
  }
  const isMove = action === "move";
  const { tag } = destination;
  // Search results can include messages that are already in the destination area.
  const others = targets.filter(({ areaKey }) => areaKey !== destination.key);
  const chosen = isMove && others.length > 0 ? others : targets;
  const heading = isMove ? `Move to ${tag}` : `Copy to ${tag}`;
  if (!await confirmFiling(session, heading, chosen, destination)) return;
  if (isMove) session.undoSteps.push("filing");
  const filing = new Filing(system);
  session.openAreas.use(destination);
  const count = await forEachTarget(
    session,
    isMove ? `Moving to ${tag}` : `Copying to ${tag}`,
    chosen,
    (target) => isMove ? filing.move(target, destination) : filing.copy(target, destination),
  );
  destination.scan();
  const unsent = filing.unsentCount > 0
    ? `; ${filing.unsentCount} still to be sent from there`
    : "";
  const what = counted(count, "message");
  const done = (isMove ? `Moved ${what} to ${tag}` : `Copied ${what} to ${tag}`) + unsent;
  if (filing.stoppedCount === 0) session.notices.show(done);
  else {session.notices.complain(
      `${done}; ${filing.stoppedCount} will not be sent now, unless you undo`,
    );}
}

/** Takes back the latest marking, delete or move. Returns the first message that came back. */
export async function undo(session: Session): Promise<Saved | undefined> {
  const step = session.undoSteps.pop();
  if (step && step !== "filing") return void await undoMarkings(session, step);
  session.checkWritable();
  await session.writes.finish();
  const restored = await undoLatest(session.system).catch((error) => {
    if (!(error instanceof CopyNotFoundError)) throw error;
    const key = session.keys.labelOf("reader", "trash");
    throw new MailError(`${error.message}\n\nFrom the trash (${key}) you can still bring it back.`);
  });
  if (restored.length === 0) return void session.notices.show("The trash is empty");
  const tags = [...new Set(restored.map(({ area }) => area.tag))].join(", ");
  session.notices.show(
    `Brought back ${counted(restored.length, "message")}, at the end of ${tags}`,
  );
  return restored[0];
}

async function restoreAsking(session: Session, entry: Trashed): Promise<Saved | undefined> {
  try {
    return await restore(session.system, entry);
  } catch (error) {
    if (!(error instanceof CopyNotFoundError)) throw error;
    const text = `${error.message}\n\nBring it back marked as sent, or unsent, to go out?`;
    const answer = await ask(session, "Trash", text, [
      CANCEL,
      { id: "sent", label: "Sent", key: "s" },
      { id: "unsent", label: "Unsent", key: "u" },
    ]);
    if (answer === undefined || answer === "cancel") return undefined;
    return await restore(session.system, entry, { lostCopy: answer });
  }
}

/** Returns the message that the user brought back. */
export async function browseTrash(session: Session): Promise<Saved | undefined> {
  const { system } = session;
  session.checkWritable();
  const choices = new Trash(system).entries().flatMap((entry) => {
    const area = system.areaByKey(entry.areaKey);
    if (!area) return [];
    const { from, subject } = area.decode(entry.message);
    const label = `${from}: ${system.passwords.hideInSubject(subject, area.kind)}`;
    const note = `${entry.movedTo ? "moved" : "deleted"} from ${area.tag}`;
    return [{ value: entry, label, note }];
  }).toArray();
  if (choices.length === 0) return void session.notices.show("The trash is empty");
  const entry = await pick(session, { title: "Trash", footer: "Enter bring back", choices });
  await session.writes.finish();
  return entry && await restoreAsking(session, entry);
}
