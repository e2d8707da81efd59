// A robot's answer to %LIST, which is untrusted text.

import type { ListedEcho } from "../../config/echolist.ts";
import { MarkReader } from "./list_marks.ts";
import { findRows, type ListRow } from "./list_rows.ts";
import { selectList } from "./list_sections.ts";

export interface AnsweredEcho extends ListedEcho {
  /** Whether the robot marks the echo as subscribed. */
  readonly isLinked: boolean;
}

export interface EchoList {
  readonly echoes: readonly AnsweredEcho[];
  /** Whether the robot marks subscribed echoes, so that an unmarked one is not subscribed. */
  readonly hasMarks: boolean;
  /** Whether the answer calls itself the list of echoes. */
  readonly isAnnounced: boolean;
  readonly hasHeading: boolean;
  /** Whether the robot was asked only for the echoes that match a pattern. */
  readonly isFiltered: boolean;
  /** How many echoes the robot says that it has listed. */
  readonly total?: number;
}

const FIGURE = /^(?:[\d.,]+ ?[kKM]?B?|[?-])$/;
const GROUP_LETTER = /^[A-Z]$/;
const STATUS = /^[([]?(?:(?:not |un|dis)?(?:linked|connected|subscribed)|available|yes|no)[)\]]?$/i;
const NOT_LINKED = /^\W?(?:no|un|dis|available)/i;
const FEED_ADDRESS = /^\(\d+:\d+\/[^)]*\) */;
/** What a receipt says of each echo that was asked for. */
const OUTCOME =
  /^(?:area |echo |is |was |has been |now )*(?:already \w+|not found|unknown(?: area)?|no access|added|removed|attached|detached|(?:un)?linked|(?:un)?subscribed|(?:dis)?connected|rescanned.*|request\w* .*)\.?$/i;
const TOTAL =
  /(?:^\W*(?:total(?:ly)?:? )?|\bof )(\d+) (?:total )?(?:available )?(?:area|echo)(?!\S* (?:linked|connected))|^\W*total(?: areas| echoes)?: *(\d+)$/i;

/** `others` match the columns that are no part of the description. */
function echoOf(
  { marks, tag, cells }: ListRow,
  others: readonly RegExp[],
  reader: MarkReader,
): AnsweredEcho {
  const status = others.includes(STATUS) && cells.findLast((cell) => STATUS.test(cell));
  const description = cells.filter((cell) => !others.some((other) => other.test(cell))).join(" ")
    .replace(FEED_ADDRESS, "").replace(/^"(.*)"$/, "$1");
  return { tag, description, isLinked: status ? !NOT_LINKED.test(status) : reader.isLinked(marks) };
}

function hasColumn(rows: readonly ListRow[], pattern: RegExp): boolean {
  return rows.filter(({ cells }) => cells.some((cell) => pattern.test(cell))).length >=
    rows.length / 3;
}

function isReceipt(rows: readonly ListRow[]): boolean {
  return rows.filter(({ cells }) => OUTCOME.test(cells.join(" "))).length >= rows.length / 2;
}

/** A list in groups may have a count for each, so the greatest is the total. */
function totalOf(prose: readonly string[]): number | undefined {
  const counts = prose.flatMap((line) => TOTAL.exec(line)?.slice(1).filter(Boolean) ?? []);
  return counts.map(Number).sort((a, b) => b - a)[0];
}

/** Finds the echoes in an answer. There are none if it is about something else. */
export function parseListAnswer(subject: string, text: readonly string[]): EchoList {
  const { lines, ...selection } = selectList(subject, text);
  const { rows, prose, isTable } = findRows(lines);
  const isList = selection.isAnnounced || (isTable && rows.length > 1 && !isReceipt(rows));
  const reader = new MarkReader(rows.map(({ marks }) => marks), prose);
  const others = [FIGURE, GROUP_LETTER, STATUS].filter((pattern) => hasColumn(rows, pattern));
  const echoes = isList ? rows.map((row) => echoOf(row, others, reader)) : [];
  const hasMarks = reader.explainsLinks || echoes.some(({ isLinked }) => isLinked);
  return { ...selection, echoes, hasMarks, total: totalOf(prose) };
}
