import type { Area } from "../mail/areas/area.ts";

const KIND_BITS = { netmail: 1, echo: 2, local: 16 };
const EMAIL_BIT = 4;
const NEWSGROUP_BIT = 8;

function bitsOf({ definition: { kind, hasEmail, isNewsgroup } }: Area): number {
  return KIND_BITS[kind] | (hasEmail ? EMAIL_BIT : 0) | (isNewsgroup ? NEWSGROUP_BIT : 0);
}

/** Has a bit for each kind of area that was written to, so that a script can run the tosser. */
export function exitCodeOf(areas: readonly Area[]): number {
  return areas.filter((area) => area.wasWrittenTo).reduce((code, area) => code | bitsOf(area), 0);
}
