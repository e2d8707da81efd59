import { confirm } from "./dialogs/question.ts";
import { type Command, command, keyOfCommand } from "./keys/keymap.ts";
import type { Screen } from "./screen.ts";
import type { Session } from "./session.ts";

/** The first screen does without the help and its dialogs. */
const loadHelp = () => import("./help.ts");

const loadExchanging = () => import("./exchange/exchanging.ts");

/** The commands that end every table. Override `keys` where they would type text. */
export function helpCommands<S extends Screen>(
  keys = { palette: ": Ctrl-P", help: "? F1 Alt-H" },
): Command<S>[] {
  return [
    command<S>("repaint", "Ctrl-L", "Draw the screen anew", ({ session }) => session.ui.repaint()),
    command<S>("suspend", "Ctrl-Z", "Suspend msged", ({ session }) => session.ui.suspend()),
    command<S>(
      "palette",
      keys.palette,
      "Find a command by its name",
      async (screen, keymap) => (await loadHelp()).showPalette(screen.session, screen, keymap),
      { hint: "commands" },
    ),
    command<S>(
      "help",
      keys.help,
      "Show the keys",
      async ({ session }, keymap) => (await loadHelp()).showHelp(session, keymap),
      { hint: "help" },
    ),
  ];
}

/** For every screen but the editor. */
export function exchangeCommands<S extends Screen>(hint?: string): Command<S>[] {
  return [
    command<S>(
      "exchange",
      "F9 Shift-F9",
      "Send and fetch mail (poll)",
      async ({ session }) => (await loadExchanging()).exchangeMail(session),
      {
        aliases: ["send", "fetch", "poll"],
        hint,
        isHinted: ({ session }) => session.canExchange,
      },
    ),
    command<S>(
      "exchange_log",
      "",
      "Show how the last exchange of mail went",
      async ({ session }) => (await loadExchanging()).showExchange(session),
    ),
  ];
}

/** Mail that has yet to leave gets a question, which stands in place of the one that `asks` is for. */
export async function mayQuit(session: Session, asks = false): Promise<boolean> {
  const answer = session.canExchange
    ? await (await loadExchanging()).settleMailBeforeQuitting(session)
    : undefined;
  return answer ?? (!asks || await confirm(session, "Quit", "Quit msged?"));
}

export function quitCommand<S extends Screen>(keys = "Ctrl-Q"): Command<S> {
  return command<S>("quit_msged", keys, "Quit msged", async ({ session }) => {
    if (await mayQuit(session)) session.ui.quit();
  });
}

export function askAndQuitCommand<S extends Screen>(): Command<S> {
  return command<S>("exit_msged", "", "Quit msged, after a question", async ({ session }) => {
    if (await mayQuit(session, true)) session.ui.quit();
  });
}

/** For a screen that is ending: has the one that comes back list the mail for the user. */
export function listInboxNext({ ui }: Session): void {
  // In this order, the list that one of these opens ignores the rest.
  const screens = ["messageListKeys", "readerKeys", "areaListKeys"] as const;
  ui.play(screens.map((screen) => keyOfCommand(screen, "inbox")));
}

export async function showWarnings(session: Session): Promise<void> {
  const { warnings } = session.notices;
  const lines = warnings.length > 0 ? warnings : ["There are none."];
  await (await loadHelp()).showText(session, "Warnings", lines);
}
