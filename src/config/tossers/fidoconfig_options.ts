import { type Address, parseAddress } from "../../../bases/ftn/address.ts";
import type { BaseFormat } from "../../../bases/message_base.ts";
import { didYouMean } from "../../text/wording.ts";

/** What the options of an area, or of a line of defaults, mean to an editor. */
export interface AreaOptions {
  /** `unknown` after a `-b` that names no format; such an area cannot be opened. */
  format: BaseFormat | "unknown";
  isPassthrough?: boolean;
  address?: Address;
  group?: string;
  description?: string;
}

const FORMATS: readonly BaseFormat[] = ["squish", "jam", "msg"];

const OPTIONS_WITH_VALUE =
  "-b -a -g -d -p -$m -lr -lw -tooold -toonew -dupecheck -dupehistory -scan"
    .split(" ");

/** Each of these also exists with `no` in front. */
const TOSSER_SWITCHES = ("tinysb killsb keepsb sbkeepall keepunread killread hide kill manual " +
  "pause link mandatory debug dosfile autoareapause pack ccoff").split(" ");

const IGNORED_OPTIONS = [
  ...TOSSER_SWITCHES.flatMap((name) => [`-${name}`, `-no${name}`]),
  ..."-h -k -paused -ccon -$ -0 -r -w -mn -def".split(" "),
];

/** Splits at blanks. Quotes, and the brackets of `-sbadd(1/2, 3/4)`, hold a word together. */
export function splitAreaWords(text: string): string[] {
  return Array.from(
    text.matchAll(/"(.*?)(?:"(?!\S)|$)|-sb\w+\([^()]*\)|\S+/gis),
    ([word, quoted]) => quoted ?? word,
  );
}

/** An address, or a pattern for addresses, of a system that gets the area. */
export function isLink(word: string): boolean {
  return /^[\d*]+:[\d*]+\/[\d*]/.test(word);
}

/** Returns `defaults` with the options in `words` applied. */
export function applyOptions(
  defaults: AreaOptions,
  words: readonly string[],
  { home, warn }: { home?: Address; warn(cause: string): void },
): AreaOptions {
  const options = { ...defaults };

  function applyValue(option: string, value: string): void {
    if (option === "-d") options.description = value;
    else if (option === "-g") options.group = value === "0" ? undefined : value;
    else if (option === "-a") {
      const address = parseAddress(value, home);
      if (address) options.address = address;
      else warn(`Invalid address "${value}" after -a: expected one such as 2:999/1`);
    } else if (option === "-b") {
      options.format = FORMATS.find((format) => format === value.toLowerCase()) ?? "unknown";
      if (options.format === "unknown") {
        warn(`Unknown base type "${value}" after -b; expected Squish, Jam or Msg`);
      }
    }
  }

  for (let at = 0; at < words.length; at++) {
    const word = words[at].toLowerCase();
    if (word === "-pass" || word === "passthrough") options.isPassthrough = true;
    else if (OPTIONS_WITH_VALUE.includes(word)) {
      if (++at < words.length) applyValue(word, words[at]);
      else warn(`Option ${word} needs a value`);
    } else if (!IGNORED_OPTIONS.includes(word) && !/^-sb\w+\(/.test(word) && !isLink(word)) {
      const known = ["-pass", ...OPTIONS_WITH_VALUE, ...IGNORED_OPTIONS];
      warn(`Unknown area option "${words[at]}"${word.length > 3 ? didYouMean(word, known) : ""}`);
      // Skip its values, which would otherwise get a warning each.
      while (/^(?!-|passthrough$)/i.test(words[at + 1] ?? "-")) at++;
    }
  }
  return options;
}
