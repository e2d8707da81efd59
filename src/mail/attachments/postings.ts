// Which numbered messages were posted together. A sender may post one subject many times.

import { formatAddress } from "../../../bases/ftn/address.ts";
import { splitWhere } from "../../text/split_where.ts";
import type { Message } from "../message/message.ts";

/** Messages that were written further apart than this count as separate postings. */
const MAX_PAUSE_SECONDS = 2 * 60 * 60;

interface Numbered {
  readonly number?: number;
  readonly message: Pick<Message, "id" | "written">;
}

/** The key includes the e-mail address, since namesakes behind a gate share their FTN address. */
export function senderOf({ from, fromAddress, email }: Message): string {
  return [from, fromAddress && formatAddress(fromAddress), email.from?.address].join("\n")
    .toLowerCase();
}

export function byNumber<T extends Numbered>(items: readonly T[]): T[] {
  return items.toSorted((a, b) => a.number! - b.number!);
}

export function hasRepeats(items: readonly Numbered[]): boolean {
  return new Set(items.map(({ number }) => number)).size < items.length;
}

/** Those of `family` that were posted together with `own`, which is one of them. */
export function postingOf<T extends Numbered>(own: T, family: readonly T[]): T[] {
  const inOrder = family.toSorted((a, b) =>
    a.message.written - b.message.written || a.message.id - b.message.id
  );
  const runWithOwn = (runs: T[][]): T[] => runs.find((run) => run.includes(own))!;
  const session = runWithOwn(
    splitWhere(inOrder, (a, b) => b.message.written - a.message.written > MAX_PAUSE_SECONDS),
  );
  // One posting may be in any order. If numbers repeat, a new posting starts where they fall.
  return byNumber(
    hasRepeats(session)
      ? runWithOwn(splitWhere(session, (a, b) => b.number! <= a.number!))
      : session,
  );
}

/** Formats numbers as `section 2` or `sections 2, 4-7`. */
export function listNumbers(noun: "section" | "part", numbers: readonly number[]): string {
  const all = new Set(numbers);
  const runs = numbers.filter((number) => !all.has(number - 1)).map((first) => {
    let last = first;
    while (all.has(last + 1)) last++;
    return last === first ? first : `${first}-${last}`;
  });
  return `${noun}${numbers.length > 1 ? "s" : ""} ${runs.join(", ")}`;
}

/** The numbers up to `total` that none of the items has. */
export function missingNumbers(items: readonly Numbered[], total: number): number[] {
  const present = new Set(items.map(({ number }) => number));
  return Array.from({ length: total }, (_, at) => at + 1).filter((number) => !present.has(number));
}
