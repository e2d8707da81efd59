import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCancel, keyOf } from "../../terminal/input.ts";
import { countedRows, Scroller } from "../../terminal/scroller.ts";
import type { View } from "../../terminal/ui.ts";
import type { Span } from "../../text/span.ts";
import { wrapLine } from "../../text/wrap.ts";
import { drawFrame, widestInside } from "../dialogs/frame.ts";
import { putTruncated } from "../drawing/bars.ts";
import { bold, dim } from "../drawing/theme.ts";
import type { Session } from "../session.ts";
import type { MailWatch } from "../watch/mail_watch.ts";

const MAX_WIDTH = 110;
const MIN_OUTPUT_ROWS = 3;

/** Shows how the exchange stands or how it ended, above the output of its steps. */
export class ExchangeWindow implements View {
  readonly isOverlay = true;
  isDone = false;
  /** `good` is given only with `closesWhenGood`. */
  answer?: "again" | "good";
  readonly #scroller = new Scroller<number>();
  #followsEnd = true;

  constructor(
    private readonly session: Session,
    private readonly watch: MailWatch,
    private readonly closesWhenGood = false,
  ) {}

  draw(grid: Grid): void {
    const { session, session: { theme }, watch: { exchanges } } = this;
    exchanges.hasUnseenProblems = false;
    const width = Math.min(MAX_WIDTH, widestInside(grid));
    const rowsOf = ({ text, style }: Span): Span[] =>
      wrapLine(text, width).map((text) => ({ text, style }));
    const heading = [...this.#heading().flatMap(rowsOf), { text: "", style: theme.HelpNorm }];
    const output = (exchanges.exchange?.log.lines ?? []).flatMap((text) =>
      rowsOf({ text, style: text.startsWith("$ ") ? theme.HelpHilight : dim(theme.HelpNorm) })
    );
    const box = drawFrame(grid, session, {
      title: "Send and fetch",
      footer: this.#footer(),
      width,
      height: heading.length + Math.max(MIN_OUTPUT_ROWS, output.length),
      look: "Help",
    });
    const height = Math.max(0, box.height - heading.length);
    const scroller = this.#scroller;
    scroller.update(countedRows(output.length), Math.max(1, height));
    if (this.#followsEnd) scroller.handle({ type: "key", key: "End" });
    [...heading, ...scroller.view.map((row) => output[row])].slice(0, box.height)
      .forEach((span, row) => putTruncated(grid, box.x, box.y + row, [span], box.x + box.width));
  }

  handle(input: Input): void {
    const { exchanges } = this.watch;
    const key = keyOf(input);
    if (exchanges.isRunning && (key === "Del" || key === "Ctrl-C")) exchanges.exchange?.cancel();
    else if (key === "Enter" && this.#mayTryAgain) [this.answer, this.isDone] = ["again", true];
    else if (key === "Enter" || isCancel(key)) this.isDone = true;
    else if (this.#scroller.handle(input)) this.#followsEnd = this.#scroller.isAtEnd;
  }

  idle(): number {
    const isGood = this.watch.exchanges.report?.problems.length === 0;
    if (isGood && this.closesWhenGood) [this.answer, this.isDone] = ["good", true];
    return this.watch.idle();
  }

  get #mayTryAgain(): boolean {
    return Boolean(this.watch.exchanges.report?.problems.length);
  }

  #footer(): string {
    if (this.watch.exchanges.isRunning) return "Del stop  Esc read on";
    return this.#mayTryAgain ? "Enter try again  Esc close" : "Esc close";
  }

  #heading(): Span[] {
    const { theme } = this.session;
    const { exchange, report } = this.watch.exchanges;
    const plain = (text: string): Span => ({ text, style: theme.HelpNorm });
    if (report) {
      const problems = report.problems.map((text) => ({ text, style: bold(theme.HelpNorm) }));
      return [...problems, ...report.news.map(plain)];
    }
    if (!exchange?.step) return [plain("Looking for the mail to send.")];
    if (!exchange.isCancelled) {
      return [plain(`Step ${exchange.step} of ${exchange.steps.length} is running.`)];
    }
    return [plain("Stopping. The running program gets time to finish, so that no mail is lost.")];
  }
}
