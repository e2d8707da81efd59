import { indexOfId } from "../../../bases/sorted_ids.ts";
import type { Area, OpenArea } from "../../mail/areas/area.ts";
import { MessageSet } from "../../mail/areas/message_set.ts";
import { type OpenRow, type Row, type RowGroup, rowIn } from "../../mail/areas/message_source.ts";
import type { Topics } from "../../mail/threads/topics.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Input } from "../../terminal/input.ts";
import { counted, formatCount } from "../../text/wording.ts";
import { groupBriefly, startGrouping } from "../actions/grouping.ts";
import { spaceTest, wantedTest } from "../actions/marking.ts";
import { withProgress } from "../dialogs/progress.ts";
import { drawTitle } from "../drawing/bars.ts";
import { drawTable, messageListLook } from "../drawing/table.ts";
import { titleSpans } from "../pane/message_pane.ts";
import { SourceList } from "./source_list.ts";
import { type ListedTopics, TopicLines } from "./topic_lines.ts";
import { TopicRows } from "./topic_rows.ts";

/** These commands need no topics, so they do not wait while a large area is grouped. */
const INSTANT_COMMANDS = ["exit", "help", "palette", "thread", "list", "quit_msged", "suspend"];

/** An area's topics as far as they are known, and what would show that they are out of date. */
interface AreaTopics {
  readonly listedIds: Uint32Array;
  readonly areaIds: Uint32Array;
  readonly numbering: string;
  readonly topics?: Topics;
  /** How far the grouping of `areaIds` is, from 0 to 1. */
  readonly done: number;
}

/** The topics of an area, or those in which a source such as a search has messages. */
export class TopicList extends SourceList {
  showsUnreadOnly = false;
  /** Whether the cursor is to start on the first topic with unread mail. */
  startsAtUnread = false;
  /** One message of each unfolded topic. */
  readonly #unfolded = new MessageSet();
  readonly #rows = new TopicRows(this.session);
  readonly #known = new Map<Area, AreaTopics>();
  #lines = new TopicLines();
  /** What `#lines` was made from. */
  #basis: readonly unknown[] = [];
  #isOnMessage = false;

  get length(): number {
    return this.#lines.length;
  }

  rowAt(line: number): OpenRow | undefined {
    const shown = this.#lines.at(line);
    const open = shown && this.#openOf(shown.part);
    return open && rowIn(open, shown.topic.ids[Math.max(0, shown.index)]);
  }

