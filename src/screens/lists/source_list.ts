import type { Area, AreaMessage } from "../../mail/areas/area.ts";
import {
  type MessageSource,
  type OpenRow,
  type Row,
  rowIn,
} from "../../mail/areas/message_source.ts";
import { MailError } from "../../mail/mail_error.ts";
import { isReadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Input } from "../../terminal/input.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import { widthOf } from "../../text/graphemes.ts";
import { formatCount } from "../../text/wording.ts";
import { taggedAmong, type TaggingScreen } from "../actions/tagging.ts";
import { type Column, nameWidth } from "../drawing/table.ts";
import type { Session } from "../session.ts";

const WORK_MS = 25;
const POLL_MS = 1000;

/** A message to read, and the source to go on in; without one, that is the message's area. */
export interface Destination {
  readonly row: Row;
  readonly source?: MessageSource;
  /** Whether it is to be shown on the page of its conversation. */
  readonly isConversation?: boolean;
  /** The lists through which the user has come, the first one first. */
  readonly via?: readonly SourceList[];
}

/** The messages by which a line is found again: the first of them that is still there counts. */
interface LinePlace {
  readonly area: Area;
  readonly references: readonly MessageReference[];
}

/** A list of a source's mail. It keeps the cursor and the tags on their messages when those move. */
export abstract class SourceList implements TaggingScreen {
  isDone = false;
  chosen?: Destination;
  /** The list that is to take this one's place. */
  successor?: SourceList;
  readonly cursor = new ListCursor();
  areTagsFresh = true;
  /** The cursor's line, as it was last drawn. */
  #place?: LinePlace;
  /** Whether the cursor has yet to be put on `#place`. */
  #isPlacing = false;
  #isFillingStopped = false;

  constructor(
    readonly session: Session,
    readonly source: MessageSource,
  ) {}

  abstract get length(): number;
  /** The message that a line shows, or the first of those that it stands for. */
  abstract rowAt(line: number): OpenRow | undefined;
  /** The ids of all the messages that a line stands for. */
  abstract idsAt(line: number): Iterable<number>;
  abstract choose(): void;
  /** The line of a message, or the one where it would be. */
  protected abstract lineOf(row: Row): number;
  /** Whether `arrange` would change the lines. */
  protected abstract isOutdated(): boolean;
  /** Makes the lines anew. Returns false if some are still missing. */
  protected abstract arrange(): boolean;
  protected abstract drawLines(grid: Grid): void;

  get selected(): OpenRow | undefined {
    return this.rowAt(this.cursor.index);
  }

  get area(): Area | undefined {
    return this.source.area ?? this.selected?.area;
  }

  get readable(): AreaMessage | undefined {
    const row = this.selected;
    const message = row?.open.read(row.id);
    return row && isReadable(message) ? { area: row.area, message } : undefined;
  }

  get current(): AreaMessage {
    const { readable, selected } = this;
    if (readable) return readable;
    throw new MailError(selected ? "This message cannot be read" : "There is no message here");
  }

  get tagged(): MessageReference[] {
    return taggedAmong(this.session, this.source, (row) => this.covers(row));
  }

  /** The messages of the cursor's line. */
  get targets(): MessageReference[] {
    const open = this.selected?.open;
    const ids = [...this.idsAt(this.cursor.index)].sort((a, b) => a - b);
    return ids.flatMap((id) => open?.referenceAt(id) ?? []);
  }

  get isFilling(): boolean {
    return !this.#isFillingStopped && this.source.filling !== undefined;
  }

  rowsAt(line: number): OpenRow[] {
    const open = this.rowAt(line)?.open;
    return open ? Array.from(this.idsAt(line), (id) => rowIn(open, id)) : [];
  }

  *allRows(): Generator<OpenRow> {
    for (let line = 0; line < this.length; line++) {
      if (!this.isUnfoldedTopic(line)) yield* this.rowsAt(line);
    }
  }

  /** Whether the messages of a line have lines of their own below it. */
  isUnfoldedTopic(_line: number): boolean {
    return false;
  }

  /** Gets the list ready to be shown, for the first time or again. */
  reopen(): void {
    this.areTagsFresh = !this.session.tags.mayHave(this.source.area);
    this.isDone = this.#isFillingStopped = false;
    this.chosen = this.successor = undefined;
    if (this.source.area) this.session.openAreas.use(this.source.area);
  }

