// How the rows of a conversation page look. The first column is for the bar that shows the focus.

import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { wallClock } from "../../host.ts";
import type { OpenArea } from "../../mail/areas/area.ts";
import { isMyName } from "../../mail/correspondents.ts";
import { isReadable, type Message } from "../../mail/message/message.ts";
import { awaitsExport } from "../../mail/outbox/unsent.ts";
import { isToEverybody } from "../../mail/threads/subject_matcher.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Span } from "../../text/span.ts";
import { drawRow, firstThatFits, widthOfSpans } from "../drawing/bars.ts";
import { formatRecentDay, formatRecentTime } from "../drawing/dates.ts";
import { bold, dim } from "../drawing/theme.ts";
import type { Session } from "../session.ts";
import type { PageEntry } from "./page_entries.ts";
import type { PageContent, PageRow } from "./page_rows.ts";
import type { ShownMessage } from "./shown_message.ts";

/** A narrower page leaves the time out of its dates. */
const MIN_WIDTH_FOR_TIME = 60;

export class PagePainter {
  constructor(
    private readonly session: Session,
    private readonly open: OpenArea,
    private readonly content: PageContent,
    private readonly grid: Grid,
  ) {}

  paint(rows: readonly PageRow[], focus: PageEntry): void {
    const { grid, content, session: { theme, switches } } = this;
    rows.forEach(({ entry, part }, y) => {
      if (part === "gap") return;
      const bar = switches.PseudoGraphics ? "▌" : "|";
      if (entry === focus) grid.put(0, y, { text: bar, style: theme.MainNetInf });
      if (part === "text") return rows[y - 1]?.part === "text" ? undefined : this.#text(rows, y);
      const shown = content.shownOf(entry);
      if (part === "subject") this.#subject(shown, y);
      else this.#heading(entry, shown, y, part === "summary");
    });
  }

  /** Draws the run of text rows that starts at `y`. */
  #text(rows: readonly PageRow[], y: number): void {
    const end = rows.findIndex(({ part }, at) => at > y && part !== "text");
    const run = rows.slice(y, end < 0 ? undefined : end).filter((row) => row.part === "text");
    const box = { x: 1, y, width: this.grid.width - 1, height: run.length };
    const [{ entry, text }] = run;
    this.grid.within(box, this.session.theme.MainNorm, (part) => {
      this.content.shownOf(entry).draw(part, text, run.map(({ row }) => row));
    });
  }

  #subject(shown: ShownMessage, y: number): void {
    const { MainHeader, MainHdrTxt } = this.session.theme;
    const label = { text: "Subject: ", style: MainHeader };
    drawRow(this.grid, y, [label, ...shown.fieldSpans("subject", bold(MainHdrTxt))]);
  }

  #heading(entry: PageEntry, shown: ShownMessage, y: number, isSummary: boolean): void {
    const { grid, open, session: { theme, system, transliterate } } = this;
    const { message } = shown;
    if (!isReadable(message)) {
      const text = message
        ? `Message ${open.numberOf(message.id)} cannot be read: ${message.problem}`
        : "This message is no longer there.";
      return drawRow(grid, y, [{ text, style: theme.MainWarn }]);
    }
    const format = grid.width >= MIN_WIDTH_FOR_TIME ? formatRecentTime : formatRecentDay;
    const marks = [
      awaitsExport(system, open.area, message) ? "not sent yet  " : "",
      this.session.tags.in(open).has(message.id) ? "* " : "",
      open.area.stars.has(entry.reference) ? "★ " : "",
      open.lastread.isRead(message.id) ? "" : "• ",
    ];
    const right = [
      { text: marks.join(""), style: bold(theme.MainHdrTxt) },
      { text: format(message.written, wallClock(system.host)), style: theme.MainHeader },
    ];
    const left = isSummary
      ? [
        ...shown.fieldSpans("from", theme.MainHdrTxt),
        { text: `  ${transliterate(shown.firstWords())}`, style: dim(theme.MainNorm) },
      ]
      : this.#people(shown, message, widthOfSpans(right));
    drawRow(grid, y, left, right);
  }

  /** Sender and recipient. Netmail gets the sender's address too, since names can be anybody's. */
  #people(shown: ShownMessage, message: Message, taken: number): readonly Span[] {
    const { grid, open: { area }, session: { theme, system } } = this;
    const sender = shown.fieldSpans("from", theme.MainNetInf);
    const toStyle = isMyName(system, message.to, area) ? bold(theme.ListInfo) : theme.MainHdrTxt;
    const recipient = isToEverybody(message.to)
      ? []
      : [{ text: " → ", style: theme.MainHeader }, ...shown.fieldSpans("to", toStyle)];
    const { fromAddress, email } = message;
    const address = email.from?.address ??
      (area.kind === "netmail" && fromAddress && formatFullAddress(fromAddress));
    const at = address ? [{ text: `  ${address}`, style: theme.MainHeader }] : [];
    return firstThatFits(grid, taken, [[...sender, ...at, ...recipient]]) ??
      [...sender, ...recipient];
  }
}
