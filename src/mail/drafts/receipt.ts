// The answer to netmail that asks for a receipt.

import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { formatIsoTime, type WallTime } from "../../../bases/ftn/wall_time.ts";
import { wallClock } from "../../host.ts";
import { oneLine } from "../../text/printable.ts";
import type { AreaMessage } from "../areas/area.ts";
import { isToMe } from "../correspondents.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Draft } from "./draft.ts";
import { startDraft } from "./new_drafts.ts";

/** Whether netmail asks for a receipt. A receipt never does, or two programs could loop. */
export function asksForReceipt(
  { area, message: { attributes, fromAddress } }: AreaMessage,
): boolean {
  return area.kind === "netmail" && fromAddress !== undefined &&
    (attributes.has("Cfm") || attributes.has("RRq")) &&
    !attributes.has("RRc") && !attributes.has("Loc");
}

function formatMinute(time: WallTime): string {
  return formatIsoTime(time).slice(0, 16).replace("T", " ");
}

export function draftOfReceipt(system: MailSystem, source: AreaMessage): Draft {
  const { area, message } = source;
  using open = area.open();
  if (area.kind !== "netmail" || !isToMe(system, message, open)) {
    throw new MailError("Only netmail to you can get a receipt");
  }
  const draft = startDraft(system, area, { kind: "reply" }, source);
  const change = { set: ["RRc"], clear: ["Cfm", "RRq"] } as const;
  const lines = [
    `This is a receipt: ${oneLine(message.to)} has opened your message.`,
    "",
    `Subject: ${oneLine(message.subject)}`,
    `Written: ${formatMinute(message.written)}`,
    `Opened:  ${formatMinute(wallClock(system.host))}`,
  ];
  return {
    ...draft,
    from: message.to,
    attributes: [...changeAttributes(draft.attributes, change)],
    text: lines.join("\n"),
    isVerbatim: true,
  };
}
