// The composer's commands that need more than the text.

import { findNext, replaceAll } from "../../editor/find.ts";
import { Cancelled, MailError } from "../../mail/mail_error.ts";
import { encoderOf } from "../../mail/saving/outgoing.ts";
import { wrapLines } from "../../mail/export/plain_text.ts";
import { quoteRatio } from "../../mail/drafts/quoting.ts";
import { isCancel, keyOf } from "../../terminal/input.ts";
import type { View } from "../../terminal/ui.ts";
import { counted } from "../../text/wording.ts";
import { drawBottomLine, drawNotice, drawRow } from "../drawing/bars.ts";
import { type Button, isPressedBy } from "../dialogs/buttons.ts";
import { pick } from "../dialogs/picker.ts";
import { prompt } from "../dialogs/prompt.ts";
import { exportText } from "../files/exporting.ts";
import { areaTitle, MessagePane } from "../pane/message_pane.ts";
import { listInboxNext } from "../common_commands.ts";
import type { Composer } from "./composer.ts";
import { editHeader } from "../header/header_editor.ts";
import { send } from "./sending.ts";
import { readdressOrigin } from "./choosing.ts";
import { leaveDraft, postponeDraft } from "./leaving.ts";
import { reviewMessages } from "./review.ts";

export async function save(composer: Composer): Promise<void> {
  const { session, title, draft, copies } = composer;
  composer.store();
  await copies.update(draft);
  composer.isDone = composer.isSettled = await send(session, draft, async (messages) => {
    if (copies.hasShown(messages)) return;
    const verdict = await reviewMessages(session, messages, { title, offers: ["edit"] });
    if (verdict !== "save") throw new Cancelled("Not saved");
  });
  if (!composer.isDone) composer.store();
}

export function postpone(composer: Composer): void {
  postponeDraft(composer.session, composer.collect());
  composer.isDone = composer.isSettled = true;
}

/** Keeps the draft, and has the screen that comes back list the mail for the user. */
export function leaveForInbox(composer: Composer): void {
  postpone(composer);
  listInboxNext(composer.session);
}

export async function abort(composer: Composer): Promise<void> {
  const { session, startText } = composer;
  const draft = composer.collect();
  const asks = session.switches.Confirm && draft.text !== startText;
  if (asks) composer.store();
  const isLeft = await leaveDraft(session, draft, { asks, isNew: startText !== undefined });
  composer.isDone = composer.isSettled = isLeft;
}

export async function changeHeader(composer: Composer): Promise<void> {
  if (!await editHeader(composer.session, composer.title, composer.collect())) return;
  readdressOrigin(composer);
  composer.store();
}

export async function showOriginal({ session, draft }: Composer): Promise<void> {
  const found = draft.original && session.system.lookUp(draft.original);
  if (!found) {
    return session.notices.show(
      draft.original ? "The original is gone" : "This message is not a reply",
    );
  }
  const { theme } = session;
  const pane = new MessagePane(session);
  pane.show(found.message, found.area.kind);
  const view: View = {
    draw(grid) {
      grid.fill({ x: 0, y: 0, width: grid.width, height: grid.height }, theme.MainNorm);
      drawRow(grid, 0, areaTitle(session, found.area), [{
        text: "The message you answer",
        style: theme.MainHdrTxt,
      }]);
      pane.draw(grid, found.area);
      drawBottomLine(grid, session, [["Esc", "back to your draft"]], pane.scroller.progress);
    },
    handle(input) {
      view.isDone = !pane.handle(input) &&
        (isCancel(keyOf(input)) || ["Ctrl-O", "Enter"].includes(keyOf(input)));
    },
  };
  await session.ui.show(view);
}

export function exportDraft({ session, editor }: Composer): Promise<void> {
  return exportText(session, {
    plain: `${wrapLines(editor.state.text.split("\n"), editor.layout.width).join("\n")}\n`,
  });
}

export async function pickCharset(composer: Composer): Promise<void> {
  const { session, area, draft } = composer;
  if (!area.isEightBit) throw new MailError(`${area.tag} takes ASCII only; give the area flag 8`);
  const names = session.system.config.charsets.all()
    .filter(({ level, name }) => level > 1 || name === "ASCII").map(({ name }) => name);
  const choices = ["", ...names].map((value) => ({ value, label: value || "Automatic" }));
  const title = "Save this message in";
  const name = await pick(session, { title, choices, selected: draft.charset ?? "" });
  if (name === undefined) return;
  draft.charset = name || undefined;
  composer.store();
}

export async function countBytes(composer: Composer): Promise<void> {
  const { session, area } = composer;
  const { text } = composer.collect();
  const encoder = encoderOf(session.system, area, composer.draft);
  const { length } = encoder.encode(await encoder.prepare(text));
  session.notices.show(`${counted(length, "byte")}, ${quoteRatio(text)}% of it quoted`);
}

export function copyBlock({ session, editor }: Composer, cuts: boolean): void {
  const text = editor.takeBlock({ cuts });
  if (text === undefined) return session.notices.show("Nothing is selected");
  session.clipboard = text;
  if (!cuts) session.notices.show("Copied");
}

/** Selects the next occurrence, and tells whether there is one. */
function select({ editor, wanted }: Composer, wraps: boolean): boolean {
  const found = findNext(editor.state, wanted, { wraps });
  if (found) editor.apply(() => found);
  return found !== undefined;
}

export async function find(composer: Composer, { asks }: { asks: boolean }): Promise<boolean> {
  const { session } = composer;
  const wanted = asks || !composer.wanted
    ? await prompt(session, { title: "Find", text: composer.wanted })
    : composer.wanted;
  if (!wanted) return false;
  composer.wanted = wanted;
  const isFound = select(composer, true);
  if (!isFound) session.notices.show(`"${wanted}" is not in the text`);
  return isFound;
}

export async function findAndReplace(composer: Composer): Promise<void> {
  const { session, editor } = composer;
  if (!await find(composer, { asks: true })) return;
  const replacement = await prompt(session, { title: `Replace "${composer.wanted}" with` });
  if (replacement === undefined) return;
  let answer;
  do {
    answer = await askInBottomLine(composer, "Replace?", [
      { id: "yes", label: "yes", key: "y" },
      { id: "no", label: "no", key: "n" },
      { id: "all", label: "all in the text", key: "a" },
    ]);
    if (answer === "yes") editor.insert(replacement);
    if (answer === "all") editor.apply((state) => replaceAll(state, composer.wanted, replacement));
  } while ((answer === "yes" || answer === "no") && select(composer, false));
}

// A dialog would cover the text that the question is about.
async function askInBottomLine<const T extends string>(
  { session }: Composer,
  question: string,
  buttons: readonly Button<T>[],
): Promise<T | undefined> {
  const text = `${question} ${
    buttons.map(({ key, label }) => `${key} ${label}`).join(", ")
  }, Esc stop`;
  let answer: T | undefined;
  const view: View = {
    isOverlay: true,
    draw: (grid) => drawNotice(grid, session, { text, isWarning: false }),
    handle(input) {
      answer = buttons.find((button) => isPressedBy(button, keyOf(input)))?.id;
      view.isDone = answer !== undefined || isCancel(keyOf(input));
    },
  };
  await session.ui.show(view);
  return answer;
}
