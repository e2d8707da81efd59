import { Exchange } from "../../mail/exchange/exchange.ts";
import {
  countOf,
  type ExchangeResult,
  problemsOf,
  remarksOf,
  summaryOf,
} from "../../mail/exchange/exchange_result.ts";
import { Outbox } from "../../mail/outbox/outbox.ts";
import { saveQuietly } from "../../mail/areas/area_writes.ts";
import type { Invocation } from "../invocation.ts";

const SIGNALS: readonly Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** These fields are a contract with users' scripts: they may be added to, never changed. */
function resultJson(result: ExchangeResult): object {
  const problems = problemsOf(result);
  return {
    ok: problems.length === 0,
    sent: countOf(result, "sent"),
    received: result.received,
    forMe: result.forUser,
    unsent: countOf(result, "unsent", "locked"),
    waiting: countOf(result, "waiting", "held"),
    unconfirmed: countOf(result, "unconfirmed", "unpacked"),
    newAreas: result.newAreas.map(({ tag }) => tag),
    cancelled: result.wasCancelled,
    failure: result.failure ?? null,
    problems,
  };
}

function printResult({ console }: Invocation, result: ExchangeResult): void {
  for (const line of [summaryOf(result), ...remarksOf(result)]) console.print(line);
  for (const problem of problemsOf(result)) console.warn(problem);
  const { failure } = result;
  if (!failure) return;
  const lines = failure.lastLines.map((line) => `\n  ${line}`).join("");
  console.warn(`Step ${failure.step} was: ${failure.command}${lines}`);
}

export async function run(invocation: Invocation): Promise<number> {
  const system = await invocation.open({ writes: true });
  const outbox = new Outbox(system);
  const exchange = new Exchange(system, outbox);
  const cancel = (): void => exchange.cancel();
  for (const signal of SIGNALS) Deno.addSignalListener(signal, cancel);
  try {
    const result = await exchange.run();
    if (invocation.has("json")) invocation.console.printJson(resultJson(result));
    else printResult(invocation, result);
    await saveQuietly(outbox.sentAreas);
    return problemsOf(result).length === 0 ? 0 : 1;
  } finally {
    for (const signal of SIGNALS) Deno.removeSignalListener(signal, cancel);
  }
}
