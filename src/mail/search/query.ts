// Compiles the terms of a search into a test for messages.

import type { FindInChunk } from "../../../bases/message_base.ts";
import type { Charset } from "../../../maps/charset.ts";
import type { AreaView } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import { contentOf } from "../message/content.ts";
import { HEADER_FIELDS, type HeaderField } from "../message/header_field.ts";
import { isReadable, type MessageHeader } from "../message/message.ts";
import { shownText } from "../message/shown_text.ts";
import { withoutLookalikes } from "./letter_forms.ts";
import { matchingLine } from "./matching_line.ts";
import type { Matcher, SearchHit } from "./search.ts";
import { plainRegex, userRegex } from "./search_patterns.ts";
import { parseDay, parseTerms, type SearchRequest, type Term } from "./search_terms.ts";
import { longestWord, wordFinder } from "./word_finder.ts";

const MAX_PATTERN_LENGTH = 1000;
const REGEX_TIME_LIMIT_MS = 3000;
const MAX_HIGHLIGHTS = 10_000;

export interface Query extends Matcher {
  readonly request: SearchRequest;
  readonly terms: readonly Term[];
  /** Whether it searches the text, so that a hit can show its matching line. */
  readonly hasLines: boolean;
  /** Returns the ranges that match, in order. Throws a `MailError` if a pattern takes too long. */
  hitsIn(text: string, field?: HeaderField): [number, number][];
}

/** A term that matches text, unlike those for areas, dates and read state. */
interface Pattern {
  /** Without a field, the pattern may match any field or the text. */
  readonly field?: HeaderField;
  readonly isNegated: boolean;
  /** The words to find. They are absent if the user typed a regular expression. */
  readonly words?: string;
  readonly regex: RegExp;
}

type TimeLimit = <T>(work: () => T) => T;

