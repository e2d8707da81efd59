// The keywords that choose among the user's addresses.

import type { AreaKind } from "../../../bases/message_base.ts";
import { addAkaRule } from "../address_patterns.ts";
import { LineError } from "../keywords/values.ts";
import { isYes, splitList } from "./lexer.ts";
import type { GoldedLine, KeywordTable } from "./setup.ts";

/** `AKAMATCH mask aka`. The AKA may be one that only an area's line gives. */
function addRule({ setup: { state }, settings, value, place }: GoldedLine): void {
  const [mask, aka] = splitList(value);
  if (!aka) throw new LineError("Too few values: expected AKAMATCH MASK ADDRESS");
  state.deferredSteps.push(() => state.warnOnError(place, () => addAkaRule(settings, mask, aka)));
}

function setMatching(kind: AreaKind): KeywordTable[string] {
  return ({ settings, value }) => settings.akaMatching[kind] = isYes(value);
}

export const AKA_KEYWORDS: KeywordTable = {
  AKAMATCH: addRule,
  AKAMATCHNET: setMatching("netmail"),
  AKAMATCHECHO: setMatching("echo"),
  AKAMATCHLOCAL: setMatching("local"),
  AKAMATCHING: ({ setup: { openGroup }, value }) =>
    openGroup && (openGroup.profile.matchesAka = isYes(value)),
  AKAMATCHFROMTO: ({ settings, value }) =>
    settings.keepsKnownAka = isYes(value) ? "always" : "ifNoneFits",
};
