// Finds the Base64 in the body of a part, and what has happened to it on the way.

import { fromByteString, toByteString } from "../../../bases/io/bytes.ts";
import { isValidUtf8 } from "../../../maps/charset.ts";
import { decodeBase64 } from "./encodings.ts";

/** No word has 40 characters, so a line with that many Base64 digits is data. */
const LONG_LINE = /^[ \t]*([A-Za-z\d+/]{40,}={0,2})[ \t]*$/gm;
const PADDED_LINE = /^[ \t]*([A-Za-z\d+/]{2,39}={1,2})[ \t]*$/m;
const FIRST_LINE = /^[ \t]*(\S[^\n]*)/m;
const IS_DIGIT = Uint8Array.from(
  { length: 256 },
  (_, code) => +/[A-Za-z\d+/]/.test(String.fromCharCode(code)),
);
const ZERO_DIGIT = 0x41;
const SPACED_LAST_LINE = /^\n\n[A-Za-z\d+/]+={1,2}(?:\n|$)/;
const ONLY_WORDS = /^(?:\n*[A-Z]?[a-z]+\b)+\n*$/;
const CLEAN = /^[A-Za-z\d+/]*={0,2}$/;
/** This many bytes of a binary file hardly ever lack a control code. */
const STRETCH = 48;
const CONTROL_CODE = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;

export const DAMAGED = "damaged";
export const CUT_OFF = "cut off";

export interface Base64Body {
  /** The lines that a gate, a mailing list or a change has added. */
  readonly before: string;
  readonly after: string;
  /** Even with a `problem`, these include the bytes of every undamaged line. */
  readonly bytes: Uint8Array;
  readonly problem?: string;
}

function withoutPadding(line: string): string {
  return line.slice(0, line.length - (line.endsWith("==") ? 2 : Number(line.endsWith("="))));
}

/** Counts the characters that are not Base64. A pattern could take seconds on a long line. */
function countForeign(line: string): number {
  let count = 0;
  for (let at = 0; at < line.length; at++) if (!IS_DIGIT[line.charCodeAt(at)]) count++;
  return count;
}

function zeroForeign(line: string): string {
  if (countForeign(line) === 0) return line;
  const bytes = fromByteString(line);
  for (let at = 0; at < bytes.length; at++) if (!IS_DIGIT[bytes[at]]) bytes[at] = ZERO_DIGIT;
  return toByteString(bytes);
}

/** Whether a line next to the data is data too, though perhaps with some wrong characters. */
function resemblesData(line: string): boolean {
  const data = withoutPadding(line);
  const foreign = countForeign(data);
  if (foreign === 0) return line !== "";
  const isProse = data.split(" ", 5).length > (data.length < 40 ? 2 : 4);
  const isPadded = data !== line;
  return isProse ? isPadded && foreign * 8 <= data.length : isPadded || foreign * 2 < data.length;
}

function* linesIn(text: string): Generator<string> {
  for (let at = 0; at < text.length;) {
    const end = endOfLine(text, at);
    const line = text.slice(at, end).trim();
    if (line !== "") yield line;
    at = end + 1;
  }
}

function endOfLine(text: string, start: number): number {
  const end = text.indexOf("\n", start);
  return end < 0 ? text.length : end;
}

/** Returns the most frequent length. In a tie, the one that came first wins. */
function usualLength(lines: Iterable<string>): number {
  const counts = new Map<number, number>();
  for (const { length } of lines) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].reduce((best, one) => one[1] > best[1] ? one : best, [0, 0])[0];
}

/** The lines that are surely data: from the first long one to the last one of the usual length. */
function coreOf(text: string, isFile: boolean): [start: number, end: number] | undefined {
  const width = usualLength(text.matchAll(LONG_LINE).map(([, line]) => line));
  let core: [number, number] | undefined;
  for (const { 0: whole, 1: line, index } of text.matchAll(LONG_LINE)) {
    if (!core || line.length === width) core = [core?.[0] ?? index, index + whole.length];
  }
  if (core) return core;
  // Text that a gate has decoded may start with any word, but a short file has no other line.
  const first = isFile ? FIRST_LINE.exec(text) : null;
  const only = PADDED_LINE.exec(text) ??
    (first && !first[1].trim().includes(" ") && resemblesData(first[1].trim()) ? first : null);
  return only ? [only.index, only.index + only[0].length] : undefined;
}

/** Finds all the data: the core, and the short or damaged lines next to it. */
function extentOf(text: string, isFile: boolean): [start: number, end: number] | undefined {
  if (!/[^A-Za-z\d+/=\n]/.test(text) && (isFile || hasWholeGroups(text))) return [0, text.length];
  const core = coreOf(text, isFile);
  if (!core) return undefined;
  let [start, end] = core;
  while (start > 1) {
    const above = text.lastIndexOf("\n", start - 2) + 1;
    const line = text.slice(above, start).trim();
    // A greeting above the data is short.
    if (line.length < 20 && !CLEAN.test(line) || !resemblesData(line)) break;
    start = above;
  }
  while (end < text.length && !text.slice(Math.max(0, end - 80), end).trimEnd().endsWith("=")) {
    // Some gates put an empty line after each line.
    const next = end + (SPACED_LAST_LINE.test(text.slice(end, end + 200)) ? 2 : 1);
    const below = endOfLine(text, next);
    if (!resemblesData(text.slice(next, below).trim())) break;
    end = below;
  }
  return [start, end];
}

function hasWholeGroups(data: string): boolean {
  return linesIn(data).reduce((sum, line) => sum + line.length, 0) % 4 === 0;
}

