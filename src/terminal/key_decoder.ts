// The decoder of `node:readline` is of no use: it splits mouse reports and pastes into stray keys.

import { type Charset, UTF8 } from "../../maps/charset.ts";
import type { Input } from "./input.ts";
import { ALT, type Chord, chordOfAscii, isTypable, nameOfChord, SHIFT } from "./key_names.ts";
import { chordOfCsi, chordOfSs3 } from "./key_sequences.ts";
import { MouseReports } from "./mouse_reports.ts";
import { PasteBuffer } from "./paste_buffer.ts";

export interface KeyDecoderOptions {
  /** The terminal's charset. Without one, or with ASCII, keys are read as UTF-8. */
  readonly charset?: Charset;
  /** True by default; false makes 0x7f "Del" and 0x08 "Backspace". */
  readonly isBackspace127?: boolean;
  /** On an 8-bit terminal, only these characters are typed, and other high bytes are Alt keys. */
  readonly nationalCharacters?: string | true;
  /** The value of `$TERM`, for the few sequences that mean other keys on other terminals. */
  readonly terminalType?: string;
}

/** A parser in which each `yield` waits for the next byte, or for {@linkcode PAUSE}. */
type Parser<T = void> = Generator<void, T, number>;

const PAUSE = -1;
const BEL = 0x07;
const BACKSPACE = 0x08;
const TAB = 0x09;
const ESC = 0x1b;
const BACKSLASH = 0x5c;
const DELETE = 0x7f;

/** What follows Esc in CSI, SS3, OSC, DCS and APC. */
const INTRODUCERS = [..."[O]P_"].map((character) => character.charCodeAt(0));
const MAX_PARAMETERS_LENGTH = 64;

function isPrintableAscii(byte: number): boolean {
  return byte >= 0x20 && byte < DELETE;
}

/** Turns the bytes that a terminal sends, split anywhere, into keys, pastes and mouse events. */
export class KeyDecoder {
  readonly #parser = this.#readAll();
  readonly #mouse = new MouseReports();
  readonly #inputs: Input[] = [];
  /** Bytes that turned out to start something else; the last is read first. */
  readonly #unread: number[] = [];
  #isPending = false;
  #paste: PasteBuffer | undefined;
  readonly #charset: Charset;

  constructor(private readonly options: KeyDecoderOptions = {}) {
    const { charset = UTF8 } = options;
    this.#charset = charset.name === "ASCII" ? UTF8 : charset;
    this.#parser.next();
  }

  /** Whether bytes are held back until more arrive, as they also are during a paste. */
  get isPending(): boolean {
    return this.#isPending || this.isPasting;
  }

  get isPasting(): boolean {
    return this.#paste !== undefined;
  }

  feed(bytes: Uint8Array): Input[] {
    for (const byte of bytes) {
      if (!this.#paste) this.#parse(byte);
      else if (!this.#paste.add(byte)) this.#paste = undefined;
    }
    return this.#inputs.splice(0);
  }

  /** For after a pause: a lone Esc is the key, an unfinished sequence is dropped, a paste stays. */
  flush(): Input[] {
    if (this.#isPending) this.#parse(PAUSE);
    return this.#inputs.splice(0);
  }

  #parse(byte: number): void {
    for (let next: number | undefined = byte; next !== undefined; next = this.#unread.pop()) {
      this.#parser.next(next);
    }
  }

  #press(chord: Chord | undefined, modifiers = 0): void {
    if (!chord) return;
    this.#inputs.push({ type: "key", key: nameOfChord([chord[0], chord[1] | modifiers]) });
  }

  *#readAll(): Parser {
    while (true) {
      const byte = yield;
      this.#isPending = true;
      if (byte === ESC) yield* this.#readEscape();
      else if (byte !== PAUSE) this.#press(yield* this.#readCharacter(byte));
      this.#isPending = false;
    }
  }

