import { builtInCharset } from "../../../maps/charsets.ts";
import { LineError } from "../keywords/values.ts";
import { isYes, splitWords, stripQuotes } from "./lexer.ts";
import {
  type GoldedLine,
  type GoldedSetup,
  type KeywordTable,
  remember,
  rememberInScope,
} from "./setup.ts";

const SOFT_RETURN = 0x8d;

/** The DOS page that GoldED+ reads and writes by default, for a terminal's charset. */
const DOS_PAGES = new Map([["KOI8-R", "CP866"], ["CP866", "CP866"], ["KOI8-U", "CP1125"]]);

function charsetName({ setup, value, place }: GoldedLine): string {
  const [name] = splitWords(value);
  if (!name) throw new LineError("Missing charset: expected a name such as CP866");
  setup.state.charsetNames.push({ name, place });
  return name;
}

function rememberCharset(line: GoldedLine): void {
  remember({ ...line, value: charsetName(line) });
}

/** `XLATCHARSETALIAS real alias...`. Kits list more charsets than their users ever meet. */
function addAliases({ settings, value }: GoldedLine): void {
  const [real = "", ...aliases] = splitWords(value);
  if (!builtInCharset(real)) return;
  for (const alias of aliases) settings.charsetAliases.set(alias.toUpperCase(), real);
}

export function finishCharsets(setup: GoldedSetup): void {
  const { settings } = setup.state;
  const local = setup.valueOf("XLATLOCALSET");
  settings.configCharset = setup.valueOf("XLATCONFIGSET") ?? local ?? settings.configCharset;
  const dosPage = DOS_PAGES.get(builtInCharset(local ?? "")?.name ?? "");
  settings.globalProfile.assumeCharset ??= dosPage;
  settings.globalProfile.outputCharset ??= dosPage;
  finishSoftReturns(setup);
}

/** The settings say how byte 0x8D is read, and the profiles what is written for it. */
function finishSoftReturns(setup: GoldedSetup): void {
  if (setup.isOn("DISPSOFTCR", true)) setup.state.settings.softCrReplacement = SOFT_RETURN;
  const letter = stripQuotes(setup.valueOf("EDITSOFTCRXLAT") ?? "");
  if (letter === "") return;
  if (!/^[ -~]/.test(letter)) return setup.ignore("EDITSOFTCRXLAT beyond ASCII");
  for (const { values, profile } of [setup.global, ...setup.groups]) {
    const use = values.get("USESOFTCRXLAT");
    if (use) profile.softCrReplacement = isYes(use.value) ? letter.charCodeAt(0) : SOFT_RETURN;
  }
}

export const CHARSET_KEYWORDS: KeywordTable = {
  XLATLOCALSET: rememberCharset,
  XLATCONFIGSET: rememberCharset,
  XLATAREASET: rememberCharset,
  XLATIMPORT: (line) => line.scope.profile.assumeCharset = charsetName(line),
  XLATEXPORT: (line) => line.scope.profile.outputCharset = charsetName(line),
  XLATCHARSETALIAS: addAliases,
  EDITSOFTCRXLAT: remember,
  USESOFTCRXLAT: rememberInScope,
  DISPSOFTCR: remember,
};
