import { safeFileName } from "./file_name.ts";
import { sumOf } from "./uuencode.ts";

export interface UuencodedFile {
  /** A plain file name, whatever the mail says. */
  name: string;
  bytes: Uint8Array;
  /** Whether the file ran to its `end` line with no sign of a damaged or missing line. */
  isComplete: boolean;
}

/** What an encoder says about its data. Sums are written as `13047/768`. */
export interface Checks {
  sectionSum?: string;
  fileSum?: string;
  fileSize?: number;
}

export const BEGIN = /^begin +[0-7]{3,6} +(\S.*)/s;
/** The heading of the first section stands before `begin`. */
const SECTION = /^section (\d+) of /i;
const ALPHABET = /^[ -`]*$/;
const HEADER_FIELD = /^[A-Z][A-Z-]{3,}: /;
const PROSE = /[a-z]{3}|^[A-Z-]+: /;
/** An empty line, a kludge or a footer: what stands where one message ends and the next begins. */
const SEAM = /^(?:$|\x01|---(?: |$)| \* Origin: |[A-Z][A-Z-]{3,}: )/;
const RULER = /([-=_*#])\1{7}/;
const SUM = /^sum -r\/size +(\d+)\/(\d+) +(section|entire)/i;
const SIZE = /^(?:file)?size +(\d{1,12})$/i;
const BLANK = 0x20;

/** Some encoders add a check character or two to each line. */
const MAX_CHECK_CHARACTERS = 2;

/** Characters past the end of the line are blanks that were stripped. */
function sixBits(line: string, at: number): number {
  return at < line.length ? (line.charCodeAt(at) - BLANK) & 0x3f : 0;
}

export function byteCount(line: string): number {
  return sixBits(line, 0);
}

function fullLength(line: string): number {
  return 1 + Math.ceil(byteCount(line) / 3) * 4;
}

function decodeLines(lines: readonly string[]): Uint8Array {
  const bytes = new Uint8Array(lines.reduce((sum, line) => sum + byteCount(line), 0));
  let done = 0;
  for (const line of lines) {
    for (let at = 0, count = byteCount(line); at < count; at++) {
      const place = at % 3;
      const first = 1 + (at - place) / 3 * 4 + place;
      bytes[done++] = (sixBits(line, first) << 6 | sixBits(line, first + 1)) >> (4 - 2 * place);
    }
  }
  return bytes;
}

/** Reads a `sum` or `size` line. */
export function checksIn(line: string): Checks | undefined {
  const [, sum, size, what] = SUM.exec(line) ?? [];
  if (what) return { [/^s/i.test(what) ? "sectionSum" : "fileSum"]: `${+sum}/${+size}` };
  const [, fileSize] = SIZE.exec(line) ?? [];
  return fileSize ? { fileSize: +fileSize } : undefined;
}

/** How the bytes of a file differ from what its encoder says, if they do. */
export function mismatchOf(bytes: Uint8Array, { fileSum, fileSize }: Checks): string | undefined {
  if (fileSum && fileSum !== sumOf(bytes)) return "wrong checksum";
  return (fileSize ?? bytes.length) === bytes.length ? undefined : "wrong size";
}

/** Whether a line next to the data line `usual` may be what is left of another. */
export function resemblesData(line: string, usual: string): boolean {
  if (SEAM.test(line) || RULER.test(line)) return false;
  const odd = line.length - line.replace(/[^!-`]/g, "").length;
  return (line[0] === usual[0] || line.length > usual.length / 2) && odd * 6 <= line.length;
}

export function isEncoded(line: string): boolean {
  return byteCount(line) > 0 && line.length <= fullLength(line) + MAX_CHECK_CHARACTERS &&
    ALPHABET.test(line);
}

/** The line of no bytes that closes the data. */
function isClosing(line: string | undefined): boolean {
  return line === "" || line === "`";
}

/** Tells for each line between `begin` and `end` whether it is data. */
function dataLines(lines: readonly string[], last: number, usualCount: number): boolean[] {
  // All lines but the last hold the same number of bytes.
  const isCandidate = lines.map((line, at) =>
    isEncoded(line) &&
    (at === last ? byteCount(line) <= usualCount : byteCount(line) === usualCount)
  );
  const holdsEveryByte = (line: string) => line.length > Math.ceil(byteCount(line) * 4 / 3);
  const whole = lines.filter((line, at) => isCandidate[at] && holdsEveryByte(line));
  // An encoder that writes zero as a backtick writes no blanks, so none were stripped.
  const hasBackticks = whole.some((line) => line.includes("`")) ||
    lines.includes("`") && !whole.some((line) => line.includes(" "));
  return lines.map((line, at) => {
    if (!isCandidate[at]) return false;
    if (hasBackticks) return holdsEveryByte(line) && !line.includes(" ");
    // A short line in capitals is stripped data only if it stands with other data.
    const hasNeighbour = at === 0 || at === last || isCandidate[at - 1] || isCandidate[at + 1];
    return holdsEveryByte(line) || hasNeighbour && !HEADER_FIELD.test(line);
  });
}

