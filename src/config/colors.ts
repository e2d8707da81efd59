import { sameText } from "../text/wording.ts";

/** Everything that a Color line can colour. */
export const COLOR_ITEMS = {
  MainNorm: "Message text, and the background",
  MainQuote: "Quotes; without MainQuote2 and MainQuote3, of every depth",
  MainQuote2: "Quotes of the second depth",
  MainQuote3: "Quotes of the third depth",
  MainKludge: "Kludges; and the next three, unless they have their own",
  MainSeenBy: "SEEN-BY lines",
  MainTear: "The tear line",
  MainOrigin: "The origin line",
  MainTagline: "The tagline",
  MainLink: "Links in the text, which are underlined as well",
  MainTempl: "Template lines that are still untouched",
  MainSpell: "Misspelt words, which are underlined as well",
  MainInfo: "The bottom line",
  MainDivide: "The line under the header",
  MainHeader: "The header's labels",
  MainHdrTxt: "The header's values",
  MainBlock: "Selected text and search hits",
  MainEdit: "The header field being edited",
  MainWarn: "Warnings",
  MainNetInf: "The area's name and your address",
  MenuBorder: "Frames of menus, headings of the area list",
  MenuTitle: "Titles of menus, areas with unread mail",
  MenuNorm: "Menus and the area list",
  MenuSelect: "Their selected row",
  HelpBorder: "The frame of the help",
  HelpTitle: "Its title and headings",
  HelpNorm: "Its text",
  HelpHilight: "The keys in it",
  InfoBorder: "Frames of notices and of the attribute box",
  InfoNorm: "Their text",
  InputBorder: "Frames of prompts",
  InputNorm: "Their text",
  InputEdit: "Their entry field",
  DlgBorder: "Frames of questions and dialogs",
  DlgNorm: "Their text",
  DlgChNorm: "Check boxes",
  DlgChSel: "The selected check box",
  DlgEnNorm: "The file dialog's entry field",
  DlgEnSel: "That field while it has the cursor",
  DlgButNorm: "Buttons",
  DlgButSel: "The selected button",
  DlgButShadow: "The gaps between buttons",
  ListBdr: "Headings of message lists",
  ListTitle: "Their title, and unread messages",
  ListNorm: "Their rows",
  ListInfo: "Rows from or to you",
  ListSelect: "The selected row",
} as const;

export type ColorItem = keyof typeof COLOR_ITEMS;

// deno-fmt-ignore
export const COLOR_NAMES: readonly string[] = [
  "Black", "Blue", "Green", "Cyan", "Red", "Magenta", "Brown", "LGrey",
  "DGrey", "LBlue", "LGreen", "LCyan", "LRed", "LMagenta", "Yellow", "White",
];

const EXTRA_BITS = new Map([["intense", 0x08], ["_blink", 0x80]]);

/** The bits that a colour's name sets in a PC attribute byte. */
export function colorBits(name: string): number | undefined {
  const plain = name.replace(/^_/, "").replace(/gray$/i, "grey");
  const index = COLOR_NAMES.findIndex((known) => sameText(known, plain));
  if (index < 0) return EXTRA_BITS.get(name.toLowerCase());
  return name.startsWith("_") ? index << 4 : index;
}
