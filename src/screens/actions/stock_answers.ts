// The Answer lines: a reply with a template and a name of its own, on one key.

import { fileNameOf } from "../../../bases/io/paths.ts";
import type { ProfileLayer, StockAnswer } from "../../config/profile.ts";
import type { Settings } from "../../config/settings.ts";
import { MailError } from "../../mail/mail_error.ts";
import { readUserText } from "../../mail/user_text.ts";
import { answer, write } from "../composer/writing.ts";
import { type Command, command, type CommandTable, keyLabel } from "../keys/keymap.ts";
import type { MessageScreen } from "./message_commands.ts";

function answerOn(key: string, profiles: readonly ProfileLayer[]): StockAnswer | undefined {
  return profiles.flatMap((profile) => profile.answers ?? []).findLast((it) => it.key === key);
}

async function giveAnswer(screen: MessageScreen, key: string): Promise<void> {
  const { session, session: { system }, readable } = screen;
  const area = readable?.area ?? screen.area ?? screen.current.area;
  const stock = answerOn(key, [system.settings.globalProfile, area.profile]);
  if (!stock) return session.notices.complain(`${keyLabel(key)} has no answer in ${area.tag}`);
  // The usual greeting must not stand in for a warning.
  if (readUserText(system, stock.template) === undefined) {
    throw new MailError(`${stock.template}: There is no such file`);
  }
  if (stock.kind === "new" && !stock.asksForArea) await write(session, area, stock, readable);
  else await answer(session, stock, screen.current);
  screen.afterChange();
}

function commandFor(settings: Settings, key: string, number: number): Command<MessageScreen> {
  const profiles = [settings.globalProfile, ...settings.scopedProfiles.map((it) => it.profile)];
  const titles = profiles.flatMap((profile) => answerOn(key, [profile]) ?? [])
    .map(({ template }) => settings.templateTitles.get(template) ?? fileNameOf(template));
  const summary = `Answer with ${[...new Set(titles)].join(", ")}`;
  return command(`answer${number}`, "", summary, (screen) => giveAnswer(screen, key));
}

/** Adds a command for each key that has an Answer line. */
export function withAnswers<S extends MessageScreen>(
  table: CommandTable<S>,
  settings: Settings,
): CommandTable<S> {
  const Answers = settings.answerKeys.map((key, at) => commandFor(settings, key, at + 1));
  return Answers.length > 0 ? { ...table, groups: { ...table.groups, Answers } } : table;
}
