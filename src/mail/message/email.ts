import { decodeWords } from "../mime/encodings.ts";

/** An Internet address and, if known, its owner's name. */
export interface Mailbox {
  readonly address: string;
  readonly name?: string;
}

/** Reads `joe@x.org`, `joe@x.org (Joe)`, `Joe <joe@x.org>`, and a bang path marked `@a!b!joe`. */
export function parseMailbox(text: string): Mailbox | undefined {
  const line = text.trim().slice(0, 512);
  const angled = /^"?([^"<]*)"? *<([^\s<>]+)>$/.exec(line);
  const plain = /^([^\s()<>]+)(?: +\((.*)\))?$/.exec(line);
  const [address, name] = angled ? [angled[2], angled[1]] : [plain?.[1], plain?.[2]];
  if (!address || !/.[@!]./.test(address)) return undefined;
  return { address: address.replace(/^@/, ""), name: decodeWords(name ?? "").trim() || undefined };
}

/** Writes `joe@x.org (Joe)`, which even the oldest gateways accept. */
export function formatMailbox({ address, name }: Mailbox): string {
  // A bracket in the name would end the comment, and the rest could name another recipient.
  return name ? `${address} (${name.replace(/[()\\]/g, "")})` : address;
}
