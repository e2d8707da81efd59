// Which parts of a draft are words to check.

import { quotePrefix } from "../../text/quotes.ts";
import { isUueLine } from "../../text/uudecode.ts";
import { TAGLINE } from "../drafts/footer.ts";
import { ORIGIN_LINE, TEAR_LINE } from "../message/message_lines.ts";
import { withoutLookalikes } from "../search/letter_forms.ts";

export interface Word {
  readonly from: number;
  readonly to: number;
  /** The word as a dictionary would list it. */
  readonly text: string;
}

const CONTROL_LINE =
  /^(?:\x01|@[A-Z][\w-]+[: ]|SEEN-BY:|AREA:|(?:[Bb]?[Cc][Cc]|BCC|[XxHh][CcPp]):|begin [0-7]{3} )/;
const SKIPPED_LINES = [CONTROL_LINE, TAGLINE, TEAR_LINE, ORIGIN_LINE];

/** An address, a URL, a path, a file or host name, an option, or an assignment. */
const TECHNICAL = /[@\\=]|:\/\/|[\p{L}\d]\.[\p{L}\d]|^[("']?(?:~?\/.*\/[\p{L}\d]|--?\p{L}+$)/u;
const LETTERS = String.raw`[\p{L}\p{N}][\p{L}\p{M}\p{N}]*`;
const USUAL_JOINERS = "'’ʼ_-";
/** One letter, capitals only, a capital inside as in `GoldED`, or a digit or `_` in it. */
const NO_WORD = /^.$|^[\p{Lu}'-]+$|\p{Ll}\p{Lu}|[\p{N}_]/u;
const MAX_LENGTH = 80;

/** Whether a line is the writer's own text: no quote, kludge, copy list, footer or UUE. */
export function isProse(line: string): boolean {
  return quotePrefix(line) === "" && !SKIPPED_LINES.some((kind) => kind.test(line)) &&
    !(line.startsWith("M") && isUueLine(line));
}

/** Normalises Latin lookalikes, Russian stress marks and curly apostrophes for a lookup. */
export function dictionaryForm(typed: string): string {
  return withoutLookalikes(
    typed.normalize("NFC").replace(/(?<=\p{sc=Cyrillic})\u0301/gu, "").replace(/[’ʼ]/g, "'"),
  );
}

export function isWorthChecking(word: string): boolean {
  return !NO_WORD.test(word);
}

/**
 * Finds the words to check; `offset` is added to their positions. `text` must not start mid-word.
 * `joiners` are further signs that may stand inside a word.
 */
export function wordsOf(text: string, offset = 0, joiners = ""): Word[] {
  const signs = RegExp.escape(USUAL_JOINERS + joiners);
  const pattern = new RegExp(`${LETTERS}(?:[${signs}]${LETTERS})*`, "gu");
  return [...text.matchAll(/\S+/g)].flatMap(({ 0: chunk, index: start }) => {
    if (chunk.length > MAX_LENGTH || TECHNICAL.test(chunk)) return [];
    return Array.from(chunk.matchAll(pattern), ({ 0: typed, index }) => {
      const from = offset + start + index;
      return { from, to: from + typed.length, text: dictionaryForm(typed) };
    }).filter((word) => isWorthChecking(word.text));
  });
}
