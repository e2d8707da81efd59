import { type Address, formatAddress, sameAddress } from "../../../bases/ftn/address.ts";
import type { Attribute } from "../../../bases/ftn/attributes.ts";
import type { Link } from "../../config/settings.ts";
import { sameText } from "../../text/wording.ts";
import { matchAka } from "../drafts/sender.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { isEchoRobot } from "../robots.ts";

/** A system whose robot can be asked for echoes. */
export interface Uplink extends Link {
  readonly robot: string;
  readonly ownAddress: Address;
  /** The attributes that the robot's alias adds to a request. */
  readonly attributes?: readonly Attribute[];
}

/**
 * Lists the tosser's links, then those that only an alias names. An alias also supplies the robot
 * name and password of a link that has none.
 */
export function allLinks(system: MailSystem): Uplink[] {
  const { settings, settings: { addresses, links } } = system;
  const aliases = settings.aliases.filter(({ name }) => isEchoRobot(settings, name))
    .sort((a, b) => Number(!a.subject) - Number(!b.subject));
  const ofAliases = aliases.flatMap(({ address }) =>
    address ? { address, name: "", echoes: [] } : []
  );
  return [...links, ...ofAliases]
    .filter((link, at, all) => all.findIndex((it) => sameAddress(it.address, link.address)) === at)
    .map((link: Link) => {
      const alias = aliases.find(({ address }) => address && sameAddress(address, link.address));
      return {
        ...link,
        robot: link.robot ?? alias?.name ?? "AreaFix",
        password: link.password ?? alias?.subject,
        ownAddress: link.ownAddress ?? matchAka(system, addresses[0], link.address),
        attributes: alias?.attributes,
      };
    });
}

/** Lists the links that may send echoes. The user's own addresses and points are left out. */
export function uplinksOf(system: MailSystem): Uplink[] {
  const isOwn = (address: Address): boolean =>
    system.settings.addresses.some((own) =>
      sameAddress(own, address) || sameAddress(own, { ...address, point: 0 })
    );
  const others = allLinks(system).filter(({ address }) => !isOwn(address));
  const feeds = others.filter((link) => link.password || link.listFile || link.echoes.length > 0);
  return feeds.length > 0 ? feeds : others;
}

export function noUplinkError({ config }: MailSystem): MailError {
  return new MailError(
    `No uplink is known. Add a line like this to ${config.path}, or a Link to the fidoconfig:\n` +
      'Alias af "AreaFix" 2:999/2 p "PASSWORD"',
  );
}

export function describeUplink({ robot, address }: Uplink): string {
  return `${robot} at ${formatAddress(address)}`;
}

/** Returns the tags of an uplink's echoes, including those of its zone that name no link. */
export function echoesFrom({ areas, settings }: MailSystem, uplink: Uplink): string[] {
  const linked = new Set(
    settings.links.flatMap(({ echoes }) => echoes.map((tag) => tag.toLowerCase())),
  );
  const isInFidoconfig = settings.links.some(({ address }) => sameAddress(address, uplink.address));
  const unclaimed = areas.filter(({ kind, tag, address }) =>
    kind === "echo" && !(isInFidoconfig && linked.has(tag.toLowerCase())) &&
    address.zone === uplink.ownAddress.zone
  );
  return [...uplink.echoes, ...unclaimed.map(({ tag }) => tag)];
}

export function isRobotOf(system: MailSystem, { robot }: Uplink, name: string): boolean {
  return sameText(name, robot) || isEchoRobot(system.settings, name);
}
