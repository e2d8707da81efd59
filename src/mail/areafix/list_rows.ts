// Finds the rows in a robot's list of echoes. Each robot has its own layout, and sysops change them.
// So the lines first vote on the columns of tags and descriptions, and are then judged by those.

import { startsLegend } from "./list_marks.ts";
import { isEchoTag } from "./request.ts";

export interface ListRow {
  /** What stands left of the tag. */
  readonly marks: string;
  readonly tag: string;
  /** The other columns, such as a description, a status and a count. */
  readonly cells: string[];
}

/** A line, read as if a tag began at `column`. */
interface Reading {
  readonly column: number;
  readonly marks: string;
  readonly tag: string;
  /** Whether more than one blank, a row of dots or a frame follows the tag. */
  readonly isSetApart: boolean;
  readonly rest: string;
  readonly restColumn: number;
}

interface Columns {
  readonly tag: number;
  /** Infinite if most descriptions do not start in one column. */
  readonly description: number;
  /** Whether tags such as `Baking` are usual here, which elsewhere start a sentence. */
  readonly hasCapitalizedTags: boolean;
}

const LAST_TAG_COLUMN = 16;
/** Matches where a tag may start: after a blank, a frame or a mark. */
const WORD_START = /(?<![\w.'$#&!~]| %)[\w$#&!]/g;
/** Flags, states and row numbers that are known to stand before tags. */
const USUAL_MARK =
  /^(?:S?[RW]{0,2}S?[PM]?C?|\w|yes|no|on|off|(?:un)?linked|(?:dis)?connected|(?:in)?active|\d+)[.:)\]]?$/i;
const POSSIBLE_MARK = /^[A-Z]{1,4}\W*$/;
const TAG_AND_GAP = /^(.+?)(?=\.{2}|[\s|│║]|$)((?: *\.{2,}| \.(?= )| *[|│║]| +[-:=](?= |$))? *)/;
const FRAME = /[|│║]|(?<!\S):(?!\S)/;
const RULER = /^(?=.*[-=─═_~]{3})[^\p{L}\d]*$/u;
const COLUMN_NAME =
  /^(?:(?:echo|area|message|conference|tag|name|desc|description|title|status|msgs|con|group)s?[-. ]*)+$/i;
/** A line is a row if its own evidence and that of its neighbours add up to this. */
const ENOUGH = 3;

/** Whether a word is written as tags are, and words of a sentence are not. */
export function looksLikeTag(word: string): boolean {
  return /[a-z]/i.test(word) && /[^.:,]$/.test(word) &&
    (/^[^a-z]{2,}$/.test(word) || /\w[._]\w/.test(word));
}

function readingAt(line: string, column: number): Reading | undefined {
  const [whole, word, gap] = TAG_AND_GAP.exec(line.slice(column)) ?? [];
  if (!whole || !word) return undefined;
  const tag = word.replace(/:$/, "");
  if (tag !== word && !looksLikeTag(tag)) return undefined;
  const rest = line.slice(column + whole.length);
  const isSetApart = gap !== "" && gap !== " ";
  const marks = line.slice(0, column);
  return { column, marks, tag, isSetApart, rest, restColumn: column + whole.length };
}

/** Lists a reading for each word that has nothing but marks to its left. */
function readingsOf(line: string): Reading[] {
  if (startsLegend(line.slice(0, LAST_TAG_COLUMN))) return [];
  const readings: Reading[] = [];
  for (const { index } of line.slice(0, LAST_TAG_COLUMN + 1).matchAll(WORD_START)) {
    const reading = readingAt(line, index);
    if (reading && isEchoTag(reading.tag)) readings.push(reading);
    if (reading && !USUAL_MARK.test(reading.tag) && !POSSIBLE_MARK.test(reading.tag)) break;
  }
  return readings;
}

function cellsOf(text: string, isFramed: boolean): string[] {
  return (isFramed ? text.split(FRAME) : text.split(/ {2,}/)).map((cell) => cell.trim())
    .filter((cell) => cell !== "");
}

function isColumnHeading(line: string): boolean {
  const cells = cellsOf(line, false).flatMap((cell) => cellsOf(cell, true))
    .filter((cell) => /\w/.test(cell));
  const names = cells.filter((cell) => COLUMN_NAME.test(cell));
  return names.length >= 2 && names.some((name) => /desc|title|status/i.test(name));
}

function formScore(tag: string, hasCapitalizedTags: boolean): number {
  if (looksLikeTag(tag)) return 2;
  if (/[.,]$/.test(tag)) return -ENOUGH;
  return /^[A-Z][a-z]/.test(tag) && !hasCapitalizedTags ? 0 : 1;
}

function gapScore({ isSetApart, rest, restColumn }: Reading, description: number): number {
  if (isSetApart) return 2;
  // The longest tag has one blank after it, and a still longer one pushes its description along.
  if (rest === "" || restColumn >= description) return 1;
  return description === Infinity ? 0 : -1;
}

function mostSupported(votes: Iterable<readonly [column: number, weight: number]>): number {
  const totals = new Map<number, number>();
  for (const [column, weight] of votes) totals.set(column, (totals.get(column) ?? 0) + weight);
  return [...totals].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? Infinity;
}

function findTagColumn(readings: readonly Reading[]): number {
  // Flags repeat, so each word votes once in a column. A word counts less if it may be a flag, or
  // if the word before it may be the tag.
  const distinct = new Map(readings.map((one) => [`${one.column} ${one.tag}`, one]));
  return mostSupported(
    distinct.values().map((one) => {
      const evidence = Math.max(0, formScore(one.tag, false) + gapScore(one, Infinity) - 1);
      const followsUsualMarks = one.marks.split(/\W+/).every((word) => USUAL_MARK.test(word));
      return [one.column, evidence / (USUAL_MARK.test(one.tag) ? 10 : followsUsualMarks ? 1 : 3)];
    }),
  );
}

