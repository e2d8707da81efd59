// Turns what the user typed into a regular expression that ignores case in any script.

import { reasonOf } from "../../../bases/io/errors.ts";
import { CYRILLIC_OF_LATIN } from "../../../maps/lookalikes.ts";
import { MailError } from "../mail_error.ts";
import { equalsOf, formsOf, lookalikesOf } from "./letter_forms.ts";

const LOOKALIKES = Object.keys(CYRILLIC_OF_LATIN).join("");
const LOOKALIKE_RUN = `[${LOOKALIKES}]{0,4}`;
const OTHER_LATIN = `(?![${LOOKALIKES}])[A-Za-z]`;

function anyOf(characters: readonly string[]): string {
  const escape = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return `[${characters.map(escape).join("")}]`;
}

/** Matches these Latin letters, but not in a Latin word: `ру` is not in `python`. */
function lookalikePattern(letters: readonly string[]): string {
  const afterCyrillic = `(?<=\\p{sc=Cyrillic}${LOOKALIKE_RUN}.)`;
  const beforeCyrillic = `(?=${LOOKALIKE_RUN}\\p{sc=Cyrillic})`;
  const alone = `(?<!${OTHER_LATIN}${LOOKALIKE_RUN}.)(?!${LOOKALIKE_RUN}${OTHER_LATIN})`;
  // One lookahead wraps all three tests, so that a failed match does not backtrack into them.
  return `(?-i:${anyOf(letters)}(?=${afterCyrillic}|${beforeCyrillic}|${alone}))`;
}

function letterPattern(character: string): string {
  const own = anyOf(equalsOf(character));
  const lookalikes = lookalikesOf(character);
  return lookalikes.length > 0 ? `(?:${own}|${lookalikePattern(lookalikes)})` : own;
}

export function plainRegex(pattern: string): RegExp {
  const words = pattern.trim().split(/\s+/).map((word) => [...word].map(letterPattern).join(""));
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

const FOLDED_LETTERS = ["е", "ё", ...Object.values(CYRILLIC_OF_LATIN).join("")];

/** Lets Cyrillic letters, alone or in a class, match what a plain search takes for them. */
function withLookalikes(pattern: string): string {
  return pattern.replace(/(?:\\k|\(\?)<[^=!>]+>|\\.|\[(?:\\.|[^\]\\])*\]|[а-яёі]/gisu, (token) => {
    if (token.length === 1) return letterPattern(token);
    if (!/^\[(?!\^).*\p{sc=Cyrillic}/su.test(token)) return token;
    const members = new RegExp(token, "iu");
    const folded = FOLDED_LETTERS.filter((letter) => members.test(letter));
    // The lookalikes exclude the class's own members, or backtracking would try those twice.
    return folded.length > 0
      ? `(?:${token}|(?!${token})(?=${folded.map(letterPattern).join("|")})${
        anyOf(folded.flatMap(formsOf))
      })`
      : token;
  });
}

/** Compiles the user's own regular expression, or throws a `MailError` that says what is wrong. */
export function userRegex(pattern: string): RegExp {
  try {
    return new RegExp(withLookalikes(withAllLetters(pattern)), "gimu");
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
