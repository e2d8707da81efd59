// The questions of a plain init, which fits msged to the programs that are there.

import { type Address, formatFullAddress } from "../../../bases/ftn/address.ts";
import { folderOf } from "../../../bases/io/paths.ts";
import { findEditorSetup } from "../../config/other_editors.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { Invocation } from "../invocation.ts";
import {
  configText,
  exchangeLines,
  includingText,
  ownAreaLines,
  tosserAreaLines,
} from "./config_text.ts";
import { exchangeOfferFor } from "./exchange_steps.ts";
import { nodelistLines } from "./nodelists.ts";
import { planPoint, pointConfigIn, type PointPlan } from "./point.ts";
import { POINT_ADDRESS } from "./point_questions.ts";
import { isFile } from "./programs.ts";
import { ADDRESS, agrees, askFor, givenAnswer, NAME, refuse } from "./questions.ts";
import { findTossers, type FoundTosser, tosserAt } from "./tossers.ts";

const NONE_FOUND = "No tosser was found.";
const NONE_TAKEN = "No other tosser was found.";
const CHOICES = `A tosser is the program that packs your mail and sorts what arrives.
Without one, nothing that you write can leave this computer.
  1  Set up a point, with a tosser and the program that calls your boss
  2  Name the configuration file of a tosser that you have
  3  Go on without a tosser`;
const WITHOUT_TOSSER = "There is no tosser, so your mail cannot leave. Run init again to add one";

export interface ConfigPlan {
  readonly text: string;
  readonly warning?: string;
}

/** Scripts that know nothing of this question go on without a tosser, whatever else they send. */
function askWhatNext(invocation: Invocation, address: Address): string {
  const { console } = invocation;
  if (!console.streams.isInputTerminal) return console.ask("Your choice [3]: ") ?? "3";
  return askFor(invocation, {
    text: "Your choice",
    offer: address.point ? "1" : "2",
    parse: (answer) => /^[123]$/.test(answer) ? answer : refuse("Type 1, 2 or 3."),
  });
}

function askForTosser(invocation: Invocation): FoundTosser {
  return askFor(invocation, {
    text: "The tosser's configuration file",
    parse(answer) {
      const path = invocation.path(answer);
      if (!isFile(invocation.host, path)) refuse(`${path} is not a file.`);
      return tosserAt(invocation.host, path) ?? refuse(
        `${path} has no address and areas of hpt or CrashMail. Other tossers are known by the ` +
          "names squish.cfg, areas.bbs, fastecho.cfg and setup.ge.",
      );
    },
  });
}

/** The address, if a point can be made with it. */
function asPointAddress(address: Address): Address | undefined {
  try {
    return POINT_ADDRESS.parse(formatFullAddress(address));
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
  }
}

function askForExchange(
  { host, console }: Invocation,
  tosser: FoundTosser,
  address: Address,
): string {
  const { steps, obstacle } = exchangeOfferFor(host, tosser, address);
  if (obstacle) {
    console.print(
      `${obstacle}\nTo send and fetch mail from msged, complete the Exchange lines in its configuration.`,
    );
    return exchangeLines(steps, false);
  }
  console.print(`These commands send and fetch your mail:\n  ${steps.join("\n  ")}`);
  return exchangeLines(steps, agrees(console, "Let msged run them when you ask for it?"));
}

/** `target` is the file to write, and `mailFolder` for the netmail of somebody without a tosser. */
export function askForConfig(
  invocation: Invocation,
  target: string,
  mailFolder: string,
): ConfigPlan | PointPlan {
  const { host, console } = invocation;
  givenAnswer(invocation, NAME);
  givenAnswer(invocation, ADDRESS);
  const other = findEditorSetup(host);
  if (other && agrees(console, `Run from your ${other.program} set-up, ${other.path}?`)) {
    return { text: other.configText };
  }
  const tossers = findTossers(host);
  const point = tossers.flatMap(({ path }) => pointConfigIn(host, folderOf(path)) ?? [])
    .find((path) => path !== target);
  if (point && agrees(console, `Use your point in ${folderOf(point)}?`)) {
    return { text: includingText(point) };
  }
  const known = tossers[0]?.setup;
  const name = askFor(invocation, { ...NAME, offer: known?.names?.[0] });
  const address = askFor(invocation, {
    ...ADDRESS,
    offer: known?.addresses?.map(formatFullAddress)[0],
  });
  let tosser = tossers.find(({ path }) => agrees(console, `Take the areas from ${path}?`));
  if (!tosser) {
    console.print(`${tossers.length > 0 ? NONE_TAKEN : NONE_FOUND}\n${CHOICES}`);
    const choice = askWhatNext(invocation, address);
    if (choice === "1") return planPoint(invocation, { name, address: asPointAddress(address) });
    if (choice === "2") tosser = askForTosser(invocation);
  }
  const text = configText({
    name,
    address,
    areas: tosser ? tosserAreaLines(tosser) : ownAreaLines(mailFolder),
    nodelists: nodelistLines(host, tosser),
    exchange: tosser ? askForExchange(invocation, tosser, address) : exchangeLines([], false),
  });
  return { text, warning: tosser ? undefined : WITHOUT_TOSSER };
}
