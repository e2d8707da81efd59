// From what the user typed to a regular expression that ignores case in any script.

import { reasonOf } from "../../../bases/io/errors.ts";
import { MailError } from "../mail_error.ts";
import { casesOf } from "./word_finder.ts";

export function plainRegex(pattern: string): RegExp {
  const escape = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  const words = pattern.trim().split(/\s+/).map((word) =>
    [...word].map((character) => `[${casesOf(character).map(escape).join("")}]`).join("")
  );
  return new RegExp(words.join("\\s+"), "gu");
}

const LETTERS = "\\p{L}\\p{M}\\p{N}_";
const EDGE = `(?:(?<=[${LETTERS}])(?![${LETTERS}])|(?<![${LETTERS}])(?=[${LETTERS}]))`;
const IN_ANY_SCRIPT: Readonly<Record<string, string>> = {
  "\\w": `[${LETTERS}]`,
  "\\W": `[^${LETTERS}]`,
  "\\b": EDGE,
  "\\B": `(?!${EDGE})`,
};

/** JavaScript's `\w` and `\b` know only ASCII letters. */
function withAllLetters(pattern: string): string {
  return pattern.replace(
    /\\.|\[(?:\\.|[^\]\\])*\]/gs,
    (token) =>
      token[0] === "["
        ? token.replace(/\\./gs, (escape) => escape === "\\w" ? LETTERS : escape)
        : IN_ANY_SCRIPT[token] ?? token,
  );
}

export function userRegex(pattern: string): RegExp {
  try {
    return new RegExp(withAllLetters(pattern), "gimu");
  } catch (error) {
    try {
      // Habits such as `\-` and `\:` are errors only in Unicode mode.
      return new RegExp(pattern, "gim");
    } catch {
      const cause = reasonOf(error).split(": ").at(-1);
      throw new MailError(`Invalid regular expression "${pattern}": ${cause}`);
    }
  }
}
