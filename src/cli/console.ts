import { reasonOf, unlessFailing } from "../../bases/io/errors.ts";
import { type Charset, encodeUtf8, isValidUtf8, UTF8 } from "../../maps/charset.ts";
import { builtInCharset } from "../../maps/charsets.ts";
import { LocalTerminal, writeAll } from "../terminal/local_terminal.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { WindowsConsole } from "../terminal/windows_console.ts";
import { asJsonEscape, printableJson, printableLines } from "../text/printable.ts";

/** The standard streams. Tests pass their own. */
export interface Streams {
  readonly isInputTerminal: boolean;
  readonly isOutputTerminal: boolean;
  readonly isErrorTerminal: boolean;
  /** On Windows: what other programs write to a pipe in, unless it is UTF-8. */
  readonly codePage?: number;
  /** Returns the number of bytes, or null at the end. */
  read(into: Uint8Array): number | null;
  write(bytes: Uint8Array): void;
  writeError(bytes: Uint8Array): void;
  terminal(): Terminal;
  /** While this is on, a terminal shows nothing that is typed, and passes on each key at once. */
  setRawInput?(isOn: boolean): void;
}

/** Not a `FileError`, because subcommands treat those as one bad base and continue. */
export class StreamError extends Error {
  override name = "StreamError";
}

function onStream<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) throw error;
    const reason = reasonOf(error).replace(/ \(os error \d+\)/, "");
    throw new StreamError(`${name}: ${reason}`, { cause: error });
  }
}

export function localStreams(): Streams {
  const [windowsConsole, isInputTerminal] = [WindowsConsole.open(), Deno.stdin.isTerminal()];
  const read: Streams["read"] = (into) =>
    windowsConsole && isInputTerminal ? windowsConsole.readLine(into) : Deno.stdin.readSync(into);
  return {
    codePage: windowsConsole?.codePage,
    isInputTerminal,
    isOutputTerminal: Deno.stdout.isTerminal(),
    isErrorTerminal: Deno.stderr.isTerminal(),
    read: (into) => onStream("Standard input", () => read(into)),
    write: (bytes) => onStream("Standard output", () => writeAll(Deno.stdout, bytes)),
    // Failing to print a warning must not stop the work or change the exit code.
    writeError: (bytes) => unlessFailing(() => writeAll(Deno.stderr, bytes)),
    setRawInput: (isOn) => Deno.stdin.setRaw(isOn),
    terminal: () => new LocalTerminal(windowsConsole),
  };
}

/** Replaces what the charset lacks. Falling back to UTF-8 could emit 8-bit control codes. */
function encodeLossy(text: string, charset: Charset): Uint8Array {
  const spell = (character: string): string =>
    [character, character.normalize("NFD")[0]].find((text) => charset.encode(text)) ?? "?";
  return charset.encode(text) ?? charset.encode(text.normalize().replace(/[^\0-\x7f]/gu, spell)) ??
    encodeUtf8(text.replace(/[^\0-\x7f]/gu, "?"));
}

const BUFFER_LENGTH = 64 * 1024;
/** UTF-8 needs at most this many bytes for each unit of a string. */
const MAX_BYTES_PER_UNIT = 3;

/** What subcommands print with. Nothing from mail gets to a terminal as a control code. */
export class Console {
  charset: Charset = UTF8;
  readonly #encoder = new TextEncoder();
  readonly #pending = new Uint8Array(BUFFER_LENGTH);
  #pendingLength = 0;

  constructor(readonly streams: Streams) {}

