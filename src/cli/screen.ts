import { ConfigError } from "../config/keywords/values.ts";
import { MailError } from "../mail/mail_error.ts";
import type { MailSystem } from "../mail/mail_system.ts";
import { App } from "../screens/app.ts";
import type { Key } from "../terminal/input.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { exitCodeOf } from "./exit_code.ts";
import type { Invocation } from "./invocation.ts";

export function terminalOf({ console: { streams } }: Invocation): Terminal {
  if (streams.isInputTerminal && streams.isOutputTerminal) return streams.terminal();
  throw new MailError("This needs a terminal; msged --help lists the subcommands for scripts");
}

/** `firstKeys` are pressed as soon as the area list is there. */
export async function runScreens(
  system: MailSystem,
  terminal: Terminal,
  invocation: Invocation,
  firstKeys: readonly Key[] = [],
): Promise<void> {
  const app = new App(system, terminal);
  app.session.ui.play(firstKeys);
  await app.run();
  for (const line of app.session.notices.parting) invocation.console.warn(line);
  // A warning from the last moment was never on the screen.
  const { current: notice, warnings } = app.session.notices;
  if (notice?.isWarning && warnings.includes(notice.text)) {
    invocation.console.warn(notice.text);
  }
}

export async function run(invocation: Invocation): Promise<number> {
  const system = await invocation.open({ writes: true, isQuiet: true });
  if (system.areas.length === 0) {
    const advice = "add an Areafile line, or one such as: Squish mp8 NETMAIL netmail";
    const more = system.config.problems.length > 0
      ? "\nmsged check lists the problems of this file."
      : "";
    throw new ConfigError(`${system.config.path}: There is no area; ${advice}${more}`);
  }
  await runScreens(system, terminalOf(invocation), invocation);
  return exitCodeOf(system.areas);
}
