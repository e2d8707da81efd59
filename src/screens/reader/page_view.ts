import type { Area, OpenArea } from "../../mail/areas/area.ts";
import { rowIn } from "../../mail/areas/message_source.ts";
import { isReadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { topicOfOne, type Topics } from "../../mail/threads/topics.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Span } from "../../text/span.ts";
import { formatCount } from "../../text/wording.ts";
import { groupBriefly, startGrouping } from "../actions/grouping.ts";
import { type Seen, wantedTest } from "../actions/marking.ts";
import { contentHeight, drawRow, drawTitle } from "../drawing/bars.ts";
import { ConversationPane } from "../pane/conversation_pane.ts";
import { titleSpans } from "../pane/message_pane.ts";
import { ShownMessage } from "../pane/shown_message.ts";
import type { Session } from "../session.ts";
import type { ReaderView } from "./reader_view.ts";
import { drawTopicColumn, topicColumnWidth } from "./topic_column.ts";

/** Shows the conversation that a message is in. Until its area is grouped, that is the message alone. */
export class PageView implements ReaderView {
  readonly pane: ConversationPane;
  /** Whether every message of the topic is gone. */
  isGone = false;
  readonly area: Area;
  #topics?: Topics;
  #isGrouped = false;
  #checked: { readonly ids: Uint32Array; readonly numbering: string };
  /** Messages after this id have come while the page was open. They start open, even if read. */
  #lastOldId: number;
  /** A topic without unread mail is opened to be read again, so all its messages start open. */
  #isRereading?: boolean;

  constructor(private readonly session: Session, open: OpenArea, id: number) {
    const area = this.area = open.area;
    this.#checked = { ids: open.ids(), numbering: open.numbering };
    this.#lastOldId = open.ids().at(-1) ?? 0;
    // What the user has marked as unread stays closed, unless they have come for just that.
    const opensKept = session.leftUnread.has(rowIn(open, id));
    const startsOpen = (id: number): boolean => {
      const row = rowIn(session.openAreas.use(area), id);
      if (this.#isRereading || id > this.#lastOldId) return true;
      return !row.open.lastread.isRead(id) && (opensKept || !session.leftUnread.has(row));
    };
    this.pane = new ConversationPane(session, area, id, startsOpen);
    this.pane.goTo(this.pane.focus);
    this.#adoptTopic(open);
  }

  get reference(): MessageReference | undefined {
    return this.isGone ? undefined : this.pane.focus.reference;
  }

  get shown(): ShownMessage {
    return this.isGone ? new ShownMessage(this.session) : this.pane.shownOf(this.pane.focus);
  }

  get isFolded(): boolean {
    return this.pane.isFolded;
  }

  set isFolded(isFolded: boolean) {
    const { pane } = this;
    pane.isFolded = isFolded;
    for (const entry of pane.entries.among(pane.topic.ids)) entry.isUnfolded = false;
  }

  /** Gives a message the focus. Returns false if it is not on this page. */
  goTo(area: Area, id: number): boolean {
    const { pane } = this;
    const isHere = area === this.area && !this.isGone && pane.topic.ids.includes(id);
    if (isHere) pane.goTo(pane.entries.at(id));
    return isHere;
  }

  /** Opens the messages that have become unread under the page. Returns whether there were any. */
  reopenUnread(open: OpenArea): boolean {
    const { entries, topic } = this.pane;
    const isWanted = wantedTest(this.session, open);
    const passed = entries.among(topic.ids)
      .filter(({ isOpen, wasSeen, reference }) => (wasSeen || !isOpen) && isWanted(reference.id));
    for (const entry of passed) [entry.isOpen, entry.wasSeen] = [true, false];
    return passed.length > 0;
  }

  /** The messages whose own text has ended on the screen since the last call. */
  takeSeen(open: OpenArea): Seen[] {
    return this.pane.takeSeen().map((seen) => ({ open, ...seen }));
  }

  /** Frees the decoded mail, since the page may be kept for long to come back to. */
  leave(): void {
    this.pane.forgetFrame();
    this.pane.entries.unload();
  }

  reload(): void {
    this.pane.entries.reload();
  }

  update(open: OpenArea): boolean {
    const { pane, pane: { focus } } = this;
    if (this.isGone) return false;
    if (open.ids() !== this.#checked.ids) this.#follow(open);
    if (!this.isGone) this.#adoptTopic(open);
    return this.isGone || pane.focus !== focus;
  }

  work(open: OpenArea): boolean {
    if (this.isGone || this.#isGrouped) return false;
    groupBriefly(open);
    return true;
  }

  draw(grid: Grid, open: OpenArea, badges: Span): string {
    const { session, pane, session: { theme, openAreas } } = this;
    const title = titleSpans(session, { name: this.area.tag, detail: "" });
    if (this.isGone) {
      drawTitle(grid, title, []);
      drawRow(grid, 2, [{ text: "This conversation is no longer there.", style: theme.MainWarn }]);
      return "";
    }
    const { ids } = pane.topic;
    const unread = openAreas.attempt(() => ids.filter(open.lastread.unreadTest()).length);
    const place = `${formatCount(pane.indexOf(pane.focus) + 1)} of ${formatCount(ids.length)}`;
    const position = { text: this.#topics ? place : "finding the topic…", style: theme.MainHdrTxt };
    const rest = {
      text: unread ? ` · ${formatCount(unread)} unread` : "",
      style: theme.MainHeader,
    };
    const subject = {
      text: openAreas.attempt(() => this.#subject(open)) ?? "",
      style: theme.ListTitle,
    };
    drawTitle(grid, [...title, subject], [[badges, position, rest], [position]]);
    const x = topicColumnWidth(grid);
    const height = contentHeight(grid, session) - 1;
    const topics = this.#topics;
    openAreas.attempt(() => {
      if (topics) drawTopicColumn(grid, session, open, { topics, id: ids[0], width: x, height });
      const box = { x, y: 1, width: grid.width - x, height };
      grid.within(box, theme.MainNorm, (part) => pane.draw(part, box.y));
    });
    return [this.shown.notes.trim(), pane.progress].join("  ").trim();
  }

  #subject(open: OpenArea): string {
    const { system, transliterate } = this.session;
    const header = open.header(this.pane.topic.ids[0]);
    if (!isReadable(header)) return "";
    return `  ${transliterate(system.passwords.hideInSubject(header.subject, open.kind))}`;
  }

  /** Finds the messages again. If the one with the focus is gone, its next neighbour gets that. */
  #follow(open: OpenArea): void {
    const { pane, pane: { entries, focus } } = this;
    const known = entries.among(pane.topic.ids);
    const at = known.indexOf(focus);
    const heirs = [focus, ...known.slice(at + 1), ...known.slice(0, Math.max(0, at)).reverse()];
    entries.follow();
    pane.forgetFrame();
    const heir = heirs.find((entry) => entries.has(entry));
    this.isGone = !heir;
    pane.focus = heir ?? focus;
    if (open.numbering !== this.#checked.numbering) {
      pane.topic = topicOfOne(pane.focus.reference.id);
      this.#topics = undefined;
      this.#lastOldId = open.ids().at(-1) ?? 0;
    }
    this.#checked = { ids: open.ids(), numbering: open.numbering };
  }

  #adoptTopic(open: OpenArea): void {
    const { pane } = this;
    this.#isGrouped = startGrouping(open) === 1;
    const { topics } = open.threads;
    const topic = topics === this.#topics ? undefined : topics?.topicOf(pane.focus.reference.id);
    if (!topic) return;
    [this.#topics, pane.topic] = [topics, topic];
    this.#isRereading ??= !topic.ids.some(open.lastread.unreadTest());
    // A packer takes the oldest mail first, so this entry finds the topic again most surely.
    pane.entries.at(topic.newestId);
  }
}
