import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { ListCursor } from "../../terminal/list_cursor.ts";
import { fit, truncate, widthOf } from "../../text/graphemes.ts";
import type { Span, Style } from "../../text/span.ts";
import { contentHeight, drawDivider, putTruncated } from "./bars.ts";
import { formatDateTime, formatDay } from "./dates.ts";
import type { Session } from "../session.ts";
import { dim } from "./theme.ts";

const DETAIL_INDENT = 6;

export interface Column {
  readonly heading: string;
  /** 0 hides the column. Absent: it takes the room that is left. */
  readonly width?: number;
  /** The most of that room that it takes. */
  readonly maxWidth?: number;
  readonly align?: "right";
  readonly isFaint?: boolean;
}

/** A text; one whose `end` stays when it is cut; or null, which widens the cell before it. */
export type TableCell = string | { readonly text: string; readonly end: string } | null;

/** A row of cells, or a line across with a label. */
export type TableRow = { readonly cells: readonly TableCell[]; readonly style?: Style } | string;

export interface Table {
  readonly columns: readonly Column[];
  readonly look: { readonly plain: Style; readonly heading: Style; readonly selected: Style };
  readonly cursor: ListCursor;
  readonly count: number;
  /** Rows to leave free above the bottom line. */
  readonly rowsBelow?: number;
  readonly whenEmpty?: string;
  /** Called for the rows in view only. */
  rowAt(index: number): TableRow;
  /** Gives each row a second line, of this width. */
  detailAt?(index: number, width: number): Span[];
}

/** Fills the screen between its top and bottom lines. */
export function drawTable(grid: Grid, session: Session, table: Table): void {
  const { columns, look, cursor, count, whenEmpty = "" } = table;
  const taken = columns.reduce((sum, { width }) => sum + (width ? width + 1 : 0), 2);
  const widths = columns.map(({ width, maxWidth = Infinity }) =>
    width ?? Math.max(1, Math.min(maxWidth, grid.width - taken))
  );
  const drawCells = (y: number, cells: readonly TableCell[], style: Style, faint = style): void => {
    grid.fill({ x: 0, y, width: grid.width, height: 1 }, style);
    for (let at = 0, x = 1; at < columns.length;) {
      const [{ align, isFaint }, cell] = [columns[at], cells[at] ?? ""];
      let room = 0;
      do room += widths[at] && widths[at] + 1; while (cells[++at] === null);
      const width = Math.max(0, room - 1);
      const text = typeof cell === "string"
        ? cell
        : truncate(cell.text, width - widthOf(cell.end)) + cell.end;
      grid.put(x, y, { text: fit(text, width, align), style: isFaint ? faint : style });
      x += room;
    }
  };
  const box = {
    x: 0,
    y: 2,
    width: grid.width,
    height: contentHeight(grid, session) - 2 - (table.rowsBelow ?? 0),
  };
  grid.fill(box, look.plain);
  drawCells(1, columns.map(({ heading }) => heading), look.heading);
  if (count === 0) grid.put(1, box.y + 1, { text: whenEmpty, style: look.plain });
  const rowHeight = table.detailAt && box.height > 1 ? 2 : 1;
  cursor.visible(count, box, rowHeight).forEach((index, at) => {
    const row = table.rowAt(index);
    const y = box.y + at * rowHeight;
    const detail = rowHeight > 1 && table.detailAt?.(index, grid.width - 1 - DETAIL_INDENT);
    if (detail) putTruncated(grid, DETAIL_INDENT, y + 1, detail, grid.width - 1);
    if (typeof row === "string") drawDivider(grid, y, session, { text: row, style: look.heading });
    else if (index === cursor.index) drawCells(y, row.cells, look.selected);
    else drawCells(y, row.cells, row.style ?? look.plain, dim(look.plain));
  });
}

export function messageListLook({ theme }: Session): Table["look"] {
  return { plain: theme.ListNorm, heading: theme.ListBdr, selected: theme.ListSelect };
}

/** The width of a name's column, which grows with the screen. */
export function nameWidth({ width }: Grid): number {
  return Math.max(6, Math.min(30, Math.floor(width / 5)));
}

/** A wide screen gets the time too, and a narrow one no date. */
export function dateColumn(grid: Grid): Column & { format(time: WallTime): string } {
  const hasTime = grid.width >= 110;
  const width = hasTime ? 17 : grid.width >= 60 ? 11 : 0;
  const format = hasTime ? formatDateTime : formatDay;
  return { heading: "Date", width, align: "right", isFaint: true, format };
}
