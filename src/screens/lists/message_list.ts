import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import { headerSumOf } from "../../../bases/identity.ts";
import type { OpenArea } from "../../mail/areas/area.ts";
import { isReadable, type MessageHeader, type Unreadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import {
  type MessageRows,
  type MessageSource,
  type OpenRow,
  type Row,
  rowIn,
} from "../../mail/areas/message_source.ts";
import { SearchResults } from "../../mail/search/search_results.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Input } from "../../terminal/input.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import { widthOf } from "../../text/graphemes.ts";
import type { Span } from "../../text/span.ts";
import { counted, formatCount } from "../../text/wording.ts";
import { drawTitle } from "../drawing/bars.ts";
import { titleSpans } from "../pane/message_pane.ts";
import { linkThreads } from "../actions/marking.ts";
import type { Screen } from "../screen.ts";
import type { Session } from "../session.ts";
import { bold, dim } from "../drawing/theme.ts";
import {
  dateColumn,
  drawTable,
  messageListLook,
  nameWidth,
  type TableRow,
} from "../drawing/table.ts";
import { lineSpans } from "./line_spans.ts";
import { Standings } from "./standings.ts";
import { Tags } from "./tags.ts";
import { ThreadOrder } from "./thread_order.ts";

const WORK_MS = 25;
const POLL_MS = 1000;
const LONGEST_SUBJECT = 72;
const REPLY_MARKS = /^(?:\s*re(?:\^\d+|\[\d+\])?:)+/i;

/** A message to read, and the source to go on in; without one, that is the message's area. */
export interface Destination {
  readonly row: Row;
  readonly source?: MessageSource;
}

function isStarred(open: OpenArea, header: MessageHeader | Unreadable | undefined): boolean {
  const { area } = open;
  const reference = isReadable(header) &&
    area.stars.mayHave(area.key, headerSumOf(header.stored)) &&
    open.referenceAt(header.id);
  return reference ? area.stars.has(reference) : false;
}

function tagWidth({ rows }: MessageSource): number {
  return rows.groups.reduce((width, { area }) => Math.max(width, widthOf(area.tag)), "Area".length);
}

function isSameSubject(a: string, b: string): boolean {
  const topicOf = (subject: string): string => subject.replace(REPLY_MARKS, "").trim();
  return topicOf(a) === topicOf(b);
}

/** The messages of a source, in their order or as a tree of threads. */
export class MessageList implements Screen {
  isDone = false;
  chosen?: Destination;
  showsRecipients: boolean;
  readonly cursor = new ListCursor();
  readonly tags = new Tags();
  readonly #standings = new Standings();
  threads?: ThreadOrder;
  #rows: MessageRows;
  /** The message under the cursor, as it was last drawn. */
  #drawn?: { readonly row: OpenRow; readonly reference?: MessageReference };
  #isFillingStopped = false;

  constructor(readonly session: Session, readonly source: MessageSource, startIndex = 0) {
    this.#rows = source.rows;
    this.cursor.index = startIndex;
    this.showsRecipients = source.area !== undefined;
  }

  get length(): number {
    return this.threads?.indexes.length ?? this.#rows.length;
  }

  get selected(): OpenRow | undefined {
    return this.rowAt(this.cursor.index);
  }

  /** The tagged messages, or else the selected one. */
  get targets(): MessageReference[] {
    if (this.tags.size > 0) return this.tags.references;
    return this.#drawn?.reference ? [this.#drawn.reference] : [];
  }

  get isFilling(): boolean {
    return !this.#isFillingStopped && this.source.filling !== undefined;
  }

  rowAt(line: number): OpenRow | undefined {
    const index = this.threads ? this.threads.indexes[line] ?? -1 : line;
    return this.session.openAreas.rowAt(this.source, index);
  }

  async showThreads(shows: boolean): Promise<void> {
    const { session, source } = this;
    const { area } = source;
    if (shows && area && !await linkThreads(session, session.openAreas.use(area))) return;
    this.update();
    const { selected } = this;
    this.threads = shows ? new ThreadOrder(this.#rows) : undefined;
    if (selected) this.select(selected);
    this.cursor.center();
  }

  choose(): void {
    const { selected: row, source } = this;
    this.chosen = row && { row, source };
    this.isDone = row !== undefined || source.area !== undefined;
  }

  /** The first Esc stops a search, the next leaves. */
  stop(): void {
    this.isDone = !this.isFilling;
    this.#isFillingStopped = true;
  }

  /**
   * Drops the key if the selected or a tagged message is gone, so that it cannot act on another.
   */
  intercept(): boolean {
    const tagCount = this.tags.size;
    this.session.openAreas.sync();
    const isLost = this.update() || this.tags.size < tagCount;
    if (isLost) {
      this.session.notices.complain("Another program has just removed messages; look again");
    }
    return isLost;
  }

  fallback(input: Input): void {
    if (this.cursor.handle(input) === "chosen") this.choose();
  }

  idle(): number {
    const { session: { openAreas }, source } = this;
    const end = performance.now() + WORK_MS;
    try {
      while (this.isFilling && performance.now() < end) source.filling?.advance();
    } catch (error) {
      this.#isFillingStopped = true;
      throw error;
    }
    if (this.isFilling) return 0;
    openAreas.sync();
    openAreas.saveIfDue();
    return !this.#isFillingStopped && source.poll?.() ? 0 : POLL_MS;
  }

  /** Applies changes in the open areas. Returns true if the selected message is gone. */
  update(): boolean {
    const { session: { openAreas }, source } = this;
    openAreas.update(source);
    const drawn = this.#drawn;
    const isRenumbered = drawn?.reference &&
      drawn.reference.numbering !== openAreas.attempt(() => drawn.row.open.numbering);
    if (source.rows === this.#rows && !isRenumbered) return false;
    this.#rows = source.rows;
    return openAreas.attempt(() => {
      openAreas.update(this.tags);
      this.threads &&= new ThreadOrder(source.rows);
      if (!drawn) return false;
      const { row: { area, open }, reference } = drawn;
      const [found] = reference ? open.follow([reference]) : [];
      this.#drawn = found && { row: rowIn(open, found.id), reference: found };
      if (found) this.select({ area, id: found.id });
      else if (!this.threads) {
        const id = isRenumbered ? open.lastread.pointer + 1 : drawn.row.id;
        this.cursor.index = source.rows.countBefore({ area, id });
      }
      return !found;
    }) ?? true;
  }

  draw(grid: Grid): string {
    const { session, source, threads, cursor } = this;
    this.#noteSelection();
    this.update();
    const { length } = this;
    drawTitle(grid, titleSpans(session, source.title), this.#statuses());
    const hasAreas = !source.area && (source.rows.groups.length > 1 || source.poll !== undefined);
    const hasRecipients = this.showsRecipients && grid.width >= (threads ? 110 : 70);
    const last = source.area && session.openAreas.rowAt(source, source.rows.length - 1);
    const date = dateColumn(grid);
    drawTable(grid, session, {
      columns: [
        { heading: "", width: 2 },
        { heading: "Area", width: hasAreas ? Math.min(nameWidth(grid), tagWidth(source)) : 0 },
        {
          heading: "#",
          width: last ? this.#numberOf(last).length : grid.width >= 70 ? 6 : 0,
          align: "right",
          isFaint: true,
        },
        { heading: "From", width: nameWidth(grid) },
        { heading: "To", width: hasRecipients ? nameWidth(grid) : 0 },
        { heading: threads ? "Thread" : "Subject", maxWidth: LONGEST_SUBJECT },
        { heading: "Why", width: source.noteOn && grid.width >= 70 ? 7 : 0, isFaint: true },
        date,
      ],
      look: messageListLook(session),
      cursor,
      count: length,
      whenEmpty: source.area || source.filling ? "" : source.whenEmpty ?? "Nothing was found.",
      rowAt: (line) =>
        session.openAreas.attempt(() => this.#tableRow(line, date.format)) ?? { cells: [] },
      detailAt: source instanceof SearchResults && source.query.hasLines && !threads
        ? (line, width) =>
          session.openAreas.attempt(() => this.#matchingLine(source, line, width)) ?? []
        : undefined,
    });
    this.#noteSelection();
    return length > 0 ? `${formatCount(cursor.index + 1)}/${formatCount(length)}` : "";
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
    const summary = { text: this.#summary(), style: theme.ListTitle };
    const key = source instanceof SearchResults && !source.origin.name && !system.isReadOnly &&
      keys.labelOf("current", "save_search");
    const advice = { text: `${key} saves the search · `, style: dim(theme.ListNorm) };
    return key ? [[advice, summary], [summary]] : [[summary]];
  }

  /** A reply that keeps its parent's subject shows none, except in the top row. */
  #subjectAt(line: number, subject: string): string {
    const parentLine = this.threads?.parentOf(line) ?? -1;
    const parent = parentLine >= 0 && line > this.cursor.top ? this.rowAt(parentLine) : undefined;
    const header = parent?.open.header(parent.id);
    return isReadable(header) && isSameSubject(header.subject, subject) ? "" : subject;
  }

  #summary(): string {
    const { source: { filling }, tags } = this;
    const state = this.isFilling ? "searching," : "stopped at";
    return [
      ...filling ? [`${state} ${Math.floor(filling.done * 100)}%`] : [],
      counted(this.length, "message"),
      ...tags.size > 0 ? [`${formatCount(tags.size)} tagged`] : [],
    ].join(" · ");
  }

  /** Remembers which message the cursor is on, unless the rows have changed beneath it. */
  #noteSelection(): void {
    const { openAreas } = this.session;
    openAreas.update(this.source);
    if (this.source.rows !== this.#rows) return;
    const row = this.selected;
    if (row?.area === this.#drawn?.row.area && row?.id === this.#drawn?.row.id) return;
    this.#drawn = row && { row, reference: openAreas.attempt(() => row.open.referenceAt(row.id)) };
  }

  select(row: Row): void {
    const index = this.#rows.indexOf(row);
    const line = this.threads ? this.threads.indexes.indexOf(index) : index;
    if (line >= 0) this.cursor.index = line;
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
    const marks = (this.tags.has(row) ? "*" : isStarred(open, header) ? "★" : " ") +
      (isUnread ? "•" : "");
    const start = [marks, area.tag, this.#numberOf(row)];
    if (!isReadable(header)) {
      const what = header ? "(unreadable)" : "(deleted)";
      return { cells: [...start, what, "", header?.problem ?? ""], style: theme.MainWarn };
    }
    const { from, to, written } = header;
    const subject = system.passwords.hideInSubject(header.subject, area.kind);
    const branch = this.threads?.branchAt(line, theme.lines) ?? "";
    const cells = [
      ...start,
      transliterate(from),
      transliterate(to),
      branch + transliterate(this.#subjectAt(line, subject)),
    ];
    cells.push(this.source.noteOn?.(row) ?? "", formatDate(written));
    const standing = this.#standings.of(system, header, open);
    const isMuted = open.followedThreads.modeOf(header.stored) === "muted";
    if (standing === "twit" || isMuted) return { cells, style: dim(theme.ListNorm) };
    if (standing === "personal") {
      return { cells, style: isUnread ? bold(theme.ListInfo) : theme.ListInfo };
    }
    return { cells, style: isUnread ? theme.ListTitle : theme.ListNorm };
  }
}
