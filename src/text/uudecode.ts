import { concatBytes } from "../../bases/io/bytes.ts";
import { safeFileName } from "./file_name.ts";

export interface UuencodedFile {
  /** A plain file name, whatever the mail says. */
  name: string;
  bytes: Uint8Array;
  /** Whether the file ran to its `end` line with no sign of a damaged or missing line. */
  isComplete: boolean;
}

export const BEGIN = /^begin +[0-7]{3,6} +(\S.*)/s;
/** The heading of the first section stands before `begin`. */
const SECTION = /^section (\d+) of /i;
const ALPHABET = /^[ -`]*$/;
const HEADER_FIELD = /^[A-Z][A-Z-]{3,}: /;
const PROSE = /[a-z]{3}|^[A-Z-]+: /;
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

function decodeLine(line: string): Uint8Array {
  return new Uint8Array(byteCount(line)).map((_, at) => {
    const place = at % 3;
    const first = 1 + (at - place) / 3 * 4 + place;
    return (sixBits(line, first) << 6 | sixBits(line, first + 1)) >> (4 - 2 * place);
  });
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

/** Decodes the lines between `begin` and `end`, among which may be any other text. */
function decodeBody(lines: readonly string[], hasEnd: boolean): Omit<UuencodedFile, "name"> {
  const usualCount = byteCount(lines.find(isEncoded) ?? "");
  const last = hasEnd ? lines.findLastIndex((line) => !isClosing(line)) : -1;
  const isData = dataLines(lines, last, usualCount);
  const isDamaged = (line: string, at: number) =>
    !isData[at] && !isClosing(line) &&
    (at === last && (at === 0 || isData[at - 1] || !isClosing(lines[at + 1])) ||
      byteCount(line) === usualCount && line.length > fullLength(line) / 2 && !PROSE.test(line));
  const sections = lines.flatMap((line) => SECTION.exec(line)?.[1] ?? []);
  return {
    bytes: concatBytes(lines.filter((_, at) => isData[at]).map(decodeLine)),
    isComplete: hasEnd && !lines.some(isDamaged) &&
      sections.every((number, at) => Number(number) === at + 2),
  };
}

/** Finds the uuencoded files in a message, or in the lines of several messages in a row. */
export function findUuencodedFiles(lines: readonly string[]): UuencodedFile[] {
  const files: UuencodedFile[] = [];
  let open: { name: string; body: string[] } | undefined;

  function close(hasEnd: boolean): void {
    if (!open) return;
    const file = { name: safeFileName(open.name), ...decodeBody(open.body, hasEnd) };
    if (file.isComplete || file.bytes.length > 0) files.push(file);
    open = undefined;
  }

  for (const line of lines.map((line) => line.trimEnd())) {
    const name = BEGIN.exec(line)?.[1];
    if (name || line === "end") close(!name);
    else open?.body.push(line);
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
