// The marks by which a message shows that it is one piece of a longer one. Gates and tossers cut a
// text at any line, so a file may start in one piece and end in another.

import { mainValue, type MimeFields, parametersOf } from "./headers.ts";

/** FSC-0047 has a date, an address and a serial number, and then the piece and the total. */
const SPLIT_KLUDGE = /^(.{0,80}\S) +(\d{1,4})\/(\d{1,4})(?: +\+*)?$/;
/** FIDOGATE writes the first of these notes, and ifmail and MBSE the other two. */
const COUNTING_NOTE = /^ \* Large message split by [^:\r\n]{1,40}: part (\d{1,4})\/(\d{1,4})$/m;
const CONTINUATION_NOTE = /^ \* Continuation (\d{1,4}) of a split message \*$/m;
const CLOSING_NOTE = /^ \* Message split, to be continued \*$/m;
/** The first piece has no number in its subject. */
const SUBJECT_PREFIX = /^(?:(\d{2,3}): |\[part (\d{1,4})\] ?)/i;
const NUMBER_IN_SUBJECT = /[[(]?(?<!\d)(\d{1,4})(?:\/| of )(\d{1,4})(?!\d)[\])]?/g;
/** A prefix pushes the end out of a full subject, so only this much of it is compared. */
const COMPARED_BYTES = 58;

export interface MailPiece {
  /** What all pieces of one message share. */
  readonly family: string;
  readonly number: number;
  readonly total?: number;
  /**
   * An `id` names one message alone, and a `note` says for sure that it was cut. A `prefix` or a
   * `count` in the subject may also number messages that are each whole.
   */
  readonly mark: "id" | "note" | "prefix" | "count";
}

export function isSurelyCut({ mark }: MailPiece): boolean {
  return mark === "id" || mark === "note";
}

function numbered(
  mark: MailPiece["mark"],
  family: string,
  number = "",
  total = "",
): MailPiece | undefined {
  const isValid = /^\d{1,4}$/.test(number) && /^\d{0,4}$/.test(total) && +number >= 1 &&
    +number <= (+total || Infinity);
  return isValid ? { mark, family, number: +number, total: +total || undefined } : undefined;
}

/** Reads `[2/3]` or `2 of 3`. The family is the rest of the subject. */
export function countIn(subject: string): MailPiece | undefined {
  return Array.from(
    subject.matchAll(NUMBER_IN_SUBJECT),
    ([mark, number, total]) =>
      +total > 0 ? numbered("count", subject.replace(mark, " ").trim(), number, total) : undefined,
  ).findLast(Boolean);
}

export function withoutPrefix(subject: string): string {
  return subject.replace(SUBJECT_PREFIX, "");
}

/** What a message is if the next one has its subject behind a prefix. */
export function firstPiece(storedSubject: string): MailPiece {
  return { mark: "prefix", family: storedSubject.slice(0, COMPARED_BYTES).trim(), number: 1 };
}

/** Reads the fields of `message/partial`, whose pieces together hold a header and a body. */
export function partialOf(fields: MimeFields | undefined): MailPiece | undefined {
  const type = fields?.get("content-type");
  if (mainValue(type) !== "message/partial") return undefined;
  const values = parametersOf(type);
  return numbered("id", values.get("id") ?? "", values.get("number"), values.get("total"));
}

function pieceInNotes(text: string, storedSubject: string): MailPiece | undefined {
  if (!text.includes(" split")) return undefined;
  const counted = COUNTING_NOTE.exec(text);
  const continued = CONTINUATION_NOTE.exec(text);
  const isLast = !CLOSING_NOTE.test(text);
  if (!counted && !continued && isLast) return undefined;
  const number = counted?.[1] ?? String(Number(continued?.[1] ?? 0) + 1);
  const { family } = firstPiece(+number > 1 ? withoutPrefix(storedSubject) : storedSubject);
  return numbered("note", family, number, counted?.[2] ?? (isLast ? number : ""));
}

export interface Marks {
  readonly subject: string;
  /** The subject as a byte string. */
  readonly storedSubject: string;
  readonly text: string;
  readonly kludges: ReadonlyMap<string, string>;
  readonly fields?: MimeFields;
}

/** Returns undefined for a message without any mark. */
export function pieceIn(marks: Marks): MailPiece | undefined {
  const { subject, storedSubject, text, kludges, fields } = marks;
  const [, id, number, total] = SPLIT_KLUDGE.exec(kludges.get("SPLIT") ?? "") ?? [];
  const [, short, long] = SUBJECT_PREFIX.exec(storedSubject) ?? [];
  const { family } = firstPiece(withoutPrefix(storedSubject));
  return numbered("id", id?.replace(/ +/g, " "), number, total) ??
    pieceInNotes(text, storedSubject) ?? partialOf(fields) ??
    numbered("prefix", family, short ?? long) ?? countIn(subject);
}

/** Removes the notes about the cut, with the gate's lines above and below them. */
export function withoutNotes(text: string): string {
  const top = COUNTING_NOTE.exec(text) ?? CONTINUATION_NOTE.exec(text);
  const rest = top ? text.slice(top.index + top[0].length).replace(/^\n\n?/, "") : text;
  const bottom = CLOSING_NOTE.exec(rest);
  return bottom ? rest.slice(0, bottom.index).replace(/\n\n?$/, "") : rest;
}
