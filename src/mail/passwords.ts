import type { AreaKind } from "../../bases/message_base.ts";
import type { Settings } from "../config/settings.ts";
import { passwordOfAlias, withoutOptions } from "./robots.ts";

export const HIDDEN_PASSWORD = "********";
/** A shorter password would be found in every text, so it counts only as a whole subject. */
const MIN_LENGTH_IN_TEXT = 4;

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
    this.#asWords = new RegExp(`(?<!${letter})(?:${patterns.join("|")})(?!${letter})`, "giu");
  }

  get isEmpty(): boolean {
    return this.#all.size === 0;
  }

  /** Whether saving this outside netmail would give a password away. */
  areIn({ subject, text }: { subject: string; text: string }): boolean {
    const pattern = this.#asWords;
    return this.#isPassword(subject) ||
      (pattern !== undefined && [subject, text].some((part) => part.search(pattern) >= 0));
  }

  /** The text with a star for each character of a password, so that offsets stay as they are. */
  hideInText(text: string): string {
    if (!this.#asWords || this.settings.switches.ShowPasswords) return text;
    return text.replace(this.#asWords, ({ length }) => "*".repeat(length));
  }

  /** Echomail is public already, and keeps a word that merely equals a password. */
  hideInSubject(subject: string, kind?: AreaKind): string {
    if (this.settings.switches.ShowPasswords) return subject;
    if (this.#isPassword(subject)) return subject.replace(withoutOptions(subject), HIDDEN_PASSWORD);
    return this.#asWords && kind !== "echo"
      ? subject.replace(this.#asWords, HIDDEN_PASSWORD)
      : subject;
  }

  #isPassword(subject: string): boolean {
    return !this.isEmpty && this.#all.has(withoutOptions(subject).toLowerCase());
  }
}
