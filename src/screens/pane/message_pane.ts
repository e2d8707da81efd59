import { type Address, formatFullAddress } from "../../../bases/ftn/address.ts";
import { listAttributes } from "../../../bases/ftn/attributes.ts";
import type { AreaKind } from "../../../bases/message_base.ts";
import type { Area } from "../../mail/areas/area.ts";
import { type MessageSource, titleOf } from "../../mail/areas/message_source.ts";
import { formatSignedOffset } from "../../mail/message/kludges.ts";
import { isReadable, type Message, type Unreadable } from "../../mail/message/message.ts";
import { awaitsExport } from "../../mail/outbox/unsent.ts";
import type { Grid } from "../../terminal/grid.ts";
import { type Input, keyOf } from "../../terminal/input.ts";
import { Scroller } from "../../terminal/scroller.ts";
import { widthOf } from "../../text/graphemes.ts";
import type { Span } from "../../text/span.ts";
import {
  contentHeight,
  drawDivider,
  drawRow,
  firstThatFits,
  widthOfSpans,
} from "../drawing/bars.ts";
import { formatDateTime, formatDay, formatFullDateTime } from "../drawing/dates.ts";
import { bold, dim } from "../drawing/theme.ts";
import type { Session } from "../session.ts";
import type { TextRow } from "./message_text.ts";
import { ShownMessage } from "./shown_message.ts";

/** This counts the title, three rows of header and the divider. */
export const HEADER_HEIGHT = 5;
const MIN_SYSTEM_WIDTH = 8;
const OFTEN_READ = 2;

export function titleSpans({ theme }: Session, { name, detail }: MessageSource["title"]): Span[] {
  return [
    { text: name, style: theme.MainNetInf },
    { text: detail && `  ${detail}`, style: theme.MainHdrTxt },
  ];
}

export function areaTitle(session: Session, area: Area): Span[] {
  return titleSpans(session, titleOf(area));
}

export function headerLabel({ theme }: Session, label: string): Span {
  return { text: label.padEnd(6), style: theme.MainHeader };
}

/** The width at which text wraps: one less than the grid's, or the configured right margin. */
export function textWidth(grid: Pick<Grid, "width">, { system }: Session): number {
  return Math.max(1, Math.min(grid.width - 1, system.settings.right ?? Infinity));
}

/** Shows one message below the title row: its full header, and its text to scroll. */
export class MessagePane {
  readonly scroller = new Scroller<TextRow>();
  shown: ShownMessage;
  /** The header shows these reply links. */
  links: readonly Omit<Span, "style">[] = [];
  #systemName = "";
  #town = "";
  #isNew = true;

  constructor(private readonly session: Session) {
    this.shown = new ShownMessage(session);
  }

  /** Starts at the top, or at the first search hit. Rotation and folding carry over. */
  show(message: Message | Unreadable | undefined, storedIn?: AreaKind): void {
    const { rotation, isFolded } = this.shown;
    const shown = this.shown = new ShownMessage(this.session, message, storedIn);
    Object.assign(shown, { rotation, isFolded });
    this.links = [];
    this.#systemName = this.#town = "";
    this.#isNew = true;
    const { system, switches, ui } = this.session;
    if (!isReadable(message) || !message.fromAddress) return;
    if (!switches.ShowSystem && !switches.ShowLocation) return;
    system.directory.byAddress(message.fromAddress).then((node) => {
      if (!node || this.shown !== shown) return;
      this.#systemName = switches.ShowSystem ? node.system ?? "" : "";
      this.#town = switches.ShowLocation ? node.location ?? "" : "";
      ui.wake();
    });
  }

  /** Follows cursor keys and the wheel; tells whether the input was one of those. */
  handle(input: Input): boolean {
    const [, side] = /^(?:Shift-)?(Left|Right)$/.exec(keyOf(input)) ?? [];
    if (side) this.shown.scrollSideways(side === "Left" ? -1 : 1);
    return side !== undefined || this.scroller.handle(input);
  }

