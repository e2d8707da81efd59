import type { Topic } from "../../mail/threads/topics.ts";
import { isReadable } from "../../mail/message/message.ts";
import type { Rows } from "../../terminal/scroller.ts";
import type { MessageText, TextRow } from "./message_text.ts";
import type { PageEntry } from "./page_entries.ts";
import type { ShownMessage } from "./shown_message.ts";

/** A row of the conversation page. `summary` is all that a closed or unreadable message has. */
export type PageRow =
  | { readonly entry: PageEntry; readonly part: "summary" | "head" | "subject" | "gap" }
  | {
    readonly entry: PageEntry;
    readonly part: "text";
    readonly text: MessageText;
    readonly row: TextRow;
  };

/** What the rows need to know of a page's messages. */
export interface PageContent {
  readonly topic: Topic;
  entryAt(index: number): PageEntry;
  indexOf(entry: PageEntry): number;
  shownOf(entry: PageEntry): ShownMessage;
  hasOwnSubject(entry: PageEntry): boolean;
}

/** A whole topic as one text. Only the messages whose rows are asked for are decoded. */
export class PageRows implements Rows<PageRow> {
  constructor(private readonly content: PageContent, private readonly width: number) {}

  firstOf(entry: PageEntry): PageRow {
    return { entry, part: this.#isOpen(entry) ? "head" : "summary" };
  }

  /** The last row of a message, before its gap. */
  lastOf(entry: PageEntry): PageRow {
    if (!this.#isOpen(entry)) return { entry, part: "summary" };
    return this.textRow(entry, (text) => text.previous()) ?? this.#lastHeadRow(entry);
  }

  /** The row of an open message's text that `find` picks. */
  textRow(entry: PageEntry, find: (text: MessageText) => TextRow | undefined): PageRow | undefined {
    const text = this.content.shownOf(entry).rows(this.width);
    const row = find(text);
    return row && { entry, part: "text", text, row };
  }

  next(current?: PageRow): PageRow | undefined {
    if (!current) return this.firstOf(this.content.entryAt(0));
    const { entry, part } = current;
    if (part === "head" && this.content.hasOwnSubject(entry)) return { entry, part: "subject" };
    const isWithin = part !== "summary" && part !== "gap";
    const below = isWithin &&
      this.textRow(entry, (text) => text.next(current.part === "text" ? current.row : undefined));
    if (below) return below;
    const index = this.content.indexOf(entry) + 1;
    if (index === this.content.topic.ids.length) return undefined;
    return isWithin ? { entry, part: "gap" } : this.firstOf(this.content.entryAt(index));
  }

  previous(current?: PageRow): PageRow | undefined {
    const { content } = this;
    if (!current) return this.lastOf(content.entryAt(content.topic.ids.length - 1));
    const { entry, part } = current;
    if (current.part === "text") {
      return this.textRow(entry, (text) => text.previous(current.row)) ?? this.#lastHeadRow(entry);
    }
    if (part === "gap") return this.lastOf(entry);
    if (part === "subject") return { entry, part: "head" };
    const index = content.indexOf(entry) - 1;
    const above = index < 0 ? undefined : content.entryAt(index);
    return above && { entry: above, part: this.#isOpen(above) ? "gap" : "summary" };
  }

  shareUpTo(row: PageRow): number {
    const within = row.part === "text" ? row.text.shareUpTo(row.row) : Number(row.part !== "head");
    return (this.content.indexOf(row.entry) + within) / this.content.topic.ids.length;
  }

  rowLike(old: PageRow): PageRow | undefined {
    const { entry } = old;
    if (this.content.indexOf(entry) < 0) return undefined;
    if (!this.#isOpen(entry) || old.part === "summary") return this.firstOf(entry);
    if (old.part !== "text") return old;
    return this.textRow(entry, (text) => text === old.text ? old.row : text.rowLike(old.row)) ??
      this.firstOf(entry);
  }

  isSame(a: PageRow, b: PageRow): boolean {
    if (a.entry !== b.entry || a.part !== b.part) return false;
    return a.part !== "text" || b.part !== "text" || a.text.isSame(a.row, b.row);
  }

  #isOpen(entry: PageEntry): boolean {
    const shown = this.content.shownOf(entry);
    return isReadable(shown.message) && (entry.isOpen || shown.hasHitInText());
  }

  #lastHeadRow(entry: PageEntry): PageRow {
    return { entry, part: this.content.hasOwnSubject(entry) ? "subject" : "head" };
  }
}
