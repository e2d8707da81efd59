// The echoes that an uplink offers, and which of them we have.

import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { type ListedEcho, parseEcholist } from "../../config/echolist.ts";
import type { MailSystem } from "../mail_system.ts";
import { readOptionalText } from "../user_text.ts";
import { isEchoTag } from "./request.ts";
import type { RobotMail } from "./robot_mail.ts";
import { echoesFrom, type Uplink } from "./uplinks.ts";

/**
 * - `stopped`: we have its area, but the uplink's answer says that it is not sent.
 * - `elsewhere`: we have its area, from another link.
 * - `requested`, `cancelled`: by netmail whose effect the uplink's answer does not show.
 */
export type SubscriptionState =
  | "none"
  | "linked"
  | "stopped"
  | "elsewhere"
  | "requested"
  | "cancelled";

export interface OfferedEcho {
  readonly tag: string;
  readonly description: string;
  readonly standing: SubscriptionState;
}

/** Reads the uplink's list file. If it cannot be read, this warns and returns no echoes. */
export function readListFile(system: MailSystem, { listFile }: Uplink): ListedEcho[] {
  if (!listFile) return [];
  const isMissing = unlessFileError(() => !system.files.info(listFile));
  if (isMissing) system.warn(`${listFile}: The uplink's list file is missing`);
  return parseEcholist(readOptionalText(system, listFile) ?? "").filter(({ tag }) =>
    isEchoTag(tag)
  );
}

/** Merges the listed, subscribed and requested echoes of an uplink, sorted by tag. */
export function offerOf(
  system: MailSystem,
  uplink: Uplink,
  inFile: readonly ListedEcho[],
  { answer, requested }: RobotMail,
): OfferedEcho[] {
  const byTag = <T extends { tag: string }>(items: readonly T[]): Map<string, T> =>
    new Map(items.map((item) => [item.tag.toLowerCase(), item]));
  const ours = byTag(echoesFrom(system, uplink).filter(isEchoTag).map((tag) => ({ tag })));
  const areas = byTag(system.areas.filter(({ kind }) => kind === "echo"));
  const filed = byTag(inFile);
  const answered = byTag(answer?.echoes ?? []);

  function standingOf(key: string): SubscriptionState {
    const request = requested.get(key);
    if (request && !request.isWanted) return "cancelled";
    if (answered.get(key)?.isLinked) return "linked";
    const isStopped = answer?.hasMarks && answered.has(key);
    if (ours.has(key) && !isStopped) return "linked";
    if (request) return "requested";
    return ours.has(key) ? "stopped" : areas.has(key) ? "elsewhere" : "none";
  }

  function descriptionOf(key: string): string {
    const area = areas.get(key);
    const own = area?.definition.description.replace(`${area.tag} - `, "");
    return answered.get(key)?.description || filed.get(key)?.description ||
      system.settings.echoDescriptions.get(key) ||
      (own === area?.tag ? "" : own ?? "");
  }

  return [...new Map<string, { tag: string }>([...requested, ...ours, ...filed, ...answered])]
    .sort(([a], [b]) => a < b ? -1 : 1)
    .map(([key, { tag }]) => ({ tag, description: descriptionOf(key), standing: standingOf(key) }));
}
