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

/** A longer text would leave the subject no room. */
const LONGEST_PART_TEXT = 30;

function partText({ value }: Statement): string {
  const text = unquote(value);
  if (/@part(?!s)/i.test(text) && text.length <= LONGEST_PART_TEXT) return text;
  throw new LineError(
    `Invalid text "${text}": expected up to ${LONGEST_PART_TEXT} characters, with @part for the number`,
  );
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
  {
    name: "PartText",
    syntax: "TEXT",
    summary: "What follows the subject in each part of a long message",
    default: "[@part/@parts]",
    isPerArea: true,
    apply: (line) => line.profile.partText = partText(line),
  },
  {
    name: "AttachmentText",
    syntax: "TEXT",
    summary: "The line that a quote has in place of a MIME file; `@file` is its name",
    default: "its name and size",
    isPerArea: true,
    apply: ({ profile, value }) => profile.attachmentText = unquote(value),
  },
  {
    name: "DamageText",
    syntax: "TEXT",
    summary: "The line that a quote or a forward has where gated mail has lost text",
    default: "the cause",
    isPerArea: true,
    apply: ({ profile, value }) => profile.damageText = unquote(value),
  },
  {
    name: "RedirectTemplate",
    syntax: "FILE",
    summary: "The template for redirects. In GoldED's dialect, its `@forward` lines hold",
    default: "the area's template",
    isPerArea: true,
    apply: (line) => line.profile.redirectTemplate = line.existingFile(),
  },
  {
    name: "ReceiptTemplate",
    syntax: "FILE",
    summary: "The text of receipts, as a template",
    default: "built in",
    isPerArea: true,
    apply: (line) => line.profile.receiptTemplate = line.existingFile(),
  },
  {
    name: "ExportTemplate",
    syntax: "FILE",
    summary: "A template in GoldED's dialect, whose `@header` and `@write` lines shape exports",
    default: "the area's template",
    isPerArea: true,
    apply: (line) => line.profile.exportTemplate = line.existingFile(),
  },
];