/**
 * Whether characters were added or lost. Odd lengths are harmless if they add up to full lines,
 * or if they repeat or end in padding, as the blocks of some encoders do.
 */
function hasOddLine(data: string, width: number): boolean {
  const counts = new Map<number, number>();
  let [rest, previous] = [0, ""];
  for (const line of linesIn(data)) {
    if (previous.endsWith("=") && previous.length === width) return true;
    rest = previous.endsWith("=") ? 0 : (rest + previous.length) % width;
    const isFull = line.length === width;
    if (rest > 0 && isFull) counts.set(rest, (counts.get(rest) ?? 0) + 1);
    if (isFull) rest = 0;
    previous = line;
  }
  return rest > 0 && counts.size === 0 || counts.values().some((count) => count === 1);
}

/** Gives a damaged line a valid length, so that the lines after it still decode correctly. */
function mend(line: string, width: number): string {
  if (line.length > width && line.length - countForeign(line) === width) {
    return toByteString(fromByteString(line).filter((code) => IS_DIGIT[code]));
  }
  const length = line.length < width ? width : line.length - (line.length - width) % 4;
  return zeroForeign(line).padEnd(length, "A").slice(0, length);
}

function rescue(data: string, width: number): Uint8Array {
  const pieces = [];
  let previous = "";
  for (const line of linesIn(data)) {
    if (resemblesData(previous)) {
      // Filling up each of many short lines could make a small message huge.
      const isShort = previous.length * 2 < width;
      pieces.push(
        mend(previous, isShort ? width % 4 + Math.floor(previous.length / 4) * 4 : width),
      );
    }
    previous = line;
  }
  return decodeBase64(pieces.join("") + zeroForeign(withoutPadding(previous)));
}

/** Returns undefined if the body has no Base64, as when a gate has decoded it. */
export function readBase64Body(text: string, isFile: boolean): Base64Body | undefined {
  const [start, end] = extentOf(text, isFile) ?? [];
  if (start === undefined) return undefined;
  const data = text.slice(start, end);
  const around = { before: text.slice(0, start), after: text.slice(end) };
  const width = usualLength(linesIn(data));
  if (linesIn(data).some((line) => !CLEAN.test(line)) || hasOddLine(data, width)) {
    return { ...around, bytes: rescue(data, width), problem: DAMAGED };
  }
  return {
    ...around,
    bytes: decodeBase64(data),
    problem: hasWholeGroups(data) ? undefined : CUT_OFF,
  };
}

/** Whether most of the bytes are free of control codes. A damaged line may have some. */
function isMostlyText(bytes: Uint8Array): boolean {
  const text = toByteString(bytes.subarray(0, 100 * STRETCH));
  let clean = 0;
  for (let at = 0; at < text.length; at += STRETCH) {
    const stretch = text.slice(at, at + STRETCH);
    if (!CONTROL_CODE.test(stretch)) clean += stretch.length;
  }
  return clean * 2 >= text.length;
}

/**
 * Like `readBase64Body`, but the result must be text. What a gate has decoded may be a word, or
 * hold a key or a checksum, and those are valid Base64 too. `isWide` stands for UTF-16.
 */
export function readBase64Text(text: string, isWide: boolean): Base64Body | undefined {
  const found = readBase64Body(text, false);
  if (!found) return undefined;
  const { before, after, bytes, problem } = found;
  const data = text.slice(before.length, text.length - after.length);
  const prose = before.replace(/^ \* .*/gm, "").trim();
  if (prose.length > data.length || !isWide && !isMostlyText(bytes)) return undefined;
  const isLong = data.search(LONG_LINE) >= 0;
  if (!isLong && (problem || prose !== "" || ONLY_WORDS.test(data))) return undefined;
  // Words and hexadecimal numbers have no padding, and do not mix their cases as Base64 does.
  const isTypical = data.includes("=") || /[a-z]/.test(data) && /\S[A-Z]/.test(data);
  return isTypical || isValidUtf8(bytes) ? found : undefined;
}

/** Finds the runs of two or more lines of Base64, each with its short last line. */
export function* base64RunsIn(text: string): Generator<{ start: number; end: number }> {
  const line = /^(?:([A-Za-z\d+/]{60,76})|[A-Za-z\d+/]{2,76}={0,2})$/gm;
  let run: { start: number; end: number; count: number } | undefined;
  for (const { 0: { length }, 1: full, index } of text.matchAll(line)) {
    const isNext = run !== undefined && index - run.end <= 2 && length % 4 === 0;
    if (isNext) run = { start: run!.start, end: index + length, count: run!.count + 1 };
    if (isNext && full) continue;
    if (run && run.count > 1) yield run;
    run = full ? { start: index, end: index + length, count: 1 } : undefined;
  }
  if (run && run.count > 1) yield run;
}

/** Whether Base64 stops at the end of a full line, as it does where a message was cut. */
export function endsInFullLine(text: string): boolean {
  const run = [...base64RunsIn(text)].at(-1);
  const lines = run ? text.slice(run.start, run.end).split(/\n+/) : [];
  return run !== undefined && lines.at(-1)!.replace(/=/g, "").length === lines[0].length;
}

/** Whether the bytes are those of a `Content-MD5` field. */
export function hasDigest(bytes: Uint8Array, digest: string): boolean {
  // The module is slow to load, and few messages have the field.
  const { createHash } = process.getBuiltinModule("node:crypto");
  return createHash("md5").update(bytes).digest("base64") === digest.trim();
}