function findColumns(readings: readonly Reading[]): Columns {
  const tag = findTagColumn(readings);
  const described = readings.filter((one) =>
    one.column === tag && one.rest !== "" && (one.isSetApart || looksLikeTag(one.tag))
  );
  const holdsForMost = (test: (one: Reading) => boolean): boolean =>
    described.filter(test).length > described.length / 2;
  const usual = mostSupported(described.map(({ restColumn }) => [restColumn, 1]));
  return {
    tag,
    description: holdsForMost(({ restColumn }) => restColumn === usual) ? usual : Infinity,
    hasCapitalizedTags: holdsForMost((one) => formScore(one.tag, false) === 0),
  };
}

/** A robot that pads tags to a fixed width may put no blank at all after a longer one. */
function unglued(reading: Reading, { description }: Columns): Reading {
  const [, tag, start] = /^([^a-z]*[A-Z\d])([A-Z][a-z].*)/.exec(reading.tag) ?? [];
  if (!tag || reading.column + tag.length < description) return reading;
  return { ...reading, tag, rest: `${start} ${reading.rest}`, isSetApart: true };
}

/** Picks the reading in the tags' column. A mark without a column of its own moves a tag a little. */
function readingIn(readings: readonly Reading[], columns: Columns): Reading | undefined {
  const exact = readings.find(({ column }) => column === columns.tag);
  if (exact) return unglued(exact, columns);
  const [first] = readings;
  const isNear = first && Math.abs(first.column - columns.tag) <= 2;
  const hasOwnLine = first && (first.isSetApart || first.rest === "");
  return isNear && hasOwnLine && looksLikeTag(first.tag) ? first : undefined;
}

function evidenceOf(reading: Reading | undefined, columns: Columns): number {
  if (!reading) return 0;
  const isMoved = reading.column !== columns.tag;
  const evidence = formScore(reading.tag, columns.hasCapitalizedTags) +
    gapScore(reading, columns.description);
  return isMoved ? Math.min(evidence, ENOUGH - 1) : evidence;
}

/** Whether the line holds more of the description of the row above it. */
function continues(row: ListRow, line: string, columns: Columns): boolean {
  const soFar = row.cells.join(" ");
  // hpt aligns the rest of a quoted description to the right, so it may start in any column.
  const isQuoteOpen = /^"[^"]*$/.test(soFar) || (soFar === "" && /^ *"/.test(line));
  if (isQuoteOpen && line.endsWith('"')) return true;
  return line.search(/[^\s|│║:]/) > columns.tag + 2 && !RULER.test(line);
}

function rowOf({ marks, tag, rest }: Reading, line: string): ListRow {
  const isFramed = FRAME.test(line.slice(0, line.length - rest.length));
  return { marks, tag, cells: cellsOf(rest, isFramed) };
}

/** A list without descriptions may have several tags on each line. */
function withoutGrid(rows: ListRow[]): ListRow[] {
  const isTag = (cell: string): boolean =>
    looksLikeTag(cell) && isEchoTag(cell.replace(/^[*+]/, ""));
  const isGrid = rows.some(({ cells }) => cells.length > 1) &&
    rows.every(({ cells }) => cells.every(isTag));
  if (!isGrid) return rows;
  return rows.flatMap((row) => [
    { ...row, cells: [] },
    ...row.cells.map((cell) => {
      const tag = cell.replace(/^[*+]/, "");
      return { marks: cell.slice(0, -tag.length), tag, cells: [] };
    }),
  ]);
}

export interface ListLayout {
  readonly rows: readonly ListRow[];
  /** The lines around the rows. */
  readonly prose: readonly string[];
  /** Whether the rows have columns, which sentences in capitals lack. */
  readonly isTable: boolean;
}

export function findRows(lines: readonly string[]): ListLayout {
  const all = lines.map((line, at) => {
    const readings = readingsOf(line);
    const startsTable = RULER.test(lines[at + 1] ?? "") && !/\w {2}/.test(lines[at - 1] ?? "") &&
      !readings.some(({ tag }) => looksLikeTag(tag));
    return startsTable || isColumnHeading(line) ? [] : readings;
  });
  const columns = findColumns(all.flat());
  const readings = all.map((ofLine) => readingIn(ofLine, columns));
  const evidence = readings.map((reading) => evidenceOf(reading, columns));
  const support = (at: number): number => Number(evidence[at] >= ENOUGH - 1);

  const rows: ListRow[] = [];
  const prose: string[] = [];
  let above: ListRow | undefined;
  for (const [at, line] of lines.entries()) {
    const reading = readings[at];
    const neighbours = Number(above !== undefined) + support(at + 1);
    // A word alone at the margin is the title of a group.
    const isTitle = line === reading?.tag && neighbours === 0 && columns.description !== Infinity;
    if (above && evidence[at] < ENOUGH && continues(above, line, columns)) {
      above.cells.push(...cellsOf(line, FRAME.test(line)));
    } else if (reading && !isTitle && evidence[at] + neighbours >= ENOUGH) {
      above = rowOf(reading, line);
      rows.push(above);
    } else {
      prose.push(line);
      above = undefined;
    }
  }
  const isTable = columns.description !== Infinity || readings.some((one) => one?.isSetApart);
  return { rows: withoutGrid(rows), prose, isTable };
}
