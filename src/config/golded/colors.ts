// COLOR lines, for the parts of the screen that msged has too.

import { COLOR_NAMES, colorBits, type ColorItem } from "../colors.ts";
import { expectOneOf } from "../keywords/values.ts";
import { splitList } from "./lexer.ts";
import type { GoldedLine } from "./setup.ts";

/** By window and part. GoldED+ draws its message list in the colours of menus. */
const ITEMS = new Map<string, readonly ColorItem[]>(Object.entries({
  "reader window": ["MainNorm", "MainTagline"],
  "reader quote": ["MainQuote", "MainQuote2", "MainQuote3"],
  "reader quote1": ["MainQuote", "MainQuote3"],
  "reader quote2": ["MainQuote2"],
  "reader kludhidd": ["MainKludge", "MainSeenBy"],
  "reader hidden": ["MainSeenBy"],
  "reader tagline": ["MainTagline"],
  "reader tearorig": ["MainTear", "MainOrigin"],
  "reader tearline": ["MainTear"],
  "reader origin": ["MainOrigin"],
  "reader url": ["MainLink"],
  "reader kludge": ["MainKludge"],
  "reader block": ["MainBlock"],
  "schecker error": ["MainSpell"],
  "header window": ["MainHeader", "MainHdrTxt"],
  "header from": ["MainHdrTxt"],
  "header border": ["MainDivide"],
  "header title": ["MainNetInf"],
  "header edit": ["MainEdit"],
  "status window": ["MainInfo"],
  "area window": ["MenuNorm"],
  "area border": ["MenuBorder"],
  "area highlight": ["MenuTitle"],
  "area selector": ["MenuSelect"],
  "menu window": ["ListNorm"],
  "menu border": ["ListBdr"],
  "menu title": ["ListTitle"],
  "menu unread": ["ListTitle"],
  "menu highlight": ["ListInfo"],
  "menu selector": ["ListSelect"],
  "ask window": ["DlgNorm", "DlgChNorm", "DlgEnNorm", "DlgButNorm", "DlgButShadow", "InputNorm"],
  "ask border": ["DlgBorder", "InputBorder"],
  "ask selector": ["DlgChSel", "DlgEnSel", "DlgButSel", "InputEdit"],
  "help window": ["HelpNorm"],
  "help border": ["HelpBorder", "HelpTitle"],
  "help highlight": ["HelpHilight"],
  "info window": ["InfoNorm"],
  "info border": ["InfoBorder"],
}));

function colorOf(word: string): number {
  if (/^\d+$/.test(word)) return Number(word) & 15;
  return (colorBits(word) ?? COLOR_NAMES.indexOf(expectOneOf(word, COLOR_NAMES, "colour"))) & 15;
}

/** `COLOR window part ink ON paper`. Without a paper, that of the line before holds. */
export function setColor({ setup, settings, value }: GoldedLine): void {
  const [window, part, ink, , paper] = splitList(value.toLowerCase().replace("blinking", ""));
  const items = ITEMS.get(`${window} ${part}`);
  if (!items || !ink) return;
  if (paper) setup.paper = colorOf(paper);
  for (const item of items) settings.colors[item] = colorOf(ink) | setup.paper << 4;
}
