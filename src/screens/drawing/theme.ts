import { COLOR_ITEMS, type ColorItem } from "../../config/colors.ts";
import type { Settings } from "../../config/settings.ts";
import { type Style, TERMINAL_COLORS } from "../../text/span.ts";

const BOLD = "1";
const DIM = "2";
const UNDERLINE = "4";
const REVERSE = "7";
const RED = "31";
const GREEN = "32";
const MAGENTA = "35";
const CYAN = "36";

/** On the terminal's own background, in colours that read well on a dark and on a light one. */
const DEFAULT_STYLES: Partial<Record<ColorItem, Style>> = {
  MainQuote: CYAN,
  MainQuote2: GREEN,
  MainQuote3: MAGENTA,
  MainKludge: DIM,
  MainSpell: RED,
  MainDivide: DIM,
  MainHeader: DIM,
  MainBlock: "30;43",
  MainEdit: UNDERLINE,
  MainWarn: `${BOLD};${RED}`,
  MainNetInf: `${BOLD};${CYAN}`,
  MenuBorder: CYAN,
  MenuTitle: BOLD,
  MenuSelect: REVERSE,
  HelpBorder: CYAN,
  HelpTitle: BOLD,
  HelpHilight: CYAN,
  InfoBorder: CYAN,
  InputBorder: CYAN,
  InputEdit: UNDERLINE,
  DlgBorder: CYAN,
  DlgChSel: REVERSE,
  DlgEnSel: UNDERLINE,
  DlgButSel: REVERSE,
  ListBdr: CYAN,
  ListTitle: BOLD,
  ListInfo: GREEN,
  ListSelect: REVERSE,
};

/** Items that look like another until they are given a colour. */
const PARENTS: Partial<Record<ColorItem, ColorItem>> = {
  MainSeenBy: "MainKludge",
  MainTear: "MainKludge",
  MainOrigin: "MainKludge",
};

export interface Theme extends Readonly<Record<ColorItem, Style>> {
  readonly shadow: Style;
  /** Across, down, the four corners from the top left, and a branch to the right. */
  readonly lines: string;
}

function styleOfAttribute(attribute: number): Style {
  const code = (color: number, base: number): number =>
    base + (color & 8 ? 60 : 0) + TERMINAL_COLORS[color & 7];
  return `${code(attribute & 15, 30)};${code(attribute >> 4, 40)}`;
}

export function themeOf({ colors, switches }: Settings, hasColors: boolean): Theme {
  const chosen = hasColors ? colors : {};
  const styleOf = (item: ColorItem): Style => {
    const attribute = chosen[item] ?? (item.startsWith("MainQuote") ? chosen.MainQuote : undefined);
    if (attribute !== undefined) return styleOfAttribute(attribute);
    const parent = PARENTS[item];
    if (parent) return styleOf(parent);
    // A link keeps the colour of the text around it.
    if (item === "MainLink") return "";
    const own = item === "MainBlock" && !hasColors ? REVERSE : DEFAULT_STYLES[item] ?? "";
    return chosen.MainNorm === undefined ? own : blend(styleOfAttribute(chosen.MainNorm), own);
  };
  const items = Object.keys(COLOR_ITEMS) as ColorItem[];
  return {
    ...Object.fromEntries(items.map((item) => [item, styleOf(item)])) as Record<ColorItem, Style>,
    shadow: chosen.MainNorm === undefined ? DIM : "30;40",
    lines: switches.PseudoGraphics ? "─│┌┐└┘├" : "-|++++|",
  };
}

export function blend(base: Style, added: Style): Style {
  return base && added ? `${base};${added}` : base || added;
}

export function bold(style: Style): Style {
  return blend(style, BOLD);
}

export function underlined(style: Style): Style {
  return blend(style, UNDERLINE);
}

export function dim(style: Style): Style {
  return blend(style, DIM);
}
