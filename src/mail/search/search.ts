import type { FindInChunk, Step } from "../../../bases/message_base.ts";
import type { Charset } from "../../../maps/charset.ts";
import { type Area, isReadable } from "../areas/area.ts";
import { isMyName, isToMe } from "../correspondents.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { MessageHeader } from "../message/message.ts";
import { bodyOf } from "../message/message_lines.ts";
import { withoutLookalikes } from "./letter_forms.ts";
import { plainRegex, userRegex } from "./search_patterns.ts";
import { FINDER_OVERLAP, wordFinder } from "./word_finder.ts";
import { contentOf } from "../message/content.ts";
import { orEncoded } from "./encoded_mail.ts";

const MAX_PATTERN_LENGTH = 1000;
const REGEX_TIME_LIMIT_MS = 3000;
const MESSAGES_PER_STEP = 100;
const MAX_HIGHLIGHTS = 10_000;

export interface SearchRequest {
  readonly pattern: string;
  readonly isRegex?: boolean;
  readonly isHeadersOnly?: boolean;
}

/** Decides which messages a search wants. */
export interface Matcher {
  /** Narrows down the messages to look at. */
  readonly find?: FindInChunk;
  /** Returns the headers of those of `ids` that match. */
  filter(area: Area, ids: readonly number[]): MessageHeader[];
}

export interface Query extends Matcher {
  readonly request: SearchRequest;
  /** Start and end of each hit in a text. */
  hitsIn(text: string): [number, number][];
}

/** Returns a function that runs work, but stops it when a regular expression takes too long. */
async function timeLimit(pattern: string, timeout: number): Promise<<T>(work: () => T) => T> {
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

function longestWord(text: string): string {
  return text.split(/\s+/).reduce((best, word) => word.length > best.length ? word : best);
}

export async function compileQuery(
  request: SearchRequest,
  charsets: readonly Charset[],
  timeLimitMs = REGEX_TIME_LIMIT_MS,
): Promise<Query> {
  const { isRegex, isHeadersOnly } = request;
  const typed = request.pattern.normalize("NFC");
  const pattern = isRegex ? typed : withoutLookalikes(typed);
  if (pattern.trim() === "") throw new MailError("There is nothing to search for");
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new MailError(`The pattern has more than ${MAX_PATTERN_LENGTH} characters`);
  }
  const regex = isRegex ? userRegex(pattern) : plainRegex(pattern);
  const run = isRegex ? await timeLimit(pattern, timeLimitMs) : <T>(work: () => T): T => work();
  const read = (area: Area, id: number): { header: MessageHeader; texts: string[] }[] => {
    const message = isHeadersOnly ? undefined : area.read(id);
    const header = isHeadersOnly ? area.header(id) : message;
    if (!isReadable(header)) return [];
    const body = isReadable(message) ? [bodyOf(contentOf(message).lines)] : [];
    return [{ header, texts: [header.from, header.to, header.subject, ...body] }];
  };
  return {
    request,
    find: isRegex ? undefined : wordFinder(longestWord(pattern), charsets),
    filter(area, ids) {
      const messages = ids.flatMap((id) => read(area, id));
      const isHit = (text: string): boolean => text.search(regex) >= 0;
      return run(() => messages.filter(({ texts }) => texts.some(isHit)))
        .map(({ header }) => header);
    },
    hitsIn: (text) =>
      run(() =>
        text.matchAll(regex).take(MAX_HIGHLIGHTS)
          .map((hit): [number, number] => [hit.index, hit.index + hit[0].length]).toArray()
      ),
  };
}

/** Matches the mail to the user in `area`. */
export function toMeMatcher(system: MailSystem, area: Area): Matcher {
  const names = system.settings.users.filter(({ name }) => isMyName(system, name, area));
  const charsets = system.config.charsets.all();
  return {
    find: names.length === 1
      ? wordFinder(longestWord(withoutLookalikes(names[0].name)), charsets)
      : undefined,
    filter: (area, ids) =>
      ids.map((id) => area.header(id)).filter(isReadable<MessageHeader>)
        .filter((header) => isToMe(system, header, area)),
  };
}

export interface SearchStep {
  readonly hits: readonly MessageHeader[];
  /** How much of the area is done, from 0 to 1. */
  readonly done: number;
}

/** Searches the messages after `afterId`, in order, in steps short enough to answer keys between. */
export function* searchArea(area: Area, matcher: Matcher, afterId = 0): Generator<SearchStep> {
  using _lease = area.hold();
  const steps: Iterable<Step<number>> = matcher.find
    ? area.base.sieve(orEncoded(matcher.find), FINDER_OVERLAP, afterId)
    : [{ found: Array.from(area.ids()).filter((id) => id > afterId), done: 1 }];
  let before = 0;
  for (const { found: ids, done } of steps) {
    for (let at = 0; at === 0 || at < ids.length; at += MESSAGES_PER_STEP) {
      const hits = matcher.filter(area, ids.slice(at, at + MESSAGES_PER_STEP));
      const share = Math.min(1, (at + MESSAGES_PER_STEP) / ids.length);
      yield { hits, done: before + (done - before) * share };
    }
    before = done;
  }
}
