/** A FidoNet address. Zone 0 means that the zone is not known. */
export interface Address {
  readonly zone: number;
  readonly net: number;
  readonly node: number;
  readonly point: number;
  readonly domain?: string;
}

export const NO_ADDRESS: Address = { zone: 0, net: 0, node: 0, point: 0 };

const ADDRESS = /^(?:(?:(\d+):)?(\d+)\/(?=\d)|\/(?=\d))?(\d+)?(?:\.(\d+))?(?:@([\w.-]+))?$/;

/**
 * Parses `zone:net/node.point@domain`. With `home`, leading parts may be left out (`5/6`, `/7`,
 * `7`, `.3`) and are taken from it.
 */
export function parseAddress(text: string, home?: Address): Address | undefined {
  const [, zone, net, node, point, domain] = ADDRESS.exec(text.trim()) ?? [];
  if (node === undefined && point === undefined) return undefined;
  if (zone === undefined && !home) return undefined;
  return addressOf(
    Number(zone ?? home?.zone),
    Number(net ?? home?.net),
    Number(node ?? home?.node),
    Number(point ?? 0),
    domain,
  );
}

/** Returns undefined if a number does not fit into 16 bits. */
export function addressOf(
  zone: number,
  net: number,
  node: number,
  point: number,
  domain?: string,
): Address | undefined {
  if (Math.max(zone, net, node, point) > 0xffff) return undefined;
  return domain ? { zone, net, node, point, domain } : { zone, net, node, point };
}

/** Formats the node without its point, as INTL wants it: `2:999/2`. */
export function formatNode({ zone, net, node }: Address): string {
  return `${zone}:${net}/${node}`;
}

/** Formats an address as `2:999/2.15`, without the domain and without a point of 0. */
export function formatAddress(address: Address): string {
  return formatNode(address) + (address.point ? `.${address.point}` : "");
}

/** Like `formatAddress`, but with the domain if there is one: `2:999/2.15@fidonet`. */
export function formatFullAddress(address: Address): string {
  return formatAddress(address) + (address.domain ? `@${address.domain}` : "");
}

/** Compares the four numbers. It ignores the domains, because mail often leaves them out. */
export function sameAddress(a: Address, b: Address): boolean {
  return a.zone === b.zone && a.net === b.net && a.node === b.node && a.point === b.point;
}
