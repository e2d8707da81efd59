import type { Attribute, Attributes } from "../../../bases/ftn/attributes.ts";
import { CR, KLUDGE, KLUDGE_BYTE, LF } from "../../../bases/ftn/control_lines.ts";
import { indexOfByte, toByteString } from "../../../bases/io/bytes.ts";
import type { AreaKind, Capabilities } from "../../../bases/message_base.ts";

/** Kludges beyond these limits are kept and shown, but msged does not act on them. */
export const MAX_KLUDGES = 1000;
export const MAX_KLUDGE_LENGTH = 2048;

/** The kludge lines that msged acts on, without their 0x01, as byte strings. */
export function rawKludges(text: Uint8Array): string[] {
  const kludges = [];
  for (let at = -1; (at = indexOfByte(text, KLUDGE_BYTE, at + 1)) >= 0;) {
    const start = at;
    while (at < text.length && text[at] !== CR && text[at] !== LF) at++;
    if (start > 0 && text[start - 1] !== CR && text[start - 1] !== LF) continue;
    const kludge = text.subarray(start + 1, Math.min(at, start + 1 + MAX_KLUDGE_LENGTH));
    if (kludges.push(toByteString(kludge)) === MAX_KLUDGES) break;
  }
  return splitJoinedKludges(kludges);
}

/** Like `rawKludges`, but takes the first `MAX_KLUDGES` kludge lines of a decoded text. */
export function kludgesToActOn(lines: readonly string[]): string[] {
  return splitJoinedKludges(lines.map((line) => line.slice(0, MAX_KLUDGE_LENGTH)));
}

/** Some software leaves out the line end between kludges, and tossers find them all the same. */
function splitJoinedKludges(lines: string[]): string[] {
  if (!lines.some((line) => line.includes(KLUDGE))) return lines;
  return lines.flatMap((line) => line.split(KLUDGE)).slice(0, MAX_KLUDGES);
}

/** A colon or blanks follow the name, except that INTL, FMPT and TOPT may touch their number. */
const KLUDGE_START = /^[ \t]*((?:INTL|FMPT|TOPT)(?=\d)|[^: \t]*)[ \t]*:?/i;

/** Returns the length of a name like `MSGID:`, or else 0. This spares most kludges the pattern. */
function plainNameLength(kludge: string): number {
  let at = 0;
  while (at < kludge.length && kludge.charCodeAt(at) >= 0x41 && kludge.charCodeAt(at) <= 0x5a) at++;
  return kludge[at] === ":" ? at : 0;
}

function kludgeValue(kludge: string): string {
  const length = plainNameLength(kludge);
  let start = length > 0 ? length + 1 : KLUDGE_START.exec(kludge)?.[0].length ?? 0;
  let end = kludge.length;
  // `trim` would also strip 0xA0, the last byte of `à` and `Р` in UTF-8.
  while (end > start && kludge.charCodeAt(end - 1) <= 0x20) end--;
  while (start < end && (kludge[start] === " " || kludge[start] === "\t")) start++;
  return kludge.slice(start, end);
}

/** Returns a kludge's name in upper case, such as `MSGID`. */
export function kludgeName(kludge: string): string {
  const length = plainNameLength(kludge);
  return length > 0 ? kludge.slice(0, length) : KLUDGE_START.exec(kludge)?.[1].toUpperCase() ?? "";
}

/** The value of the first kludge of each name. It takes text and byte strings alike. */
export function kludgeValuesOf(kludges: readonly string[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const kludge of kludges) {
    const name = kludgeName(kludge);
    if (!values.has(name)) values.set(name, kludgeValue(kludge));
  }
  return values;
}

/** The names of FSC-0053, in the order in which they are written. */
// deno-fmt-ignore
const FLAGS = new Map<string, Attribute>([
  ["PVT", "Pvt"], ["HLD", "Hld"], ["CRA", "Cra"], ["K/S", "K/s"], ["A/S", "A/s"], ["DIR", "Dir"],
  ["ZON", "Zon"], ["HUB", "Hub"], ["FIL", "Att"], ["FRQ", "Frq"], ["IMM", "Imm"], ["KFS", "Kfs"],
  ["TFS", "Tfs"], ["LOK", "Lock"], ["RRQ", "RRq"], ["CFM", "Cfm"], ["SNT", "Snt"], ["RCV", "Rcv"],
]);

export const CHARSET_KLUDGES: readonly string[] = ["CHRS", "CHARSET", "CODEPAGE"];

export function attributeOfFlag(flag: string): Attribute | undefined {
  return FLAGS.get(flag.toUpperCase());
}

/** The words of all FLAGS kludges. */
export function flagWords(kludges: readonly string[]): string[] {
  return kludges.filter((kludge) => kludgeName(kludge) === "FLAGS")
    .flatMap((kludge) => kludgeValue(kludge).split(/[ \t,]+/)).filter((word) => word !== "");
}

export function unknownFlags(kludges: readonly string[]): string[] {
  return flagWords(kludges).filter((flag) => !attributeOfFlag(flag));
}

const NOT_IN_PACKETS = ["A/S", "ZON", "HUB", "IMM", "KFS", "TFS", "LOK", "CFM"];

/** The flags that a message's header cannot carry by itself. */
export function flagsToWrite(
  attributes: Attributes,
  kind: AreaKind,
  { missingAttributes }: Capabilities,
): string[] {
  return [...FLAGS].filter(([flag, attribute]) =>
    attributes.has(attribute) && flag !== "SNT" && flag !== "RCV" &&
    (kind === "netmail"
      ? NOT_IN_PACKETS.includes(flag) || missingAttributes.includes(attribute)
      : kind === "echo")
  ).map(([flag]) => flag);
}

/** Formats minutes for TZUTC, as `0200` or `-0500`. */
export function formatUtcOffset(minutes: number): string {
  const size = Math.abs(minutes);
  const digits = String(Math.floor(size / 60) * 100 + size % 60).padStart(4, "0");
  return minutes < 0 ? `-${digits}` : digits;
}

/** Formats minutes with a sign, as `+0200`. */
export function formatSignedOffset(minutes: number): string {
  return (minutes < 0 ? "" : "+") + formatUtcOffset(minutes);
}

export function parseUtcOffset(text = ""): number | undefined {
  const [, sign, hours, minutes] = /^([+-]?)([01]?\d):?([0-5]\d)(?:$|[ \t])/.exec(text) ?? [];
  if (hours === undefined) return undefined;
  return (Number(hours) * 60 + Number(minutes)) * (sign === "-" ? -1 : 1) || 0;
}
