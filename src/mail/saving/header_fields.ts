import { concatBytes } from "../../../bases/io/bytes.ts";
import { KLUDGE } from "../../../bases/ftn/control_lines.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import { UTF8 } from "../../../maps/charset.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import type { Draft } from "../drafts/draft.ts";
import type { HeaderField } from "../message/header_field.ts";
import { flagsToWrite } from "../message/kludges.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { cutField, type Encoder } from "./outgoing_charset.ts";

export type DraftHeader = Pick<Draft, "from" | "to" | "subject" | "attributes">;

export interface EncodedHeader extends Pick<RawMessage, "from" | "to" | "subject"> {
  /** The kludges of FSP-1030, which hold the whole of a UTF-8 field that had to be cut. */
  readonly kludges: readonly string[];
}

export const UCS_KLUDGES = { from: "UCSFROM", to: "UCSTO", subject: "UCSSUBJ" } as const;

/**
 * Encodes names and subject, and cuts them to the base's limits. Throws if that would cut a file
 * name. The `kept` fields take the bytes of the stored message instead.
 */
export async function encodeHeader(
  system: MailSystem,
  area: Area,
  header: DraftHeader,
  encoder: Encoder,
  kept?: { readonly stored: RawMessage; readonly fields: readonly HeaderField[] },
): Promise<EncodedHeader> {
  const { limits } = area.capabilities;
  const kludges: string[] = [];
  const encode = async (field: HeaderField, limit: number): Promise<Uint8Array> => {
    if (kept?.fields.includes(field)) return kept.stored[field];
    const whole = (await encoder.prepare(oneLine(header[field]))).trim();
    const cut = cutField(whole, limit, encoder);
    if (cut === whole) return encoder.encode(cut);
    const namesFiles = field === "subject" && area.kind === "netmail" &&
      header.attributes.some((name) => name === "Att" || name === "Frq");
    if (namesFiles) {
      throw new MailError(`The file names do not fit into a subject of ${limit} bytes`);
    }
    if (encoder.charset === UTF8) kludges.push(`${UCS_KLUDGES[field]}: ${whole}`);
    else system.warn(`"${whole}" was cut to ${limit} characters`);
    return encoder.encode(cut);
  };
  return {
    from: await encode("from", limits.name),
    to: await encode("to", limits.name),
    subject: await encode("subject", limits.subject),
    kludges,
  };
}

/** The FLAGS kludge, if one is needed. `unknown` are unrecognised FLAGS words to keep. */
export function flagsKludge(
  { settings }: MailSystem,
  area: Area,
  attributes: DraftHeader["attributes"],
  unknown: readonly string[] = [],
): string[] {
  const isWanted = area.kind !== "echo" || settings.switches.EchoFlags;
  const flags = [
    ...isWanted ? flagsToWrite(new Set(attributes), area.kind, area.capabilities) : [],
    ...unknown,
  ];
  return flags.length > 0 ? [`FLAGS ${flags.join(" ")}`] : [];
}

/** Encodes kludge lines. Line breaks inside one become blanks, so that it cannot start another. */
export function encodeKludges(kludges: readonly string[], encoder: Encoder): Uint8Array {
  return concatBytes(
    kludges.map((kludge) => encoder.encode(`${KLUDGE}${kludge.replace(/[\0\x01\r\n]/g, " ")}\r`)),
  );
}
