// Decides whether a step has failed, by its output, its exit code and the outbound.

import type { MailSystem } from "../mail_system.ts";
import type { FailureCause } from "./exchange_result.ts";
import type { Outbound, QueuedCall } from "./outbound.ts";
import { polledBy, type StepTrouble } from "./step_signs.ts";

/** The shell's codes for a program that cannot be run or found, and that of cmd.exe. */
const NOT_FOUND_CODES = [126, 127, 9009];

export interface EndedStep {
  readonly command: string;
  readonly exitCode: number;
  readonly trouble?: StepTrouble;
  readonly before: Outbound;
  readonly after: Outbound;
  /** The outbound before the first step. Only the last step has this. */
  readonly atStart?: Outbound;
}

function isAmong(calls: readonly QueuedCall[], { net, node, point }: QueuedCall): boolean {
  return calls.some((call) => call.net === net && call.node === node && call.point === point);
}

/** A script may have asked for the call. An older request counts only if it is for the sole link. */
function leavesPoll({ settings: { links } }: MailSystem, { after, atStart }: EndedStep): boolean {
  const soleLink = links.length === 1 ? [links[0].address] : [];
  return atStart !== undefined &&
    after.polls.some((poll) => !isAmong(atStart.polls, poll) || isAmong(soleLink, poll));
}

export function causeOfFailure(system: MailSystem, step: EndedStep): FailureCause | undefined {
  const { command, exitCode, trouble, before, after } = step;
  const polled = polledBy(command, system.settings.addresses[0]);
  const isPending = (call: QueuedCall): boolean => isAmong(after.calls, call);
  const wanted = polled.length > 0 ? polled : before.calls;
  const wereAllCalled = after.isKnown && wanted.length > 0 && !wanted.some(isPending);
  // By default binkd reports each address of a host that fails, but not the next one that works.
  if (trouble && !(trouble === "unreachable" && wereAllCalled)) return trouble;
  if (exitCode !== 0) return NOT_FOUND_CODES.includes(exitCode) ? "notFound" : "exitCode";
  // binkd says nothing if it skips a call, but the request then stays in the outbound.
  return polled.some(isPending) || leavesPoll(system, step) ? "notCalled" : undefined;
}
