import { type Address, NO_ADDRESS, parseAddress } from "../../bases/ftn/address.ts";
import { readTextList } from "./list_file.ts";
import { type NodeEntry, type NodeListing, tidy } from "./node_entry.ts";

const MEMBER_KEYWORDS = ["", "hub", "pvt", "hold", "down"];
/** Keyword, number, system, location and sysop; the rest is for mailers. */
const FIELD_COUNT = 5;
const MAILER_FIELDS = new RegExp(`^(?:[^,]*,){${FIELD_COUNT}}(.+)`);

function parseListNumber(text: string): number | undefined {
  return /^\d+$/.test(text) && Number(text) <= 0xffff ? Number(text) : undefined;
}

/**
 * A line's address depends on the lines above it. After a heading that cannot be read the position
 * is unknown, since its members would otherwise be given the addresses of other systems.
 */
class Position {
  #zone?: number;
  #net?: number;
  #node?: Address;
  #isPointList = false;
  #hasZoneLine = false;

  constructor(defaultZone: number | undefined) {
    this.#zone = defaultZone;
  }

  enterBoss(text: string): boolean {
    const home = this.#zone ? { ...NO_ADDRESS, zone: this.#zone } : undefined;
    const boss = text.includes("/") ? parseAddress(text, home) : undefined;
    this.#node = boss && { zone: boss.zone, net: boss.net, node: boss.node, point: 0 };
    this.#isPointList = true;
    return boss !== undefined;
  }

  /** Lists in the Points24 form give each boss a made-up net, and its address as the name. */
  isFakeNet(keyword: string, system = ""): boolean {
    return keyword === "host" && !this.#hasZoneLine && /^(?:\d+:)?\d+\/\d+$/.test(system);
  }

  /** The address of a line, or the reason why it has none. */
  advance(keyword: string, numberText: string): Address | string {
    const number = parseListNumber(numberText);
    const isHeading = keyword === "zone" || keyword === "region" || keyword === "host";
    const isMember = MEMBER_KEYWORDS.includes(keyword);
    const isPoint = keyword === "point" || (this.#isPointList && isMember);
    if (keyword === "zone") {
      this.#zone = number;
      this.#hasZoneLine = true;
    }
    if (isHeading) {
      this.#net = number;
      this.#isPointList = false;
    }
    if (!isPoint) this.#node = undefined;

    if (!isHeading && !isMember && !isPoint) {
      // It may be a damaged heading.
      this.#net = undefined;
      return "The line starts with no known keyword";
    }
    if (number === undefined) return "The second field is not a number from 0 to 65535";
    if (isPoint) return this.#node ? { ...this.#node, point: number } : "The point has no boss";
    if (this.#zone === undefined) return "No Zone line says which zone this is";
    if (this.#net === undefined) return "No Host line says which net this is";
    return this.#node = {
      zone: this.#zone,
      net: this.#net,
      node: isHeading ? 0 : number,
      point: 0,
    };
  }
}

/** Reads a nodelist as it is distributed, or a point list in the Boss, Point or Points24 form. */
export function readRawList(path: string, text: string, defaultZone?: number): NodeListing {
  const position = new Position(defaultZone);
  return readTextList(path, text, (line): NodeEntry | string | undefined => {
    if (!line.includes(",")) return "The line has no commas";
    const [first, number = "", system, location, sysop] = line.split(",", FIELD_COUNT).map(tidy);
    const keyword = first.toLowerCase();
    const boss = keyword === "boss" ? number : position.isFakeNet(keyword, system) && system;
    if (boss !== false) {
      return position.enterBoss(boss) ? undefined : "The boss needs a zone:net/node address";
    }
    const address = position.advance(keyword, number);
    if (typeof address === "string") return address;
    if (!sysop) return "The sysop's name is missing";
    return {
      address,
      sysop,
      system: system || undefined,
      location: location || undefined,
      status: first || undefined,
      mailerFields: MAILER_FIELDS.exec(line)?.[1],
    };
  });
}
