// The keywords about the lines that msged writes into the text of mail.

import { unquote } from "../lexer.ts";
import { CARBON_LISTS, CROSSPOST_LISTS } from "../profile.ts";
import type { Keyword, Statement } from "./statement.ts";
import { expectOneOf, LineError } from "./values.ts";

function listText({ value }: Statement): string {
  const text = unquote(value);
  if (/%-?\d{0,2}s/.test(text)) return text;
  throw new LineError(`Invalid text "${text}": expected %s where the list goes`);
}

export const WORDING_KEYWORDS: readonly Keyword[] = [
  {
    name: "ImportBegin",
    syntax: "TEXT",
    summary: "The line above an imported file; `@file` is its name",
    default: "----- @file begins -----",
    isPerArea: true,
    apply: ({ profile, value }) => profile.importBegin = unquote(value),
  },
  {
    name: "ImportEnd",
    syntax: "TEXT",
    summary: "The line below it",
    default: "as ImportBegin, if that is set",
    isPerArea: true,
    apply: ({ profile, value }) => profile.importEnd = unquote(value),
  },
  {
    name: "CarbonText",
    syntax: "TEXT",
    summary: "The line that names the recipients of copies, such as `* Kopie an %s`",
    isPerArea: true,
    apply: (line) => line.profile.carbonText = listText(line),
  },
  {
    name: "CarbonCopyList",
    syntax: CARBON_LISTS.join("|"),
    summary: "The form of that list",
    isPerArea: true,
    apply: ({ profile, words }) => profile.carbonList = expectOneOf(words[0], CARBON_LISTS, "form"),
  },
  {
    name: "CrosspostText",
    syntax: "TEXT",
    summary: "The line that names the areas of a crosspost, such as `* Auch in %s`",
    isPerArea: true,
    apply: (line) => line.profile.crosspostText = listText(line),
  },
  {
    name: "CrosspostHomeText",
    syntax: "TEXT",
    summary: "A line above it for the area in which you wrote",
    isPerArea: true,
    apply: (line) => line.profile.crosspostHomeText = listText(line),
  },
  {
    name: "CrosspostList",
    syntax: CROSSPOST_LISTS.join("|"),
    summary: "The form of that list",
    isPerArea: true,
    apply: ({ profile, words }) =>
      profile.crosspostList = expectOneOf(words[0], CROSSPOST_LISTS, "form"),
  },
];
