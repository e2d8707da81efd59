import { FileError, reasonOf } from "../../bases/io/errors.ts";
import { UTF8 } from "../../maps/charset.ts";
import { spellerFor } from "../../maps/transliterate.ts";
import { formatProblem } from "../config/lexer.ts";
import type { Settings } from "../config/settings.ts";
import { Cancelled, MailError } from "../mail/mail_error.ts";
import type { MailSystem } from "../mail/mail_system.ts";
import type { ScreenModes } from "../terminal/escapes.ts";
import type { Key } from "../terminal/input.ts";
import { KeyDecoder } from "../terminal/key_decoder.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { MacroError, Ui } from "../terminal/ui.ts";
import { counted, formatCount } from "../text/wording.ts";
import { tell } from "./dialogs/question.ts";
import { showAreaList } from "./areas/area_list_commands.ts";
import { loadScreens } from "./load_screens.ts";
import { Session } from "./session.ts";
import { themeOf } from "./drawing/theme.ts";
import { keyProblems } from "./key_problems.ts";
import { AT_START, parseMacros } from "./keys/user_keys.ts";

function cursorShapeOf({ cursorStart, cursorEnd }: Settings): ScreenModes["cursorShape"] {
  if (cursorStart === undefined && cursorEnd === undefined) return undefined;
  return (cursorEnd ?? 7) - (cursorStart ?? 6) >= 3 ? "block" : "underline";
}

function titleFor(countForUser: number): string {
  return countForUser > 0 ? `(${formatCount(countForUser)}) msged` : "msged";
}

/** The full-screen program. */
export class App {
  readonly session: Session;
  /** Unexpected errors, which are bugs in msged. They are shown, and the program goes on. */
  readonly faults: unknown[] = [];
  readonly #startKeys: readonly Key[];

  constructor(system: MailSystem, terminal: Terminal) {
    const { settings, host, config: { terminalCharset: charset } } = system;
    const { switches } = settings;
    const hasColors = switches.Colors && !host.env("NO_COLOR");
    const { macros } = parseMacros(settings);
    this.#startKeys = macros.get(AT_START) ?? [];
    const ui = new Ui(terminal, {
      charset,
      hasColors,
      spell: (text) => this.session.transliterate(text),
      macros,
      usesMouse: switches.UseMouse,
      cursorShape: cursorShapeOf(settings),
      maxColumns: settings.maxColumns,
      maxRows: settings.maxRows,
      decoder: new KeyDecoder({
        charset,
        isBackspace127: switches.BS127,
        nationalCharacters: settings.nationalCharacters,
        terminalType: system.host.env("TERM"),
      }),
      title: () => switches.WindowTitle ? titleFor(this.session.inbox.count) : undefined,
      onInput: () => this.session.notices.current = undefined,
      onError: (error) => this.#report(error),
    });
    this.session = new Session(ui, system, themeOf(settings, hasColors));
  }

  async run(): Promise<void> {
    const { session } = this;
    const { ui, system } = session;
    using _warnings = system.warnings.divertTo((message) => session.notices.warn(message));
    const { terminalCharset } = system.config;
    if (terminalCharset !== UTF8) session.transliterate = await spellerFor(terminalCharset);
    try {
      await ui.run(() => showAreaList(session, () => this.#afterFirstScreen()));
    } finally {
      session.spelling?.thread.close();
      await session.mailWatch?.close();
      session.writes.saveFindings();
      await session.writes.finish();
      system.close();
    }
  }

  /** Start-up work that is deferred until the area list is on the screen. */
  async #afterFirstScreen(): Promise<void> {
    const { session } = this;
    const { ui, system, drafts } = session;
    const problems = [...system.config.problems, ...await keyProblems(system)].map(formatProblem);
    session.notices.warnings.push(...problems);
    if (problems.length > 0) {
      const key = session.keys.labelOf("areaList", "warnings");
      session.notices.complain(
        `The configuration has ${counted(problems.length, "problem")}: ${key}`,
      );
    }
    if (drafts.list().length > 0) await (await loadScreens(session)).offerDrafts(session);
    ui.play(this.#startKeys);
  }

  async #report(error: unknown): Promise<void> {
    if (error instanceof Cancelled) return;
    const isExpected = [MailError, FileError, MacroError].some((kind) => error instanceof kind);
    if (isExpected) return await tell(this.session, "That did not work", reasonOf(error));
    this.faults.push(error);
    await tell(
      this.session,
      "A fault in msged",
      `${reasonOf(error)}\n\nPlease report this, with what you pressed.`,
    );
  }
}
