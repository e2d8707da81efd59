import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { addressDraft } from "./addressing.ts";
import { blankDraft, type Draft } from "./draft.ts";
import { attributeOfFlag } from "../message/kludges.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import { textsOf } from "../message/message_lines.ts";

const FULL_SUBJECT = 55;
const LONGEST_SUBJECT = 71;

/** The file names that a message announces, and the magic name of the file list. */
export function announcedFiles({ lines }: Message): string[] {
  const names = textsOf(lines, "text").flatMap((line) => {
    const start = line.slice(0, 20);
    const word = line.trim().split(/\s/)[0];
    const isListing = start.includes(".") && !/---|\.\.\./.test(start);
    return isListing && /\..*[^.]$/.test(word.slice(0, 100)) ? word : [];
  });
  return [...new Set([...names, "FILES"])];
}

/**
 * Returns file requests to the message's sender: as many as it takes to fit the names in subjects.
 */
export function fileRequests(
  system: MailSystem,
  message: Message,
  names: readonly string[],
): Draft[] {
  const { freqArea, freqFlags } = system.settings;
  const area = system.findArea(freqArea || "NETMAIL");
  if (area?.kind !== "netmail") {
    throw new MailError(
      `File requests need a netmail area; FreqArea is "${freqArea || "NETMAIL"}"`,
    );
  }
  if (!message.fromAddress) throw new MailError("The message has no sender address");
  const subjects: string[] = [];
  for (const name of names) {
    const last = subjects.at(-1);
    const fits = last && last.length <= FULL_SUBJECT && last.length + name.length < LONGEST_SUBJECT;
    subjects.push(fits ? `${subjects.pop()} ${name}` : name);
  }
  const set = ["FRQ", ...freqFlags].flatMap((flag) => attributeOfFlag(flag) ?? []);
  const attributes = [...changeAttributes(area.defaultAttributes, { set })];
  return subjects.map((subject) => {
    const draft = blankDraft(area);
    const recipient = { to: message.from, toAddress: message.fromAddress };
    addressDraft(system, draft, { ...recipient, subject, attributes });
    return draft;
  });
}