  /** A line for people. */
  print(text = ""): void {
    const { isOutputTerminal } = this.streams;
    if (!isOutputTerminal && this.charset === UTF8) this.writeData(printableLines(`${text}\n`));
    else this.writeBytes(this.#encodeForDisplay(`${text}\n`, isOutputTerminal));
  }

  printJson(value: unknown): void {
    const json = printableJson(value);
    const needsEscapes = this.streams.isOutputTerminal && this.charset !== UTF8;
    this.writeData(`${needsEscapes ? json.replace(/[^\0-\x7f]/g, asJsonEscape) : json}\n`);
  }

  /** UTF-8 for other programs, unchanged unless it goes to a terminal. */
  writeData(text: string): void {
    if (this.streams.isOutputTerminal) return this.writeBytes(this.#encodeForDisplay(text, true));
    if (!this.#makeRoom(text.length * MAX_BYTES_PER_UNIT)) return this.writeBytes(encodeUtf8(text));
    const room = this.#pending.subarray(this.#pendingLength);
    this.#pendingLength += this.#encoder.encodeInto(text, room).written;
  }

  writeBytes(bytes: Uint8Array): void {
    if (!this.#makeRoom(bytes.length)) return this.streams.write(bytes);
    this.#pending.set(bytes, this.#pendingLength);
    this.#pendingLength += bytes.length;
    if (this.streams.isOutputTerminal) this.flush();
  }

  warn(text: string): void {
    try {
      this.flush();
    } finally {
      this.streams.writeError(
        this.#encodeForDisplay(`msged: ${text}\n`, this.streams.isErrorTerminal),
      );
    }
  }

  /** Asks a question; undefined if the input has ended. */
  ask(question: string): string | undefined {
    const { isInputTerminal, isOutputTerminal } = this.streams;
    this.writeBytes(this.#encodeForDisplay(question, isOutputTerminal));
    this.flush();
    const bytes = [] as number[];
    const byte = new Uint8Array(1);
    while (byte[0] !== 0x0a && this.streams.read(byte)) bytes.push(byte[0]);
    if (!isInputTerminal) this.print();
    if (bytes.length === 0) return undefined;
    const answer = Uint8Array.from(bytes);
    const charset = this.charset.level === 2 ? this.charset : this.inputCharsetOf(answer);
    return (charset ?? UTF8).decode(answer).trim();
  }

  /** Like `ask`, but a terminal shows stars. Ctrl-C and Ctrl-D end the input. */
  askSecretly(question: string): string | undefined {
    const { streams } = this;
    if (!streams.isInputTerminal || !streams.setRawInput) return this.ask(question);
    const show = (text: string): void => streams.write(encodeUtf8(text));
    const typed = [] as number[];
    streams.setRawInput(true);
    try {
      this.flush();
      show(question);
      for (const byte = new Uint8Array(1); streams.read(byte);) {
        const key = String.fromCharCode(byte[0]);
        if ("\r\n".includes(key)) return UTF8.decode(Uint8Array.from(typed)).trim();
        if ("\x03\x04".includes(key)) break;
        if (!"\b\x7f".includes(key)) {
          typed.push(byte[0]);
          show("*");
        } else if (typed.pop() !== undefined) show("\b \b");
      }
    } finally {
      streams.setRawInput(false);
      show("\n");
    }
  }

  /** UTF-8 if the bytes are that, else on Windows the console's code page, if it is one of ours. */
  inputCharsetOf(bytes: Uint8Array): Charset | undefined {
    if (isValidUtf8(bytes)) return UTF8;
    const { codePage } = this.streams;
    const charset = codePage ? builtInCharset(`CP${codePage}`) : undefined;
    // A NUL means UTF-16, which PowerShell writes to files.
    return charset?.level === 2 && !bytes.includes(0) ? charset : undefined;
  }

  flush(): void {
    const bytes = this.#pending.slice(0, this.#pendingLength);
    this.#pendingLength = 0;
    if (bytes.length > 0) this.streams.write(bytes);
  }

  /** Drops what has not been flushed. */
  discard(): void {
    this.#pendingLength = 0;
  }

  /** Returns false if the buffer cannot hold so much; it is then empty. */
  #makeRoom(length: number): boolean {
    if (this.#pendingLength + length > BUFFER_LENGTH) this.flush();
    return length <= BUFFER_LENGTH;
  }

  // Cron jobs run in the C locale, and their logs should keep every letter.
  #encodeForDisplay(text: string, isTerminal: boolean): Uint8Array {
    const charset = isTerminal || this.charset.level === 2 ? this.charset : UTF8;
    return encodeLossy(printableLines(text), charset);
  }
}
