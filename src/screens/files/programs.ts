// Handing the terminal to a shell or a command.

import { encodeUtf8 } from "../../../maps/charset.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { ProgramRequest } from "../../terminal/terminal.ts";
import { withValues } from "./command_values.ts";
import { prompt } from "../dialogs/prompt.ts";
import type { Session } from "../session.ts";

/** Text in the charset that other programs on this terminal expect. */
export function localBytes({ system }: Session, text: string): Uint8Array {
  const ended = system.host.os === "windows" ? text.replaceAll("\n", "\r\n") : text;
  return system.config.terminalCharset.encode(ended) ?? encodeUtf8(ended);
}

export async function runShell({ ui }: Session): Promise<void> {
  await ui.handOver(() => {
    ui.write('Type "exit" to return to msged.\n');
    return ui.terminal.run({});
  });
}

/** Runs a command, and leaves its output on the screen until a key is pressed. */
export async function runCommand({ ui }: Session, request: ProgramRequest): Promise<void> {
  await ui.handOver(async () => {
    const code = await ui.terminal.run(request);
    ui.write(`\n${code ? `The command ended with code ${code}. ` : ""}Press a key to return.`);
    await ui.waitForKey();
    ui.write("\n");
  });
}

/** Runs a command that has nothing to show. */
export async function runQuietly({ ui }: Session, request: ProgramRequest): Promise<void> {
  const code = await ui.handOver(() => ui.terminal.run(request));
  if (code !== 0) throw new MailError(`"${request.command}" ended with code ${code}`);
}

export async function askAndRunCommand(session: Session): Promise<void> {
  const command = await prompt(session, { title: "Run a command" });
  if (command?.trim()) await runCommand(session, { command });
}

const URL_OPENERS: Readonly<Record<string, string>> = {
  windows: "rundll32 url.dll,FileProtocolHandler",
  darwin: "open",
};

function systemOpener(os: string): string {
  return URL_OPENERS[os] ?? "xdg-open";
}

/** Shows a file in the system's viewer. The caller must know that it is not a program. */
export async function openFile(session: Session, path: string): Promise<void> {
  const { os } = session.system.host;
  const file = os === "windows" ? path.replaceAll("/", "\\") : path;
  await runQuietly(session, withValues(`${systemOpener(os)} @file`, { file }, os));
}

/** Opens a link from mail with the UrlHandler, or else with the system's own opener. */
export async function openUrl(session: Session, url: string): Promise<void> {
  const { settings, host: { os } } = session.system;
  const whole = /^www\./i.test(url) ? `http://${url}` : url;
  // An opener would run a local file, and take a leading dash for an option.
  if (!/^(?:(?:https?|ftps?|gopher|gemini|telnet|ircs?|nntp):\/\/|mailto:|news:)/i.test(whole)) {
    throw new MailError(`Cannot open "${url}": expected a link such as https://example.org`);
  }
  const handler = settings.urlHandler ?? systemOpener(os);
  const command = /@url\b/i.test(handler) ? handler : handler.replace(/\s*&?$/, " @url$&");
  const encoded = whole.replace(/[\s"<>\\^`|\p{Cc}]/gu, encodeURIComponent);
  await runQuietly(session, withValues(command, { url: encoded }, os));
}
