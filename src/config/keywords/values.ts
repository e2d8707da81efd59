// Checked readings of a keyword's value.

import { type Address, parseAddress } from "../../../bases/ftn/address.ts";
import { didYouMean, sameText } from "../../text/wording.ts";
import { parseNumber } from "../lexer.ts";

/** One line is wrong. It becomes a warning, and the rest of the file loads. */
export class LineError extends Error {
  override name = "LineError";
}

/** The configuration cannot be used at all. */
export class ConfigError extends Error {
  override name = "ConfigError";
}

export function numberIn(
  text: string,
  lowest: number,
  highest: number,
  parse = parseNumber,
): number {
  const number = parse(text);
  if (number !== undefined && number >= lowest && number <= highest) return number;
  throw new LineError(`"${text}" is no number from ${lowest} to ${highest}`);
}

/** For slots and boards, where MsgEd TE takes `010` as ten. */
export function decimalIn(text: string, lowest: number, highest: number): number {
  return numberIn(text, lowest, highest, (text) => /^\d+$/.test(text) ? Number(text) : undefined);
}

export function addressIn(text: string, home?: Address): Address {
  const address = parseAddress(text, home);
  if (address) return address;
  throw new LineError(`"${text}" is no address such as 2:999/1.5`);
}

export function oneOf<T extends string>(text: string, known: readonly T[], what: string): T {
  const found = known.find((candidate) => sameText(candidate, text));
  if (found) return found;
  throw new LineError(`Unknown ${what} "${text}"${didYouMean(text, known)}`);
}

/** Returns the letters in upper case. */
export function lettersOf(text: string, known: string): string {
  const unknown = [...text.toUpperCase()].find((letter) => !known.includes(letter));
  if (unknown === undefined) return text.toUpperCase();
  throw new LineError(`"${unknown}" is none of the letters ${[...known].join(" ")}`);
}
