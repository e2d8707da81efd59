/** A FidoNet address. Zone 0 means that the zone is not known. */
export interface Address {
  readonly zone: number;
  readonly net: number;
  readonly node: number;
  readonly point: number;
  readonly domain?: string;
}

export const NO_ADDRESS: Address = { zone: 0, net: 0, node: 0, point: 0 };

const ADDRESS = /^(?:(?:(\d+):)?(\d+)\/(?=\d))?(\d+)?(?:\.(\d+))?(?:@([\w.-]+))?$/;

/**
 * Parses `zone:net/node.point@domain`. With `home`, leading parts may be left out (`5/6`, `7`,
 * `.3`) and are taken from it.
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

/** Undefined if a number is too large. */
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

/** `2:999/2`: the node alone, as INTL wants it. */
export function formatNode({ zone, net, node }: Address): string {
  return `${zone}:${net}/${node}`;
}

/** `2:999/2.15`, without `.0` and without the domain. */
export function formatAddress(address: Address): string {
  return formatNode(address) + (address.point ? `.${address.point}` : "");
}

/** `2:999/2.15@fidonet`, the domain only if there is one. */
export function formatFullAddress(address: Address): string {
  return formatAddress(address) + (address.domain ? `@${address.domain}` : "");
}

/** Compares the four numbers; domains are too often left out to count. */
export function sameAddress(a: Address, b: Address): boolean {
  return a.zone === b.zone && a.net === b.net && a.node === b.node && a.point === b.point;
}
