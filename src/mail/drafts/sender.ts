// Which of the user's addresses a message leaves from.

import { type Address, sameAddress } from "../../../bases/ftn/address.ts";
import { isFidonetZone } from "../../config/networks.ts";
import { sameText } from "../../text/wording.ts";
import type { Area, AreaMessage } from "../areas/area.ts";
import { matchesAddress } from "../correspondents.ts";
import type { MailSystem } from "../mail_system.ts";
import { isEchoRobot, isFileRobot } from "../robots.ts";
import type { Draft } from "./draft.ts";

type Correspondent = Pick<Draft, "to" | "toAddress">;

const PARTS = ["zone", "net", "node", "point"] as const;

/** How many of zone, net, node and point agree, counted from the left. */
function agreeingParts(a: Address, b: Address): number {
  const differing = PARTS.findIndex((part) => a[part] !== b[part]);
  return differing < 0 ? PARTS.length : differing;
}

/**
 * Treats `fido`, `fidonet` and `fidonet.org` as one domain. Returns undefined if either has none.
 */
function isSameDomain(a: Address, b: Address): boolean | undefined {
  if (!a.domain || !b.domain) return undefined;
  const [first, second] = [a.domain, b.domain].map((domain) =>
    domain.toLowerCase().replace(/(?<=.)(?:net)?(?:\..*)?$/, "")
  );
  return first === second;
}

/** Scores how close two addresses are: 0 for different networks, and more for each equal part. */
export function closeness(a: Address, b: Address): number {
  const hasRelatedZone = a.zone === b.zone ||
    [a, b].every(({ zone }) => isFidonetZone(zone));
  if (isSameDomain(a, b) ?? hasRelatedZone) return 2 + agreeingParts(a, b);
  // Domains are often misspelled, so a zone that fits is still better than none.
  return Number(hasRelatedZone);
}

function akaByRule({ settings }: MailSystem, destination: Address): Address | undefined {
  return settings.akaRules.find(({ pattern }) => matchesAddress(pattern, destination))?.address;
}

/** The AKA that a rule names, or else the one closest to the destination; `start` wins a tie. */
export function matchAka(system: MailSystem, start: Address, destination?: Address): Address {
  if (!destination) return start;
  return akaByRule(system, destination) ?? system.settings.addresses.reduce(
    (best, own) => closeness(own, destination) > closeness(best, destination) ? own : best,
    start,
  );
}

/** The AKA by which a message's author knows the user: the one written to, or that of the echo. */
export function akaKnownTo(
  { settings }: MailSystem,
  { area, message: { toAddress } }: AreaMessage,
): Address | undefined {
  if (area.kind === "echo") return area.address;
  return toAddress &&
    [...settings.addresses, area.address].find((own) => sameAddress(own, toAddress));
}

/** Returns the AKA that the tosser uses with a link, if the mail is for that link's robot. */
export function akaForRobot(
  { settings }: MailSystem,
  { to, toAddress }: Correspondent,
): Address | undefined {
  const link = toAddress && settings.links.find(({ address }) => sameAddress(address, toAddress));
  const isRobot = sameText(to, link?.robot ?? "") || isEchoRobot(settings, to) || isFileRobot(to);
  return isRobot && to !== "" ? link?.ownAddress : undefined;
}

/**
 * Chooses the sender address. The AKA for a robot and an `AkaMatch` rule come first, then the
 * closest AKA. For a reply, `knownAka` is the AKA that the correspondent has seen.
 */
export function chooseSender(
  system: MailSystem,
  area: Area,
  correspondent: Correspondent,
  knownAka?: Address,
): Address {
  const { akaMatching, keepsKnownAka } = system.settings;
  const { toAddress } = correspondent;
  if (!toAddress || !(area.profile.matchesAka ?? akaMatching[area.kind])) return area.address;
  const required = akaForRobot(system, correspondent) ?? akaByRule(system, toAddress);
  if (required) return required;
  const usual = matchAka(system, area.address, toAddress);
  if (!knownAka) return usual;
  const [ofKnown, ofUsual] = [knownAka, usual].map((own) => closeness(own, toAddress));
  const isKept = keepsKnownAka === "always" || ofUsual === 0 ||
    (keepsKnownAka === "ifAsClose" && ofKnown >= ofUsual);
  return isKept ? knownAka : usual;
}
