// Who really sent a message, and to whom. The header alone seldom says.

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
  const signer = firstAddressIn(kludgeValues.get("MSGID"));
  const isSigner = signer?.net === raw.origin.net && signer.node === raw.origin.node;
  const fromZone = (isSigner && signer.zone) || raw.origin.zone || home.zone;
  const { origin, destination } = applyAddressKludges({
    origin: { ...raw.origin, zone: fromZone },
    destination: { ...raw.destination, zone: raw.destination.zone || home.zone },
  }, kludges);
  // Mail from a point's fake net names the boss in INTL, and the point only in MSGID.
  const isFromFakeNet = signer?.point === raw.origin.node && raw.origin.net !== origin.net &&
    sameAddress({ ...signer, point: 0 }, origin);
  const sender = isFromFakeNet ? { ...origin, point: signer.point } : origin;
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
