// The commands that the reader, the conversation page and the lists all have for a message.

import type { Area, AreaMessage } from "../../mail/areas/area.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { collectQuote } from "../composer/quote_buffer.ts";
import { answer, changeMessage, write } from "../composer/writing.ts";
import { pickArea } from "../dialogs/area_picker.ts";
import { type Command, command } from "../keys/keymap.ts";
import type { Screen } from "../screen.ts";
import { askAndCatchUp } from "./catching_up.ts";
import { copyText } from "./copying.ts";
import { browseChoices, toggleConversations, twitSender, twitSubject } from "./keeping.ts";

export interface MessageScreen extends Screen {
  /** The area that a new message would go to. */
  readonly area?: Area;
  /** The message that commands act on, if it can be read. */
  readonly readable?: AreaMessage;
  /** Like `readable`, but it throws if there is none. */
  readonly current: AreaMessage;
  /** The messages that the cursor stands for: one, or a whole topic. */
  readonly targets: MessageReference[];
  /** Runs after a command that may have stored mail, or changed how it is shown. */
  afterChange(): void;
}

function does(
  name: string,
  keys: string,
  summary: string,
  action: (screen: MessageScreen) => unknown,
  hint?: string,
): Command<MessageScreen> {
  return command<MessageScreen>(name, keys, summary, async (screen) => {
    await action(screen);
    screen.afterChange();
  }, { hint });
}

function replying(
  name: "quote" | "repoth" | "followup" | "repext",
): (screen: MessageScreen) => Promise<void> {
  return ({ session, current }) => answer(session, session.system.settings.replies[name], current);
}

export const reply = replying("quote");

export async function writeNew({ session, area, readable }: MessageScreen): Promise<void> {
  area ??= await pickArea(session, "Write in");
  if (area) await write(session, area, { kind: "new" }, readable);
}

async function forwardWithComment({ session, current }: MessageScreen): Promise<void> {
  const area = await pickArea(session, "Forward to", current.area);
  if (area) await write(session, area, { kind: "forward" }, current);
}

// deno-fmt-ignore
export const WRITING_COMMANDS: readonly Command<MessageScreen>[] = [
  does("quote", "q Alt-Q", "Reply with a quote", reply, "reply"),
  does("newmsg", "e Ins Alt-E", "Write a new message", writeNew, "new"),
  does("reply", "r Alt-R", "Reply without a quote", (s) => answer(s.session, { kind: "reply" }, s.current)),
  does("repoth", "o Alt-N", "Reply in another area", replying("repoth")),
  does("followup", "F Alt-U", "Reply to the recipient", replying("followup")),
  does("repext", "y Alt-Y", "Reply to the recipient in another area", replying("repext")),
  does("forward", "f", "Forward with a comment", forwardWithComment),
  does("collect_quote", "Ctrl-F11", "Add a quote of this message to the quote buffer", (s) => collectQuote(s.session, s.current)),
  does("change", "c Alt-C", "Change this message", (s) => changeMessage(s.session, s.current)),
];

// deno-fmt-ignore
export const TRIAGE_COMMANDS: readonly Command<MessageScreen>[] = [
  does("catch_up", "Ctrl-K", "Catch up: mark areas or old mail as read, except mail for you", (s) => askAndCatchUp(s.session, s.area)),
  does("twit_sender", "~", "Hide mail from this sender, or stop that", (s) => twitSender(s.session, s.current)),
  does("twit_subject", "`", "Hide mail with this subject, or stop that", (s) => twitSubject(s.session, s.current)),
  does("choices", "", "List your twits, hidden areas and other choices, to take one back", (s) => browseChoices(s.session)),
  does("conversations", "", "Open areas on their topics, or one message at a time", (s) => toggleConversations(s.session)),
  does("copy_text", "Ctrl-Y", "Copy the text to the clipboard", (s) => copyText(s.session, s.current, false)),
  does("copy_own_text", "Ctrl-X", "Copy the text without its quotes", (s) => copyText(s.session, s.current, true)),
];
