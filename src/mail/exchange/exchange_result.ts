// What an exchange did, as data and in words.

import { formatCount } from "../../text/wording.ts";
import type { Area } from "../areas/area.ts";
import type { Departure, Whereabouts } from "./departures.ts";
import type { StepTrouble } from "./step_signs.ts";

export type FailureCause = StepTrouble | "tosserLocked" | "notCalled" | "notFound" | "exitCode";

export interface StepFailure {
  /** From 1. */
  readonly step: number;
  readonly command: string;
  readonly cause: FailureCause;
  readonly exitCode: number;
  readonly lastLines: readonly string[];
}

export interface ExchangeResult {
  readonly wasCancelled: boolean;
  /** The step that stopped the rest. */
  readonly failure?: StepFailure;
  /** The user's mail that had not left at the start. */
  readonly departures: readonly Departure[];
  readonly received: number;
  readonly forUser: number;
  readonly newAreas: readonly Area[];
  /** How many messages the tosser put in its area for bad mail. */
  readonly rejected: number;
  readonly untossedFiles: readonly string[];
  readonly refusedFiles: readonly string[];
  /** What could not be looked into in the outbound; undefined if no outbound is known. */
  readonly closedFiles?: readonly string[];
  readonly unreadableAreas: readonly Area[];
}

export function countOf({ departures }: ExchangeResult, ...wanted: Whereabouts[]): number {
  return departures.filter(({ whereabouts }) => wanted.includes(whereabouts)).length;
}

/** The sentence for a count, which stands in place of `#`; none if the count is 0. */
function say(count: number, one: string, several: string): string[] {
  return count === 0 ? [] : [count === 1 ? one : several.replace("#", formatCount(count))];
}

function tagsOf(areas: readonly (Area | undefined)[]): string {
  const tags = [...new Set(areas.flatMap((area) => area?.tag ?? []))];
  return [...tags.slice(0, 5), ...tags.length > 5 ? ["..."] : []].join(", ");
}

const CAUSES: Readonly<Record<FailureCause, (failure: StepFailure) => string>> = {
  password: () => "The other system refused your password. Check it in the mailer's configuration.",
  unknownUser: () =>
    "The other system has no password for your address, and may not pass on your mail. " +
    "Ask its sysop, and check your address.",
  busy: () => "The other system is busy. Try again in a few minutes.",
  unreachable: () => "The other system could not be reached. It may be down, or you are offline.",
  refused: () => "The other system refused the call.",
  brokenOff: () => "The connection broke off before all mail was exchanged.",
  notCalled: () =>
    "The mailer did not complete its call. Another mailer may be at work, or the host is unknown.",
  noRoute: () =>
    "The tosser knows no route for a netmail, and dropped it although it is marked as sent.",
  tosserLocked: () =>
    "CrashMail is locked. If it is not running, delete the .busy file beside its configuration.",
  notFound: ({ step }) => `The program of step ${step} was not found, or may not be run.`,
  exitCode: ({ step, exitCode }) => `Step ${step} failed with code ${exitCode}.`,
};

/** One line: how many messages left, how many came, and how many are for the user. */
export function summaryOf(result: ExchangeResult): string {
  const { received, forUser, newAreas } = result;
  const noneSent = result.departures.length === 0
    ? "There was nothing to send."
    : "Nothing was sent.";
  const [sent = noneSent] = say(
    countOf(result, "sent"),
    "1 message was sent.",
    "# messages were sent.",
  );
  const [came = "No new mail came."] = forUser === 0
    ? say(received, "1 message came.", "# messages came.")
    : say(
      received,
      "1 message came, for you.",
      `# messages came, ${formatCount(forUser)} for you.`,
    );
  const tags = tagsOf(newAreas);
  const added = say(newAreas.length, `The area ${tags} is new.`, `# areas are new: ${tags}.`);
  return [sent, came, ...added].join(" ");
}

/** The sentences about mail that stays where it is on purpose. */
export function remarksOf(result: ExchangeResult): string[] {
  return [
    ...say(
      countOf(result, "held"),
      "1 message is on hold until its recipient calls.",
      "# messages are on hold until their recipients call.",
    ),
    ...say(
      countOf(result, "locked"),
      "1 message stays unsent because it is locked.",
      "# messages stay unsent because they are locked.",
    ),
  ];
}

function problemsOfDepartures(result: ExchangeResult): string[] {
  const { departures, failure, wasCancelled, closedFiles } = result;
  const tagsWhere = (wanted: Whereabouts): string =>
    tagsOf(departures.filter(({ whereabouts }) => whereabouts === wanted).map(({ area }) => area));
  const [unsent, unconfirmed] = [countOf(result, "unsent"), countOf(result, "unconfirmed")];
  const whyUnconfirmed = closedFiles
    ? `msged cannot look into ${closedFiles[0]}.`
    : "Add an Outbound line that names the mailer's folder, so that msged can tell.";
  return [
    ...failure || wasCancelled
      ? say(unsent, "1 message is still unsent.", "# messages are still unsent.")
      : say(
        unsent,
        `The tosser passed over 1 message in ${tagsWhere("unsent")}, which is still unsent.`,
        `The tosser passed over # messages in ${tagsWhere("unsent")}, which are still unsent.`,
      ),
    ...say(
      countOf(result, "waiting"),
      "1 message is packed but has not left. It waits for the next exchange.",
      "# messages are packed but have not left. They wait for the next exchange.",
    ),
    ...say(
      countOf(result, "unpacked"),
      `1 message in ${tagsWhere("unpacked")} is marked as sent, but was not packed for anyone.`,
      `# messages in ${tagsWhere("unpacked")} are marked as sent, but were not packed for anyone.`,
    ),
    ...say(
      unconfirmed,
      `1 message is packed, but may not have left. ${whyUnconfirmed}`,
      `# messages are packed, but may not have left. ${whyUnconfirmed}`,
    ),
  ];
}

/** A sentence for each thing that went wrong or is in doubt. Without any, all went well. */
export function problemsOf(result: ExchangeResult): string[] {
  const { wasCancelled, failure, rejected, untossedFiles, refusedFiles, unreadableAreas } = result;
  return [
    ...wasCancelled ? ["The exchange was cancelled."] : [],
    ...failure ? [CAUSES[failure.cause](failure)] : [],
    ...problemsOfDepartures(result),
    ...say(
      untossedFiles.length,
      `Mail has come but is not unpacked yet: ${untossedFiles[0]}`,
      `# files of mail have come but are not unpacked yet, such as ${untossedFiles[0]}`,
    ),
    ...say(
      refusedFiles.length,
      `The tosser refused a file of mail: ${refusedFiles[0]}`,
      `The tosser refused # files of mail, such as ${refusedFiles[0]}`,
    ),
    ...say(
      rejected,
      "The tosser put 1 message in its area for bad mail.",
      "The tosser put # messages in its area for bad mail.",
    ),
    ...unreadableAreas.length > 0
      ? [`The counts leave out what could not be read: ${tagsOf(unreadableAreas)}`]
      : [],
  ];
}
