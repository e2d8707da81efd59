// Addresses with wildcards, and the rules that choose an AKA by them.

import { type Address, formatAddress, parseAddress, sameAddress } from "../../bases/ftn/address.ts";
import { expectAddress, LineError } from "./keywords/values.ts";
import type { MutableSettings } from "./settings.ts";

/** Fills in what a mask leaves out: `21:` is a whole zone, and `5020/*` is that net in any zone. */
export function addressPatternOf(mask: string, home?: Address): string {
  const exact = parseAddress(mask, home);
  if (exact) return formatAddress(exact);
  return mask.replace(/@.*/, "").replace(/\ball\b/gi, "*").replace(/[:/]$/, "$&*")
    .replace(/^(?=[^:]*\/)/, "*:");
}

/** Must be called when all of the user's addresses are known. */
export function addAkaRule(settings: MutableSettings, mask: string, aka: string): void {
  const { addresses, addresses: [main] } = settings;
  const pattern = addressPatternOf(mask, main);
  if (!/^[\d*?][\d*?:/.]*$/.test(pattern)) {
    throw new LineError(`Invalid pattern "${mask}": expected one such as 21:* or 2:999/*`);
  }
  const wanted = expectAddress(aka, main);
  const address = addresses.find((own) => sameAddress(own, wanted));
  if (!address) throw new LineError(`${formatAddress(wanted)} is not one of your addresses`);
  settings.akaRules.push({ pattern, address });
}
