import {
  type OfferedEcho,
  offerOf,
  readListFile,
  type SubscriptionState,
} from "../../mail/areafix/offer.ts";
import { type AreafixRequest, isEchoTag } from "../../mail/areafix/request.ts";
import { RobotMail } from "../../mail/areafix/robot_mail.ts";
import { describeUplink, type Uplink } from "../../mail/areafix/uplinks.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Input } from "../../terminal/input.ts";
import { LineField } from "../../terminal/line_field.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import { widthOf } from "../../text/graphemes.ts";
import { formatCount, sameText } from "../../text/wording.ts";
import { drawRow } from "../drawing/bars.ts";
import { formatDay } from "../drawing/dates.ts";
import type { Screen } from "../screen.ts";
import type { Session } from "../session.ts";
import { drawTable, messageListLook, type TableRow } from "../drawing/table.ts";
import { bold, dim } from "../drawing/theme.ts";

type SubscriptionChange = "add" | "remove";

/** How a row looks, and the changes that ticking steps through. */
const STANDINGS: Record<
  SubscriptionState,
  { isTicked: boolean; note: string; changes: SubscriptionChange[] }
> = {
  none: { isTicked: false, note: "", changes: ["add"] },
  linked: { isTicked: true, note: "", changes: ["remove"] },
  stopped: { isTicked: true, note: "not sent", changes: ["add", "remove"] },
  elsewhere: { isTicked: false, note: "other link", changes: ["add"] },
  requested: { isTicked: true, note: "requested", changes: ["remove"] },
  cancelled: { isTicked: false, note: "cancelled", changes: ["add"] },
};

const CHANGE_NOTES: Record<SubscriptionChange, string> = { add: "+ add", remove: "- remove" };
/** A click left of this column is on the tick. */
const TICK_END = 5;
const EXCHANGE_POLL_MS = 250;

export interface Offer {
  readonly uplink: Uplink;
  readonly echoes: readonly OfferedEcho[];
  /** Where the list is from, in a few words. */
  readonly source: string;
}

/** `mail` must have been read. */
export function offerFrom(system: MailSystem, uplink: Uplink, mail: RobotMail): Offer {
  const inFile = readListFile(system, uplink);
  const { answer } = mail;
  const sources = [
    inFile.length > 0 && "list file",
    answer && `${answer.isWhole ? "" : "part of the "}list of ${formatDay(answer.written)}`,
  ].filter(Boolean);
  const echoes = offerOf(system, uplink, inFile, mail);
  return { uplink, echoes, source: sources.join(", ") || "no list yet" };
}

/** The screen that lists an uplink's echoes, to tick those that it should send. */
export class Subscriptions implements Screen {
  readonly takesText = true;
  isDone = false;
  readonly filter = new LineField();
  readonly #cursor = new ListCursor();
  readonly #changes = new Map<OfferedEcho, SubscriptionChange>();
  /** The offer, and the tags that were typed and ticked. */
  #echoes: OfferedEcho[] = [];
  #shown: OfferedEcho[] = [];
  /** The end of the last exchange whose mail the offer has. */
  #knownReport?: object;

  constructor(readonly session: Session, public offer: Offer) {
    this.show(offer);
  }

  get request(): AreafixRequest {
    const tags = (wanted: SubscriptionChange): string[] =>
      this.#echoes.filter((echo) => this.#changes.get(echo) === wanted).map(({ tag }) => tag);
    return { add: tags("add"), remove: tags("remove"), asksForList: false };
  }

  get changeCount(): number {
    return this.#changes.size;
  }

  show(offer: Offer): void {
    this.offer = offer;
    this.#knownReport = this.session.mailWatch?.exchanges.report;
    this.#echoes = [...offer.echoes];
    this.#changes.clear();
    this.clearFilter();
  }

  /** Takes in the list that an exchange has brought, unless the user is finding or ticking. */
  idle(): number {
    const { system, mailWatch } = this.session;
    const report = mailWatch?.exchanges.report;
    const isInUse = this.changeCount > 0 || this.filter.text !== "";
    if (report !== this.#knownReport && report?.result?.received && !isInUse) {
      const mail = new RobotMail(system, this.offer.uplink);
      for (const _progress of mail.read());
      this.show(offerFrom(system, this.offer.uplink, mail));
    }
    return EXCHANGE_POLL_MS;
  }

