import type { Charset } from "../../maps/charset.ts";
import type { PasteInput } from "./input.ts";

const END_MARK = Array.from("\x1b[201~", (character) => character.charCodeAt(0));

/** A longer paste is delivered in pieces, which bounds the buffer without losing text. */
export const PASTE_PIECE_SIZE = 1 << 20;
const MAX_CHARACTER_BYTES = 4;

/** Collects the bytes of one bracketed paste. */
export class PasteBuffer {
  #bytes: number[] = [];
  /** How much of the end mark the last bytes were. */
  #matched = 0;

  constructor(
    private readonly charset: Charset,
    private readonly deliver: (paste: PasteInput) => void,
  ) {}

  /** Returns whether the paste goes on. */
  add(byte: number): boolean {
    if (byte !== END_MARK[this.#matched]) {
      for (let at = 0; at < this.#matched; at++) this.#keep(END_MARK[at]);
      this.#matched = 0;
    }
    if (byte === END_MARK[this.#matched]) this.#matched++;
    else this.#keep(byte);
    if (this.#matched < END_MARK.length) return true;
    this.#flush();
    return false;
  }

  #keep(byte: number): void {
    const excess = this.#bytes.length - PASTE_PIECE_SIZE;
    if (excess >= 0) {
      const continues = (byte & 0xc0) === 0x80 || byte === 0x0a && this.#bytes.at(-1) === 0x0d;
      if (!continues || excess >= MAX_CHARACTER_BYTES) this.#flush();
    }
    this.#bytes.push(byte);
  }

  #flush(): void {
    const text = this.charset.decode(new Uint8Array(this.#bytes)).replace(/\r\n?/g, "\n");
    this.#bytes = [];
    if (text !== "") this.deliver({ type: "paste", text });
  }
}
