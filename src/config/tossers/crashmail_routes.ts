// CrashMail writes to a link's robot from the AKA of the first ROUTE line that matches the link.

import { type Address, parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { matchesWildcards } from "../../text/wildcards.ts";

const PARTS = ["zone", "net", "node", "point"] as const;

/** A part that the pattern leaves out matches any number, and `*` matches the rest of one. */
function matchesParts(parts: readonly (string | undefined)[], address: Address): boolean {
  return parts.every((part = "*", at) =>
    matchesWildcards(part.replace(/\*.*/, "*"), String(address[PARTS[at]]))
  );
}

function matchesRoute([pattern = "", destination = ""]: readonly string[], link: Address): boolean {
  const [, word = "", mask = ""] = /^(?:([a-z]+) )?(.*)$/i.exec(pattern) ?? [];
  const kind = word.toUpperCase();
  if (mask === "*" || kind === "ZONE") return matchesParts([mask], link);
  const [, zone, rest = mask] = /^([^:]*):(.*)$/.exec(mask) ?? [];
  const hasNet = zone !== undefined || rest.includes("/");
  const [net, node, point] = [...hasNet ? [] : ["*"], ...rest.split(/[/.]/)];
  if (kind === "") return matchesParts([zone, net, node, point ?? (node && "0")], link);
  if (kind === "NET") return matchesParts([zone, net], link);
  const isThatNode = matchesParts([zone, net, node ?? "0"], link);
  if (kind === "NODE") return isThatNode;
  // Only a nodelist tells who is in a REGION or HUB. Its head is, and so is the link that it goes to.
  const next = parseAddress(destination);
  return isThatNode ||
    (next !== undefined && sameAddress(next, link) && matchesParts([zone], link));
}

/** `routes` are the words of each ROUTE line: a pattern, a destination and an AKA. */
export function akaOfRoute(routes: readonly string[][], link: Address): Address | undefined {
  return parseAddress(routes.find((route) => matchesRoute(route, link))?.[2] ?? "");
}
