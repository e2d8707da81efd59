import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import { isReadable } from "../../mail/message/message.ts";
import type { MessageRows, OpenRow, Row } from "../../mail/areas/message_source.ts";
import { SearchResults } from "../../mail/search/search_results.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Span } from "../../text/span.ts";
import { counted } from "../../text/wording.ts";
import { drawTitle } from "../drawing/bars.ts";
import { titleSpans } from "../pane/message_pane.ts";
import { bold, dim } from "../drawing/theme.ts";
import {
  dateColumn,
  drawTable,
  messageListLook,
  nameWidth,
  type TableRow,
} from "../drawing/table.ts";
import { lineSpans } from "./line_spans.ts";
import { SourceList } from "./source_list.ts";
import { isStarred, isUnsentRow, marksOf, Standings } from "./standings.ts";

const LONGEST_SUBJECT = 72;

/** The messages of a source, in their order. */
export class MessageList extends SourceList {
  showsRecipients = this.source.showsRecipients ?? this.source.area !== undefined;
  readonly #standings = new Standings();
  #rows: MessageRows = this.source.rows;

  get length(): number {
    return this.#rows.length;
  }

  rowAt(line: number): OpenRow | undefined {
    return this.session.openAreas.rowAt(this.source, line);
  }

  idsAt(line: number): number[] {
    const row = this.rowAt(line);
    return row ? [row.id] : [];
  }

  choose(): void {
    const { selected: row, source } = this;
    this.chosen = row && { row, source };
    this.isDone = row !== undefined || source.area !== undefined;
  }

  protected lineOf(row: Row): number {
    return this.#rows.countBefore(row);
  }

  protected isOutdated(): boolean {
    return this.source.rows !== this.#rows;
  }

  protected arrange(): boolean {
    this.#rows = this.source.rows;
    return true;
  }

  protected drawLines(grid: Grid): void {
    const { session, source, cursor, length } = this;
    drawTitle(grid, titleSpans(session, source.title), this.#statuses());
    const hasRecipients = this.showsRecipients && grid.width >= 70;
    const last = source.area && session.openAreas.rowAt(source, source.rows.length - 1);
    const date = dateColumn(grid);
    drawTable(grid, session, {
      columns: [
        { heading: "", width: 2 },
        this.areaColumn(grid),
        {
          heading: "#",
          width: last ? this.#numberOf(last).length : grid.width >= 70 ? 6 : 0,
          align: "right",
          isFaint: true,
        },
        { heading: "From", width: nameWidth(grid) },
        { heading: "To", width: hasRecipients ? nameWidth(grid) : 0 },
        { heading: "Subject", maxWidth: LONGEST_SUBJECT },
        { heading: "Why", width: source.noteOn && grid.width >= 70 ? 7 : 0, isFaint: true },
        date,
      ],
      look: messageListLook(session),
      cursor,
      count: length,
      whenEmpty: source.area || source.filling ? "" : source.whenEmpty ?? "Nothing was found.",
      rowAt: (line) =>
        session.openAreas.attempt(() => this.#tableRow(line, date.format)) ?? { cells: [] },
      detailAt: source instanceof SearchResults && source.query.hasLines
        ? (line, width) =>
          session.openAreas.attempt(() => this.#matchingLine(source, line, width)) ?? []
        : undefined,
    });
  }

  #matchingLine(results: SearchResults, line: number, width: number): Span[] {
    const { session, session: { system: { passwords } } } = this;
    const row = this.rowAt(line);
    const header = row?.open.header(row.id);
    if (!row || !isReadable(header)) return [];
    const { kind } = row.area;
    const text = results.lineOf(row) ?? `Subj: ${passwords.hideInSubject(header.subject, kind)}`;
    const shown = session.transliterate(kind === "echo" ? text : passwords.hideInText(text));
    return lineSpans(session, shown, results.query, width);
  }

  /** For the top line, the longest first. */
  #statuses(): Span[][] {
    const { session: { keys, theme, system }, source } = this;
    const summary = { text: this.summary(counted(this.length, "message")), style: theme.ListTitle };
    const key = source instanceof SearchResults && !source.origin.name && !system.isReadOnly &&
      keys.labelOf("current", "save_search");
    const advice = { text: `${key} saves the search · `, style: dim(theme.ListNorm) };
    return key ? [[advice, summary], [summary]] : [[summary]];
  }

  #numberOf({ area, id, open }: OpenRow): string {
    const { source, session } = this;
    if (session.switches.RealMsgN) return String(id);
    return String(source.area ? source.rows.indexOf({ area, id }) + 1 : open.numberOf(id));
  }

  #tableRow(line: number, formatDate: (time: WallTime) => string): TableRow {
    const { theme, system, transliterate } = this.session;
    const row = this.rowAt(line);
    if (!row) return { cells: [] };
    const { area, id, open } = row;
    const header = open.header(id);
    const isUnread = !open.lastread.isRead(id);
    const marks = marksOf({
      isTagged: this.session.tags.has(row),
      isStarred: isStarred(open, header),
      isUnread,
      isUnsent: isUnsentRow(system, open, header),
    });
    const start = [marks, area.tag, this.#numberOf(row)];
    if (!isReadable(header)) {
      const what = header ? "(unreadable)" : "(deleted)";
      return { cells: [...start, what, "", header?.problem ?? ""], style: theme.MainWarn };
    }
    const { from, to, written } = header;
    const subject = system.passwords.hideInSubject(header.subject, area.kind);
    const cells = [
      ...start,
      ...[from, to, subject].map((text) => transliterate(text)),
      this.source.noteOn?.(row) ?? "",
      formatDate(written),
    ];
    const standing = this.#standings.of(system, header, open);
    const isMuted = open.followedThreads.modeOf(header.stored) === "muted";
    if (standing === "twit" || isMuted) return { cells, style: dim(theme.ListNorm) };
    if (standing === "personal") {
      return { cells, style: isUnread ? bold(theme.ListInfo) : theme.ListInfo };
    }
    return { cells, style: isUnread ? theme.ListTitle : theme.ListNorm };
  }
}
