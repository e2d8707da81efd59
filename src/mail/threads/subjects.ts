// When two subjects are the same: without prefixes such as `Re:`, in any case, and even cut off.

import { hashOfValue } from "../../../bases/driver/thread_keys.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import type { MessageHeader } from "../message/message.ts";

const PREFIXES = /^(?:\s*(?:re|aw|antw|sv|отв|ответ) ?(?:\^?\d+|\[\d+\]|\(\d+\))? ?:)+/i;
/** QWK readers cut a subject to 25 characters, of which the last may be a blank. */
const QWK_LENGTHS = [24, 25];
/** Editors and bases cut a subject at 60 to 72 bytes. */
const SHORTEST_FULL_FIELD = 59;
/** No cut leaves fewer characters than this. */
const STEM_LENGTH = 12;
/** Of the subjects that start alike, only so many of the latest are tried for a cut. */
const MAX_CUT_TRIES = 256;

export interface Subject {
  /** The subject without prefixes, in lower case and with single blanks. */
  readonly text: string;
  readonly hasPrefix: boolean;
  /** Whether its length is one at which programs cut subjects. */
  readonly mayBeCut: boolean;
}

export function withoutPrefixes(subject: string): string {
  return subject.replace(PREFIXES, "").trim();
}

export function subjectOf({ subject, stored }: MessageHeader): Subject {
  const bare = withoutPrefixes(subject);
  // A cut can fall inside a character, and Russian mail often has a Latin H for its Н.
  const text = bare.toLowerCase().replace(/\ufffd+$/, "").replace(/\s\s+/g, " ")
    .replace(/h(?=[а-яё])|(?<=[а-яё])h/g, "н");
  return {
    text,
    hasPrefix: bare !== subject.trim(),
    mayBeCut: stored.subject.length >= SHORTEST_FULL_FIELD ||
      QWK_LENGTHS.includes(subject.length) || QWK_LENGTHS.includes(bare.length),
  };
}

function isCutFrom(cut: Subject, whole: Subject): boolean {
  return cut.mayBeCut && cut.text.length >= STEM_LENGTH && whole.text.startsWith(cut.text);
}

export function isSameSubject(a: Subject, b: Subject): boolean {
  return a.text === b.text || isCutFrom(a, b) || isCutFrom(b, a);
}

/** A hash that is equal for subjects that are the same, and for some that only start alike. */
export function stemOf({ text }: Subject): number {
  const bytes = encodeUtf8(text.slice(0, STEM_LENGTH));
  return hashOfValue(bytes, 0, bytes.length);
}

/** Finds the latest topics that have a subject. */
export class TopicsBySubject {
  readonly #exact = new Map<string, number>();
  readonly #byStem = new Map<string, { subject: Subject; topic: number }[]>();

  add(subject: Subject, topic: number): void {
    if (subject.text === "") return;
    this.#exact.set(subject.text, topic);
    const stem = subject.text.slice(0, STEM_LENGTH);
    const entry = { subject, topic };
    if (!this.#byStem.get(stem)?.push(entry)) this.#byStem.set(stem, [entry]);
  }

  /** Yields the latest topic with exactly this subject, and then the latest that allows for a cut. */
  *matching(subject: Subject): Generator<number> {
    const exact = this.#exact.get(subject.text);
    if (exact !== undefined) yield exact;
    const alike = this.#byStem.get(subject.text.slice(0, STEM_LENGTH))?.slice(-MAX_CUT_TRIES);
    const latest = alike?.findLast((other) => isSameSubject(subject, other.subject));
    if (latest && latest.topic !== exact) yield latest.topic;
  }
}