  /** Puts the cursor on a message, as soon as that has a line. */
  select({ area, id }: Row): this {
    const { openAreas } = this.session;
    const reference = openAreas.attempt(() => openAreas.use(area).referenceAt(id));
    if (reference) this.#place = { area, references: [reference] };
    else this.cursor.index = this.source.rows.countBefore({ area, id });
    this.#isPlacing = reference !== undefined;
    return this;
  }

  /** The first Esc stops a search, the next leaves. */
  stop(): void {
    this.isDone = !this.isFilling;
    this.#isFillingStopped = true;
  }

  afterChange(): void {
    this.session.openAreas.sync();
    this.update();
  }

  /** Drops the key if the selected or a tagged message is gone, so that it cannot act on another. */
  intercept(_input: Input, _command?: string): boolean | Promise<boolean> {
    const { tags, openAreas } = this.session;
    const { lostCount } = tags;
    openAreas.sync();
    const isLost = this.update() || tags.lostCount > lostCount;
    this.areTagsFresh ||= !this.source.filling && this.#tagCount === 0;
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
    const place = this.#place;
    const open = place && openAreas.use(place.area);
    openAreas.update(source);
    openAreas.update(this.session.tags);
    return openAreas.attempt(() => {
      const isRenumbered = place?.references[0].numbering !== open?.numbering;
      if (!this.isOutdated() && !isRenumbered && !this.#isPlacing) return this.#notePlace();
      this.#isPlacing = !this.arrange();
      if (this.#isPlacing || !place || !open) return false;
      const [own] = open.follow(place.references.slice(0, 1));
      const found = own ?? open.follow(place.references.slice(1)).at(0);
      const gap = isRenumbered ? open.lastread.pointer + 1 : place.references[0].id;
      this.cursor.index = this.lineOf({ area: place.area, id: found?.id ?? gap });
      this.#place = undefined;
      this.#notePlace();
      return !own;
    }) ?? true;
  }

  draw(grid: Grid): string {
    this.update();
    this.drawLines(grid);
    // Drawing keeps the cursor within the lines, which can move it.
    this.update();
    const { length, cursor } = this;
    return length > 0 ? `${formatCount(cursor.index + 1)}/${formatCount(length)}` : "";
  }

  /** Whether a message has a line, or a part in one. */
  protected covers(row: Row): boolean {
    return this.source.rows.indexOf(row) >= 0;
  }

  /** The ids by which a line is found again after a change. */
  protected anchorsAt(line: number): number[] {
    return [...this.idsAt(line)];
  }

  /** A column for the tags, which is hidden unless the mail comes from several areas. */
  protected areaColumn(grid: Grid): Column {
    const { area, rows: { groups }, poll } = this.source;
    const hasAreas = !area && (groups.length > 1 || poll !== undefined);
    const widest = groups.reduce((width, { area }) => Math.max(width, widthOf(area.tag)), 4);
    return { heading: "Area", width: hasAreas ? Math.min(nameWidth(grid), widest) : 0 };
  }

  /** The top line's text about what the list holds, with the state of a search and of the tags. */
  protected summary(...counts: string[]): string {
    const { filling } = this.source;
    const tagCount = this.#tagCount;
    const state = this.isFilling ? "searching," : "stopped at";
    return [
      ...filling ? [`${state} ${Math.floor(filling.done * 100)}%`] : [],
      ...counts,
      ...tagCount ? [`${formatCount(tagCount)} tagged`] : [],
    ].join(" · ");
  }

  get #tagCount(): number | undefined {
    const { session: { tags, openAreas }, source: { area } } = this;
    return openAreas.attempt(() => area ? tags.in(openAreas.use(area)).size : this.tagged.length);
  }

  #notePlace(): false {
    const row = this.selected;
    const ids = row ? this.anchorsAt(this.cursor.index) : [];
    const old = this.#place;
    const isSame = old?.area === row?.area &&
      old?.references.map(({ id }) => id).join() === ids.join();
    if (isSame) return false;
    const references = ids.flatMap((id) => row?.open.referenceAt(id) ?? []);
    this.#place = row && references.length > 0 ? { area: row.area, references } : undefined;
    return false;
  }
}
