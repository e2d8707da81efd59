// The netmail that asks an uplink's robot for echoes.

import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { sameText } from "../../text/wording.ts";
import { blankDraft, type Draft } from "../drafts/draft.ts";
import { closeness } from "../drafts/sender.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Uplink } from "./uplinks.ts";

export interface AreafixRequest {
  readonly add: readonly string[];
  readonly remove: readonly string[];
  readonly asksForList: boolean;
}

/** Whether a robot takes the word for one echo, and not for a command or a pattern. */
export function isEchoTag(word: string): boolean {
  return /^[!-~]{1,60}$/.test(word) && !/^[-+%~=]|[*?[\]]/.test(word) && /[a-z\d]/i.test(word);
}

function distinct(tags: readonly string[]): string[] {
  return tags.filter((tag, at) => tags.findIndex((other) => sameText(other, tag)) === at);
}

/** Returns the robot's commands, with %LIST last to show the changes. Throws on an invalid tag. */
export function commandsOf({ add, remove, asksForList }: AreafixRequest): string[] {
  const invalid = [...add, ...remove].find((tag) => !isEchoTag(tag));
  if (invalid !== undefined) {
    throw new MailError(
      `Invalid echo tag "${invalid}": expected one such as SYSOP.TALK, without blanks or wildcards`,
    );
  }
  const both = add.find((tag) => remove.some((other) => sameText(tag, other)));
  if (both) throw new MailError(`${both} cannot be both added and removed`);
  return [
    ...distinct(add).map((tag) => `+${tag}`),
    ...distinct(remove).map((tag) => `-${tag}`),
    ...asksForList ? ["%LIST"] : [],
  ];
}

export function draftOfRequest(
  { areas }: MailSystem,
  { robot, address, ownAddress, password = "", attributes = [] }: Uplink,
  commands: readonly string[],
): Draft {
  const [area] = areas.filter(({ kind }) => kind === "netmail").sort((a, b) =>
    closeness(b.address, ownAddress) - closeness(a.address, ownAddress)
  );
  if (!area) throw new MailError("The configuration has no netmail area");
  const draft = blankDraft(area);
  return {
    ...draft,
    // A robot knows its link by one address, and refuses any other AKA.
    fromAddress: ownAddress,
    matchesAka: false,
    to: robot,
    toAddress: address,
    subject: password,
    attributes: [...changeAttributes(draft.attributes, { set: ["Pvt", ...attributes] })],
    // The tear line ends the commands. Without it, SBBSecho takes the Via line for an empty tag.
    text: [...commands, "---"].map((line) => `${line}\n`).join(""),
    isVerbatim: true,
  };
}