  *#readCharacter(byte: number): Parser<Chord | undefined> {
    if (byte <= DELETE) return this.#chordOfAscii(byte);
    const { nationalCharacters } = this.options;
    const { table } = this.#charset;
    const character = table ? table[byte] : yield* this.#readUtf8(byte);
    const isTyped = !table || nationalCharacters === true ||
      (nationalCharacters?.includes(character) ?? isTypable(character));
    if (isTyped) return isTypable(character) ? [character, 0] : undefined;
    const [cap, modifiers] = this.#chordOfAscii(byte & DELETE);
    return [cap, modifiers | ALT];
  }

  #chordOfAscii(byte: number): Chord {
    const { isBackspace127 = true } = this.options;
    if (byte === DELETE) return [isBackspace127 ? "Backspace" : "Del", 0];
    return byte === BACKSPACE && !isBackspace127 ? ["Backspace", 0] : chordOfAscii(byte);
  }

  *#readUtf8(first: number): Parser<string> {
    if (first < 0xc2 || first > 0xf4) return "";
    const bytes = [first];
    while (bytes.length < Math.clz32(~first << 24)) {
      const byte = yield;
      if ((byte & 0xc0) !== 0x80) {
        this.#unread.push(byte);
        return "";
      }
      bytes.push(byte);
    }
    return UTF8.decode(new Uint8Array(bytes));
  }

  *#readEscape(): Parser {
    let byte = yield;
    const isDoubled = byte === ESC;
    if (isDoubled) byte = yield;
    if (INTRODUCERS.includes(byte)) {
      yield* this.#readIntroduced(String.fromCharCode(byte), isDoubled);
    } else if (isDoubled || byte === PAUSE) {
      this.#press(["Esc", 0]);
      this.#unread.push(byte);
    } else if (byte === TAB) {
      // As the Linux console sends it. Alt-Tab belongs to the window manager.
      this.#press(["Tab", SHIFT]);
    } else {
      this.#press(yield* this.#readCharacter(byte), ALT);
    }
  }

  *#readIntroduced(introducer: string, isDoubled: boolean): Parser {
    const isString = introducer !== "[" && introducer !== "O";
    const byte = yield;
    let isSequence = isPrintableAscii(byte) || isString && (byte === BEL || byte > DELETE);
    if (isString && byte === ESC) {
      const next = yield;
      isSequence = next === BACKSLASH;
      this.#unread.push(next);
    }
    this.#unread.push(byte);
    let meaning: Chord | Input | undefined;
    if (isSequence && isString) yield* this.#skipString();
    else if (isSequence) meaning = yield* this.#readSequence(introducer);
    if (meaning && !("type" in meaning)) return this.#press(meaning, isDoubled ? ALT : 0);
    if (isDoubled) this.#press(["Esc", 0]);
    if (meaning) this.#inputs.push(meaning);
    // An introducer that no sequence follows is an ordinary key press.
    if (!isSequence) this.#press([introducer, isDoubled ? 0 : ALT]);
  }

  /** Reads the rest of a CSI or SS3 sequence. */
  *#readSequence(introducer: string): Parser<Chord | Input | undefined> {
    let parameters = "";
    while (true) {
      const byte = yield;
      if (!isPrintableAscii(byte)) return void this.#unread.push(byte);
      const character = String.fromCharCode(byte);
      const isLinuxPrefix = character === "[" && introducer === "[" && parameters === "";
      const isRxvtShift = character === "$" && /^\d+$/.test(parameters);
      if (byte >= 0x40 && !isLinuxPrefix || isRxvtShift) {
        if (parameters.length > MAX_PARAMETERS_LENGTH) return undefined;
        if (introducer === "O") return chordOfSs3(parameters, character);
        return yield* this.#finishCsi(parameters, character);
      }
      if (parameters.length <= MAX_PARAMETERS_LENGTH) parameters += character;
    }
  }

  *#finishCsi(parameters: string, final: string): Parser<Chord | Input | undefined> {
    if (parameters === "200" && final === "~") {
      const charset = this.#charset;
      this.#paste = new PasteBuffer(charset, (paste) => this.#inputs.push(paste));
      return undefined;
    }
    if (parameters.startsWith("<")) return this.#mouse.fromSgr(parameters, final);
    const isLinuxConsole = /^linux\b/.test(this.options.terminalType ?? "");
    if (parameters !== "" || final !== "M") return chordOfCsi(parameters, final, isLinuxConsole);
    const bytes: number[] = [];
    while (bytes.length < 3 && !bytes.includes(PAUSE)) bytes.push(yield);
    return bytes.includes(PAUSE) ? undefined : this.#mouse.fromX10(bytes);
  }

  /** Skips to the end of an OSC, DCS or APC string. */
  *#skipString(): Parser {
    while (true) {
      const byte = yield;
      if (byte === BEL || byte === PAUSE) return;
      if (byte !== ESC) continue;
      const next = yield;
      if (next !== BACKSLASH && next !== PAUSE) this.#unread.push(next, ESC);
      return;
    }
  }
}
