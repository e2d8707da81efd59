// Asking on standard input, for people and for scripts that pipe in their answers.

import { type Address, parseAddress } from "../../../bases/ftn/address.ts";
import { MailError } from "../../mail/mail_error.ts";
import { oneLine } from "../../text/printable.ts";
import type { Console } from "../console.ts";
import type { Invocation } from "../invocation.ts";
import { UsageError } from "../subcommands.ts";

export interface SetupQuestion<T> {
  readonly text: string;
  /** The option that gives the answer in advance. */
  readonly option?: string;
  /** What an empty answer means. */
  readonly offer?: string;
  readonly isSecret?: boolean;
  /** Throws a `MailError` that says what is wrong with the answer. */
  parse(answer: string): T;
}

export function refuse(cause: string): never {
  throw new MailError(cause);
}

/** The answer that the command line has for the question, if any. */
export function givenAnswer<T>(
  invocation: Invocation,
  { option, parse }: SetupQuestion<T>,
): T | undefined {
  const given = option && invocation.text(option);
  if (given === undefined) return undefined;
  if (/[\p{Cc}\u2028\u2029]/u.test(given)) {
    throw new UsageError(`--${option} cannot have a line break or a control character`);
  }
  try {
    return parse(given.trim());
  } catch (error) {
    throw error instanceof MailError ? new UsageError(`--${option}: ${error.message}`) : error;
  }
}

/** Asks until the answer is good. */
export function askFor<T>(invocation: Invocation, question: SetupQuestion<T>): T {
  const { console } = invocation;
  const { text, offer, isSecret, parse } = question;
  const given = givenAnswer(invocation, question);
  if (given !== undefined) return given;
  const prompt = `${text}${offer ? ` [${offer}]` : ""}: `;
  for (;;) {
    const typed = isSecret ? console.askSecretly(prompt) : console.ask(prompt);
    if (typed === undefined) refuse("The input ended; nothing was written");
    try {
      return parse(isSecret ? typed : oneLine(typed).trim() || offer || "");
    } catch (error) {
      // A script's next line is no second try at the password.
      if (!(error instanceof MailError) || (isSecret && !console.streams.isInputTerminal)) {
        throw error;
      }
      console.print(error.message);
    }
  }
}

/** Enter means yes, and the end of the input no. */
export function agrees(console: Console, question: string): boolean {
  return !/^n/i.test(console.ask(`${question} [Y/n] `) ?? "n");
}

export const NAME: SetupQuestion<string> = {
  text: "Your name",
  option: "name",
  parse: (answer) =>
    /^[^"]+$/.test(answer) ? answer : refuse("A name is needed, without quotation marks."),
};

export const ADDRESS: SetupQuestion<Address> = {
  text: "Your FidoNet address",
  option: "address",
  parse: (answer) =>
    parseAddress(answer) ?? refuse("An address looks like 2:999/1, or 2:999/1.5 for a point."),
};
