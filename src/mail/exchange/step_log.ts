import { closing } from "../../../bases/io/whole_files.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { decodeGuessing } from "../../../maps/text_file.ts";
import { printable } from "../../text/printable.ts";
import type { MailSystem } from "../mail_system.ts";

const LF = 0x0a;
const CHUNK_BYTES = 64 * 1024;
const MAX_LINES = 5000;
const MAX_LINE_LENGTH = 500;
/** Colours and other control sequences, which hpt writes to any output. */
const CONTROL_SEQUENCE = /\x1b\[[\d;?]*[a-z]/gi;

/** The output of the steps. They write it to a file, and it is read from there as harmless text. */
export class StepLog {
  readonly path: string;
  /** The last few thousand lines. */
  readonly lines: string[] = [];
  #position = 0;

  constructor(private readonly system: MailSystem) {
    this.path = system.state.pathOf("exchange.log");
  }

  /** Starts a new file. A program that an earlier step left running keeps writing to the old one. */
  clear(): void {
    this.system.state.files.remove(this.path);
  }

  /** Adds a heading for a step's output. */
  announce(command: string): void {
    closing(this.system.state.files.openToWrite(this.path, 0o600), (file) => {
      const bytes = encodeUtf8(`$ ${command}\n`);
      const size = file.size();
      file.write(size, bytes);
      this.#position = size + bytes.length;
    });
    this.lines.push(`$ ${this.#harmless(command)}`);
  }

  /** Yields the lines that are new. A last line without an end waits unless `isFinal`. */
  *read(isFinal: boolean): Generator<string> {
    const file = this.system.state.files.openToRead(this.path);
    if (!file) return;
    try {
      for (const size = file.size(); this.#position < size;) {
        const chunk = file.read(this.#position, CHUNK_BYTES);
        const length = chunk.lastIndexOf(LF) + 1 ||
          (isFinal || chunk.length === CHUNK_BYTES ? chunk.length : 0);
        if (length === 0) return;
        this.#position += length;
        const lines = this.#linesOf(chunk.subarray(0, length));
        this.lines.push(...lines);
        this.lines.splice(0, this.lines.length - MAX_LINES);
        yield* lines;
      }
    } finally {
      file.close();
    }
  }

  #linesOf(bytes: Uint8Array): string[] {
    const { legacyCharset, isLegacyGuessed } = this.system.config;
    // binkd starts each line with blanks and a carriage return.
    return decodeGuessing(bytes, legacyCharset, isLegacyGuessed).text.split(/[\r\n]+/)
      .map((line) => this.#harmless(line)).filter((line) => line !== "");
  }

  #harmless(line: string): string {
    const hidden = this.system.passwords.hideInText(line.replace(CONTROL_SEQUENCE, ""));
    return printable(hidden.slice(0, MAX_LINE_LENGTH)).trimEnd();
  }
}
