import { didYouMean, sameText } from "../../text/wording.ts";
import { leadingWord, withoutRemark } from "../lexer.ts";
import { AREA_KEYWORDS } from "./area_keywords.ts";
import { CHARSET_KEYWORDS } from "./charset_keywords.ts";
import { EXCHANGE_KEYWORDS } from "./exchange_keywords.ts";
import { FOOTER_KEYWORDS } from "./footer_keywords.ts";
import { MAIL_KEYWORDS } from "./mail_keywords.ts";
import { scopeKeywords } from "./scope_keywords.ts";
import { SCREEN_KEYWORDS } from "./screen_keywords.ts";
import { SPELLING_KEYWORDS } from "./spelling_keywords.ts";
import { WORDING_KEYWORDS } from "./wording_keywords.ts";
import type { Keyword, Statement } from "./statement.ts";
import { findSwitch, SWITCH_NAMES } from "../switches.ts";
import { LineError } from "./values.ts";

function setSwitch({ settings, words: [spelling, position], warn }: Statement): void {
  const name = findSwitch(spelling);
  if (!name) {
    throw new LineError(`Unknown switch "${spelling}"${didYouMean(spelling, SWITCH_NAMES)}`);
  }
  settings.switches[name] = sameText(position, "On");
  if (!/^(?:on|off)$/i.test(position)) {
    warn(`Invalid value "${position}": expected On or Off; using Off`);
  }
}

const FILE_KEYWORDS: readonly Keyword[] = [
  {
    name: "Include",
    syntax: "FILE",
    summary: "Reads another file in place of this line",
    apply: (line) => line.include(line.existingFile()),
  },
  { name: "Switch", syntax: "NAME On|Off", summary: "Sets a switch", apply: setSwitch },
  {
    name: "SwapPath",
    syntax: "FILE",
    summary: "Has no effect: only DOS needed a swap file",
    apply: () => {},
  },
];

/** Every keyword, under the heading that the reference gives it. */
export const KEYWORDS: Readonly<Record<string, readonly Keyword[]>> = {
  "Writing and addressing": MAIL_KEYWORDS,
  "The end of a message": FOOTER_KEYWORDS,
  "Imports and copies": WORDING_KEYWORDS,
  "Spelling": SPELLING_KEYWORDS,
  "Areas": [...AREA_KEYWORDS, ...scopeKeywords(applyPerArea)],
  "Sending and fetching": EXCHANGE_KEYWORDS,
  "Charsets": CHARSET_KEYWORDS,
  "Keys and screen": SCREEN_KEYWORDS,
  "The file itself": FILE_KEYWORDS,
};

/** A keyword, and what its syntax says of its values. */
interface Rule extends Keyword {
  readonly isPath: boolean;
  readonly required: number;
}

function ruleOf(keyword: Keyword): Rule {
  return {
    ...keyword,
    isPath: /^(?:FILE|FOLDER)\b/.test(keyword.syntax),
    required: keyword.syntax.match(/(?:^| )[^[ ]/g)?.length ?? 0,
  };
}

const BY_SPELLING = new Map(
  Object.values(KEYWORDS).flat().map(ruleOf).flatMap((rule) =>
    [rule.name, ...rule.aliases ?? []].map((name) => [name.toLowerCase(), rule] as const)
  ),
);

export function isKeyword(spelling: string): boolean {
  return BY_SPELLING.has(spelling.toLowerCase());
}

function suggestionFor(spelling: string): string {
  const asSwitch = findSwitch(spelling);
  if (asSwitch) return `; did you mean "Switch ${asSwitch} On"?`;
  if (/^(?:(?:echo|net|netmail|local|bad|dupe)area|sysop)$/i.test(spelling)) {
    return "; it belongs in a tosser's file, which an Areafile line can name";
  }
  return didYouMean(spelling, BY_SPELLING.values().map(({ name }) => name));
}

function applyPerArea(
  spelling: string,
  value: string,
  statementOf: (value: string) => Statement,
): void {
  const keyword = BY_SPELLING.get(spelling.toLowerCase());
  if (keyword && !keyword.isPerArea) {
    const names = Object.values(KEYWORDS).flat().filter(({ isPerArea }) => isPerArea)
      .map(({ name }) => name);
    throw new LineError(`${keyword.name} cannot differ by area; these can: ${names.join(", ")}`);
  }
  applyKeyword(spelling, value, statementOf);
}

/** Looks up a line's keyword, checks the number of values, and applies it. */
export function applyKeyword(
  spelling: string,
  value: string,
  statementOf: (value: string) => Statement,
): void {
  const keyword = BY_SPELLING.get(spelling.toLowerCase());
  if (!keyword) {
    throw new LineError(`Unknown keyword "${leadingWord(spelling)}"${suggestionFor(spelling)}`);
  }
  const { isPath, required } = keyword;
  const statement = statementOf(isPath ? withoutRemark(value) : value);
  const { words } = statement;
  if (words.length < required) {
    throw new LineError(`Too few values: expected ${keyword.name} ${keyword.syntax}`);
  }
  // MsgEd TE ignores extra words, so old files have comments after a #.
  const remark = words.indexOf("#", required);
  keyword.apply(remark < 0 ? statement : { ...statement, words: words.slice(0, remark) });
}
