import { FileError } from "../../bases/io/errors.ts";
import { Conditionals } from "./conditionals.ts";
import type { ConfigState } from "./config_state.ts";
import { IncludeStack } from "./include_stack.ts";
import type { PathTarget } from "./locator.ts";
import { applyKeyword, isKeyword } from "./keywords/keywords.ts";
import { expandVariables, type Place, splitLine, splitWords, unquote } from "./lexer.ts";
import type { Statement } from "./keywords/statement.ts";
import { expectAddress, LineError, STRAY_WORD } from "./keywords/values.ts";

/** Reads a configuration file, and the files that it includes, line by line. */
export class ConfigReader {
  readonly #conditionals: Conditionals;
  readonly #files: IncludeStack;
  #isAfterAlias = false;

  constructor(private readonly state: ConfigState) {
    this.#conditionals = new Conditionals(state.host);
    this.#files = new IncludeStack(state, (line, place) => this.#readLine(line, place));
  }

  read(path: string): void {
    this.#files.read(path);
    this.#finish();
  }

  /** Reads lines that stand in a file of another dialect. */
  readLines(lines: readonly { text: string; place: Place }[]): void {
    for (const { text, place } of lines) {
      this.state.warnOnError(place, () => this.#readLine(text, place));
    }
    this.#finish();
  }

  #finish(): void {
    for (const place of this.#conditionals.unclosed) this.state.warn(place, "IF has no ENDIF");
    for (const step of this.state.deferredSteps) step();
  }

  #readLine(line: string, place: Place): void {
    const { state } = this;
    const parts = splitLine(expandVariables(line, state.host.env));
    if (!parts || this.#conditionals.handle(parts.keyword, parts.value, place)) return;
    if (!this.#conditionals.isActive || parts.keyword.startsWith("#")) return;
    const mayBePassword = this.#isAfterAlias && splitWords(line).length === 1;
    this.#isAfterAlias = /^alias$/i.test(parts.keyword);
    if (mayBePassword && !isKeyword(parts.keyword)) throw new LineError(STRAY_WORD);
    state.trackLegacyText(parts.value, place);
    applyKeyword(parts.keyword, parts.value, (value) => this.#statement(value, place));
  }

  #statement(value: string, place: Place): Statement {
    const { state } = this;
    const { settings, locator } = state;
    const path = (written = value, target: PathTarget = "file"): string => {
      if (unquote(written) === "") throw new LineError("The path is empty");
      return locator.locate(unquote(written), place.file, target);
    };
    return {
      value,
      words: splitWords(value),
      place,
      settings,
      profile: settings.globalProfile,
      state,
      path,
      existingFile() {
        if (locator.files.info(path())) return path();
        // A # that touches its remark could also be part of the name, so that is tried first.
        const [name] = value.split(/\s+#/);
        if (name !== value && locator.files.info(path(name))) return path(name);
        throw new FileError(path(), "There is no such file");
      },
      withValue: (part) => this.#statement(part, place),
      include: (file) => this.#files.include(file, place),
      address: (written) =>
        expectAddress(written, state.areas.last?.profile.address ?? settings.addresses[0]),
      warn: (cause) => state.warn(place, cause),
      atEnd: (action) => state.deferredSteps.push(() => state.warnOnError(place, action)),
    };
  }
}
