import type { ProgramRequest, Terminal, TerminalEvents } from "./terminal.ts";
import type { WindowsConsole } from "./windows_console.ts";

const IS_WINDOWS = Deno.build.os === "windows";
const SIZE_POLL_MS = 300;

export function writeAll(
  stream: { writeSync(bytes: Uint8Array): number },
  bytes: Uint8Array,
): void {
  for (let done = 0; done < bytes.length;) done += stream.writeSync(bytes.subarray(done));
}

// After a hang-up every call on the terminal fails, but drafts and lastread must still be saved.
function ignoringFailure<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function commandOf({ command, file, input, variables: env }: ProgramRequest): Deno.Command {
  const stdin = input ? "piped" : "inherit";
  if (IS_WINDOWS) {
    const args = command ? ["/d", "/s", "/c", `"${command}${file ? ` "${file}"` : ""}"`] : [];
    return new Deno.Command(Deno.env.get("COMSPEC") ?? "cmd", {
      args,
      stdin,
      env,
      windowsRawArguments: true,
    });
  }
  if (!command) return new Deno.Command(Deno.env.get("SHELL") || "/bin/sh", { stdin });
  const args = file ? ["-c", `${command} "$1"`, "msged", file] : ["-c", command];
  return new Deno.Command("/bin/sh", { args, stdin, env });
}

/** Without a shell above our process group, as under `ssh -t`, nobody could continue us. */
function hasJobControl(): boolean {
  const path = Deno.build.os === "darwin" ? "/usr/lib/libSystem.B.dylib" : "libc.so.6";
  return ignoringFailure(() => {
    const libc = Deno.dlopen(path, {
      getsid: { parameters: ["i32"], result: "i32" },
      getpgrp: { parameters: [], result: "i32" },
    });
    const hasShell = libc.symbols.getsid(0) !== libc.symbols.getpgrp();
    libc.close();
    return hasShell;
  }) ?? false;
}

/** The terminal that the process runs on. */
export class LocalTerminal implements Terminal {
  #child?: Deno.ChildProcess;

  constructor(private readonly windowsConsole?: WindowsConsole) {}

  size(): { columns: number; rows: number } {
    const size = ignoringFailure(Deno.consoleSize);
    return { columns: size?.columns || 80, rows: size?.rows || 25 };
  }

  write(bytes: Uint8Array): void {
    ignoringFailure(() => writeAll(Deno.stdout, bytes));
  }

  async read(limit: number): Promise<Uint8Array | null> {
    if (this.windowsConsole) return await this.windowsConsole.readKeys(limit);
    const bytes = new Uint8Array(limit);
    const count = await Deno.stdin.read(bytes).catch(() => null);
    return count === null ? null : bytes.subarray(0, count);
  }

  setRaw(isRaw: boolean): void {
    ignoringFailure(() => Deno.stdin.setRaw(isRaw));
    if (isRaw) this.windowsConsole?.enableEscapeSequences();
  }

  listen(events: TerminalEvents): () => void {
    const terminate = (): void => {
      ignoringFailure(() => this.#child?.kill());
      events.terminate();
    };
    // While another program runs, Ctrl-C and Ctrl-Z are meant for it.
    const interrupt = (): void => this.#child ? undefined : terminate();
    const suspend = (): void => this.#child ? this.stop() : events.suspend();
    const handlers: Partial<Record<Deno.Signal, () => void>> = IS_WINDOWS
      ? { SIGINT: interrupt, SIGBREAK: interrupt }
      : {
        SIGINT: interrupt,
        SIGQUIT: interrupt,
        SIGTERM: terminate,
        SIGHUP: terminate,
        SIGTSTP: suspend,
        SIGWINCH: events.resize,
      };
    const entries = Object.entries(handlers) as [Deno.Signal, () => void][];
    for (const [signal, handler] of entries) Deno.addSignalListener(signal, handler);
    this.windowsConsole?.onClose(terminate);
    const poll = IS_WINDOWS ? setInterval(events.resize, SIZE_POLL_MS) : undefined;
    return () => {
      clearInterval(poll);
      for (const [signal, handler] of entries) Deno.removeSignalListener(signal, handler);
    };
  }

  // The whole process group stops, so that the shell gets the terminal back from a launcher too.
  stop(): void {
    if (!IS_WINDOWS && hasJobControl()) Deno.kill(0, "SIGSTOP");
  }

  async run(request: ProgramRequest): Promise<number> {
    const child = this.#child = commandOf(request).spawn();
    try {
      if (request.input) {
        // A program may well end without reading all of it.
        await ReadableStream.from([request.input]).pipeTo(child.stdin).catch(() => {});
      }
      return (await child.status).code;
    } finally {
      this.#child = undefined;
    }
  }
}
