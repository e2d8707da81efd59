// Which network an address is in.

import type { Address } from "../../bases/ftn/address.ts";

const LAST_FIDONET_ZONE = 6;
const FSXNET_ZONE = 21;

export function isFidonetZone(zone: number): boolean {
  return zone >= 1 && zone <= LAST_FIDONET_ZONE;
}

/** The address's domain as mailers spell it, or else the one that its zone is known to have. */
export function domainOf({ zone, domain }: Address): string | undefined {
  const written = domain?.toLowerCase().split(".")[0];
  if (written) return written === "fido" ? "fidonet" : written;
  return isFidonetZone(zone) ? "fidonet" : zone === FSXNET_ZONE ? "fsxnet" : undefined;
}

/** A heading for the network. Tossers often leave out the domain that one of `own` has. */
export function networkNameOf(address: Address, own: readonly Address[]): string {
  const named = [address, ...own].find(({ zone, domain }) => domain && zone === address.zone);
  const domain = domainOf(named ?? address);
  if (domain === "fidonet") return "FidoNet";
  return domain === "fsxnet" ? "fsxNet" : named?.domain ?? `Zone ${address.zone}`;
}
