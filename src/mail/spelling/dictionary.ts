import { CYRILLIC_OF_LATIN } from "../../../maps/lookalikes.ts";
import type { DictionaryFiles } from "./dictionary_files.ts";
import { Hunspell } from "./hunspell.ts";

const SCRIPTS = ["Latin", "Cyrillic", "Greek", "Hebrew", "Arabic", "Armenian", "Georgian"]
  .map((name) => new RegExp(`\\p{sc=${name}}`, "u"));
const OTHER_SCRIPT = new RegExp(`(?!${SCRIPTS.map(({ source }) => source).join("|")})\\p{L}`, "u");
const SAMPLE_SIZE = 200;

/** Returns the scripts in which over a tenth of the sampled entries begin. */
function scriptsOf(entries: string): RegExp[] {
  const sample = Array.from({ length: SAMPLE_SIZE }, (_, index) => {
    const start = entries.indexOf("\n", entries.length * index / SAMPLE_SIZE) + 1;
    return entries.charAt(start);
  }).filter((initial) => /\p{L}/u.test(initial));
  return [...SCRIPTS, OTHER_SCRIPT].filter((script) =>
    sample.filter((initial) => script.test(initial)).length > sample.length / 10
  );
}

/** A Hunspell dictionary, with allowance for the ways in which mail is typed. */
export class Dictionary {
  /** The signs of WORDCHARS, which may stand inside a word. */
  readonly joiners: string;
  readonly #scripts: readonly RegExp[];
  readonly #hasYo: boolean;

  static async load(files: DictionaryFiles): Promise<Dictionary> {
    const [entries, affixes] = [files.words, files.affixes].map((it) => files.decoder.decode(it));
    return new Dictionary(await Hunspell.load(files), entries, affixes);
  }

  private constructor(private readonly hunspell: Hunspell, entries: string, affixes: string) {
    const [, wordCharacters = ""] = /^WORDCHARS[ \t]+(\S+)/m.exec(affixes) ?? [];
    this.joiners = wordCharacters.replace(/[\p{L}\p{N}\p{M}]/gu, "");
    this.#scripts = scriptsOf(entries);
    this.#hasYo = entries.includes("ё");
  }

  /** Whether the word is in this dictionary's script. A Russian one cannot judge English. */
  canJudge(word: string): boolean {
    return this.#scripts.some((script) => script.test(word));
  }

  knows(word: string): boolean {
    const forms = [
      word,
      // An abbreviation is listed with its dot.
      `${word}.`,
      // A Russian word such as `Hy` can consist entirely of Latin lookalikes.
      /^[Hpy]+$/.test(word) ? word.replace(/./g, (latin) => CYRILLIC_OF_LATIN[latin] ?? "") : word,
      this.#hasYo ? word : word.replaceAll("ё", "е").replaceAll("Ё", "Е"),
    ];
    return [...new Set(forms)].some((form) => this.hunspell.knows(form));
  }

  suggest(word: string): string[] {
    return this.hunspell.suggest(word);
  }
}