  idsAt(line: number): Iterable<number> {
    const shown = this.#lines.at(line);
    if (!shown || !this.#openOf(shown.part)) return [];
    return shown.index < 0 ? shown.topic.ids : [shown.topic.ids[shown.index]];
  }

  override isUnfoldedTopic(line: number): boolean {
    const shown = this.#lines.at(line);
    return shown?.index === -1 && shown.isUnfolded;
  }

  /** Opens the page at the cursor's message, or at the first that the user has not read. */
  choose(wanted?: number): void {
    const { source, selected: row, cursor } = this;
    if (!row) return;
    const ids = [...this.idsAt(cursor.index)];
    const id = wanted ??
      (source.area
        ? ids.find(wantedTest(this.session, row.open)) ?? ids.find(row.open.lastread.unreadTest())
        : ids.find((id) => source.rows.indexOf({ area: row.area, id }) >= 0));
    this.chosen = { row: { area: row.area, id: id ?? ids[0] }, isConversation: true };
    this.isDone = true;
  }

  /** Opens the next topic with mail for Space, from the cursor's on. Returns false if none has. */
  chooseWanted(): boolean {
    const { length, cursor, session } = this;
    for (let step = 0; step < length; step++) {
      const line = (cursor.index + step) % length;
      const open = this.rowAt(line)?.open;
      const id = open && Iterator.from(this.idsAt(line)).find(spaceTest(session, open));
      if (id === undefined) continue;
      cursor.index = line;
      this.choose(id);
      return true;
    }
    return false;
  }

  /** Shows or hides the messages of the cursor's topic. Returns false if nothing changed. */
  setUnfolded(isUnfolded: boolean): boolean {
    const shown = this.#lines.at(this.cursor.index);
    const open = shown && this.#openOf(shown.part);
    if (!open || shown.isUnfolded === isUnfolded) return false;
    const { ids, newestId } = shown.topic;
    if (isUnfolded) this.#unfolded.add(rowIn(open, newestId));
    else for (const id of ids) this.#unfolded.remove(rowIn(open, id));
    this.cursor.index -= shown.index + 1;
    this.arrange();
    // The unfolded messages should be seen, as far as the topic's own line stays in view.
    if (isUnfolded) this.cursor.showBelow(ids.length);
    return true;
  }

  override async intercept(input: Input, command?: string): Promise<boolean> {
    if (await super.intercept(input)) return true;
    if (this.#isComplete || INSTANT_COMMANDS.includes(command ?? "")) return false;
    return !await this.finishGrouping();
  }

  /** Waits until every area has its topics. Returns false if the user cancelled. */
  finishGrouping(): Promise<boolean> {
    function* steps(list: TopicList): Generator<number> {
      for (list.update(); !list.#isComplete; list.update()) {
        list.#group(groupBriefly);
        yield list.#done;
      }
    }
    return withProgress(this.session, "Finding the topics", steps(this));
  }

  override idle(): number {
    const delay = super.idle();
    this.#group(groupBriefly);
    return this.#done < 1 || this.#rows.isUnfinished ? 0 : delay;
  }

  override fallback(input: Input): void {
    const isClick = input.type === "mouse" && input.action === "press";
    const isOnArrow = isClick && Math.abs(input.x - this.#rows.arrowColumn) <= 1;
    const motion = this.cursor.handle(input);
    const isTopic = this.#lines.at(this.cursor.index)?.index === -1;
    if (motion && isOnArrow && isTopic) this.setUnfolded(!this.isUnfoldedTopic(this.cursor.index));
    else if (motion === "chosen") this.choose();
  }

  protected override covers(row: Row): boolean {
    const line = this.#lines.lineOf(row, false);
    const shown = line === undefined ? undefined : this.#lines.at(line);
    return shown?.part.area === row.area && shown.topic.ids.includes(row.id);
  }

  protected lineOf(row: Row): number {
    const first = this.startsAtUnread ? this.#firstUnread() : undefined;
    this.startsAtUnread = false;
    return this.#lines.lineOf(first ?? row, this.#isOnMessage) ?? this.cursor.index;
  }

  /** A packer takes a topic's oldest messages first, so its newest is the surest. */
  protected override anchorsAt(line: number): number[] {
    const { topic, index = -1 } = this.#lines.at(line) ?? {};
    this.#isOnMessage = index >= 0;
    return topic
      ? [...new Set([topic.ids[index] ?? topic.newestId, topic.newestId, topic.ids[0]])]
      : [];
  }

  protected isOutdated(): boolean {
    this.#group(startGrouping);
    const basis = this.#presentBasis();
    return basis.length !== this.#basis.length || basis.some((it, at) => it !== this.#basis[at]);
  }

  protected arrange(): boolean {
    const { source } = this;
    this.#basis = this.#presentBasis();
    this.#lines = new TopicLines(source.rows.groups.flatMap((group) => this.#partOf(group) ?? []));
    return this.#isComplete;
  }

  protected drawLines(grid: Grid): void {
    const { session, source, cursor } = this;
    const lines = this.#lines;
    const counts = [counted(lines.topicCount, "topic"), ...this.#unreadSummary()];
    const statuses = this.#isComplete ? [counts, counts.slice(0, 1)] : [[]];
    drawTitle(
      grid,
      titleSpans(session, source.title),
      statuses.map((parts) => [{ text: this.summary(...parts), style: session.theme.ListTitle }]),
    );
    drawTable(grid, session, {
      columns: this.#rows.begin(grid, lines, this.areaColumn(grid)),
      look: messageListLook(session),
      cursor,
      count: lines.length,
      whenEmpty: this.#whenEmpty(),
      rowAt: (line) =>
        session.openAreas.attempt(() => {
          const shown = lines.at(line);
          const open = shown && this.#openOf(shown.part);
          return open && this.#rows.rowOf(open, shown);
        }) ?? { cells: [] },
    });
  }

  get #isComplete(): boolean {
    return this.source.rows.groups.every(({ area }) => {
      const known = this.#known.get(area);
      return known?.topics !== undefined || known?.done === 1;
    });
  }

  get #done(): number {
    const { groups } = this.source.rows;
    const sum = groups.reduce((sum, { area }) => sum + (this.#known.get(area)?.done ?? 0), 0);
    return groups.length > 0 ? sum / groups.length : 1;
  }

  /** Returns undefined if the part's ids have lost their meaning. */
  #openOf({ area, numbering }: ListedTopics): OpenArea | undefined {
    const open = this.session.openAreas.use(area);
    return open.numbering === numbering ? open : undefined;
  }

  /** Does a slice of grouping, in the areas that have changed. */
  #group(work: (open: OpenArea) => number): void {
    const { openAreas } = this.session;
    for (const { area, ids } of this.source.rows.groups) {
      const old = this.#known.get(area);
      const isAsBefore = old?.done === 1 && old.listedIds === ids;
      if (isAsBefore && !area.isOpen) continue;
      const open = openAreas.use(area);
      const areaIds = openAreas.attempt(() => open.ids()) ?? old?.areaIds ?? new Uint32Array(0);
      if (isAsBefore && old.areaIds === areaIds) continue;
      // An area that cannot be read counts as done, so that nothing waits for it.
      const now = openAreas.attempt(() => {
        const done = work(open);
        return { done, numbering: open.numbering, topics: open.threads.topics };
      }) ?? { done: 1, numbering: "" };
      this.#known.set(area, { listedIds: ids, areaIds, ...now });
      if (now.done < 1) return;
    }
  }

  #presentBasis(): unknown[] {
    const { session: { openAreas }, source, showsUnreadOnly } = this;
    return source.rows.groups.flatMap(({ area, ids }) => [
      this.#known.get(area)?.topics,
      source.area ? undefined : ids,
      showsUnreadOnly && openAreas.use(area).lastread.unreadCount(),
    ]);
  }

  #partOf({ area, ids }: RowGroup): ListedTopics | undefined {
    const { topics, numbering } = this.#known.get(area) ?? {};
    if (!topics || numbering === undefined) return undefined;
    const numbersOf = (ids: Iterable<number>): Set<number> =>
      new Set(Iterator.from(ids).flatMap((id) => [topics.placeOf(id)?.number ?? []].flat()));
    let numbers: ArrayLike<number> = this.source.area
      ? new Uint32Array(topics.count).map((_, number) => number)
      : Uint32Array.from(numbersOf(ids)).sort();
    if (this.showsUnreadOnly) {
      const listed = numbers;
      numbers = this.#unreadNumbers(area, topics).filter((it) => indexOfId(listed, it) >= 0);
    }
    const unfolded = this.#unfolded.mayHave(area)
      ? this.#unfolded.in(this.session.openAreas.use(area)).keys()
      : [];
    return { area, numbering, topics, numbers, unfolded: numbersOf(unfolded) };
  }