  clearFilter(): void {
    const selected = this.#shown[this.#cursor.index];
    this.filter.text = "";
    this.#narrow();
    this.#cursor.index = Math.max(0, this.#shown.findIndex(({ tag }) => tag === selected?.tag));
  }

  toggle(): void {
    const echo = this.#shown[this.#cursor.index];
    if (!echo) return;
    if (!this.#echoes.includes(echo)) this.#echoes.unshift(echo);
    const { changes } = STANDINGS[echo.standing];
    const next = changes[changes.findIndex((change) => change === this.#changes.get(echo)) + 1];
    if (next) this.#changes.set(echo, next);
    else this.#changes.delete(echo);

    this.filter.selectAll();
  }

  fallback(input: Input): void {
    const motion = this.#cursor.handle(input);
    const isOnTick = input.type === "mouse" && input.action === "press" && input.x < TICK_END;
    if (motion === "chosen" || (motion && isOnTick)) this.toggle();
    else if (!motion && this.filter.handle(input)) this.#narrow();
  }

  draw(grid: Grid): string {
    const { session, session: { theme }, offer } = this;
    const count = this.#shown.length;
    const longest = this.#echoes.reduce((width, { tag }) => Math.max(width, tag.length), 20);
    drawTable(grid, session, {
      columns: [
        { heading: "", width: 3 },
        { heading: "Echo", width: Math.min(longest, Math.floor(grid.width * 0.35)) },
        { heading: grid.width >= 80 ? `Description (${offer.source})` : `(${offer.source})` },
        { heading: "", width: 10, align: "right" },
      ],
      look: messageListLook(session),
      cursor: this.#cursor,
      count,
      whenEmpty: this.filter.text ? "Nothing matches" : "Type the tag of an echo to ask for it",
      rowAt: (index) => this.#rowOf(this.#shown[index]),
    });
    const title = describeUplink(offer.uplink);
    drawRow(grid, 0, [{ text: title, style: bold(theme.MainHdrTxt) }]);
    const x = Math.min(widthOf(title) + 3, grid.width >> 1);
    this.filter.draw(grid, { x, y: 0, width: Math.max(1, grid.width - x - 1) }, theme.MainHdrTxt);
    if (this.filter.text === "") {
      grid.put(x, 0, { text: "Type to find, or a new tag", style: dim(theme.MainNorm) });
    }
    if (this.changeCount > 0) return `${formatCount(this.changeCount)} to save`;
    return count > 0 ? `${formatCount(this.#cursor.index + 1)} of ${formatCount(count)}` : "";
  }

  #rowOf(echo: OfferedEcho): TableRow {
    const { theme, transliterate } = this.session;
    const change = this.#changes.get(echo);
    const { isTicked, note } = STANDINGS[echo.standing];
    const tick = (change ? change === "add" : isTicked) ? "[x]" : "[ ]";
    return {
      cells: [
        tick,
        echo.tag,
        transliterate(echo.description),
        change ? CHANGE_NOTES[change] : note,
      ],
      style: change ? bold(theme.ListInfo) : isTicked ? theme.ListTitle : theme.ListNorm,
    };
  }

  #narrow(): void {
    const typed = this.filter.text.trim();
    const part = typed.toLowerCase();
    const exact = this.#echoes.filter(({ tag }) => sameText(tag, typed));
    const others = this.#echoes.filter((echo) =>
      echo !== exact[0] && `${echo.tag}\n${echo.description}`.toLowerCase().includes(part)
    );
    const unlisted: OfferedEcho[] = exact.length === 0 && isEchoTag(typed)
      ? [{ tag: typed.toUpperCase(), description: "(as typed, not in the list)", standing: "none" }]
      : [];
    this.#shown = [...exact, ...others, ...unlisted];
    this.#cursor.index = 0;
  }
}
