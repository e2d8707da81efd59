// The choices that outlast a run: twits, hidden areas, and the way of reading.

import type { Area, AreaMessage } from "../../mail/areas/area.ts";
import { isMyName } from "../../mail/correspondents.ts";
import { describeChoice, type KeptChoice } from "../../mail/kept_choices.ts";
import { MailError } from "../../mail/mail_error.ts";
import { withoutPrefixes } from "../../mail/threads/subjects.ts";
import { pick } from "../dialogs/picker.ts";
import type { Session } from "../session.ts";

/** Keeps a choice, or forgets it if it is kept. Returns whether it is kept now. */
async function toggle(session: Session, choice: KeptChoice): Promise<boolean> {
  const { kept } = session.system.choices;
  session.checkWritable();
  const wasKept = kept.has(choice.kind, choice.name);
  await (wasKept ? kept.forget(choice) : kept.keep(choice));
  return !wasKept;
}

export async function twitSender(session: Session, { area, message }: AreaMessage): Promise<void> {
  const name = message.from.trim();
  if (name === "") throw new MailError("This message has no sender's name");
  if (isMyName(session.system, name, area)) throw new MailError("That is your own name");
  const key = session.keys.labelOf("current", "twit_sender");
  session.notices.show(
    await toggle(session, { kind: "twitSender", name })
      ? `Mail from ${name} is hidden in all areas; ${key} takes that back`
      : `Mail from ${name} is no longer hidden`,
  );
}

export async function twitSubject(session: Session, { area, message }: AreaMessage): Promise<void> {
  const name = withoutPrefixes(message.subject);
  if (name === "") throw new MailError("This message has no subject");
  if (session.system.passwords.hideInSubject(message.subject, area.kind) !== message.subject) {
    throw new MailError("This subject holds a link password, which would be stored and listed");
  }
  const key = session.keys.labelOf("current", "twit_subject");
  session.notices.show(
    await toggle(session, { kind: "twitSubject", name })
      ? `Mail with this subject is hidden, unless it is to you; ${key} takes that back`
      : "Mail with this subject is no longer hidden",
  );
}

export async function hideArea(session: Session, { tag }: Area): Promise<void> {
  await toggle(session, { kind: "hiddenArea", name: tag });
  const key = session.keys.labelOf("current", "choices");
  session.notices.show(`${tag} is hidden; ${key} lists what you have hidden`);
}

/** Changes between reading by conversation and one message at a time. */
export async function toggleConversations(session: Session): Promise<void> {
  const { system: { choices, isReadOnly }, switches } = session;
  const isOn = !switches.Conversations;
  if (!isReadOnly) await choices.kept.keep({ kind: "switch", name: "Conversations", isOn });
  choices.setSwitches({ Conversations: isOn });
  session.notices.show(
    isOn ? "Areas now open on their topics" : "Areas now open one message at a time",
  );
}

/** Lists what is kept, until the user has taken back all that they want to. */
export async function browseChoices(session: Session): Promise<void> {
  const { notices, system: { choices: chosen, config } } = session;
  for (let isFirst = true;; isFirst = false) {
    const choices = chosen.kept.all.flatMap((value) => {
      const label = describeChoice(value);
      return label ? { value, label } : [];
    });
    if (choices.length === 0) {
      return isFirst
        ? notices.show("You have hidden nothing, and kept no other choice")
        : undefined;
    }
    const choice = await pick(session, {
      title: "Your choices",
      footer: "Enter take back",
      choices,
    });
    if (!choice) return;
    await toggle(session, choice);
    if (choice.kind === "switch") {
      chosen.setSwitches({ [choice.name]: config.settings.switches[choice.name] });
    }
    notices.show(`Taken back: ${describeChoice(choice)}`);
  }
}
