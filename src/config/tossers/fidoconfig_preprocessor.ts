import { FileError } from "../../../bases/io/errors.ts";
import { type Place, unquote } from "../lexer.ts";
import { compare, FidoconfigConditions } from "./fidoconfig_conditions.ts";
import { type ExpandedLine, EXPANSION_LIMIT, Variables } from "./fidoconfig_variables.ts";
import type { TosserContext } from "./tosser.ts";
import { readLines, type SourceLine } from "./tosser_files.ts";

const DEPTH_LIMIT = 32;
const INCLUDE_LIMIT = 1000;
const COMMENT_CHARACTERS = ["!", "#", "$", "%", ";"];

/** A line after comments, conditions, variables and includes have been processed. */
export interface FidoconfigStatement {
  /** In lower case. */
  readonly keyword: string;
  readonly value: string;
  readonly unset: readonly string[];
  readonly place: Place;
}

/** The placeholder for a command in backticks, whose output Husky would insert. */
export const COMMAND_OUTPUT = "`…`";

export function splitFirstWord(text: string): [word: string, rest: string] {
  const trimmed = text.trim();
  const end = trimmed.search(/\s/);
  return end < 0 ? [trimmed, ""] : [trimmed.slice(0, end), trimmed.slice(end).trim()];
}

function* joinContinued(lines: readonly SourceLine[]): Generator<SourceLine> {
  for (let at = 0; at < lines.length; at++) {
    const { place } = lines[at];
    let text = "";
    while (at + 1 < lines.length && /[ \t]\\$/.test(lines[at].text)) {
      text += lines[at++].text.slice(0, -1);
    }
    yield { text: (text + lines[at].text).trim(), place };
  }
}

export class Preprocessor {
  readonly #variables: Variables;
  readonly #conditions: FidoconfigConditions;
  readonly #openFiles: string[] = [];
  #includeCount = 0;
  #comment = /^#|\s#(?!\S)/;

  constructor(private readonly path: string, private readonly context: TosserContext) {
    this.#variables = new Variables(context.host, path);
    this.#conditions = new FidoconfigConditions(context);
  }

  /** Those of the file and of the files that it includes, in order. */
  *statements(): Generator<FidoconfigStatement> {
    yield* this.#file(this.path, readLines(this.path, this.context));
    this.#conditions.reportUnclosed();
  }

  *#file(path: string, lines: readonly SourceLine[]): Generator<FidoconfigStatement> {
    this.#openFiles.push(path);
    for (const { text, place } of joinContinued(lines)) {
      const [word, rest] = splitFirstWord(text.split(this.#comment, 1)[0]);
      const directive = word.toLowerCase();
      if (!word || this.#steer(directive, rest, place) || !this.#conditions.isActive) continue;
      if (directive === "commentchar") this.#setCommentCharacter(splitFirstWord(text)[1], place);
      else yield* this.#line(`${word} ${rest}`, place);
    }
    this.#openFiles.pop();
  }

  *#line(text: string, place: Place): Generator<FidoconfigStatement> {
    const expansion = this.#expand(text, place);
    if (!expansion) return;
    const [word, value] = splitFirstWord(expansion.text);
    const keyword = word.toLowerCase();
    if (keyword === "set") this.#set(value, place);
    else if (keyword === "include") yield* this.#include(unquote(value), place);
    else yield { keyword, value, unset: expansion.unset, place };
  }

  /** Applies the line if it is a conditional, and returns whether it was one. */
  #steer(directive: string, operand: string, place: Place): boolean {
    const test = (): boolean => this.#test(directive, operand, place);
    if (/^if(?:n?def)?$/.test(directive)) this.#conditions.open(place, test);
    else if (directive === "elseif" || directive === "elif") this.#conditions.branch(place, test);
    else if (directive === "else") this.#conditions.branch(place);
    else if (directive === "endif") this.#conditions.close(place);
    else return false;
    return true;
  }

  #test(directive: string, written: string, place: Place): boolean {
    const operand = this.#expand(written, place)?.text;
    if (operand === undefined) return false;
    if (directive.endsWith("def")) {
      if (!operand) this.context.warn(place, `"${directive}" needs the name of a variable`);
      return Boolean(this.#variables.get(operand)) === (directive === "ifdef");
    }
    const result = compare(operand);
    if (result === undefined) this.context.warn(place, "The condition has no ==, !=, =~ or !~");
    return result ?? false;
  }

  #expand(text: string, place: Place): ExpandedLine | undefined {
    const withoutCommands = text.replace(
      /\[`\]|`[^`]*`/g,
      (found) => found === "[`]" ? found : COMMAND_OUTPUT,
    );
    if (withoutCommands !== text) this.context.warn(place, "A command in backticks is never run");
    const expansion = this.#variables.expand(withoutCommands);
    if (!expansion) {
      this.context.warn(place, `Variables add more than ${EXPANSION_LIMIT} characters to the line`);
    }
    return expansion;
  }

  #set(definition: string, place: Place): void {
    const at = definition.indexOf("=");
    if (at < 1) return this.context.warn(place, 'Expected "set NAME = value"');
    const value = definition.slice(at + 1).trim();
    this.#variables.set(definition.slice(0, at).trim(), /^"(.*)"$/s.exec(value)?.[1] ?? value);
  }

  #setCommentCharacter([character]: string, place: Place): void {
    if (COMMENT_CHARACTERS.includes(character)) {
      this.#comment = new RegExp(`^[${character}]|\\s[${character}](?!\\S)`);
    } else this.context.warn(place, `CommentChar needs one of ${COMMENT_CHARACTERS.join(" ")}`);
  }

  *#include(written: string, place: Place): Generator<FidoconfigStatement> {
    if (!written) return this.context.warn(place, '"include" needs a file name');
    const path = this.context.locate(written, place.file);
    try {
      this.#checkInclude(path);
      yield* this.#file(path, readLines(path, this.context));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.context.warn(place, `Cannot include ${error.message}`);
    }
  }

  // Symbolic links can give one file many names, so depth and count are limited too.
  #checkInclude(path: string): void {
    if (this.#openFiles.includes(path)) throw new FileError(path, "The includes form a loop");
    if (this.#openFiles.length > DEPTH_LIMIT) {
      throw new FileError(path, `Includes are nested more than ${DEPTH_LIMIT} deep`);
    }
    if (++this.#includeCount > INCLUDE_LIMIT) {
      throw new FileError(path, `There are more than ${INCLUDE_LIMIT} includes`);
    }
  }
}
