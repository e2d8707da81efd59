// Runs one step in a process group of its own, so that it can be ended with all that it started.

import { reasonOf, unlessFailing } from "../../../bases/io/errors.ts";
import { MailError } from "../mail_error.ts";

const IS_WINDOWS = Deno.build.os === "windows";
/** CrashMail removes its lock file only on SIGINT, so that comes first. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGKILL"] as const;
const SIGNAL_WAIT_MS = 2000;
const CHECK_MS = 20;

export interface StepRequest {
  /** A command line that the user wrote; never text from mail. */
  readonly command: string;
  readonly folder: string;
  /** The file that the output is added to. A pipe would kill a tosser in mid-write if we died. */
  readonly logPath: string;
}

function shellFor({ command, folder: cwd, logPath }: StepRequest): Deno.Command {
  const common = { cwd, stdin: "null", stdout: "null", stderr: "null" } as const;
  if (!IS_WINDOWS) {
    const args = ["-c", 'exec /bin/sh -c "$1" >>"$2" 2>&1', "msged", command, logPath];
    return new Deno.Command("/bin/sh", { ...common, args, detached: true });
  }
  return new Deno.Command(Deno.env.get("COMSPEC") ?? "cmd", {
    ...common,
    args: ["/d", "/s", "/c", `"(${command}) >>"%MSGED_LOG%" 2>&1"`],
    env: { MSGED_LOG: logPath.replaceAll("/", "\\") },
    windowsRawArguments: true,
  });
}

export class StepProcess {
  /** This is set once the shell has ended. */
  exitCode?: number;
  readonly #child: Deno.ChildProcess;
  readonly #ended: Promise<void>;

  constructor(request: StepRequest) {
    try {
      this.#child = shellFor(request).spawn();
    } catch (error) {
      throw new MailError(`"${request.command}" could not be started: ${reasonOf(error)}`);
    }
    this.#ended = this.#child.status.then(({ code }) => void (this.exitCode = code));
  }

  /** Returns when the shell has ended, or else after so long. */
  async wait(milliseconds: number): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    const timer = setTimeout(resolve, milliseconds);
    await (this.exitCode === undefined ? Promise.race([this.#ended, promise]) : promise);
    clearTimeout(timer);
  }

  /** Ends the shell and its children, at first in a way that lets them tidy up. */
  async stop(): Promise<void> {
    if (IS_WINDOWS) await this.#stopTree();
    else await this.#stopGroup();
    await this.#ended;
  }

  async #stopTree(): Promise<void> {
    const args = ["/t", "/f", "/pid", String(this.#child.pid)];
    await unlessFailing(() => new Deno.Command("taskkill", { args }).output());
    unlessFailing(() => this.#child.kill());
  }

  async #stopGroup(): Promise<void> {
    for (const signal of SIGNALS) {
      if (!this.#signalGroup(signal)) return;
      const deadline = performance.now() + (signal === "SIGKILL" ? 0 : SIGNAL_WAIT_MS);
      while (performance.now() < deadline) {
        await this.wait(CHECK_MS);
        // This signal does no harm, and fails once the group is empty.
        if (!this.#signalGroup("SIGCONT")) return;
      }
    }
  }

  #signalGroup(signal: Deno.Signal): boolean {
    return unlessFailing(() => (Deno.kill(-this.#child.pid, signal), true)) ?? false;
  }
}
