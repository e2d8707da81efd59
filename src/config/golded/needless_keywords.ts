// Keywords that a user loses nothing by. Any other that has no table counts as not supported.

import { isYes, splitWords } from "./lexer.ts";

const NEEDLESS = [
  // Conversion tables are built in.
  "XLATPATH XLATCHARSET XLATESCSET GOLDXLAT LATINTOLOCAL",
  // msged always does this, or has its own way.
  "HIGHLIGHTUNREAD AREAREADONLY AREAKEEPLAST AREAAUTONEXT AREAAUTOID AREACATCHUPREAD AREARECYCLEBIN",
  "AREASCANSORT AREASCANEXCL AREAPMSCANEXCL PERSONALMAIL REPLYLINK\\w* EDITAUTOSAVE EDITUNDELETE",
  "EDITCRLFTERM EDITFIELDCLEAR EDITMENU EDITSAVEMENU EDITHEADER\\w+ EDITORFILE ASKDELORIG MENU\\w+",
  "NODELISTWARN USERLISTFILE NODEV7\\w+ GOLDHELP KLUDGE MOUSE",
  // The layout adapts to the window.
  "DISP(?:AREANO|ATTACHSIZE|AUTONEXT|HDR\\w+SET|LIST\\w+|LOCALHIGH|MSGSIZE|PAGEBAR|PMFIRST)",
  "AREALIST(?:ECHOMAX|FORMAT|GROUPID|NOS|PAGEBAR|TYPE) MSGLIST\\w+ EDITHDR\\w+ FILELISTPAGEBAR",
  "STATUSLINEHELP TITLESTATUS TASKTITLE INTENSECOLORS TRANSPARENTCOLORS COLORSET",
  // DOS, hardware and housekeeping.
  "SCREEN\\w+ KEYB(?:CLEAR|EXT|MODE) GERMANKEYBOARD BEEP\\w+ SOUND\\w+ TIMEOUT\\w* TIMESLICE",
  "SHAREMODE DOSPROMPT TEMPPATH LOG(?:FILE|FORMAT|LEVEL) GEDHANDSHAKE REGISTER\\w+ SERIALNO",
  "SQUISHSCAN FIDONULLFIX FIDOHWMARKS JAMHARDDELETE JAMSMAPIHIGHWATER",
  "HUDSONSIZEWARN SEMAPHORE.(?:IMPORTLIST|IDLETIME|(?:PM)?SCAN\\w+)",
];

const PATTERN = new RegExp(`^(?:${NEEDLESS.join(" ").replaceAll(" ", "|")})$`);

const isNo = (value: string): boolean => !isYes(value);

/** These change what is sent, so they are needless only with a value that says what msged does. */
const AGREES = new Map(Object.entries({
  USEINTL: isYes,
  USEFLAGS: isYes,
  USEPID: isYes,
  USECHARSET: isYes,
  KLUDGECHRS: isYes,
  USEAREA: isYes,
  LOOKUPNET: isYes,
  LOOKUPECHO: isNo,
  LOOKUPLOCAL: isNo,
  EDITHARDTERM: isNo,
  EDITHARDLINES: isNo,
  EDITCHANGEDATE: isNo,
  SQUISHDIRECT: isNo,
  FIDOMSGTYPE: (value: string) => !/fts/i.test(value),
  INVALIDATE: (value: string) =>
    /^(?:-\+-| \+ Origin: |SEEN\+BY:? ?|!(?:CC|XC|XP):)$/i.test(splitWords(value)[2] ?? ""),
}));

export function isNeedless(keyword: string, value: string): boolean {
  return AGREES.get(keyword)?.(value) ?? PATTERN.test(keyword);
}
