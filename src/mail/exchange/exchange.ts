import { pause } from "../../../bases/io/locking.ts";
import { folderOf } from "../../../bases/io/paths.ts";
import type { Area } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { addNewAreas } from "../new_areas.ts";
import type { Outbox } from "../outbox/outbox.ts";
import { Arrivals } from "./arrivals.ts";
import { watchCrashMailLock } from "./crashmail_lock.ts";
import { Departures } from "./departures.ts";
import type { ExchangeResult, StepFailure } from "./exchange_result.ts";
import { causeOfFailure } from "./judging.ts";
import { Outbound } from "./outbound.ts";
import { StepLog } from "./step_log.ts";
import { StepProcess } from "./step_process.ts";
import { roleOf, StepSigns } from "./step_signs.ts";

const SLICE_MS = 8;
const OUTPUT_POLL_MS = 100;
const LAST_LINES = 8;
/**
 * How long a cancelled step may go on. hpt marks mail as sent before it has written the packet, so
 * ending it can lose mail. A mailer resumes where it was stopped.
 */
const GRACE_MS = { tosser: 60_000, mailer: 0, unknown: 2000 };
const BAD_MAIL_TAG = /^bad(?:[_.-]?(?:mail|area|msgs?|echo))?$/i;

/** Visits the areas, and lets keys and timers through every few milliseconds. */
async function inSlices(areas: readonly Area[], visit: (area: Area) => void): Promise<void> {
  let deadline = performance.now() + SLICE_MS;
  for (const area of areas) {
    visit(area);
    if (performance.now() < deadline) continue;
    await pause(0);
    deadline = performance.now() + SLICE_MS;
  }
}

/** One run of the `Exchange` lines. It judges them by what became of the mail. */
export class Exchange {
  readonly steps: readonly string[];
  readonly log: StepLog;
  /** The step that is running or ran last, from 1. It is 0 before the first. */
  step = 0;
  /** When the running step is ended, once the exchange is cancelled. */
  #stopAt?: number;

  /** Throws if the exchange may not run. */
  constructor(private readonly system: MailSystem, private readonly outbox: Outbox) {
    this.steps = system.settings.exchangeSteps;
    this.log = new StepLog(system);
    if (system.isReadOnly) throw new MailError("Mail is not sent or fetched under --read-only");
    if (this.steps.length > 0) return;
    const { source, path, ownLinePrefix } = system.config;
    const advice = source.isFidoconfig
      ? 'Run "msged init" to write a configuration with Exchange lines.'
      : `Add a line "${ownLinePrefix}Exchange COMMAND" for each step to ${path}`;
    throw new MailError(`msged has not been told how to send and fetch mail. ${advice}`);
  }

  get isCancelled(): boolean {
    return this.#stopAt !== undefined;
  }

  /** Starts no more steps, and soon ends the running one. A second call ends it at once. */
  cancel(): void {
    const grace = GRACE_MS[roleOf(this.steps[this.step - 1] ?? "") ?? "unknown"];
    this.#stopAt = performance.now() + (this.isCancelled ? 0 : grace);
  }

  /** Throws if another exchange is running. */
  async run(): Promise<ExchangeResult> {
    const { system, outbox } = this;
    const release = system.state.files.tryLock(system.state.lockFile("exchange.lock"), 0);
    if (!release) {
      throw new MailError("Another msged is sending and fetching mail; try again later");
    }
    try {
      this.log.clear();
      await addNewAreas(system);
      const arrivals = new Arrivals(system);
      await inSlices(system.areas, (area) => arrivals.mark(area));
      const outbound = await Outbound.read(system);
      for (outbox.refreshThoroughly(); !this.isCancelled && outbox.work();) await pause(0);
      const departures = new Departures(system, outbox, outbound);
      let failure;
      while (!failure && !this.isCancelled && this.step < this.steps.length) {
        failure = await this.#runStep(this.steps[this.step++], departures);
      }
      return await this.#conclude(failure, departures, arrivals);
    } finally {
      release();
      outbox.refresh();
    }
  }

  async #runStep(command: string, departures: Departures): Promise<StepFailure | undefined> {
    const { log, system, step } = this;
    const signs = new StepSigns();
    const lastLines: string[] = [];
    const readOutput = (isFinal: boolean): void => {
      for (const line of log.read(isFinal)) {
        signs.note(line);
        if (lastLines.push(line) > LAST_LINES) lastLines.shift();
      }
    };
    log.announce(command);
    const folder = folderOf(system.config.path);
    const isLockedOut = watchCrashMailLock(system, command);
    let isLocked = false;
    const process = new StepProcess({ command, folder, logPath: log.path });
    try {
      while (process.exitCode === undefined && performance.now() < (this.#stopAt ?? Infinity)) {
        await process.wait(OUTPUT_POLL_MS);
        readOutput(false);
        if ((isLocked = isLockedOut())) break;
      }
    } finally {
      if (process.exitCode === undefined || this.isCancelled) await process.stop();
    }
    readOutput(true);
    const before = departures.outbound;
    const { hadGoodSession } = signs;
    await departures.update({ isTosser: roleOf(command) === "tosser", hadGoodSession });
    if (this.isCancelled) return undefined;
    const { exitCode = 0 } = process;
    const cause = isLocked ? "tosserLocked" : causeOfFailure(system, {
      command,
      exitCode,
      trouble: signs.trouble,
      before,
      after: departures.outbound,
      atStart: step === this.steps.length ? departures.firstOutbound : undefined,
    });
    return cause &&
      { step, command: system.passwords.hideInText(command), cause, exitCode, lastLines };
  }

  async #conclude(
    failure: StepFailure | undefined,
    departures: Departures,
    arrivals: Arrivals,
  ): Promise<ExchangeResult> {
    const { system } = this;
    await addNewAreas(system);
    const counts = { received: 0, forUser: 0, rejected: 0 };
    const unreadableAreas: Area[] = [];
    await inSlices(system.areas, (area) => {
      const arrived = arrivals.in(area);
      if (!arrived) unreadableAreas.push(area);
      else if (BAD_MAIL_TAG.test(area.tag)) counts.rejected += arrived.count;
      // What a tosser puts in a local area is a duplicate, or a copy of mail that is counted.
      else if (area.kind !== "local") {
        counts.received += arrived.count;
        counts.forUser += arrived.forUser;
      }
    });
    return {
      ...counts,
      wasCancelled: this.isCancelled,
      failure,
      departures: departures.all,
      newAreas: system.areas.filter((area) => !arrivals.isMarked(area)),
      untossedFiles: arrivals.untossedFiles(),
      refusedFiles: arrivals.refusedFiles(),
      closedFiles: departures.outbound.isKnown ? departures.outbound.closed : undefined,
      unreadableAreas,
    };
  }
}
