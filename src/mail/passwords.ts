import type { AreaKind } from "../../bases/message_base.ts";
import { UTF8 } from "../../maps/charset.ts";
import type { Settings } from "../config/settings.ts";
import { findUuencodedFiles } from "../text/uudecode.ts";
import { passwordOfAlias, withoutOptions } from "./robots.ts";

export const HIDDEN_PASSWORD = "********";
/** A shorter password would be found in every text, so it counts only as a whole subject. */
const MIN_LENGTH_IN_TEXT = 4;
/** The end of an ANSI sequence or a BBS's colour code, which are letters but no part of a word. */
const COLOR_CODE = "\\x1b\\[[\\d;]{0,40}[a-z]|\\|\\d\\d";
const COLOR_CODES = new RegExp(COLOR_CODE, "gi");
/** No link has a longer password, so this much around a row shows whether one reaches into it. */
const LONGEST_PASSWORD = 200;

/** The passwords of the user's links. Like a tosser, it ignores their case. */
export class Passwords {
  readonly #all: ReadonlySet<string>;
  readonly #asWords?: RegExp;

  constructor(private readonly settings: Settings) {
    const ofAliases = settings.aliases.map((alias) => passwordOfAlias(settings, alias));
    const all = [...settings.linkPasswords, ...ofAliases].filter((password) => password !== "");
    this.#all = new Set(all.map((password) => password.toLowerCase()));
    const patterns = [...new Set(all)].filter(({ length }) => length >= MIN_LENGTH_IN_TEXT)
      .sort((a, b) => b.length - a.length).map(RegExp.escape);
    if (patterns.length === 0) return;
    const letter = "[\\p{L}\\p{N}]";
    const start = `(?:(?<!${letter})|(?<=${COLOR_CODE}))`;
    this.#asWords = new RegExp(`${start}(?:${patterns.join("|")})(?!${letter})`, "giu");
  }

  get isEmpty(): boolean {
    return this.#all.size === 0;
  }

  /** Whether saving this outside netmail would give a password away. */
  areIn({ subject, text }: { subject: string; text: string }): boolean {
    return this.#isPassword(subject) || this.#areInText(subject) || this.#areInText(text) ||
      this.#areInUue(text);
  }

  areInFile(bytes: Uint8Array): boolean {
    return this.#areInText(UTF8.decode(bytes));
  }

  /** The text with a star for each character of a password, so that offsets stay as they are. */
  hideInText(text: string): string {
    if (!this.#asWords || this.settings.switches.ShowPasswords) return text;
    return text.replace(this.#asWords, ({ length }) => "*".repeat(length));
  }

  /** Like `hideInText`, for a part of a text that may start or end within a password. */
  hideInPart(text: string, from: number, to: number): string {
    const start = Math.max(0, from - LONGEST_PASSWORD);
    return this.hideInText(text.slice(start, to + LONGEST_PASSWORD)).slice(
      from - start,
      to - start,
    );
  }

  /** Echomail is public already, and keeps a word that merely equals a password. */
  hideInSubject(subject: string, kind?: AreaKind): string {
    if (this.settings.switches.ShowPasswords) return subject;
    if (this.#isPassword(subject)) return subject.replace(withoutOptions(subject), HIDDEN_PASSWORD);
    return this.#asWords && kind !== "echo"
      ? subject.replace(this.#asWords, HIDDEN_PASSWORD)
      : subject;
  }

  #areInText(text: string): boolean {
    const pattern = this.#asWords;
    return pattern !== undefined &&
      (text.search(pattern) >= 0 || text.replace(COLOR_CODES, "").search(pattern) >= 0);
  }

  #areInUue(text: string): boolean {
    return this.#asWords !== undefined && text.includes("begin ") &&
      findUuencodedFiles(text.split(/\r\n?|\n/)).some(({ bytes }) => this.areInFile(bytes));
  }

  #isPassword(subject: string): boolean {
    return !this.isEmpty && this.#all.has(withoutOptions(subject).toLowerCase());
  }
}
