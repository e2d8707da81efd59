// Parsers for a keyword's value. Each `expect` function throws a `LineError` on bad input.

import { type Address, parseAddress } from "../../../bases/ftn/address.ts";
import { didYouMean, sameText } from "../../text/wording.ts";
import { parseNumber } from "../lexer.ts";

const MAX_LISTED_WORDS = 20;

/** For an unknown word after an alias, which may be its password. */
export const STRAY_WORD = "This line starts with no keyword; it may belong to the line above";

/** One line is wrong. It becomes a warning, and the rest of the file loads. */
export class LineError extends Error {
  override name = "LineError";
}

/** The configuration cannot be used at all. */
export class ConfigError extends Error {
  override name = "ConfigError";
}

export function expectNumber(
  text: string,
  lowest: number,
  highest: number,
  parse = parseNumber,
): number {
  const number = parse(text);
  if (number !== undefined && number >= lowest && number <= highest) return number;
  throw new LineError(`Invalid number "${text}": expected ${lowest} to ${highest}`);
}

/** Never reads octal: in user and board numbers, MsgEd TE reads `010` as ten. */
export function expectDecimal(text: string, lowest: number, highest: number): number {
  return expectNumber(
    text,
    lowest,
    highest,
    (text) => /^\d+$/.test(text) ? Number(text) : undefined,
  );
}

export function expectAddress(text: string, home?: Address): Address {
  const address = parseAddress(text, home);
  if (address) return address;
  throw new LineError(`Invalid address "${text}": expected one such as 2:999/1.5`);
}

export function expectOneOf<T extends string>(text: string, known: readonly T[], what: string): T {
  const found = known.find((candidate) => sameText(candidate, text));
  if (found) return found;
  const expected = known.length <= MAX_LISTED_WORDS ? `: expected one of ${known.join(" ")}` : "";
  throw new LineError(`Unknown ${what} "${text}"${didYouMean(text, known) || expected}`);
}

/** Returns the letters in upper case. */
export function expectLetters(text: string, known: string): string {
  const unknown = [...text.toUpperCase()].find((letter) => !known.includes(letter));
  if (unknown === undefined) return text.toUpperCase();
  throw new LineError(`Invalid letter "${unknown}": expected one of ${[...known].join(" ")}`);
}

/** For a name that other lines define. Throws if none of them has. */
export function expectDefined(name: string, known: readonly string[], what: string): void {
  if (known.some((other) => sameText(other, name))) return;
  throw new LineError(`There is no ${what} "${name}"${didYouMean(name, known)}`);
}