  /** `bottom` is the first row that the text must leave free. */
  draw(
    grid: Grid,
    area: Area,
    {
      bottom = contentHeight(grid, this.session),
      showsOwnAddress = this.session.switches.ShowAddr,
      isStored = true,
    } = {},
  ): void {
    const { session, shown, shown: { message } } = this;
    const { theme, system } = session;
    if (isReadable(message)) {
      this.#drawHeader(grid, message, isStored && awaitsExport(system, area, message));
    }
    const box = { x: 0, y: HEADER_HEIGHT, width: grid.width, height: bottom - HEADER_HEIGHT };
    grid.within(box, theme.MainNorm, (part) => this.#drawText(part));
    const own = { text: formatFullAddress(area.address), style: theme.MainHeader };
    const decoding = isReadable(message) ? message.decoding : undefined;
    const source = system.choices.charset ? "(chosen)" : decoding?.isGuessed ? "(guessed)" : "";
    const notes = [shown.notes, decoding?.charset.name, source].join(" ").trim();
    const right = notes ? { text: notes, style: theme.MainHeader } : undefined;
    const town = this.#town ? { text: this.#town, style: dim(theme.MainHdrTxt) } : undefined;
    drawDivider(grid, HEADER_HEIGHT - 1, session, showsOwnAddress ? own : undefined, right, town);
  }

  #drawText(grid: Grid): void {
    const { scroller, shown } = this;
    const text = shown.rows(textWidth(grid, this.session));
    if (this.#isNew) scroller.show(text, grid.height);
    else scroller.update(text, grid.height);
    const hit = this.#isNew && !scroller.isAtEnd && shown.firstHit(text);
    if (hit) scroller.reveal(hit);
    this.#isNew = false;
    shown.draw(grid, text, scroller.view.slice(0, grid.height), scroller.surroundings);
  }

  #drawHeader(grid: Grid, message: Message, isUnsent: boolean): void {
    const { session, shown, session: { switches, theme: { MainHdrTxt: style } } } = this;
    const person = (field: "from" | "to", address?: Address): Span[] => {
      const label = headerLabel(session, field === "from" ? "From" : "To");
      const at = message.email[field]?.address ?? (address ? formatFullAddress(address) : "");
      return [label, ...shown.fieldSpans(field, style), { text: `  ${at}`, style: dim(style) }];
    };
    const { stored, utcOffset, written } = message;
    const zone = utcOffset === undefined ? "" : ` ${formatSignedOffset(utcOffset)}`;
    const arrival = switches.DateArvd && stored.arrived
      ? `  arrived ${formatDateTime(stored.arrived)}`
      : "";
    const links = this.links.map((link) => ({ ...link, style }));
    const hasRoom = grid.width - widthOfSpans(links) - arrival.length >= 40;
    const isOftenRead = (stored.timesRead ?? 0) > OFTEN_READ;
    const attributeLabels = [...listAttributes(message.attributes), ...isOftenRead ? ["Read"] : []];
    const sender = person("from", message.fromAddress);
    const recipient = person("to", message.toAddress);
    const dates = [formatFullDateTime(written) + zone, formatDateTime(written), formatDay(written)]
      .map((text) => [{ text, style }]);
    // The date gives way to the address: it shrinks, and then moves a row down.
    const date = firstThatFits(grid, widthOfSpans(sender), dates);
    const systemRoom = grid.width - widthOfSpans([...sender, ...date ?? []]) - 5;
    const system = systemRoom >= Math.min(MIN_SYSTEM_WIDTH, widthOf(this.#systemName))
      ? this.#systemName
      : "";
    const gap = { text: widthOfSpans(links) > 0 ? "  " : "", style };
    const lowerDate = date
      ? undefined
      : firstThatFits(grid, widthOfSpans([...recipient, gap, ...links]), dates);
    drawRow(grid, 1, [...sender, { text: system && `  ${system}`, style: dim(style) }], date);
    drawRow(grid, 2, recipient, [
      ...lowerDate ? [...lowerDate, gap] : [],
      ...links,
      { text: hasRoom && date ? arrival : "", style: dim(style) },
    ]);
    const subject = [headerLabel(session, "Subj"), ...shown.fieldSpans("subject", bold(style))];
    drawRow(grid, 3, subject, [{ text: isUnsent ? "not sent yet  " : "", style: bold(style) }, {
      text: attributeLabels.join(" "),
      style: dim(style),
    }]);
  }
}
