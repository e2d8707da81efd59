import { formatProblem } from "../../config/lexer.ts";
import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { foldName } from "../search/letter_forms.ts";
import { readUserLines } from "../user_text.ts";
import {
  type Dictionaries,
  findByName,
  findDictionaries,
  installedDictionaries,
} from "./dictionary_search.ts";
import { isJargon } from "./jargon.ts";
import { OwnWords } from "./own_words.ts";
import type { Obstacle, SpellingAnswer, SpellingQuestion } from "./questions.ts";
import { SpellingThread } from "./spelling_thread.ts";
import { dictionaryForm, isWorthChecking } from "./words.ts";

/** Splits a word at its hyphens and other signs, because its parts may be of two languages. */
function partsOf(word: string): string[] {
  const parts = word.split(/[^\p{L}\p{M}\p{N}'_]/u);
  return parts.length > 1 ? parts.filter(isWorthChecking) : parts;
}

/** Checks words against one set of dictionaries, and remembers the answers. */
export class SpellChecker {
  readonly #answers = new Map<string, boolean>();
  readonly #asked = new Set<string>();
  readonly #unjudged = new Set<string>();
  #lastAnswer?: SpellingAnswer;
  #lastQuestion?: Promise<void>;

  /** `missing` has the dictionaries that are named but not among `paths`. */
  constructor(
    private readonly spelling: Spelling,
    readonly paths: readonly string[],
    private readonly missing: readonly Obstacle[],
  ) {}

  /** Tells whether the check ran, and what hindered it. Undefined until the first answer. */
  get state(): Pick<SpellingAnswer, "isChecked" | "obstacles"> | undefined {
    const last = this.#lastAnswer;
    return last && { isChecked: last.isChecked, obstacles: [...last.obstacles, ...this.missing] };
  }

  /** The signs that may stand inside a word. They are known from the first answer on. */
  get joiners(): string {
    return this.#lastAnswer?.joiners ?? "";
  }

  /** Whether no dictionary has the script of the word, or of a part of it. */
  isUnjudged(word: string): boolean {
    return [word, ...partsOf(word)].some((text) => this.#unjudged.has(text)) &&
      !this.spelling.isAccepted(word);
  }

  /** Whether the word is misspelt. This is false until `check` has answered for it. */
  isMistake(word: string): boolean {
    const isUnknown = (text: string): boolean =>
      this.#answers.get(text) === false && !this.spelling.isAccepted(text);
    return isUnknown(word) && partsOf(word).some(isUnknown);
  }

  isAsked(word: string): boolean {
    return this.#asked.has(word) && partsOf(word).every((part) => this.#asked.has(part));
  }

  hasAnswer(word: string): boolean {
    return [word, ...partsOf(word)].every((text) => this.#answers.has(text));
  }

  /** Resolves when all the words have an answer. The first call loads the dictionaries. */
  check(texts: readonly string[]): Promise<void> {
    const all = new Set(texts.flatMap((word) => [word, ...partsOf(word)]));
    const words = [...all.difference(this.#asked)];
    if (words.length === 0 && this.#lastQuestion) return this.#lastQuestion;
    for (const word of words) this.#asked.add(word);
    return this.#lastQuestion = this.#ask("findMistakes", words).then((answer) => {
      const mistakes = new Set(answer.words);
      for (const word of answer.unjudged) this.#unjudged.add(word);
      for (const word of words) this.#answers.set(word, !mistakes.has(word));
    });
  }

  async suggest(word: string): Promise<readonly string[]> {
    return (await this.#ask("suggest", [word])).words;
  }

  async #ask(kind: SpellingQuestion["kind"], words: readonly string[]): Promise<SpellingAnswer> {
    return this.#lastAnswer = await this.spelling.thread.ask({ paths: this.paths, kind, words });
  }
}

/** The loaded dictionaries and the accepted words, which all drafts of one run share. */
export class Spelling {
  readonly thread: SpellingThread;
  readonly ownWords: OwnWords;
  readonly #checkers = new Map<string, SpellChecker>();
  readonly #ignored = new Set<string>();
  readonly #named = new Map<string, Dictionaries>();
  #installed?: readonly string[];
  #own = new Set<string>();

  constructor(private readonly system: MailSystem) {
    this.thread = new SpellingThread(system.warn);
    this.ownWords = new OwnWords(system.state);
  }

  /**
   * Returns undefined if there is no dictionary. If the area names none, the installed ones for the
   * `languages` of the text join that of the locale. Warns once of each missing one.
   */
  checkerFor({ profile }: Area, languages: readonly string[] = []): SpellChecker | undefined {
    const names = JSON.stringify(profile.dictionaries ?? null);
    const named = this.#named.getOrInsertComputed(names, () => {
      const found = findDictionaries(this.system, profile);
      for (const problem of found.problems) this.system.warn(formatProblem(problem));
      return found;
    });
    const fitting = (profile.dictionaries ? [] : languages).flatMap((language) =>
      findByName(named.paths, language) ??
        findByName(this.#installed ??= installedDictionaries(this.system), language) ?? []
    );
    const paths = [...new Set([...named.paths, ...fitting])];
    if (paths.length === 0) return undefined;
    this.readOwnWords();
    return this.#checkers.getOrInsertComputed(
      names + paths,
      () => new SpellChecker(this, paths, named.problems),
    );
  }

  readOwnWords(): void {
    const { system } = this;
    const listed = system.settings.wordFiles.flatMap((path) => readUserLines(system, path));
    this.#own = new Set([...this.ownWords.all(), ...listed.map(dictionaryForm)].map(foldName));
  }

  /** Lets a word pass until the program ends. */
  ignore(word: string): void {
    this.#ignored.add(foldName(word));
  }

  isAccepted(word: string): boolean {
    const folded = foldName(word);
    return this.#own.has(folded) || this.#ignored.has(folded) || isJargon(word);
  }
}
