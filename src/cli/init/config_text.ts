// The text of the configurations that init writes for msged.

import { type Address, formatFullAddress } from "../../../bases/ftn/address.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import type { FoundTosser } from "./tossers.ts";

const FIRST_LINE = `; msged's configuration. "msged check" shows what it understands of it.`;

export interface ConfigParts {
  readonly name: string;
  readonly address: Address;
  /** The lines that define the areas. */
  readonly areas: string;
  readonly nodelists: readonly string[];
  readonly exchange: string;
}

/** Whether init wrote this text, now or in an earlier version. */
export function isWrittenByInit(text: string): boolean {
  return /^; msged(?:'s configuration\.| runs from your )/.test(text);
}

export function quoted(text: string): string {
  return `"${text.replaceAll("%", "%%")}"`;
}

/** Region 50 reads CP866, also where an area has no mail yet to tell so. */
function charsetLines(address: Address): string {
  const isRussia = /^2:50(?:\d\d)?\//.test(formatFullAddress(address));
  return `; Without OutputCharset, mail goes out in the charset of the message that you
; answer, or else in the area's usual one, or else in UTF-8.
${isRussia ? "" : ";"}OutputCharset CP866
;InArea *.GER OutputCharset CP850`;
}

export function tosserAreaLines({ type, path }: FoundTosser): string {
  const part = type === "Fidoconfig" || type === "CrashMail" ? " Both" : "";
  return `; Flag 8 lets you write more than ASCII in the tosser's areas.
AreaFileFlags 8
; The area list shows descriptions, by network (W), netmail first (N) and by tag (T).
AreaDesc desc
SortAreas WNT
; If the tosser's paths have drive letters, say where the drive is.
;MountDir /mnt/c c:\\
Areafile ${type}${part} ${quoted(path)}`;
}

export function ownAreaLines(mailFolder: string): string {
  return `; No tosser knows these areas, so mail that you write in them stays on this computer.
; Format, flags (m netmail, e echo, l local, p private, 8 more than ASCII), name, path, tag.
Squish mp8 "NETMAIL" ${quoted(joinPath(mailFolder, "netmail"))}
;Jam e8 "FidoNet news" ${quoted(joinPath(mailFolder, "fidonews"))} FIDONEWS
; Or take the areas from your tosser:
;Areafile Fidoconfig Areas /etc/husky/config`;
}

const EXAMPLE_STEPS = ["hpt scan pack", "binkd -p -P 2:999/1 binkd.cfg", "hpt toss"];

/** Steps that are not `isActive` are written as comments, for the user to complete. */
export function exchangeLines(steps: readonly string[], isActive: boolean): string {
  return [
    "; The commands that send and fetch your mail, in order.",
    ...(steps.length > 0 ? steps : EXAMPLE_STEPS).map((step) =>
      `${isActive ? "" : ";"}Exchange ${step.replaceAll("%", "%%")}`
    ),
  ].join("\n");
}

export function configText({ name, address, areas, nodelists, exchange }: ConfigParts): string {
  return `${FIRST_LINE}

Name ${quoted(name)}
Address ${formatFullAddress(address)}
;Origin My system

${charsetLines(address)}

; For looking up names and addresses. All nodelists in the folder of NodePath are used.
${nodelists.join("\n") || ";NodePath ~/fido/nodelist"}

${areas}
Scan

; An area opens on its topics, and a topic is read as one page.
Switch Conversations On

${exchange}
`;
}

/** A configuration that only leads to the one at `path`. */
export function includingText(path: string): string {
  return `${FIRST_LINE}
; Your settings are in this file:
Include ${quoted(path)}
`;
}