/** Whether something stands among the data that is neither data nor the text between two messages. */
function hasBrokenLine(
  lines: readonly string[],
  isData: readonly boolean[],
  usual: string,
): boolean {
  let start = 0;
  return lines.some((_, end) => {
    if (!isData[end]) return false;
    const gap = lines.slice(start, end);
    start = end + 1;
    return gap.length > 0 &&
      (!gap.some((line) => SEAM.test(line)) ||
        [gap[0], gap.at(-1)!].some((line) => resemblesData(line, usual)));
  });
}

/**
 * Whether a line has gained or lost characters. Longer lines are sound if most have check characters,
 * and shorter ones if the blanks at the ends of all lines were stripped.
 */
function hasOddLength(untrimmed: readonly string[], usualCount: number): boolean {
  const lines = untrimmed.filter((line) => byteCount(line) === usualCount);
  const longer = lines.filter((line) => line.trimEnd().length > fullLength(line)).length;
  const keepsBlanks = lines.some((line) => line.length === fullLength(line) && line.endsWith(" "));
  return longer > 0 && longer * 2 <= lines.length ||
    keepsBlanks && lines.some((line) => line.length < fullLength(line));
}

/** Decodes the lines between `begin` and `end`, among which may be any other text. */
function decodeBody(untrimmed: readonly string[], hasEnd: boolean): Omit<UuencodedFile, "name"> {
  const lines = untrimmed.map((line) => line.trimEnd());
  // The first line may be the damaged one.
  const [first = "", second, third] = lines.values().filter(isEncoded).take(3);
  const usual = third && second[0] === third[0] ? second : first;
  const usualCount = byteCount(usual);
  const last = hasEnd ? lines.findLastIndex((line) => !isClosing(line)) : -1;
  const isData = dataLines(lines, last, usualCount);
  const isDamaged = (line: string, at: number) =>
    !isData[at] && !isClosing(line) &&
    (at === last &&
        (at === 0 || isData[at - 1] || !isClosing(lines[at + 1]) || resemblesData(line, usual)) ||
      byteCount(line) === usualCount && line.length > fullLength(line) / 2 && !PROSE.test(line));
  const sections = lines.flatMap((line) => SECTION.exec(line)?.[1] ?? []);
  return {
    bytes: decodeLines(lines.filter((_, at) => isData[at])),
    isComplete: hasEnd && !lines.some(isDamaged) && !hasBrokenLine(lines, isData, usual) &&
      !hasOddLength(untrimmed.filter((_, at) => isData[at]), usualCount) &&
      sections.every((number, at) => Number(number) === at + 2),
  };
}

/** Finds the uuencoded files in a message, or in the lines of several messages in a row. */
export function findUuencodedFiles(lines: readonly string[]): UuencodedFile[] {
  const files: UuencodedFile[] = [];
  let open: { name: string; body: string[] } | undefined;
  /** The file that `sum` and `size` lines would be about. */
  let ended: UuencodedFile | undefined;

  function close(hasEnd: boolean): void {
    if (!open) return;
    const file = { name: safeFileName(open.name), ...decodeBody(open.body, hasEnd) };
    if (file.isComplete || file.bytes.length > 0) files.push(file);
    ended = hasEnd ? file : undefined;
    open = undefined;
  }

  for (const untrimmed of lines) {
    const line = untrimmed.trimEnd();
    const checks = ended && checksIn(line);
    if (!checks && line !== "") ended = undefined;
    if (ended?.isComplete && checks && mismatchOf(ended.bytes, checks)) ended.isComplete = false;
    const name = BEGIN.exec(line)?.[1];
    if (name || line === "end") close(!name);
    else open?.body.push(untrimmed);
    if (name) open = { name, body: [] };
  }
  close(false);
  return files;
}

/** So many full lines in a row are a block, even if its `begin` is further up. */
const CONVINCING_LINES = 20;

/** Whether a line is UUE data: by its shape, or by the `earlier` lines, the nearest first. */
export function isUueLine(line: string, earlier: Iterable<string> = []): boolean {
  if (!isEncoded(line)) return false;
  if (line.length >= fullLength(line) && !line.includes(" ")) return true;
  let count = 0;
  for (const above of earlier) {
    if (BEGIN.test(above)) return true;
    if (above[0] !== "M" || !isEncoded(above)) return false;
    if (++count === CONVINCING_LINES) return true;
  }
  return false;
}
