// The keywords that msged skips, and what the user loses by each.

import type { IgnoredKeywords } from "../config_state.ts";
import { isYes, splitWords } from "./lexer.ts";

/** A user loses nothing by these. */
const NEEDLESS = [
  // Conversion tables are built in.
  "XLATPATH XLATCHARSET XLATESCSET GOLDXLAT LATINTOLOCAL",
  // msged always does this, or has its own way.
  "HIGHLIGHTUNREAD AREAREADONLY AREAKEEPLAST AREAAUTONEXT AREAAUTOID AREACATCHUPREAD AREARECYCLEBIN",
  "AREASCANSORT AREASCANEXCL AREAPMSCANEXCL PERSONALMAIL REPLYLINK\\w* EDITAUTOSAVE EDITUNDELETE",
  "EDITCRLFTERM EDITFIELDCLEAR EDITSAVEMENU EDITHEADER\\w+ EDITORFILE ASKDELORIG MENU\\w+",
  "QUOTEBUFMODE NODELISTWARN USERLISTFILE NODEV7\\w+ GOLDHELP KLUDGE MOUSE",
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
  EDITAUTOATTACH: isYes,
  EDITMIXCASE: isNo,
  EMPTYTEARLINE: isNo,
  FORCETEMPLATE: isNo,
  FRQWAZOO: isNo,
  AREACOPYADDID: isNo,
  QUOTEBLANK: isNo,
  QUOTESPACING: isNo,
  USEFWD: (value: string) => /^(?:n|f|off)/i.test(value),
  TAGLINECHAR: (value: string) => /^["']?\./.test(value),
  SQUISHDIRECT: isNo,
  FIDOMSGTYPE: (value: string) => !/fts/i.test(value),
  INVALIDATE: (value: string) =>
    /^(?:-\+-| \+ Origin: |SEEN\+BY:? ?|!(?:CC|XC|XP):)$/i.test(splitWords(value)[2] ?? ""),
}));

function isNeedless(keyword: string, value: string): boolean {
  return AGREES.get(keyword)?.(value) ?? PATTERN.test(keyword);
}

/** Keywords whose absence shows in mail, and what msged does instead. */
const EFFECTS_ON_MAIL: readonly (readonly [keywords: string, effect: string])[] = [
  ["AREACOPYADDID", "Copies and moved mail get no AREA line"],
  ["AREACFMREPLYTO", "A receipt is saved in the area of its request"],
  ["ATTRIBSATTACH ATTRIBSCFM", "These attributes are not added"],
  ["ATTRIBSFRQ", "File requests get the attributes of FreqFlags"],
  ["EDITAUTOATTACH", "A drive letter in the subject attaches that file"],
  ["EDITCHANGEDATE", "A changed message keeps its date"],
  ["EDITCOMPLETION", "Abbreviations are sent as you type them"],
  ["EDITHARDLINE EDITHARDLINES EDITHARDTERM", "A paragraph is stored as one line"],
  ["EDITMIXCASE", "Names keep the letter case that you type"],
  ["EDITREPLYRE", "A reply keeps the subject as it is"],
  ["EDITSOFTCRXLAT", "Only an ASCII letter can stand for byte 0x8D"],
  ["EMPTYTEARLINE", "The tear line keeps its text"],
  ["FIDOMSGTYPE", "The headers of *.MSG files have the Opus layout"],
  ["FORCETEMPLATE", "The usual template is taken without a question"],
  ["FRQNODEMAP FRQWAZOO", "A file request is netmail to the sender"],
  [
    "ENCODEEMAILHEADERS INTERNET\\w+ MAILINGLIST ORGANIZATION",
    "The gateway gets only From:, To: and Reply-To:",
  ],
  ["INVALIDATE", "Quoted control lines get the usual replacements"],
  ["KLUDGECHRS USECHARSET", "Mail names its charset in a CHRS kludge"],
  ["NICKNAME", "Templates use your first name"],
  ["QUOTEBLANK QUOTESPACING", "Empty lines in a quote stay as they are"],
  [
    "QUOTECHARS QUOTESTOPS QUOTEUSENEWAI QUOTEWRAPHARD",
    "Quotes are found and wrapped by msged's rules",
  ],
  ["QUOTECTRL USETZUTC", "The value for all areas applies"],
  ["ADDRESS AKA", "Netmail leaves from your point's own address"],
  ["SEQDIR SEQMSGID SEQOUTRUN", "MSGIDs come from msged's own counter"],
  ["SQUISHDIRECT", "Dir is stored as a FLAGS kludge"],
  ["TAGLINECHAR", "A tagline starts with three dots"],
  ["TRANSLATE", "Names in templates are not translated"],
  ["USEFLAGS USEINTL", "Netmail gets these kludges"],
  ["USEFWD", "A forward gets no FWD kludges"],
  ["USEPID", "msged names itself in a PID kludge or the tear line"],
];

/** The other keywords of GoldED+. They concern its screens, or formats and jobs that msged lacks. */
const OTHERS = [
  "ADDRESSLOOKUPFIRST AKAMATCHMANUALLY AREA(?:COPY|FORWARD|FREQ|LIST|START|YOUWROTE)\\w* ATTACHPATH",
  "COLORNAME DISPSOFTCR EDIT(?:CHAR\\w+|COMMENT|MSGSIZE|QUOTEMARGIN|SAVEUTIL|SPELLCHECK) EVENT",
  "(?:EX|IN)CLUDENODES FILEALIAS FORMFEEDSEPARATOR FRQEXT FRQOPTIONS IGNORECHARSET INPUTFILE",
  "KEYBSTACK LOCATION\\w+ LOOKUP\\w+ MAILTOSS MSGLISTFIRST NAMESFILE NETNAME NODEPATH\\w+ OUTPUTFILE",
  "PATHREPORTFILE PEEKURLOPTIONS PLAY PRINT\\w+ QUOTEBUFFILE RCVDISABLESCFM SEARCHFOR SEMAPHORE",
  "SHOWDELETED STRIPHTML STYLECODE\\w+ UNPACKER URLSCHEME USEAREA VIEW\\w+ WRITEHEADER",
  "(?:ADEPTXBBS|EZYCOM|GOLDBASE|PCBOARD|QWK|SOUP|WILDCAT)\\w+",
].join(" ");

/** An entry may go on after its keyword, as in `VIEWKLUDGE in a GROUP`. */
function isAmong(keywords: string, entry: string): boolean {
  return new RegExp(`^(?:${keywords.replaceAll(" ", "|")})(?: |$)`).test(entry);
}

/** Sorts a keyword into the lists that `check` shows. */
export function noteIgnored(ignored: IgnoredKeywords, entry: string, value: string): void {
  const { notNeeded, notSupported, effectsOnMail, unknown } = ignored;
  if (isNeedless(entry, value) && !notSupported.has(entry)) return void notNeeded.add(entry);
  notNeeded.delete(entry);
  notSupported.add(entry);
  const effect = EFFECTS_ON_MAIL.find(([keywords]) => isAmong(keywords, entry))?.[1];
  if (effect) effectsOnMail.set(entry, effect);
  else if (!isAmong(OTHERS, entry)) unknown.add(entry);
}
