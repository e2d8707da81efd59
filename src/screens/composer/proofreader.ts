// Spelling in the composer. It is imported when the first draft opens.

import { fileNameOf } from "../../../bases/io/paths.ts";
import { cleanText, type Editor } from "../../editor/editor.ts";
import type { WrappedRow } from "../../editor/layout.ts";
import { lineAt, moveTo, type Range, replace } from "../../editor/state.ts";
import { MailError } from "../../mail/mail_error.ts";
import { foldName } from "../../mail/search/letter_forms.ts";
import { type SpellChecker, Spelling } from "../../mail/spelling/checker.ts";
import { languagesOf } from "../../mail/spelling/text_language.ts";
import { isProse, type Word, wordsOf } from "../../mail/spelling/words.ts";
import { quotePrefix } from "../../text/quotes.ts";
import type { View } from "../../terminal/ui.ts";
import { drawNotice } from "../drawing/bars.ts";
import { type Choice, pick } from "../dialogs/picker.ts";
import type { Draft } from "../../mail/drafts/draft.ts";
import type { Area } from "../../mail/areas/area.ts";
import type { Input } from "../../terminal/input.ts";
import type { Session } from "../session.ts";

/** One for each digit key. */
const MAX_CORRECTIONS = 9;
/** As much of a line as tells its kind. */
const LINE_START = 200;
/** So much text is split into words between two looks at the keyboard. */
const SLICE_LENGTH = 4000;
/** As much of a draft as tells its language. */
const SAMPLE_LENGTH = 4000;
const WAIT_MS = 1000;

/** What the proofreader needs of the composer. */
interface Page {
  readonly session: Session;
  readonly area: Area;
  readonly draft: Draft;
  readonly editor: Editor;
  /** Whether the line comes from the template or the footer. */
  isGiven(line: string): boolean;
  fallback(input: Input): void;
}

/** Widens a part of a line to whole words. */
function toBlanks(text: string, { from, to }: Range): Range {
  const limit = {
    from: Math.max(0, from - LINE_START),
    to: Math.min(text.length, to + LINE_START),
  };
  while (from > limit.from && /\S/.test(text[from - 1])) from--;
  while (to < limit.to && /\S/.test(text[to])) to++;
  return { from, to };
}

/** Finds the misspelt words of one draft, and corrects them. */
export class Proofreader {
  readonly #spelling: Spelling;
  #checker?: SpellChecker;
  /** The text that was last looked at, and its languages. */
  #guess?: { text: string; languages: string };
  #inView: Word[] = [];

