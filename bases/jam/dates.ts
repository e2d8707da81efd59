// DateProcessed is not just the time of arrival. ViSiON/3's tosser exports the mail that has 0
// there, and then fills it in without setting Snt. sqpack and CrashMaint purge by this date.

import { type Attributes, isUnsent } from "../ftn/attributes.ts";
import type { RawMessage } from "../message_base.ts";
import { JAM_BITS, type JamMessageHeader } from "./records.ts";

function isWaiting(attributes: Attributes): boolean {
  return isUnsent(attributes) || (attributes.has("Trs") && !attributes.has("Snt"));
}

/** Mail that is to be sent gets no DateProcessed, and all other mail gets one. */
export function datesOf(
  { attributes, written, arrived, extras }: RawMessage,
): Pick<JamMessageHeader, "written" | "received" | "processed"> {
  const received = extras?.received ?? 0;
  if (!isWaiting(attributes)) {
    return { written, received, processed: arrived || written || Math.floor(Date.now() / 1000) };
  }
  // This date may be the only sign that the mail has gone out, so a move or an undo keeps it.
  const looksUnsentAsBefore = extras?.format === "jam" &&
    isWaiting(JAM_BITS.decode(extras.bits[0]));
  if (looksUnsentAsBefore) return { written, received, processed: arrived };
  // Redirected mail keeps its old date. Without a date of receipt, CrashMaint would purge by that.
  return { written, received: received || (arrived > written ? arrived : 0), processed: 0 };
}
