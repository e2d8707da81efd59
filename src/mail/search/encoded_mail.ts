// MIME and colour codes hide words from a search of raw bytes, so a prefilter must pass such mail.

import { CR } from "../../../bases/ftn/control_lines.ts";
import { fromByteString } from "../../../bases/io/bytes.ts";
import type { FindInChunk } from "../../../bases/message_base.ts";
import { type SignFinder, signFinder } from "./sign_finder.ts";

const FIELDS = ["content-type", "content-tran"].map(fromByteString);
/** The finder reports a field at its `t-t`. */
const BEFORE_FIELD_SIGN = "conten".length;
const EQUALS = 0x3d;
const QUESTION_MARK = 0x3f;
const ESCAPE = 0x1b;
const BRACKET = 0x5b;
const PIPE = 0x7c;
const TEXT_SAMPLE = 12;
const HASH = 0x23;
const CONTROL_C = 0x03;
const [LETTER_C, LETTER_L, LETTER_R] = fromByteString("CLR");

function isFieldAt(chunk: Uint8Array, start: number): boolean {
  return start >= 0 && (chunk[start] | 0x20) === FIELDS[0][0] &&
    FIELDS.some((field) => field.every((byte, at) => (chunk[start + at] | 0x20) === byte));
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/** A number in a base's header can look like WWIV's code, but two NULs follow within its line. */
function mayBeText(chunk: Uint8Array, start: number): boolean {
  for (let at = start; at < start + TEXT_SAMPLE && chunk[at] !== CR; at++) {
    if (chunk[at] === 0 && chunk[at + 1] === 0) return false;
  }
  return true;
}

/** Whether `07`, `#2`, `CL`, `CR` or `[X20` starts there. Other codes count only beside these. */
function isPipeCodeAt(chunk: Uint8Array, at: number): boolean {
  const [first, second] = [chunk[at], chunk[at + 1]];
  if (first === LETTER_C) return second === LETTER_L || second === LETTER_R;
  if (first === BRACKET) return isDigit(chunk[at + 2]);
  return (first === HASH || isDigit(first)) && isDigit(second);
}

/** Whether `=?`, `ESC [` or the code of a BBS starts there. */
function isCodeAt(chunk: Uint8Array, at: number): boolean {
  const byte = chunk[at];
  return byte === EQUALS && chunk[at + 1] === QUESTION_MARK ||
    byte === ESCAPE && chunk[at + 1] === BRACKET ||
    byte === CONTROL_C && isDigit(chunk[at + 1]) && mayBeText(chunk, at + 2) ||
    byte === PIPE && isPipeCodeAt(chunk, at + 1);
}

/** The finder is compiled for the first search, and later ones share it. */
let compiled: SignFinder | undefined;

/** Makes a prefilter also find the signs of MIME bodies, encoded words and colour codes. */
export function orEncoded(
  find: FindInChunk,
  findSigns: SignFinder = compiled ??= signFinder(),
): FindInChunk {
  return (chunk) => {
    const hits = find(chunk);
    findSigns(chunk, (at) => {
      if (isCodeAt(chunk, at)) hits.push(at);
      else if (isFieldAt(chunk, at - BEFORE_FIELD_SIGN)) hits.push(at - BEFORE_FIELD_SIGN);
    });
    return hits;
  };
}