/** Returns a function that runs work, but stops it when a regular expression takes too long. */
async function timeLimit(pattern: string, timeout: number): Promise<TimeLimit> {
  const vm = await import("node:vm");
  const script = new vm.Script("work()");
  const context = vm.createContext({});
  return (work) => {
    try {
      context.work = work;
      return script.runInContext(context, { timeout });
    } catch (error) {
      if ((error as { code?: string }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      throw new MailError(
        `"${pattern}" took over ${timeout / 1000} seconds on some mail; simplify it`,
      );
    }
  };
}

function patternsOf(terms: readonly Term[], isRegex = false): Pattern[] {
  return terms.flatMap(({ key, value, isNegated = false }) => {
    const field = HEADER_FIELDS.find((field) => field === key);
    if (key && !field) return [];
    const typed = value.normalize("NFC");
    if (typed.trim() === "") throw new MailError("There is nothing to search for");
    if (typed.length > MAX_PATTERN_LENGTH) {
      throw new MailError(`The pattern has more than ${MAX_PATTERN_LENGTH} characters`);
    }
    if (isRegex && !field) return { isNegated, regex: userRegex(typed) };
    const words = withoutLookalikes(typed);
    return { field, isNegated, words, regex: plainRegex(words) };
  });
}

/** The times that the terms allow: from `start` on, and before `end`. */
function periodOf(terms: readonly Term[]): { start: number; end: number } {
  const period = { start: -Infinity, end: Infinity };
  for (const { key, value, isNegated = false } of terms) {
    if (key !== "after" && key !== "before") continue;
    if ((key === "after") !== isNegated) period.start = Math.max(period.start, parseDay(value));
    else period.end = Math.min(period.end, parseDay(value));
  }
  return period;
}

/** For each `is:` term, whether it wants read mail. */
function readStatesOf(terms: readonly Term[]): boolean[] {
  return terms.filter(({ key }) => key === "is").map(({ value, isNegated = false }) => {
    if (/^(?:un)?read$/i.test(value)) return (value.toLowerCase() === "read") !== isNegated;
    throw new MailError(`Invalid "is:${value}": expected is:unread or is:read`);
  });
}

/** Every hit has all the wanted patterns, so it is enough to look for one. */
async function finderOf(
  wanted: readonly Pattern[],
  charsets: readonly Charset[],
): Promise<FindInChunk | undefined> {
  const regex = wanted.find(({ words }) => words === undefined)?.regex;
  if (regex) {
    const [{ runsOf }, { runFinder }] = await Promise.all([
      import("./regex_runs.ts"),
      import("./run_finder.ts"),
    ]);
    const find = runFinder(runsOf(regex), charsets);
    if (find) return find;
  }
  return wordFinder(longestWord(wanted.map(({ words = "" }) => words).join(" ")), charsets);
}

function holds(
  { field, regex, isNegated }: Pattern,
  header: MessageHeader,
  body?: string,
): boolean {
  const isHit = (text: string | undefined): boolean =>
    text !== undefined && text.search(regex) >= 0;
  const isFound = field
    ? isHit(header[field])
    : isHit(header.from) || isHit(header.to) || isHit(header.subject) || isHit(body);
  return isFound !== isNegated;
}

/** Returns the line or name that matched, or undefined if only the subject did. */
function lineOf(
  patterns: readonly Pattern[],
  { from, to }: MessageHeader,
  body = "",
): string | undefined {
  for (const { regex } of patterns) {
    const line = matchingLine(body, regex);
    if (line !== undefined) return line;
  }
  const isHit = (name: string): boolean => patterns.some(({ regex }) => name.search(regex) >= 0);
  return isHit(from) ? `From: ${from}` : isHit(to) ? `To: ${to}` : undefined;
}

/** Parses `pattern` unless `terms` are given. Throws a `MailError` if the search is invalid. */
export async function compileQuery(
  { terms: given, ...request }: SearchRequest & { readonly terms?: readonly Term[] },
  charsets: readonly Charset[],
  timeLimitMs = REGEX_TIME_LIMIT_MS,
): Promise<Query> {
  const terms = given ?? parseTerms(request);
  if (terms.length === 0) throw new MailError("There is nothing to search for");
  const patterns = patternsOf(terms, request.isRegex);
  const { start, end } = periodOf(terms);
  const readStates = readStatesOf(terms);
  const wanted = patterns.filter(({ isNegated }) => !isNegated);
  const anywhere = patterns.filter(({ field }) => !field);
  const inFields = patterns.filter(({ field }) => field);
  const shown = wanted.filter(({ field }) => !field);
  const needsText = anywhere.length > 0 && !request.isHeadersOnly;
  const hasHeaderTerms = inFields.length > 0 || start > -Infinity || end < Infinity;
  const hasLines = needsText && shown.length > 0;
  const run: TimeLimit = patterns.some(({ words }) => words === undefined)
    ? await timeLimit(request.pattern, timeLimitMs)
    : (work) => work();

  function candidate(open: AreaView, id: number): { header: MessageHeader; body?: string }[] {
    if (readStates.some((isRead) => isRead !== open.lastread.isRead(id))) return [];
    if (hasHeaderTerms || !needsText) {
      const header = open.header(id);
      if (!isReadable(header) || header.written < start || header.written >= end) return [];
      if (!inFields.every((pattern) => holds(pattern, header))) return [];
      if (!needsText) return [{ header }];
    }
    const message = open.read(id);
    if (!isReadable(message)) return [];
    return [{ header: message, body: shownText(contentOf(message)) }];
  }

  return {
    request,
    terms,
    hasLines,
    find: await finderOf(wanted, charsets),
    isUnreadOnly: readStates.includes(false),
    filter(open, ids, { withLines = false } = {}) {
      const candidates = ids.flatMap((id) => candidate(open, id));
      if (candidates.length === 0) return [];
      return run(() =>
        candidates
          .filter(({ header, body }) => anywhere.every((pattern) => holds(pattern, header, body)))
          .map(({ header, body }): SearchHit => ({
            header,
            isWhole: needsText,
            line: withLines && hasLines ? lineOf(shown, header, body) : undefined,
          }))
      );
    },
    hitsIn: (text, field) =>
      run(() =>
        wanted.filter((pattern) => !pattern.field || pattern.field === field).flatMap(({ regex }) =>
          text.matchAll(regex).take(MAX_HIGHLIGHTS)
            .map((hit): [number, number] => [hit.index, hit.index + hit[0].length]).toArray()
        ).sort(([a], [b]) => a - b)
      ),
  };
}