  #unreadNumbers(area: Area, topics: Topics): number[] {
    const { lastread } = this.session.openAreas.use(area);
    return topics.numbersWith(lastread.unreadTest(), lastread.readUpTo);
  }

  #firstUnread(): Row | undefined {
    const [part] = this.#lines.parts;
    const [number] = part ? this.#unreadNumbers(part.area, part.topics) : [];
    return number === undefined
      ? undefined
      : { area: part.area, id: part.topics.at(number).ids[0] };
  }

  #unreadSummary(): string[] {
    if (this.showsUnreadOnly) return ["unread only"];
    const [part] = this.source.area ? this.#lines.parts : [];
    const count = part &&
      this.session.openAreas.attempt(() => this.#unreadNumbers(part.area, part.topics).length);
    return count ? [`${formatCount(count)} with unread mail`] : [];
  }

  #whenEmpty(): string {
    const { session: { keys }, source } = this;
    if (!this.#isComplete) return `Finding the topics… ${Math.floor(this.#done * 100)}%`;
    if (this.showsUnreadOnly) {
      return `Everything is read. ${keys.labelOf("current", "unread_only")} shows all topics.`;
    }
    if (!source.area) return source.filling ? "" : source.whenEmpty ?? "Nothing was found.";
    const key = keys.labelOf("current", "newmsg");
    return `There are no messages in this area. Press ${key} to write one.`;
  }
}
