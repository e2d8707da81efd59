// msged's own Via lines.

import { type Address, formatFullAddress } from "../../../bases/ftn/address.ts";
import { formatClock, formatIsoTime } from "../../../bases/ftn/wall_time.ts";
import type { Host } from "../../host.ts";
import { productName } from "../../version.ts";

/** Matches the address, also in the older form `Via msged/lnx 7.0.0 ADDRESS, DATE`. */
const OWN_ADDRESS =
  /(?<=(?:^|\x01)Via )\S+(?= @\S+ msged\/)|(?<=(?:^|\x01)Via msged\/\S+ \S+ )[^\s,]+/g;

/** Returns a Via line as in FTS-4009: `Via 2:999/1 @20260301.110000.UTC msged/lnx 7.0.0`. */
export function viaKludge(host: Host, address: Address): string {
  const now = Math.floor(host.now() / 1000);
  const stamp = `${formatIsoTime(now).slice(0, 10)}.${formatClock(now)}`.replace(/[-:]/g, "");
  return `Via ${formatFullAddress(address)} @${stamp}.UTC ${productName(host.os)}`;
}

export function isOwnVia(kludge: string): boolean {
  return kludge.search(OWN_ADDRESS) >= 0;
}

/** Rewrites the address in each of msged's Via lines in a message's text. */
export function replaceViaAddresses(text: string, replace: (written: string) => string): string {
  return text.replace(OWN_ADDRESS, replace);
}
