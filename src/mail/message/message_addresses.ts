// The sender's and recipient's full addresses, from the header, the kludges and the origin line.

import { type Address, parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { applyAddressKludges } from "../../../bases/ftn/control_lines.ts";
import type { AreaKind, RawMessage } from "../../../bases/message_base.ts";

export interface Addresses {
  readonly fromAddress?: Address;
  /** Netmail only. */
  readonly toAddress?: Address;
}

interface ControlLines {
  readonly kludges: readonly string[];
  readonly kludgeValues: ReadonlyMap<string, string>;
  readonly originLine?: string;
}

function firstAddressIn(text = ""): Address | undefined {
  const found = /(?<!\d)\d{1,5}:\d{1,5}\/\d{1,5}(?:\.\d{1,5})?(?:@[\w.-]+)?/.exec(text);
  return found ? parseAddress(found[0]) : undefined;
}

function netmailAddresses(
  raw: RawMessage,
  { kludges, kludgeValues }: ControlLines,
  home: Address,
): Addresses {
  const msgidAddress = firstAddressIn(kludgeValues.get("MSGID"));
  const isMsgidFromOrigin = msgidAddress?.net === raw.origin.net &&
    msgidAddress.node === raw.origin.node;
  const fromZone = (isMsgidFromOrigin && msgidAddress.zone) || raw.origin.zone || home.zone;
  const { origin, destination } = applyAddressKludges({
    origin: { ...raw.origin, zone: fromZone },
    destination: { ...raw.destination, zone: raw.destination.zone || home.zone },
  }, kludges);
  // Mail from a point's fake net names the boss in INTL, and the point only in MSGID.
  const isFromFakeNet = msgidAddress?.point === raw.origin.node && raw.origin.net !== origin.net &&
    sameAddress({ ...msgidAddress, point: 0 }, origin);
  const sender = isFromFakeNet ? { ...origin, point: msgidAddress.point } : origin;
  const [toDomain, to, fromDomain, from] = kludgeValues.get("DOMAIN")?.split(/ +/) ?? [];
  return {
    fromAddress: parseAddress(`${from}@${fromDomain}`) ?? (sender.net ? sender : undefined),
    toAddress: parseAddress(`${to}@${toDomain}`) ?? (destination.net ? destination : undefined),
  };
}

export function addressesOf(
  raw: RawMessage,
  text: ControlLines,
  area: { kind: AreaKind; address: Address },
): Addresses {
  const isFiledNetmail = area.kind === "local" && text.kludgeValues.has("INTL");
  if (area.kind === "netmail" || isFiledNetmail) {
    return netmailAddresses(raw, text, area.address);
  }
  const { originLine = "" } = text;
  const header = { ...raw.origin, zone: raw.origin.zone || area.address.zone };
  return {
    fromAddress: firstAddressIn(originLine.slice(originLine.lastIndexOf("(") + 1)) ??
      firstAddressIn(text.kludgeValues.get("MSGID")) ??
      (header.net ? header : undefined),
  };
}
