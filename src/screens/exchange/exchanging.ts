// The commands that send and fetch mail.

import { formatCount } from "../../text/wording.ts";
import { CANCEL, NO, YES } from "../dialogs/buttons.ts";
import { ask } from "../dialogs/question.ts";
import type { Session } from "../session.ts";
import type { ExchangeReport } from "../watch/background_exchange.ts";
import { MailWatch } from "../watch/mail_watch.ts";
import { ExchangeWindow } from "./exchange_window.ts";

/** How long quitting waits for the search for unsent mail. */
const LOOK_MS = 500;

/** Starts the watch if it is not running yet. */
export function watchOf(session: Session): MailWatch {
  if (session.mailWatch) return session.mailWatch;
  const watch = session.mailWatch = new MailWatch(session);
  session.namedSources.splice(session.namedSources.indexOf(session.forMe) + 1, 0, watch.unsent);
  session.ui.wake();
  return watch;
}

function tellEnd(session: Session, watch: MailWatch, report: ExchangeReport): void {
  const { notices, keys, ui } = session;
  const { result, problems: [problem], news } = report;
  watch.catchUp();
  watch.announce(result?.forUser ?? 0);
  const key = keys.labelOf("areaList", "exchange");
  notices.current = undefined;
  if (!problem) notices.show(news.join(" "));
  else if (result?.wasCancelled) notices.show([problem, ...news].join(" "));
  else notices.complain(`${key} tells more: ${problem}`);
  ui.wake();
}

function start(session: Session, watch: MailWatch): void {
  watch.exchanges.start(
    () => session.areaLock.suspend(),
    (report) => tellEnd(session, watch, report),
  );
}

/** Returns whether the exchange went well while the window was open, if `closesWhenGood`. */
async function showWindow(
  session: Session,
  watch: MailWatch,
  closesWhenGood = false,
): Promise<boolean> {
  for (;;) {
    const answer = await session.ui.show(new ExchangeWindow(session, watch, closesWhenGood));
    if (answer !== "again") return answer === "good";
    start(session, watch);
  }
}

/** Starts an exchange. While one runs, or has failed unseen, this shows it instead. */
export async function exchangeMail(session: Session): Promise<void> {
  const watch = watchOf(session);
  const { exchanges } = watch;
  if (exchanges.isRunning || exchanges.hasUnseenProblems) return await showExchange(session);
  start(session, watch);
  const key = session.keys.labelOf("current", "exchange");
  session.notices.show(`Sending and fetching mail. ${key} shows it, and can stop it.`);
}

export async function showExchange(session: Session): Promise<void> {
  const watch = watchOf(session);
  if (watch.exchanges.exchange) await showWindow(session, watch);
  else session.notices.show("No mail has been sent or fetched since msged started");
}

async function askWhileRunning(session: Session, watch: MailWatch): Promise<boolean> {
  const answer = await ask(session, "Quit", "Mail is still being sent and fetched.", [
    { id: "wait", label: "Wait, then quit", key: "w" },
    { id: "stop", label: "Stop it and quit", key: "s" },
    CANCEL,
  ]);
  return answer === "stop" || (answer === "wait" && await finishAndQuit(session, watch));
}

async function finishAndQuit(session: Session, watch: MailWatch): Promise<boolean> {
  if (!await showWindow(session, watch, true)) return false;
  session.notices.parting.push(...watch.exchanges.report?.news ?? []);
  return true;
}

/** Asks about mail that has yet to leave. Returns whether to quit; undefined if it asked nothing. */
export async function settleMailBeforeQuitting(session: Session): Promise<boolean | undefined> {
  const watch = watchOf(session);
  const { outbox, exchanges } = watch;
  if (exchanges.isRunning) return await askWhileRunning(session, watch);
  if (watch.hasOfferedExchange) return undefined;
  outbox.refresh();
  for (const end = performance.now() + LOOK_MS; outbox.work() && performance.now() < end;);
  const count = outbox.count + await watch.countPacked();
  if (count === 0) return undefined;
  watch.hasOfferedExchange = true;
  const question = count === 1
    ? "1 message is not sent yet. Send it before quitting?"
    : `${formatCount(count)} messages are not sent yet. Send them before quitting?`;
  const answer = await ask(session, "Quit", question, [YES, NO, CANCEL]);
  if (answer !== "yes") return answer === "no";
  start(session, watch);
  return await finishAndQuit(session, watch);
}
