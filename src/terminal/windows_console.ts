// `Deno.stdin` reads a Windows console in its OEM code page, and takes Ctrl-Z for the end of the
// input. Switching the console to UTF-8 gives NULs on Windows 10. So this reads UTF-16 itself.

import { encodeUtf8 } from "../../maps/charset.ts";

const [STANDARD_INPUT, STANDARD_OUTPUT] = [-10, -11];
const [PROCESSED_OUTPUT, ESCAPE_SEQUENCES] = [1, 4];
const CTRL_Z = 0x1a;
const LINE_UNITS = 8192;
/** Closing the window, logging off and shutting down; the lower events are Ctrl-C and Ctrl-Break. */
const FIRST_CLOSING_EVENT = 2;
/** Windows grants 5 seconds in all. */
const [CLOSING_PAUSES, CLOSING_PAUSE_MS] = [200, 20];

const READ = {
  name: "ReadConsoleW",
  parameters: ["isize", "buffer", "u32", "buffer", "pointer"],
  result: "i32",
} as const;

const SYMBOLS = {
  read: READ,
  readInBackground: { ...READ, nonblocking: true },
  GetStdHandle: { parameters: ["i32"], result: "isize" },
  GetConsoleMode: { parameters: ["isize", "buffer"], result: "i32" },
  SetConsoleMode: { parameters: ["isize", "u32"], result: "i32" },
  GetConsoleOutputCP: { parameters: [], result: "u32" },
  SetConsoleCtrlHandler: { parameters: ["function", "i32"], result: "i32" },
} as const;

/** The console of this process. What is typed comes out as UTF-8. */
export class WindowsConsole {
  readonly #kernel = Deno.dlopen("kernel32.dll", SYMBOLS).symbols;
  readonly #input = this.#kernel.GetStdHandle(STANDARD_INPUT);
  /** It joins the halves of a surrogate pair that arrive in two reads. */
  readonly #decoder = new TextDecoder("utf-16le", { ignoreBOM: true });
  #pending: Uint8Array = new Uint8Array();

  /** Undefined on other systems, and without the permission for FFI. */
  static open(): WindowsConsole | undefined {
    const isAllowed = Deno.build.os === "windows" &&
      Deno.permissions.querySync({ name: "ffi" }).state === "granted";
    return isAllowed ? new WindowsConsole() : undefined;
  }

  /** The code page in which `echo` writes to a pipe; 0 if there is no console. */
  get codePage(): number {
    return this.#kernel.GetConsoleOutputCP();
  }

  /** Waits for at most `limit` bytes of keys; null when the console has gone. */
  async readKeys(limit: number): Promise<Uint8Array | null> {
    while (this.#pending.length === 0) {
      const [units, count] = [new Uint16Array(limit), new Uint32Array(1)];
      if (!await this.#kernel.readInBackground(this.#input, units, limit, count, null)) return null;
      this.#store(units.subarray(0, count[0]));
    }
    return this.#take(limit);
  }

  /** Reads from the line that the user types. One that starts with Ctrl-Z ends the input. */
  readLine(into: Uint8Array): number | null {
    while (this.#pending.length === 0) {
      const [units, count] = [new Uint16Array(LINE_UNITS), new Uint32Array(1)];
      if (!this.#kernel.read(this.#input, units, LINE_UNITS, count, null)) return null;
      if (units[0] === CTRL_Z) return null;
      // Ctrl-C ends the read with nothing, a moment before it ends the process.
      this.#store(units.subarray(0, count[0]));
    }
    const bytes = this.#take(into.length);
    into.set(bytes);
    return bytes.length;
  }

  /** A console starts without them, and another program may leave it so. */
  enableEscapeSequences(): void {
    const [output, mode] = [this.#kernel.GetStdHandle(STANDARD_OUTPUT), new Uint32Array(1)];
    if (!this.#kernel.GetConsoleMode(output, mode)) return;
    this.#kernel.SetConsoleMode(output, mode[0] | PROCESSED_OUTPUT | ESCAPE_SEQUENCES);
  }

  /**
   * Calls `listener` when the window is closed, and leaves it time to save. Windows ends the process
   * once its handlers have returned, which Deno's own for SIGHUP does at once. One handler that
   * waited would block the event loop, so many wait a little, and the loop runs between them.
   */
  onClose(listener: () => void): void {
    const signature = { parameters: ["u32"], result: "i32" } as const;
    const handler = Deno.UnsafeCallback.threadSafe(signature, (event) => {
      if (event < FIRST_CLOSING_EVENT) return 0;
      listener();
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, CLOSING_PAUSE_MS);
      return 0;
    });
    handler.unref();
    // They are never removed: that would wait for the very handlers that wait for us.
    for (let count = 0; count < CLOSING_PAUSES; count++) {
      this.#kernel.SetConsoleCtrlHandler(handler.pointer, 1);
    }
  }

  #store(units: Uint16Array): void {
    this.#pending = encodeUtf8(this.#decoder.decode(units, { stream: true }));
  }

  #take(limit: number): Uint8Array {
    const bytes = this.#pending.subarray(0, limit);
    this.#pending = this.#pending.subarray(bytes.length);
    return bytes;
  }
}
