import type { OpenArea } from "../../mail/areas/area.ts";
import { type MessageSource, titleOf } from "../../mail/areas/message_source.ts";
import { isTwit } from "../../mail/correspondents.ts";
import { isReadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Span } from "../../text/span.ts";
import { formatCount } from "../../text/wording.ts";
import type { Seen } from "../actions/marking.ts";
import { drawTitle } from "../drawing/bars.ts";
import { MessagePane, titleSpans } from "../pane/message_pane.ts";
import type { ShownMessage } from "../pane/shown_message.ts";
import type { Session } from "../session.ts";
import type { ReaderView } from "./reader_view.ts";
import { replyLinks } from "./reply_links.ts";

/** The header of a larger area gets its reply links only when a command has needed them. */
const MAX_AUTO_LINK_MESSAGES = 20_000;

/** Shows one message of a source at a time. */
export class MessageView implements ReaderView {
  readonly pane: MessagePane;
  reference?: MessageReference;
  isGone = false;
  /** The area's ids when the message was last looked for. */
  #checkedIds?: Uint32Array;
  #linking?: Iterator<number>;

  constructor(private readonly session: Session, private readonly source: () => MessageSource) {
    this.pane = new MessagePane(session);
  }

  get shown(): ShownMessage {
    return this.pane.shown;
  }

  get isFolded(): boolean {
    return this.shown.isFolded;
  }

  set isFolded(isFolded: boolean) {
    this.shown.isFolded = isFolded;
  }

  clear(): void {
    this.reference = this.#checkedIds = this.#linking = undefined;
    this.isGone = false;
    this.pane.show(undefined);
  }

  /** Puts a message on the screen, and changes nothing about it. Returns it unless it is gone. */
  display(open: OpenArea, id: number): Seen | undefined {
    const message = open.read(id);
    const reference = isReadable(message) ? open.referenceTo(message.stored) : open.referenceAt(id);
    if (!message || !reference) return undefined;
    if (reference.areaKey !== this.reference?.areaKey) this.#checkedIds = this.#linking = undefined;
    this.reference = reference;
    this.isGone = false;
    this.pane.show(message, open.kind);
    this.#describeLinks(open);
    this.shown.setTwit(isReadable(message) && isTwit(message, open));
    return { open, reference, message };
  }

  reload(open: OpenArea): void {
    const { shown, reference } = this;
    const earlier = isReadable(shown.message) ? shown.message : undefined;
    const message = reference && !this.isGone ? open.read(reference.id, earlier) : undefined;
    shown.message = message ?? shown.message;
    if (!isReadable(message)) return;
    this.reference = open.referenceTo(message.stored);
    shown.setTwit(isTwit(message, open));
  }

  update(open: OpenArea): boolean {
    const ids = open.ids();
    if (ids === this.#checkedIds) return false;
    this.#checkedIds = ids;
    this.#follow(open);
    this.#linking = ids.length <= MAX_AUTO_LINK_MESSAGES ? open.threads.link() : undefined;
    return false;
  }

  work(open: OpenArea): boolean {
    const linking = this.#linking;
    this.#linking = undefined;
    if (linking?.next().done === false) this.#linking = linking;
    else if (linking) this.#describeLinks(open);
    return this.#linking !== undefined;
  }

  draw(grid: Grid, open: OpenArea, badges: Span): string {
    const { session, pane, reference, isGone } = this;
    const { theme, switches, openAreas, keys } = session;
    const [{ area }, source] = [open, this.source()];
    const { length } = source.rows;
    const number = reference && !isGone ? source.rows.indexOf({ area, id: reference.id }) + 1 : 0;
    const within = source.area ? "" : `"${source.title.name}": `;
    const place = `${within}${formatCount(number)} of ${formatCount(length)}`;
    const more = { text: switches.DMore ? ` (${place})` : "", style: theme.MainHdrTxt };
    const unread = openAreas.attempt(() => open.lastread.unreadCount());
    const position = isGone
      ? { text: "deleted by another program", style: theme.MainWarn }
      : { text: place, style: theme.MainHdrTxt };
    const rest = {
      text: unread ? ` · ${formatCount(unread)} unread` : "",
      style: theme.MainHeader,
    };
    drawTitle(grid, [...titleSpans(session, titleOf(area)), more], [
      [badges, position, rest],
      [badges, position],
      [isGone ? position : { ...position, text: place.slice(within.length) }],
    ]);
    if (!pane.shown.message) {
      const [next, write] = ["next", "newmsg"].map((name) => keys.labelOf("reader", name));
      pane.shown.placeholder = length > 0
        ? `Mail has arrived. ${next} shows it.`
        : `There are no messages in this area. Press ${write} to write one.`;
    }
    pane.draw(grid, area);
    return pane.scroller.progress;
  }

  #follow(open: OpenArea): void {
    const { reference } = this;
    if (!reference) return;
    const { numbering } = open;
    const [found] = this.isGone ? [] : open.followEdits([reference]);
    this.isGone = !found;
    // A purged message's position is unknown. Resume at the pointer, which skips no unread mail.
    const gap = reference.numbering === numbering ? reference.id : open.lastread.pointer + 1;
    this.reference = found ?? { ...reference, id: gap, numbering };
    this.reload(open);
  }

  #describeLinks(open: OpenArea): void {
    const { message } = this.shown;
    if (isReadable(message) && !this.isGone) this.pane.links = replyLinks(open, message);
  }
}
