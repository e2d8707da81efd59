// This is what the bases need to know about kludges. Strings here hold one byte per character.

import { type Address, formatNode, parseAddress } from "./address.ts";

export const KLUDGE = "\x01";
export const KLUDGE_BYTE = 0x01;
export const CR = 0x0d;
export const LF = 0x0a;

/** Cuts the kludges off the start of a text. They come without their 0x01 and line end. */
export function splitLeadingKludges(text: string): { kludges: string[]; rest: string } {
  const line = /\x01([^\r]*)(?:\r\n?|$)/y;
  const kludges = [];
  let end = 0;
  for (let match; (match = line.exec(text)); end = line.lastIndex) kludges.push(match[1]);
  return { kludges, rest: text.slice(end) };
}

/** Reverses `splitLeadingKludges`: each kludge gets its 0x01 and a CR. */
export function joinKludges(kludges: readonly string[]): string {
  return kludges.map((kludge) => `${KLUDGE}${kludge}\r`).join("");
}

/** Tossers take a colon, a tab or several blanks after the name, and ignore what follows. */
const ADDRESS_KLUDGE = /^(INTL|FMPT|TOPT)(?:[: \t]+|(?=\d))([^\s\x01]+)(?:[ \t]+([^\s\x01]+))?/i;

export interface Route {
  readonly origin: Address;
  readonly destination: Address;
}

/** Returns a netmail's true addresses, in which INTL, FMPT and TOPT override the header. */
export function applyAddressKludges(header: Route, kludges: readonly string[]): Route {
  let { origin, destination } = header;
  const overlay = (address: Address, text = ""): Address => {
    const node = parseAddress(text);
    return node ? { ...address, ...node, point: node.point || address.point } : address;
  };
  // Apply the kludges in reverse, so that the first of each name wins, as it does in hpt.
  for (const kludge of kludges.toReversed()) {
    const [, written, first, second] = ADDRESS_KLUDGE.exec(kludge) ?? [];
    const name = written?.toUpperCase();
    if (name === "INTL") {
      destination = overlay(destination, first);
      origin = overlay(origin, second);
    } else if (name && /^\d{1,5}(?!\d)/.test(first)) {
      if (name === "FMPT") origin = { ...origin, point: parseInt(first) };
      else destination = { ...destination, point: parseInt(first) };
    }
  }
  return { origin, destination };
}

export function isAddressKludge(kludge: string): boolean {
  return /^(INTL|FMPT|TOPT)[: \t\d]/i.test(kludge);
}

/** Returns the INTL kludge, followed by TOPT and FMPT if there are points, all without 0x01. */
export function addressKludges({ origin, destination }: Route): string[] {
  return [
    `INTL ${formatNode(destination)} ${formatNode(origin)}`,
    ...destination.point ? [`TOPT ${destination.point}`] : [],
    ...origin.point ? [`FMPT ${origin.point}`] : [],
  ];
}
