// What becomes of a line between GROUP and ENDGROUP.

import { splitList } from "./lexer.ts";

/** These write only to their line's scope. A group's AKA is one of the user's addresses too. */
const OF_GROUP = `
  USERNAME ADDRESS AKA AKAMATCHING WHOTO ATTRIBUTES INTERNETGATE AREAREPLYTO AREAREPLYDIRECT
  ORIGIN TEARLINE TAGLINE TAGLINESUPPORT CTRLINFO TEMPLATE TEMPLATEMATCH QUOTESTRING LOADLANGUAGE
  XLATIMPORT XLATEXPORT USESOFTCRXLAT TWITNAME TWITSUBJ TWITMODE SCHECKERDEFLANG
  WRITETEMPLATE`;

/** These are no settings, and skipping an area's line would hide its mail. */
const STRUCTURE = "GROUP MEMBER ENDGROUP AREA AREADEF AREASEP AREAFILE";

/** GoldED+ lets these differ by group, while msged has one value for all areas. */
const UNSUPPORTED = `
  AREAFREQTO DISPSOFTCR MSGLISTFIRST OUTPUTFILE QUOTECTRL STYLECODES USETZUTC VIEWHIDDEN VIEWKLUDGE`;

const APPLIED = new Set(splitList(`${OF_GROUP} ${STRUCTURE}`));
const IGNORED = new Set(splitList(UNSUPPORTED));

/** A keyword is `global` unless it is listed here, so a new one cannot leak out of a group. */
export function roleInGroup(keyword: string): "applied" | "unsupported" | "global" {
  if (APPLIED.has(keyword)) return "applied";
  return IGNORED.has(keyword) ? "unsupported" : "global";
}
