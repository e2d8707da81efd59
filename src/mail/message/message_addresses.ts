// The sender's and recipient's full addresses, from the header, the kludges and the origin line.

import { type Address, addressOf, parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { applyAddressKludges } from "../../../bases/ftn/control_lines.ts";
import type { AreaKind, RawMessage } from "../../../bases/message_base.ts";
import type { MessageLines } from "./message_lines.ts";

export interface Addresses {
  readonly fromAddress?: Address;
  /** Only netmail has a recipient's address. */
  readonly toAddress?: Address;
}

interface ControlLines {
  readonly kludges: readonly string[];
  readonly kludgeValues: ReadonlyMap<string, string>;
  readonly lines: MessageLines;
}

const LONGEST_ORIGIN = 500;

const ADDRESS = /(?<!\d)(\d{1,5}):(\d{1,5})\/(\d{1,5})(?:\.(\d{1,5}))?(?:@([\w.-]+))?/;

function firstAddressIn(text = ""): Address | undefined {
  const found = ADDRESS.exec(text);
  return found ? addressOf(+found[1], +found[2], +found[3], +(found[4] ?? 0), found[5]) : undefined;
}

/** Takes the address from the last parentheses; a line without any gives its last address. */
function originAddress(line = ""): Address | undefined {
  const end = line.slice(-LONGEST_ORIGIN);
  const parts = end.includes("(") ? end.match(/\([^()]*/g) ?? [] : end.split(" ");
  for (let at = parts.length - 1; at >= 0; at--) {
    const address = firstAddressIn(parts[at]);
    if (address) return address;
  }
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
  const [toDomain, to, fromDomain, from] = kludgeValues.get("DOMAIN")?.split(/[ \t]+/) ?? [];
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
  const header = { ...raw.origin, zone: raw.origin.zone || area.address.zone };
  return {
    fromAddress: originAddress(text.lines.origin) ??
      firstAddressIn(text.kludgeValues.get("MSGID")) ??
      (area.kind === "echo" ? originAddress(text.lines.lastOriginLike) : undefined) ??
      (header.net ? header : undefined),
  };
}
