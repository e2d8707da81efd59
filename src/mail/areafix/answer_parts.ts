// Joins the messages over which a robot has split one answer.

import { withoutColors } from "../../text/colored_text.ts";
import type { AreaMessage } from "../areas/area.ts";
import { type EchoList, parseListAnswer } from "./list_answer.ts";

const MAX_LINE = 500;
const TAB_STOP = 8;
/** A robot writes all parts in one run, so none is this many seconds from the first. */
const LONGEST_RUN = 3600;

const NUMBER_AT_END =
  /[\s,-]*(?:[([](?:part )?(\d+)(?:(?: of |\/)(\d+))?[)\]]|\bpart (\d+)(?:(?: of |\/)(\d+))?)$/i;
/** The form of FSC-0047, in which a tosser on the way may split the answer. */
const NUMBER_AT_START = /^(\d\d): ?/;
const CONTINUED_SUBJECT = /[\s,-]*[([]?\bcont(?:inued|'d|\.)[)\]]?$/i;
const FROM_PREVIOUS = /^\W*(?:\w+ ){0,4}continu\w+ (?:from|of) (?:the )?(?:previous|last)\b/i;
const IN_NEXT =
  /^\W*(?:(?:\w+ ){0,3}(?:continue[sd]|more) (?:in|on) (?:the )?next \w+|(?:to be )?continued|message splitted)\W*$/i;

function expandTabs(line: string): string {
  return line.split("\t").reduce((left, right) =>
    left + " ".repeat(TAB_STOP - left.length % TAB_STOP) + right
  );
}

function withoutOuterBlanks(lines: readonly string[]): string[] {
  return lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
}

/** One message of an answer. */
class AnswerPart {
  /** The subject without what numbers the part. */
  readonly subject: string;
  readonly number?: number;
  readonly partCount?: number;
  readonly isContinuation: boolean;
  readonly isContinued: boolean;
  /** The text without its notes on other parts, since one may cut a row in two. */
  readonly lines: readonly string[];
  #list?: EchoList;

  constructor(readonly source: AreaMessage) {
    const { subject, lines: stored } = source.message;
    const numbers = NUMBER_AT_END.exec(subject) ?? NUMBER_AT_START.exec(subject) ?? [];
    [this.number, this.partCount] = numbers.slice(1).filter(Boolean).map(Number);
    this.subject = subject.replace(numbers[0] ?? CONTINUED_SUBJECT, "");

    const lines = withoutOuterBlanks(
      withoutColors(stored.join(["text"])).split("\n")
        .map((line) => expandTabs(line.slice(0, MAX_LINE)).trimEnd()),
    );
    const start = FROM_PREVIOUS.test(lines[0] ?? "") ? 1 : 0;
    // A tagline may follow the note.
    const last = lines.findLastIndex((line) => line !== "" && !line.startsWith("... "));
    const note = [lines.length - 1, last].find((at) => IN_NEXT.test(lines[at] ?? ""));
    this.isContinuation = start > 0 || CONTINUED_SUBJECT.test(subject);
    this.isContinued = note !== undefined;
    this.lines = withoutOuterBlanks(lines.slice(start, note));
  }

  /** What the part holds by itself. */
  get list(): EchoList {
    return this.#list ??= parseListAnswer(this.subject, this.lines);
  }

  kludge(name: string): string | undefined {
    return this.source.message.kludgeValues.get(name);
  }
}

function hasSameKludge(name: string, a: AnswerPart, b: AnswerPart): boolean {
  return a.kludge(name) !== undefined && a.kludge(name) === b.kludge(name);
}

export interface JoinedList extends EchoList {
  /** False if a part has not arrived or was deleted, or if the robot counts more echoes. */
  readonly isWhole: boolean;
}

/** The parts of one answer, in their order. */
export class Answer {
  readonly #parts: AnswerPart[];

  constructor(first: AnswerPart) {
    this.#parts = [first];
  }

  get first(): AreaMessage {
    return this.#parts[0].source;
  }

  /** Adds a part if it belongs here, and returns whether it does. */
  take(part: AnswerPart): boolean {
    const place = this.#isOfSameRun(part) ? this.#placeOf(part) : undefined;
    if (place !== undefined) this.#parts.splice(place, 0, part);
    return place !== undefined;
  }

  read(): JoinedList {
    const parts = this.#parts;
    const list = parseListAnswer(parts[0].subject, parts.flatMap(({ lines }) => lines));
    const lacksEchoes = list.isFiltered || list.echoes.length < (list.total ?? 0);
    return { ...list, isWhole: !lacksEchoes && this.#hasAllParts(list) };
  }

  #isOfSameRun(part: AnswerPart): boolean {
    const { message } = part.source;
    // hpt puts REPLY only on the first part.
    const answersOther = (known: AnswerPart): boolean =>
      !!known.kludge("REPLY") && !!part.kludge("REPLY") && !hasSameKludge("REPLY", known, part);
    return message.from === this.first.message.from && !this.#parts.some(answersOther) &&
      Math.abs(message.written - this.first.message.written) < LONGEST_RUN;
  }

  #placeOf(part: AnswerPart): number | undefined {
    const parts = this.#parts;
    const last = parts[parts.length - 1];
    if (parts.some(({ number }) => number) || part.number) {
      const numbers = parts.map(({ number }) => number ?? 1);
      const own = part.number ?? 1;
      return numbers.includes(own) ? undefined : numbers.filter((other) => other < own).length;
    }
    if (this.#repeatsEchoes(part)) return undefined;
    // MBSE splits a long group without a note, and heads only the first part.
    const lacksOwnStart = !part.list.hasHeading &&
      ((parts[0].list.hasHeading && part.list.echoes.length > 0) ||
        hasSameKludge("REPLY", last, part));
    if (last.isContinued || part.isContinuation || lacksOwnStart) return parts.length;
    // SBBSecho gives all parts one MSGID, and sends its 10.msg before its 2.msg.
    const isLate = parts.length > 1 && part.isContinued && hasSameKludge("MSGID", last, part);
    return isLate ? parts.length - 1 : undefined;
  }

  #repeatsEchoes({ list: { echoes } }: AnswerPart): boolean {
    const tags = new Set(echoes.map(({ tag }) => tag));
    return this.#parts.some(({ list }) => list.echoes.some(({ tag }) => tags.has(tag)));
  }

  #hasAllParts({ total }: EchoList): boolean {
    const parts = this.#parts;
    const last = parts[parts.length - 1];
    if (parts[0].isContinuation || last.isContinued) return false;
    if (last.number === undefined) return true;
    if (parts.some(({ number = 1 }, at) => number !== at + 1)) return false;
    if (last.partCount) return last.number >= last.partCount;
    // A number does not tell whether more follows, but a total does, or the end of the notes.
    return total !== undefined || parts.some(({ isContinued }) => isContinued);
  }
}

/** Groups messages, which are in the order of their arrival, into answers. */
export function joinParts(messages: readonly AreaMessage[]): Answer[] {
  const answers: Answer[] = [];
  const latest = new Map<string, Answer>();
  for (const source of messages) {
    const part = new AnswerPart(source);
    const key = `${source.area.key}\n${part.subject}`;
    if (latest.get(key)?.take(part)) continue;
    const answer = new Answer(part);
    answers.push(answer);
    latest.set(key, answer);
  }
  return answers;
}
