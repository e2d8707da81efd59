// When two subjects are the same: without prefixes such as `Re:`, in any case, and even cut off.

import { SHAPE_LENGTH, SUBJECT_PREFIXES } from "../../../bases/driver/subject_keys.ts";
import type { MessageHeader } from "../message/message.ts";

/** QWK readers cut a subject to 25 characters, of which the last may be a blank. */
const QWK_LENGTHS = [24, 25];
/** Editors and bases cut a subject at 60 to 72 bytes. */
const SHORTEST_FULL_FIELD = 59;

export interface Subject {
  /** The subject without prefixes, in lower case and with single blanks. */
  readonly text: string;
  /** Whether its length is one at which programs cut subjects. */
  readonly mayBeCut: boolean;
}

export function withoutPrefixes(subject: string): string {
  return subject.replace(SUBJECT_PREFIXES, "").trim();
}

export function subjectOf({ subject, stored }: MessageHeader): Subject {
  const bare = withoutPrefixes(subject);
  // A cut can fall inside a character, and Russian mail often has a Latin H for its Н.
  const text = bare.toLowerCase().replace(/\ufffd+$/, "").replace(/\s\s+/g, " ")
    .replace(/h(?=[а-яё])|(?<=[а-яё])h/g, "н");
  return {
    text,
    mayBeCut: stored.subject.length >= SHORTEST_FULL_FIELD ||
      QWK_LENGTHS.includes(subject.length) || QWK_LENGTHS.includes(bare.length),
  };
}

function isCutFrom(cut: Subject, whole: Subject): boolean {
  return cut.mayBeCut && cut.text.length >= SHAPE_LENGTH && whole.text.startsWith(cut.text);
}

export function isSameSubject(a: Subject, b: Subject): boolean {
  return a.text === b.text || isCutFrom(a, b) || isCutFrom(b, a);
}
