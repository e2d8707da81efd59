// The flag letters of msged.cfg, and the typed settings that they stand for.

import type { Attribute } from "../../bases/ftn/attributes.ts";
import type { AreaKind } from "../../bases/message_base.ts";
import type { ProfileLayer } from "./profile.ts";
import type { AreaDefinition } from "./settings.ts";

/** The letters of an area's FLAGS. */
export const AREA_FLAGS: Readonly<Record<string, string>> = {
  m: "Netmail",
  e: "Echomail",
  l: "Local mail; also what an area with none of `m e n u` holds",
  8: "Mail may have more than ASCII; without it, your text is transliterated",
  u: "E-mail addresses go through the UUCP gateway",
  n: "A newsgroup behind the UUCP gateway",
  p: "New mail is private",
  c: "New mail is crash mail",
  h: "New mail is held for the recipient",
  k: "New mail is killed when sent",
  d: "New mail is sent direct",
  r: "Read-only: no mail is written, changed or deleted",
};

export function kindOfFlags(flags: string): AreaKind {
  if (flags.includes("m")) return "netmail";
  if (flags.includes("e")) return "echo";
  if (flags.includes("l")) return "local";
  if (flags.includes("n")) return "echo";
  return flags.includes("u") ? "netmail" : "local";
}

const ATTRIBUTE_LETTERS = Object.entries<Attribute>(
  { p: "Pvt", c: "Cra", h: "Hld", k: "K/s", d: "Dir" },
);

/** The attributes that the letters of an area or an alias stand for. */
export function attributesOfLetters(letters: string): Attribute[] {
  const lower = letters.toLowerCase();
  return ATTRIBUTE_LETTERS.filter((pair) => lower.includes(pair[0])).map(([, name]) => name);
}

type FlagFields = "isEightBit" | "isNewsgroup" | "hasEmail" | "flagsAsWritten" | "profile";

/** The parts of an area's definition that its flags decide. `profile` is the rest of its layer. */
export function fieldsOfFlags(
  flags: string,
  profile: ProfileLayer,
): Pick<AreaDefinition, FlagFields> {
  const attributes = attributesOfLetters(flags);
  const layer = flags.includes("r") ? { ...profile, isReadOnly: true } : profile;
  return {
    isEightBit: flags.includes("8"),
    isNewsgroup: flags.includes("n"),
    hasEmail: flags.includes("u"),
    flagsAsWritten: flags,
    profile: attributes.length > 0 ? { ...layer, attributes } : layer,
  };
}
