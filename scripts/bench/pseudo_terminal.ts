// A program on a real pseudo-terminal, with an emulator to tell what it shows. Linux only.

import xterm from "@xterm/headless";

const COLUMNS = 80;
const ROWS = 25;
const O_RDWR = 2;
const O_NOCTTY = 0x100;
const O_CLOEXEC = 0x80000;
const TIOCSWINSZ = 0x5414n;
const POLLIN = 1;
const POLL_MS = 20;
/** In /proc/PID/stat after the program's name. The ticks in the kernel come next. */
const USER_TICKS_AT = 11;
const TICK_MS = 10;

const { symbols: libc } = Deno.dlopen("libc.so.6", {
  posix_openpt: { parameters: ["i32"], result: "i32" },
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
  ioctl: { parameters: ["i32", "u64", "buffer"], result: "i32" },
  poll: { parameters: ["buffer", "u64", "i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  write: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  close: { parameters: ["i32"], result: "i32" },
});

export interface Launch {
  readonly words: readonly string[];
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
}

/**
 * All times are milliseconds, taken when output arrives and before it is parsed. Waiting blocks, so
 * that no event loop adds to them.
 */
export class TerminalRun {
  /** The most memory that was seen resident. */
  peakMegabytes = 0;
  /** How long to wait for a screen. */
  screenTimeoutMs = 20_000;
  readonly #master = libc.posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  readonly #screen = new xterm.Terminal({ cols: COLUMNS, rows: ROWS, allowProposedApi: true });
  readonly #buffer = new Uint8Array(1 << 16);
  readonly #child: Deno.ChildProcess;
  /** Of the start, or of the last key. */
  #since: number;
  #lastOutput = 0;
  #hasEnded = false;

  constructor(private readonly launch: Launch) {
    const name = libc.unlockpt(this.#master) === 0 && libc.ptsname(this.#master);
    if (!name) throw new Error("Cannot open a pseudo-terminal");
    libc.ioctl(this.#master, TIOCSWINSZ, Uint16Array.of(ROWS, COLUMNS, 0, 0));
    this.#screen.onData((answer) => this.#write(answer));
    const device = Deno.UnsafePointerView.getCString(name);
    const command = new Deno.Command("/bin/sh", {
      args: ["-c", 'exec "$@" <>"$0" >&0 2>&0', device, ...launch.words],
      cwd: launch.cwd,
      env: { TERM: "xterm-256color", LC_ALL: "C.UTF-8", NO_COLOR: "", ...launch.env },
    });
    this.#since = performance.now();
    this.#child = command.spawn();
  }

  get text(): string {
    const { active } = this.#screen.buffer;
    const lineAt = (row: number) => active.getLine(active.baseY + row)?.translateToString(true);
    return Array.from({ length: ROWS }, (_, row) => lineAt(row)).join("\n");
  }

  /** The processor time that all threads of the program have used. */
  get processorMs(): number {
    const fields = Deno.readTextFileSync(`/proc/${this.#child.pid}/stat`).split(") ")[1].split(" ");
    return (Number(fields[USER_TICKS_AT]) + Number(fields[USER_TICKS_AT + 1])) * TICK_MS;
  }

  /** The time from the start or the last key until the screen matched. */
  async until(pattern: Pick<RegExp, "test">): Promise<number> {
    while (!pattern.test(this.text)) {
      if (this.#hasEnded || performance.now() - this.#since > this.screenTimeoutMs) {
        throw new Error(`${this.launch.words.join(" ")} never showed ${pattern}:\n${this.text}`);
      }
      await this.#receive(POLL_MS);
    }
    return this.#lastOutput - this.#since;
  }

  /** The time from the key until the screen matched, which it must not do before. */
  press(keys: string, pattern: Pick<RegExp, "test">): Promise<number> {
    if (pattern.test(this.text)) throw new Error(`${pattern} is shown too early:\n${this.text}`);
    this.#since = performance.now();
    this.#write(keys);
    return this.until(pattern);
  }

  /** Lets the program finish what it does after painting, as a person's pause would. */
  async rest(milliseconds: number): Promise<void> {
    const end = performance.now() + milliseconds;
    while (performance.now() < end && !this.#hasEnded) await this.#receive(1);
    this.#sampleMemory();
  }

  /** The time of the whole process. */
  async untilExit(expectedCode = 0): Promise<number> {
    while (!this.#hasEnded) await this.#receive(POLL_MS);
    const { code } = await this.#child.status;
    if (code === expectedCode) return this.#lastOutput - this.#since;
    throw new Error(`${this.launch.words.join(" ")} exited with ${code}:\n${this.text}`);
  }

  /** Killed, a program saves no lastread, and the next run finds the bases as this one did. */
  async [Symbol.asyncDispose](): Promise<void> {
    if (!this.#hasEnded) this.#child.kill("SIGKILL");
    await this.#child.status;
    libc.close(this.#master);
    this.#screen.dispose();
  }

  #write(text: string): void {
    const bytes = new TextEncoder().encode(text);
    libc.write(this.#master, bytes, BigInt(bytes.length));
  }

  async #receive(timeoutMs: number): Promise<void> {
    const isReady = (ms: number) => libc.poll(Int32Array.of(this.#master, POLLIN), 1n, ms) > 0;
    if (!isReady(timeoutMs)) return this.#sampleMemory();
    let length = 0;
    do {
      const room = this.#buffer.subarray(length);
      const count = Number(libc.read(this.#master, room, BigInt(room.length)));
      if (count > 0) length += count;
      else this.#hasEnded = true;
    } while (!this.#hasEnded && length < this.#buffer.length && isReady(0));
    this.#lastOutput = performance.now();
    if (length === 0) return;
    await new Promise<void>((done) => this.#screen.write(this.#buffer.subarray(0, length), done));
  }

  #sampleMemory(): void {
    if (this.#hasEnded) return;
    try {
      const status = Deno.readTextFileSync(`/proc/${this.#child.pid}/status`);
      const [, kilobytes = 0] = /VmHWM:\s*(\d+)/.exec(status) ?? [];
      this.peakMegabytes = Math.max(this.peakMegabytes, Number(kilobytes) * 1024 / 1e6);
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
}
