import { FileError } from "../../bases/io/errors.ts";
import type { ConfigState } from "./config_state.ts";
import { ConfigError, LineError } from "./keywords/values.ts";
import { formatProblem, type Place } from "./lexer.ts";

const MAX_INCLUDE_DEPTH = 32;
const MAX_INCLUDES = 2000;
const MAX_LINES = 1_000_000;
const MAX_LINE_LENGTH = 65_536;

function fail(place: Place, cause: string): never {
  throw new ConfigError(formatProblem({ ...place, cause }));
}

/** Passes each line of a file, and of the files that it includes, to the reader of its dialect. */
export class IncludeStack {
  readonly #openFiles: string[] = [];
  #includeCount = 0;
  #lineCount = 0;

  constructor(
    private readonly state: ConfigState,
    private readonly readLine: (line: string, place: Place) => void,
  ) {}

  read(file: string): void {
    const text = this.state.readText(file);
    if (text === undefined) throw new FileError(file, "There is no such configuration file");
    if (text.includes("\0")) throw new FileError(file, "Is not a text file");
    this.#openFiles.push(file);
    text.split("\n").forEach((line, index) => {
      const place = { file, line: index + 1 };
      if (++this.#lineCount > MAX_LINES) fail(place, `There are more than ${MAX_LINES} lines`);
      this.state.warnOnError(place, () => {
        if (line.length <= MAX_LINE_LENGTH) return this.readLine(line, place);
        throw new LineError(
          `The line has ${line.length} characters: expected at most ${MAX_LINE_LENGTH}`,
        );
      });
    });
    this.#openFiles.pop();
  }

  include(file: string, place: Place): void {
    if (this.#openFiles.includes(file)) {
      fail(place, `Include loop: ${[...this.#openFiles, file].join(" includes ")}`);
    }
    if (this.#openFiles.length >= MAX_INCLUDE_DEPTH) {
      fail(place, `Includes are nested more than ${MAX_INCLUDE_DEPTH} deep`);
    }
    if (++this.#includeCount > MAX_INCLUDES) {
      fail(place, `There are more than ${MAX_INCLUDES} includes`);
    }
    this.read(file);
  }
}
