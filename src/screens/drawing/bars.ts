// The top and bottom lines, which every screen has.

import { formatClock } from "../../../bases/ftn/wall_time.ts";
import { wallClock } from "../../host.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Key } from "../../terminal/input.ts";
import { truncate, widthOf } from "../../text/graphemes.ts";
import type { Span } from "../../text/span.ts";
import { formatCount } from "../../text/wording.ts";
import { keyOfLabel } from "../keys/keymap.ts";
import type { Notice } from "../notices.ts";
import type { Session } from "../session.ts";
import { bold, dim } from "./theme.ts";

const MIN_MIDDLE_WIDTH = 6;

/** A key and what it does. */
export type Hint = readonly [key: string, label: string];

export function widthOfSpans(spans: readonly Span[]): number {
  return spans.reduce((width, { text }) => width + widthOf(text), 0);
}

/** Writes spans up to column `limit`, with an ellipsis if they go on. */
export function putTruncated(
  grid: Grid,
  x: number,
  y: number,
  spans: readonly Span[],
  limit: number,
): void {
  for (const span of spans) {
    x = grid.put(x, y, { ...span, text: truncate(span.text, limit - x) }, limit);
  }
}

/** Draws spans at both ends of a row. The right ones are omitted if space is short. */
export function drawRow(
  grid: Grid,
  y: number,
  left: readonly Span[],
  right: readonly Span[] = [],
): void {
  const start = grid.width - 1 - widthOfSpans(right);
  const hasRoom = right.length > 0 && start - 2 >= Math.min(widthOfSpans(left), 24);
  putTruncated(grid, 1, y, left, hasRoom ? start - 1 : grid.width - 1);
  if (hasRoom) grid.putSpans(start, y, right);
}

/** The first of `choices` that fits at the right end of a row, beside `taken` columns. */
export function firstThatFits(
  grid: Grid,
  taken: number,
  choices: readonly (readonly Span[])[],
): readonly Span[] | undefined {
  return choices.find((spans) => taken + widthOfSpans(spans) + 4 <= grid.width);
}

/**
 * Draws the top line. On the right is the first of `statuses` that leaves the title's first span
 * whole, or else the last.
 */
export function drawTitle(
  grid: Grid,
  title: readonly Span[],
  statuses: readonly (readonly Span[])[],
): void {
  const status = firstThatFits(grid, widthOfSpans(title.slice(0, 1)), statuses) ??
    statuses.at(-1) ?? [];
  const start = Math.max(1, grid.width - 1 - widthOfSpans(status));
  putTruncated(grid, 1, 0, title, start - 2);
  grid.putSpans(start, 0, status);
}

/** A line across the screen with a label near each end, and one in the middle. */
export function drawDivider(
  grid: Grid,
  y: number,
  { theme }: Session,
  left?: Span,
  right?: Span,
  middle?: Span,
): void {
  const padded = (span: Span): Span => ({ ...span, text: ` ${span.text} ` });
  grid.fill({ x: 0, y, width: grid.width, height: 1 }, theme.MainDivide, theme.lines[0]);
  const end = left ? grid.put(1, y, padded(left)) : 0;
  const start = grid.width - 3 - widthOf(right?.text ?? "");
  if (right && start > end) grid.put(start, y, padded(right));
  const room = start - end - 4;
  if (!middle || room < MIN_MIDDLE_WIDTH) return;
  const text = truncate(middle.text, room);
  grid.put(end + 1 + ((room - widthOf(text)) >> 1), y, padded({ ...middle, text }));
}

/** The rows that a screen has above the bottom line. */
export function contentHeight(grid: Grid, { switches }: Session): number {
  return grid.height - Number(switches.StatBar);
}

function hintSpans(hints: readonly Hint[], room: number, style: string): Span[] {
  const shown = hints.map(([name, label]): Span[] => {
    const key = keyOfLabel(name);
    return [
      { text: name, style: bold(style), key },
      { text: ` ${label}`, style: dim(style), key },
      { text: "  ", style: dim(style) },
    ];
  });
  // The last hint is the help key, so keep it longest.
  while (shown.length > 1 && widthOfSpans(shown.flat()) > room) shown.splice(-2, 1);
  return shown.flat();
}

/** `right` is shown only if the notice leaves room for it. */
export function drawNotice(
  grid: Grid,
  { theme }: Session,
  { text, isWarning }: Notice,
  right: readonly Span[] = [],
): void {
  const y = grid.height - 1;
  grid.fill({ x: 0, y, width: grid.width, height: 1 }, theme.MainInfo);
  const left = [{ text, style: isWarning ? theme.MainWarn : bold(theme.MainInfo) }];
  drawRow(grid, y, left, firstThatFits(grid, widthOf(text), [right]));
}

/** Joins the spans that have text, with a gap between them. */
function apart(spans: readonly Span[], style: string): Span[] {
  return spans.filter(({ text }) => text !== "")
    .flatMap((span, at) => at === 0 ? [span] : [{ text: "  ", style }, span]);
}

/** `keyOf` gives the key of one of the screen's commands, for a click to press. */
export function drawBottomLine(
  grid: Grid,
  session: Session,
  hints: readonly Hint[],
  status = "",
  keyOf: (command: string) => Key | undefined = () => undefined,
): void {
  const { theme, notices: { current: notice }, switches, system, inbox: { count } } = session;
  const [faint, strong] = [dim(theme.MainInfo), bold(theme.MainInfo)];
  const news = [
    { text: session.mailWatch?.status ?? "", command: "exchange" },
    { text: count > 0 ? `${formatCount(count)} for you` : "", command: "inbox" },
  ].map(({ text, command }) => ({ text, style: strong, key: text && keyOf(command) }));
  if (notice) return drawNotice(grid, session, notice, apart(news.slice(-1), faint));
  if (!switches.StatBar) return;
  const y = grid.height - 1;
  grid.fill({ x: 0, y, width: grid.width, height: 1 }, theme.MainInfo);
  const others = [
    system.isReadOnly ? "read-only" : "",
    status,
    switches.ShowTime ? formatClock(wallClock(system.host)).slice(0, 5) : "",
  ].map((text) => ({ text, style: faint }));
  const right = apart([...news, ...others], faint);
  const start = grid.width - 1 - widthOfSpans(right);
  const end = grid.putSpans(1, y, hintSpans(hints, start, theme.MainInfo));
  if (start >= end - 1) grid.putSpans(start, y, right);
}
