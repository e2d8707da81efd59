// Adapts a message to another base: what the new header cannot hold goes into kludges.

import type { Attributes } from "../../../bases/ftn/attributes.ts";
import { concatBytes } from "../../../bases/io/bytes.ts";
import { addressKludges, joinKludges } from "../../../bases/ftn/control_lines.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import { encodeUtf8, UTF8, withoutCutCharacter } from "../../../maps/charset.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import type { HeaderField } from "../message/header_field.ts";
import { UCS_KLUDGES } from "../saving/header_fields.ts";
import { flagsToWrite, flagWords, kludgeName } from "../message/kludges.ts";
import type { Message } from "../message/message.ts";

function missingAddresses(message: Message, to: Area): string[] {
  const { fromAddress: origin, toAddress: destination, kludgeValues } = message;
  if (!origin || !destination) return [];
  // In a local area, only INTL tells that this is netmail.
  const isArchived = to.kind === "local";
  if (!isArchived && to.capabilities.storesFullAddresses) return [];
  const isAtHome = !isArchived &&
    [origin, destination].every(({ zone }) => zone === to.address.zone);
  return addressKludges({ origin, destination }).filter((kludge) =>
    !kludgeValues.has(kludgeName(kludge)) && !(isAtHome && kludge.startsWith("INTL"))
  );
}

function missingFlags(message: Message, attributes: Attributes, from: Area, to: Area): string[] {
  if (!message.toAddress || from.definition.format === to.definition.format) return [];
  const written = flagWords(message.kludges).map((flag) => flag.toUpperCase());
  const flags = flagsToWrite(attributes, "netmail", to.capabilities)
    .filter((flag) => !written.includes(flag));
  return flags.length > 0 ? [`FLAGS ${flags.join(" ")}`] : [];
}

/**
 * Returns the message for the area `to`. Its bytes stay; kludges may be added ahead of the text.
 */
export function refit(
  message: Message,
  attributes: Attributes,
  { from, to }: { from: Area; to: Area },
): RawMessage {
  const { stored, kludgeValues, decoding } = message;
  const { limits } = to.capabilities;
  const isSameFormat = from.definition.format === to.definition.format;
  const kludges = [
    ...missingAddresses(message, to),
    ...missingFlags(message, attributes, from, to),
  ];
  const fit = (field: HeaderField, limit: number): Uint8Array => {
    if (stored[field].length <= limit || isSameFormat) return stored[field];
    const name = UCS_KLUDGES[field];
    if (!kludgeValues.has(name)) kludges.push(`${name}: ${oneLine(message[field])}`);
    const start = stored[field].subarray(0, limit);
    return decoding.charset === UTF8 ? withoutCutCharacter(start) : start;
  };
  const fields = {
    from: fit("from", limits.name),
    to: fit("to", limits.name),
    subject: fit("subject", limits.subject),
  };
  const text = concatBytes([encodeUtf8(joinKludges(kludges)), stored.text]);
  // Hudson and unsent JAM mail have no arrival, and sqpack takes such mail to be decades old.
  const arrived = stored.arrived || (isSameFormat ? 0 : stored.written);
  return { ...stored, ...fields, attributes, text, arrived, replyTo: 0 };
}
