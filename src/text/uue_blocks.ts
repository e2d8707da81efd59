// Where a text has UUE files, or sections of them. Nothing is decoded here.

import { BEGIN, byteCount, type Checks, checksIn, isEncoded, resemblesData } from "./uudecode.ts";

export interface UueBlock extends Checks {
  /** Its offsets in the text, from the heading to the last `sum` line, without the line end. */
  start: number;
  end: number;
  /** The offsets of the lines from `begin` to `end`, or of those that it has. */
  dataStart: number;
  dataEnd: number;
  /** As the `section` line has it, and as `begin` does. */
  headingName?: string;
  name?: string;
  number?: number;
  total?: number;
  hasEnd: boolean;
  size: number;
  /** The lines among the data that are something else. */
  otherLines: string[];
}

const HEADING =
  /^section (\d{1,4})(?:(?: of |\/)(\d{1,4}))? +(?:of [\w .]{1,30}? )?(?:of )?file +(\S.*?)(?: +(?:[<[(]|by |-=).*)?$/is;
const START = /(?<![^\r\n])(?:begin +[0-7]{3}|[Ss]ection \d)/g;
const START_OR_DATA = /(?<![^\r\n])(?:begin +[0-7]{3}|[Ss]ection \d|M[ -`]{60,62}[\r\n])/g;
const LINE = /([^\r\n]*)(?:\r\n?|\n|$)/y;
const FULL_LINE = "M".padEnd(61, "`");
const MAX_LINE_LENGTH = 300;
/** After so many lines without data, a block has ended without saying so. */
const MAX_GAP = 30;

interface ScannedLine {
  readonly text: string;
  readonly end: number;
  readonly next: number;
}

function lineAt(text: string, start: number): ScannedLine {
  LINE.lastIndex = start;
  const line = LINE.exec(text)?.[1] ?? "";
  const end = start + line.length;
  return { text: line.slice(0, MAX_LINE_LENGTH).trimEnd(), end, next: LINE.lastIndex || end };
}

function readData(text: string, block: UueBlock, start: number): void {
  let usualCount;
  let gap: string[] = [];
  for (let at = start; at < text.length && gap.length < MAX_GAP;) {
    const line = lineAt(text, at);
    const count = byteCount(line.text);
    const isData = isEncoded(line.text) &&
      (count === (usualCount ?? count) && line.text.length > count ||
        /^(?:`|end)?$/.test(lineAt(text, line.next).text) && gap.length === 0 ||
        count === usualCount && gap.length === 0);
    const isEnd = line.text === "end";
    if (isData || isEnd || (line.text === "`" && gap.length === 0)) {
      if (isData) usualCount ??= count;
      if (block.dataStart < 0) block.dataStart = at;
      if (isData) block.size += count;
      if (gap.length > 0) block.otherLines.push(...gap.filter((other) => other !== ""));
      if (gap.length > 0) gap = [];
      block.end = block.dataEnd = line.end;
      if ((block.hasEnd = isEnd)) return;
    } else if (BEGIN.test(line.text) || HEADING.test(line.text) || checksIn(line.text)) return;
    else gap.push(text.slice(at, line.end));
    at = line.next;
  }
}

/** A damaged line at the edge of a section is part of it, or nobody would miss that line. */
function takeInBrokenEdges(text: string, block: UueBlock): void {
  if (!block.name) {
    const above = text.slice(Math.max(0, block.dataStart - MAX_LINE_LENGTH), block.dataStart);
    const line = above.split(/\r\n?|\n/).at(-2) ?? "";
    if (resemblesData(line.trimEnd(), FULL_LINE)) {
      block.dataStart -= above.length - above.lastIndexOf(line);
      block.start = Math.min(block.start, block.dataStart);
    }
  }
  const below = lineAt(text, lineAt(text, block.dataEnd).next);
  if (!block.hasEnd && resemblesData(below.text, FULL_LINE)) block.end = block.dataEnd = below.end;
}

function readSums(text: string, block: UueBlock): void {
  for (let at = block.end, blanks = 0; at < text.length && blanks < 4;) {
    const line = lineAt(text, at);
    const checks = checksIn(line.text);
    Object.assign(block, checks);
    if (checks || /^section \d+ end$/i.test(line.text)) block.end = line.end;
    else if (line.text === "") blanks++;
    else return;
    at = line.next;
  }
}

function blockAt(text: string, start: number): UueBlock | undefined {
  const block: UueBlock = {
    start,
    end: start,
    dataStart: -1,
    dataEnd: start,
    hasEnd: false,
    size: 0,
    otherLines: [],
  };
  let at = start;
  let line = lineAt(text, at);
  const heading = HEADING.exec(line.text);
  if (heading) {
    block.number = Number(heading[1]);
    block.total = Number(heading[2]) || undefined;
    block.headingName = heading[3];
    // Some encoders put the file's time or checksum between the heading and `begin`.
    for (let skipped = 0; skipped < 8; skipped++) {
      line = lineAt(text, at = line.next);
      block.fileSize ??= checksIn(line.text)?.fileSize;
      if (!/^(?:|(?:file(?:time|name|size)|iso\w*|crc\w*) .*)$/i.test(line.text)) break;
    }
  }
  block.name = BEGIN.exec(line.text)?.[1];
  if (block.name) block.dataStart = at;
  else if (!heading && !isEncoded(line.text)) return undefined;
  readData(text, block, block.name ? line.next : at);
  // Prose may start with "begin" and end with "end", but it has no closing backtick.
  const isFramed = block.hasEnd && (block.otherLines.at(-1) ?? "`") === "`";
  if (block.size === 0 && !isFramed) return undefined;
  takeInBrokenEdges(text, block);
  readSums(text, block);
  return block;
}

/** With `takesBareData`, lines of data count even without a `section` or `begin` line. */
export function* uueBlocksOf(text: string, takesBareData = false): Generator<UueBlock> {
  if (!takesBareData && !text.includes("begin ") && !text.includes("ection ")) return;
  const pattern = new RegExp(takesBareData ? START_OR_DATA : START);
  for (let found; (found = pattern.exec(text));) {
    const block = blockAt(text, found.index);
    if (!block) continue;
    pattern.lastIndex = block.end;
    yield block;
  }
}

/** The lines from `begin` to `end`, or those of them that the block has. */
export function dataLinesOf(text: string, block: UueBlock): string[] {
  return text.slice(block.dataStart, block.dataEnd).split(/\r\n?|\n/);
}
