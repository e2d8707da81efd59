import {
  type Address,
  formatAddress,
  NO_ADDRESS,
  sameAddress,
} from "../../../bases/ftn/address.ts";
import type { Attribute } from "../../../bases/ftn/attributes.ts";
import { addressKludges, type Route } from "../../../bases/ftn/control_lines.ts";
import type { Settings } from "../../config/settings.ts";
import { sameText } from "../../text/wording.ts";
import type { Area } from "../areas/area.ts";
import type { Draft } from "../drafts/draft.ts";
import { MailError } from "../mail_error.ts";
import type { Questions } from "../drafts/questions.ts";

/** The addresses for the header, and the kludges for what the header cannot hold. */
export interface Routing extends Route {
  readonly kludges: readonly string[];
  readonly domainKludge?: string;
  readonly isZoneGated?: boolean;
}

type Envelope = Pick<
  Draft,
  "to" | "fromAddress" | "toAddress" | "attributes" | "redirects" | "changes"
>;

/** Returns the address for MSGID and Via. For other people's mail, that is the area's address. */
export function sendingAddress(
  { fromAddress, redirects, changes }: Envelope,
  area: Area,
  { addresses }: Settings,
): Address {
  const isOwn = addresses.some((address) => sameAddress(address, fromAddress));
  return (redirects || changes) && !isOwn ? area.address : fromAddress;
}

function domainGateOf(from: Address, to: Address, settings: Settings): Address | undefined {
  const own = from.domain;
  const other = to.domain;
  if (!own || !other || sameText(own, other)) return undefined;
  return settings.domainGates.find(({ domain = "" }) => sameText(domain, other));
}

/** Works out how a message travels: directly, or through a zone or domain gate. */
export async function routeOf(
  envelope: Envelope,
  area: Area,
  settings: Settings,
  questions: Questions,
): Promise<Routing> {
  const { to: name, fromAddress: from, toAddress: to, attributes } = envelope;
  if (area.kind === "local" && to && envelope.changes) {
    // Netmail that is filed here may be moved back.
    const route = { origin: from, destination: to };
    return { ...route, kludges: addressKludges(route) };
  }
  if (area.kind !== "netmail") {
    const gate = area.profile.uucpGate ?? settings.uucpGate;
    const destination = (area.isNewsgroup && gate) || NO_ADDRESS;
    return { origin: from, destination, kludges: [] };
  }
  if (!to) throw new MailError(`Netmail to "${name}" needs an address`);
  const has = (...names: Attribute[]): boolean => names.some((name) => attributes.includes(name));
  const isAlways = (kind: string): boolean => settings.gate === kind || settings.gate === "both";
  const isDirect = has("Dir", "Cra");

  let next = to;
  let domainKludge;
  const gate = domainGateOf(from, to, settings);
  if (gate && (isAlways("domains") || settings.gate === "ask")) {
    const isForced = isAlways("domains") && !has("Cra", "Dir", "Hld", "Imm");
    if (isForced || await questions.useGate("domain", to, gate)) next = gate;
    if (next === gate || isAlways("domains")) {
      const [far, near] = [to, from].map((end) => `${end.domain} ${formatAddress(end)}`);
      domainKludge = `DOMAIN ${far} ${near}`;
    }
  }

  const { zone } = sendingAddress(envelope, area, settings);
  const zoneGate = { zone, net: zone, node: next.zone, point: 0 };
  const isZoneGated = zone !== next.zone && !isDirect && (isAlways("zones") || has("Zon") ||
    (settings.gate === "ask" && await questions.useGate("zone", next, zoneGate)));
  const isFake = settings.privateNet > 0 && from.point > 0 && !isDirect &&
    area.capabilities.allowsFakeNet &&
    [area.address, ...settings.addresses].some((own) => sameAddress(own, from));
  return {
    origin: isFake
      ? { zone: from.zone, net: settings.privateNet, node: from.point, point: 0 }
      : from,
    destination: isZoneGated ? zoneGate : next,
    // Tossers prefer INTL to the header, so without FMPT the mail would be the boss's.
    kludges: addressKludges({ origin: from, destination: next }),
    domainKludge,
    isZoneGated,
  };
}