  constructor(private readonly page: Page) {
    const { session } = page;
    this.#spelling = session.spelling ??= new Spelling(session.system);
    this.#spelling.thread.onStrayOutput = () => {
      session.ui.repaint();
      session.ui.wake();
    };
  }

  /** What to underline in these rows, as far as it is known. It waits for nothing. */
  mistakesIn(rows: readonly WrappedRow[]): Range[] {
    const { session, editor: { state: { cursor, change } } } = this.page;
    if (!this.#checker || !session.switches.SpellCheck) return [];
    const isBeingTyped = ({ to }: Word): boolean => change !== undefined && to === cursor;
    this.#inView = [...Map.groupBy(rows, ({ line }) => line.from).values()].flatMap((ofLine) =>
      this.#wordsIn(ofLine[0].line, { from: ofLine[0].from, to: ofLine[ofLine.length - 1].to })
    ).filter((word) => !isBeingTyped(word));
    return this.#withoutNames(this.#inView).filter(({ text }) => this.#checker?.isMistake(text));
  }

  /** Sends the new words in view to the dictionaries. */
  idle(): void {
    const { ui, switches } = this.page.session;
    if (!switches.SpellCheck) return;
    const before = this.#checker;
    const checker = this.#start();
    const isFirst = checker !== before;
    const words = this.#inView.map(({ text }) => text).filter((word) => !checker?.isAsked(word));
    if (isFirst || words.length > 0) checker?.check(words).then(() => ui.wake());
  }

  async goToNext(): Promise<void> {
    const { editor } = this.page;
    const word = await this.#findMistake(({ from }) => from > editor.state.cursor);
    if (word) editor.apply((state) => moveTo(state, word.from));
  }

  /** Offers corrections for the mistake at the cursor, or else for the next one. */
  async correct(): Promise<void> {
    const { editor, session } = this.page;
    const word = await this.#findMistake(({ to }) => to >= editor.state.cursor);
    if (!word) return;
    const { cursor } = editor.state;
    editor.apply((state) =>
      moveTo(state, cursor > word.from && cursor <= word.to ? cursor : word.from)
    );
    const corrections = await this.#waitFor(this.#requireChecker().suggest(word.text));
    if (!corrections) return;
    this.#tellObstacle();
    const choice = (key: string, label: string, value: () => unknown): Choice<() => unknown> => (
      { key, label, value, note: key }
    );
    const action = await pick(session, {
      title: corrections.length > 0 ? word.text : `No correction for ${word.text}`,
      isMenu: true,
      choices: [
        ...corrections.slice(0, MAX_CORRECTIONS).map(cleanText).map((text, at) =>
          choice(`${at + 1}`, text, () => editor.apply((state) => replace(state, word, text)))
        ),
        choice("i", "Ignore until msged ends", () => this.#spelling.ignore(word.text)),
        choice("a", "Add to my words", () => this.#add(word.text)),
      ],
    });
    await action?.();
  }

  async removeOwnWord(): Promise<void> {
    const { session } = this.page;
    const { ownWords } = this.#spelling;
    const choices = ownWords.all().map((word) => ({ value: word, label: word }));
    if (choices.length === 0) return session.notices.show("You have added no words");
    const word = await pick(session, { title: "Remove one of my words", choices });
    if (word === undefined) return;
    await ownWords.remove(word);
    this.#spelling.readOwnWords();
    session.notices.show(`"${word}" is no longer one of your words`);
  }

  async #add(word: string): Promise<void> {
    await this.#spelling.ownWords.add(word);
    this.#spelling.readOwnWords();
    this.page.session.notices.show(`"${word}" is one of your words now`);
  }

  /** Chooses the dictionaries, and again when the text turns out to be in another language. */
  #start(): SpellChecker | undefined {
    const { area, editor: { state: { text } } } = this.page;
    if (text === this.#guess?.text) return this.#checker;
    const languages = area.profile.dictionaries ? [] : this.#languages();
    if (languages.join() !== this.#guess?.languages) {
      this.#checker = this.#spelling.checkerFor(area, languages);
    }
    this.#guess = { text, languages: languages.join() };
    return this.#checker;
  }

  /** Quotes count, since a reply is in their language. A template may be in another. */
  #languages(): string[] {
    const lines = this.page.editor.state.text.slice(0, SAMPLE_LENGTH).split("\n");
    const isTelling = (line: string): boolean => !!quotePrefix(line) || !this.page.isGiven(line);
    return languagesOf(lines.filter(isTelling).join("\n"));
  }

  #requireChecker(): SpellChecker {
    const { area, session: { system: { settings } } } = this.page;
    const [language] = this.#languages().slice(-1);
    // A few Latin words tell no language, and the user has asked, so English is worth a try.
    this.#checker = this.#start() ?? this.#spelling.checkerFor(area, [language ?? "en"]);
    if (this.#checker) return this.#checker;
    const keyword = settings.goldedFolder ? "SCHECKERDEFLANG" : "SpellDictionary";
    const name = !language || language === "en" ? "en_US" : language;
    throw new MailError(
      `${area.tag} has no dictionary: install one for Hunspell, and name it in a line ` +
        `such as ${keyword} ${name}`,
    );
  }

  #wordsIn(line: Range, part: Range): Word[] {
    const { text } = this.page.editor.state;
    const start = text.slice(line.from, Math.min(line.to, line.from + LINE_START));
    if (!isProse(start) || this.page.isGiven(start)) return [];
    const { from, to } = toBlanks(text, part);
    const shown = this.page.session.system.passwords.hideInPart(text, from, to);
    return wordsOf(shown, from, this.#checker?.joiners);
  }

  /** The names in the header are never mistakes. */
  #withoutNames(words: readonly Word[]): Word[] {
    const { from, to } = this.page.draft;
    const names = wordsOf(`${from} ${to}`).map(({ text }) => foldName(text));
    return words.filter(({ text }) => !names.includes(foldName(text)));
  }

  /** The words from the line at `from` up to `to`, a slice at a time. */
  *#slices({ from, to }: Range): Generator<Word[]> {
    const { text } = this.page.editor.state;
    let words: Word[] = [];
    let length = 0;
    for (let line = lineAt(text, from);; line = lineAt(text, line.to + 1)) {
      for (let start = line.from; start < line.to; start += SLICE_LENGTH) {
        const end = Math.min(line.to, start + SLICE_LENGTH);
        words.push(...this.#wordsIn(line, { from: start, to: end }));
        if ((length += end - start) < SLICE_LENGTH) continue;
        yield words;
        words = [];
        length = 0;
      }
      if (line.to >= to) return yield words;
    }
  }

  /** The first mistake that is ahead, or else the first of all. Undefined too if a key came. */
  async #findMistake(isAhead: (word: Word) => boolean): Promise<Word | undefined> {
    const checker = this.#requireChecker();
    // The dictionaries say which signs belong to a word, so they load before the text is split.
    if (!checker.state && !await this.#waitFor(checker.check([]).then(() => true))) {
      return undefined;
    }
    const { session, editor: { state: { text, cursor } } } = this.page;
    const rounds = [
      { from: cursor, to: text.length, isWanted: isAhead },
      { from: 0, to: cursor, isWanted: () => true },
    ];
    let unjudged: Word | undefined;
    for (const round of rounds) {
      let isFirst = true;
      for (const slice of this.#slices(round)) {
        const words = this.#withoutNames(slice).filter(round.isWanted);
        const texts = words.map(({ text }) => text);
        if (!isFirst || !texts.every((word) => checker.hasAnswer(word))) {
          if (!await this.#waitFor(checker.check(texts).then(() => true))) return undefined;
        }
        isFirst = false;
        const mistake = words.find(({ text }) => checker.isMistake(text));
        if (mistake) {
          this.#tellObstacle();
          return mistake;
        }
        unjudged ??= words.find(({ text }) => checker.isUnjudged(text));
      }
    }
    if (this.#tellObstacle()) return undefined;
    session.notices.show(
      unjudged
        ? `Checked only in part: no dictionary has the letters of "${unjudged.text}"`
        : "No mistake was found",
    );
  }

  /** Tells the user if the answers cannot be trusted, and returns whether that is so. */
  #tellObstacle(): boolean {
    const { isChecked, obstacles: [obstacle] = [] } = this.#checker?.state ?? {};
    if (!obstacle) return false;
    // The warning has the whole path, for which one line has no room.
    const cause = obstacle.path
      ? `${fileNameOf(obstacle.path)}: ${obstacle.cause}`
      : obstacle.cause;
    this.page.session.notices.complain(
      isChecked ? `Checked only in part: ${cause}` : `Spelling was not checked: ${cause}`,
    );
    return true;
  }

  /** Any input ends the wait, with undefined. It then has its usual effect, unless it is Esc. */
  async #waitFor<T>(work: Promise<T>): Promise<T | undefined> {
    const { session } = this.page;
    let result: T | undefined;
    let isInterrupted = false;
    const view: View = {
      isOverlay: true,
      isBound: () => true,
      draw: (grid) => drawNotice(grid, session, { text: "Checking...", isWarning: false }),
      idle() {
        view.isDone = result !== undefined;
        return WAIT_MS;
      },
      handle: (input) => {
        view.isDone = isInterrupted = true;
        if (input.type !== "key") this.page.fallback(input);
        else if (input.key !== "Esc") session.ui.play([input.key]);
      },
    };
    // By a timer, which lets the keyboard in even if the answer is there already.
    work.then((value) =>
      setTimeout(() => {
        result = value;
        session.ui.wake();
      })
    );
    await session.ui.show(view);
    return isInterrupted ? undefined : result;
  }
}
