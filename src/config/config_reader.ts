import { FileError } from "../../bases/io/errors.ts";
import { Conditionals } from "./conditionals.ts";
import type { ConfigState } from "./config_state.ts";
import type { PathTarget } from "./locator.ts";
import { applyKeyword } from "./keywords/keywords.ts";
import {
  expandVariables,
  formatProblem,
  type Place,
  splitLine,
  splitWords,
  unquote,
} from "./lexer.ts";
import type { Statement } from "./keywords/statement.ts";
import { ConfigError, expectAddress, LineError } from "./keywords/values.ts";

const MAX_INCLUDE_DEPTH = 32;
const MAX_INCLUDES = 2000;
const MAX_LINES = 1_000_000;
const MAX_LINE_LENGTH = 65_536;

function fail(place: Place, cause: string): never {
  throw new ConfigError(formatProblem({ ...place, cause }));
}

/** Reads a configuration file, and the files that it includes, line by line. */
export class ConfigReader {
  readonly #conditionals: Conditionals;
  readonly #openFiles: string[] = [];
  #includeCount = 0;
  #lineCount = 0;

  constructor(private readonly state: ConfigState) {
    this.#conditionals = new Conditionals(state.host);
  }

  read(path: string): void {
    this.#readFile(path);
    for (const place of this.#conditionals.unclosed) this.state.warn(place, "IF has no ENDIF");
    for (const step of this.state.deferredSteps) step();
  }

  #readFile(file: string): void {
    const text = this.state.readText(file);
    if (text === undefined) throw new FileError(file, "There is no such configuration file");
    if (text.includes("\0")) throw new FileError(file, "Is not a text file");
    this.#openFiles.push(file);
    text.split("\n").forEach((line, index) => {
      const place = { file, line: index + 1 };
      if (++this.#lineCount > MAX_LINES) fail(place, `There are more than ${MAX_LINES} lines`);
      this.state.warnOnError(place, () => this.#readLine(line, place));
    });
    this.#openFiles.pop();
  }

  #readLine(line: string, place: Place): void {
    const { state } = this;
    if (line.length > MAX_LINE_LENGTH) {
      throw new LineError(
        `The line has ${line.length} characters: expected at most ${MAX_LINE_LENGTH}`,
      );
    }
    const parts = splitLine(expandVariables(line, state.host.env));
    if (!parts || this.#conditionals.handle(parts.keyword, parts.value, place)) return;
    if (!this.#conditionals.isActive || parts.keyword.startsWith("#")) return;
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
      include: (file) => this.#include(file, place),
      address: (written) =>
        expectAddress(written, state.areas.last?.profile.address ?? settings.addresses[0]),
      warn: (cause) => state.warn(place, cause),
      atEnd: (action) => state.deferredSteps.push(() => state.warnOnError(place, action)),
    };
  }

  #include(file: string, place: Place): void {
    if (this.#openFiles.includes(file)) {
      fail(place, `Include loop: ${[...this.#openFiles, file].join(" includes ")}`);
    }
    if (this.#openFiles.length >= MAX_INCLUDE_DEPTH) {
      fail(place, `Includes are nested more than ${MAX_INCLUDE_DEPTH} deep`);
    }
    if (++this.#includeCount > MAX_INCLUDES) {
      fail(place, `There are more than ${MAX_INCLUDES} includes`);
    }
    this.#readFile(file);
  }
}
