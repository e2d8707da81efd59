import { ASCII_TABLE, type Charset, tableCharset, UTF8 } from "./charset.ts";
import { CODE_PAGES } from "./code_pages.ts";
import { NATIONAL_POSITIONS, NATIONAL_SETS } from "./national_sets.ts";

/** Other spellings seen in kludges and locales, without punctuation. */
const SPELLINGS: Readonly<Record<string, string>> = {
  IBMPC: "CP437",
  PC8: "CP437",
  "7FIDO": "CP866",
  FIDO7: "CP866",
  RUFIDO: "CP866",
  ALT: "CP866",
  RUSCII: "CP1125",
  KAMENICKY: "CP895",
  KEYBCS2: "CP895",
  MAZOVIA: "CP790",
  CP667: "CP790",
  MAC: "CP10000",
  MACINTOSH: "CP10000",
  MACROMAN: "CP10000",
  MACCYRILLIC: "CP10007",
  KOI8: "KOI8-R",
  ISO88591: "LATIN-1",
  ISO1: "LATIN-1",
  ISO88592: "LATIN-2",
  ISO88593: "LATIN-3",
  ISO88594: "LATIN-4",
  ISO885913: "LATIN-7",
  ISO88595: "ISO-5",
  ISO88597: "ISO-7",
  ISO88599: "LATIN-5",
  ISO885915: "LATIN-9",
  LATIN0: "LATIN-9",
  CP65001: "UTF-8",
  USASCII: "ASCII",
  NORWEIG: "NORWEG",
  ISO10: "SWEDISH",
  ISO11: "SWEDISH",
};

/** Kamenický (CP895) and Mazovia (CP790) replace only the letters of CP437. */
const CP437_FRAMES_AND_SIGNS = CODE_PAGES.CP437.slice(48);

const UPPER_HALVES: Readonly<Record<string, string>> = {
  ...CODE_PAGES,
  CP848: CODE_PAGES.CP1125.replace("¤", "€"),
  CP808: CODE_PAGES.CP866.replace("¤", "€"),
  CP895: `ČüéďäĎŤčěĚĹÍľĺÄÁÉžŽôöÓůÚýÖÜŠĽÝŘťáíóúňŇŮÔšřŕŔ¼§«»${CP437_FRAMES_AND_SIGNS}`,
  CP790: `ÇüéâäàąçêëèïîćÄĄĘęłôöĆûùŚÖÜ¢Ł¥śƒŹŻóÓńŃźż¿⌐¬½¼¡«»${CP437_FRAMES_AND_SIGNS}`,
  ASCII: "\ufffd".repeat(128),
};

const BUILT_IN_NAMES = [UTF8.name, ...Object.keys(UPPER_HALVES), ...Object.keys(NATIONAL_SETS)];

function normalizeName(name: string): string {
  return name.toUpperCase().replace(/[^A-Z0-9]/g, "")
    .replace(/^(?:CP|IBM|WIN|WINDOWS|DOS)?0*(\d+)$/, "CP$1");
}

function build(name: string): Charset {
  if (name === UTF8.name) return UTF8;
  const national = NATIONAL_SETS[name];
  if (!national) {
    return tableCharset(name, name === "ASCII" ? 1 : 2, [...ASCII_TABLE, ...UPPER_HALVES[name]]);
  }
  const lower = ASCII_TABLE.map((ascii) => national[NATIONAL_POSITIONS.indexOf(ascii)] ?? ascii);
  return tableCharset(name, 1, [...lower, ...CODE_PAGES.CP437]);
}

function canonicalName(wanted: string): string | undefined {
  return SPELLINGS[wanted] ?? BUILT_IN_NAMES.find((name) => normalizeName(name) === wanted);
}

const built = new Map<string, Charset>();

/** Finds a built-in charset by any of its spellings, in any case. */
export function builtInCharset(spelling: string): Charset | undefined {
  const name = BUILT_IN_NAMES.includes(spelling)
    ? spelling
    : canonicalName(normalizeName(spelling));
  return name === undefined ? undefined : built.getOrInsertComputed(name, build);
}

export const CP437: Charset = built.getOrInsertComputed("CP437", build);

export function isDosPage({ name }: Charset): boolean {
  return /^CP(?:[478]\d\d|1125)$/.test(name);
}

export type Script = "Latin" | "Cyrillic";

/** The script of most letters beyond ASCII, if it is one of these two. */
export function scriptOf(text: string): Script | undefined {
  const count = (letters: RegExp): number => text.match(letters)?.length ?? 0;
  const [latin, cyrillic, other] = [/[À-ž]/g, /[Ѐ-ӿ]/g, /[\u0370-\u03ff\u0590-\u06ff]/g].map(count);
  if (cyrillic > Math.max(latin, other)) return "Cyrillic";
  return latin > other ? "Latin" : undefined;
}

export function scriptOfPage({ table = [] }: Charset): Script | undefined {
  return scriptOf(table.join(""));
}

/** The charsets that one configuration knows: the built-in ones, its aliases and its map files. */
export class Charsets {
  readonly #found = new Map<string, Charset | undefined>();

  constructor(
    /** From a name in upper case to another name. */
    private readonly aliases: ReadonlyMap<string, string> = new Map(),
    private readonly added: readonly Charset[] = [],
  ) {}

  find(name: string): Charset | undefined {
    return this.#found.getOrInsertComputed(name, () => {
      const real = this.aliases.get(name.toUpperCase()) ?? name;
      return builtInCharset(real) ??
        this.added.find((charset) => normalizeName(charset.name) === normalizeName(real));
    });
  }

  /** Whether the name says only that the text is in some DOS page. */
  isVague(name: string): boolean {
    return /^(?:IBM.?PC|PC.?8)$/i.test(name) && !this.aliases.has(name.toUpperCase());
  }

  all(): Charset[] {
    return [...BUILT_IN_NAMES.flatMap((name) => builtInCharset(name) ?? []), ...this.added];
  }
}
