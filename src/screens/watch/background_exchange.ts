import { reasonOf } from "../../../bases/io/errors.ts";
import { Exchange } from "../../mail/exchange/exchange.ts";
import {
  countOf,
  type ExchangeResult,
  problemsOf,
  remarksOf,
  summaryOf,
} from "../../mail/exchange/exchange_result.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import type { Outbox } from "../../mail/outbox/outbox.ts";
import { formatCount } from "../../text/wording.ts";

/** A notice goes with the next key, so the bottom line keeps the counts for this long. */
const SHOW_COUNTS_MS = 10_000;

/** How an exchange ended, in words. */
export interface ExchangeReport {
  /** This is absent if the exchange could not run to a result. */
  readonly result?: ExchangeResult;
  readonly problems: readonly string[];
  readonly news: readonly string[];
}

/** The one exchange that the screens have running, or that ran last. */
export class BackgroundExchange {
  exchange?: Exchange;
  /** This is absent while the exchange runs. */
  report?: ExchangeReport;
  /** Whether the exchange had problems, and the user has yet to look at them. */
  hasUnseenProblems = false;
  #ended: Promise<void> = Promise.resolve();
  #endedAt = 0;

  constructor(private readonly system: MailSystem, private readonly outbox: Outbox) {}

  get isRunning(): boolean {
    return this.exchange !== undefined && !this.report;
  }

  /** A few words for the bottom line, or none. */
  get status(): string {
    const { exchange, report } = this;
    if (!exchange) return "";
    if (!report) {
      const [step, { length }] = [Math.max(1, exchange.step), exchange.steps];
      return exchange.isCancelled ? "stopping..." : `exchanging mail ${step}/${length}`;
    }
    if (this.hasUnseenProblems) return "exchange had problems";
    const { result, problems } = report;
    const isOld = this.system.host.now() - this.#endedAt > SHOW_COUNTS_MS;
    if (!result || problems.length > 0 || isOld) return "";
    return `${formatCount(countOf(result, "sent"))} sent, ${formatCount(result.received)} came`;
  }

  /** Throws if no exchange may run. `makeWay` frees the bases until its result is disposed of. */
  start(makeWay: () => Disposable, onEnd: (report: ExchangeReport) => void): void {
    const exchange = this.exchange = new Exchange(this.system, this.outbox);
    this.report = undefined;
    this.hasUnseenProblems = false;
    this.#ended = reportOf(exchange, makeWay).then((report) => {
      this.report = report;
      this.hasUnseenProblems = report.problems.length > 0 && !exchange.isCancelled;
      this.#endedAt = this.system.host.now();
      onEnd(report);
    });
  }

  /** Cancels a running exchange, and returns when its programs have ended. */
  async stop(): Promise<void> {
    if (this.isRunning && !this.exchange?.isCancelled) this.exchange?.cancel();
    await this.#ended;
  }
}

async function reportOf(exchange: Exchange, makeWay: () => Disposable): Promise<ExchangeReport> {
  try {
    using _way = makeWay();
    const result = await exchange.run();
    return {
      result,
      problems: problemsOf(result),
      news: [summaryOf(result), ...remarksOf(result)],
    };
  } catch (error) {
    return { problems: [reasonOf(error)], news: [] };
  }
}
