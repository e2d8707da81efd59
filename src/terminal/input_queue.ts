import type { Input, Key } from "./input.ts";
import type { KeyDecoder } from "./key_decoder.ts";
import type { Terminal } from "./terminal.ts";

/** How long the rest of an escape sequence may take. MsgEd TE gives as long for Esc as Alt. */
const ESCAPE_PAUSE_MS = 200;
/** A terminal sends both bytes of an Alt key within this time; typing two keys takes longer. */
const CHORD_MS = 40;
/** The bytes of a letter are never two keys, so a slow machine or line gets longer for them. */
const CHARACTER_PAUSE_MS = 5000;
const ESC = 0x1b;
const PASTE_CHUNK = 16 * 1024;

/**
 * Reads the terminal only when asked, and a byte at a time. Keys typed ahead for another program
 * are thus still there when it starts.
 */
export class InputQueue {
  readonly inputs: Input[] = [];
  isReading = false;
  isClosed = false;
  #pause?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly terminal: Terminal,
    private readonly decoder: KeyDecoder,
    private readonly onChange: () => void,
  ) {}

  /** Whether the start of a key has arrived, but not its end. */
  get isPending(): boolean {
    return this.decoder.isPending;
  }

  /** Starts reading, unless that is under way. `onChange` tells when there is input. */
  request(): void {
    if (!this.isReading && !this.isClosed) this.#read();
  }

  /** Removes the first of these keys that waits, and tells whether there was one. */
  take(keys: readonly Key[]): boolean {
    const at = this.inputs.findIndex((input) => input.type === "key" && keys.includes(input.key));
    return at >= 0 && this.inputs.splice(at, 1).length > 0;
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.#pause);
    this.onChange();
  }

  async #read(): Promise<void> {
    const { decoder } = this;
    this.isReading = true;
    let escapedAt = Infinity;
    do {
      const bytes = await this.terminal.read(decoder.isPasting ? PASTE_CHUNK : 1);
      clearTimeout(this.#pause);
      if (!bytes || this.isClosed) return this.close();
      // Typed by hand, Esc makes Alt of a letter, but not of Enter or a Ctrl key.
      const isControl = bytes[0] < 0x20 && bytes[0] !== ESC;
      if (isControl && performance.now() - escapedAt > CHORD_MS) this.#add(decoder.flush());
      this.#add(decoder.feed(bytes));
      escapedAt = bytes[0] === ESC ? performance.now() : Infinity;
      if (!decoder.isPending) break;
      const pauseMs = bytes[0] > 0x7f ? CHARACTER_PAUSE_MS : ESCAPE_PAUSE_MS;
      this.#flushAfter(pauseMs);
    } while (true);
    this.isReading = false;
    this.onChange();
  }

  /** If the program was busy when the time ran out, the next byte may wait unread. */
  #flushAfter(pauseMs: number): void {
    const due = performance.now() + pauseMs;
    const flush = (): void => this.#add(this.decoder.flush());
    this.#pause = setTimeout(() => {
      if (performance.now() - due < CHORD_MS) flush();
      else this.#pause = setTimeout(flush, CHORD_MS);
    }, pauseMs);
  }

  #add(inputs: Input[]): void {
    this.inputs.push(...inputs);
    if (inputs.length > 0) this.onChange();
  }
}
