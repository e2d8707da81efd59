// .CHS files, each the source of one recoding table, and their compiler.

import { toByteString } from "../bases/io/bytes.ts";
import { FileError } from "../bases/io/errors.ts";
import { builtInCharset } from "./charsets.ts";
import {
  encodeMapFile,
  isCharsetName,
  LONGEST_NAME,
  type MapTable,
  TABLE_ENTRIES,
} from "./map_file.ts";

export interface CompiledMaps {
  readonly read: Uint8Array;
  readonly write: Uint8Array;
  readonly readCount: number;
  readonly writeCount: number;
  /** The paths of the sources that neither map has a use for. */
  readonly skipped: string[];
  /** What the names of the two files customarily end in. */
  readonly extension: string;
}

const EXTENSIONS: Readonly<Record<string, string>> = {
  "CP437": "437",
  "CP850": "850",
  "CP865": "865",
  "CP866": "866",
  "CP1125": "ukr",
  "LATIN-1": "is1",
  "ISO-5": "is5",
  "KOI8-R": "koi",
};

const NAME_RULE = `1 to ${LONGEST_NAME} ASCII characters`;

function quoted(word: string): string {
  return `"${word.slice(0, 20).replace(/[^ -~]/g, "?")}"`;
}

/** NaN for an unknown escape. Of a plain word, the first byte counts. */
function valueOf(word: string): number {
  if (word[0] !== "\\" || word === "\\\\") return word.charCodeAt(0);
  if (word === "\\0") return 0;
  if (/^\\d\d+$/i.test(word)) return Number(word.slice(2));
  return /^\\x[\da-f]+$/i.test(word) ? parseInt(word.slice(2), 16) : NaN;
}

export function parseChs(bytes: Uint8Array, path: string): MapTable {
  const lines = toByteString(bytes).replace(/^\xef\xbb\xbf/, "").split(/\r\n?|\n/);
  let lineNumber = 0;

  function refuse(reason: string): never {
    throw new FileError(path, `Line ${lineNumber}: ${reason}`);
  }

  function nextWords(wanted: string): string[] {
    while (lineNumber < lines.length) {
      const line = lines[lineNumber++];
      const words = line.startsWith(";") ? null : line.match(/[^ \t\x1a]+/g);
      if (words) return words;
    }
    refuse(`The file ends before ${wanted}`);
  }

  function nextWord(wanted: string, isValid: (word: string) => boolean): string {
    const [word] = nextWords(wanted);
    return isValid(word) ? word.toUpperCase() : refuse(`Expected ${wanted}, not ${quoted(word)}`);
  }

  nextWord("the id 0", (word) => /^0+$/.test(word));
  nextWord("a version number", (word) => /^\d+$/.test(word));
  const level = Number(nextWord("level 1 or 2", (word) => /^[12]$/.test(word)));
  const source = nextWord(`the source charset (${NAME_RULE})`, isCharsetName);
  const target = nextWord(`the target charset (${NAME_RULE})`, isCharsetName);
  const pairs: number[] = [];
  for (let entry = 1; entry <= TABLE_ENTRIES; entry++) {
    const words = nextWords(`entry ${entry} of ${TABLE_ENTRIES}`).slice(0, 2);
    if (words[0] === "END") refuse(`END after ${entry - 1} of ${TABLE_ENTRIES} entries`);
    if (words.length < 2) refuse("An entry needs two words, such as \\0 \\x84");
    for (const word of words) {
      const value = valueOf(word);
      pairs.push(value <= 0xff ? value : refuse(`${quoted(word)} is not a byte`));
    }
  }
  nextWord(`END after ${TABLE_ENTRIES} entries`, (word) => word.toUpperCase() === "END");
  return { level, source, target, pairs };
}

function usualName(spelling: string): string {
  return builtInCharset(spelling)?.name ?? spelling.toUpperCase();
}

function sortedBy(name: "source" | "target", tables: readonly MapTable[]): MapTable[] {
  return tables.toSorted((a, b) =>
    a.level - b.level || Number(a[name] > b[name]) - Number(a[name] < b[name])
  );
}

/** Builds the read and write maps for a local charset, which may be given in any spelling. */
export function compileMaps(
  charset: string,
  sources: readonly { readonly path: string; readonly bytes: Uint8Array }[],
): CompiledMaps {
  const isLocal = (name: string) => usualName(name) === usualName(charset);
  const tables = sources.map(({ path, bytes }) => parseChs(bytes, path));
  // Readers of the maps compare names exactly, so all take the sources' first spelling.
  const localCharset = tables.flatMap(({ source, target }) => [source, target]).find(isLocal) ??
    usualName(charset);
  if (!isCharsetName(localCharset)) {
    throw new Error(`Invalid charset name ${quoted(charset)}: expected ${NAME_RULE}`);
  }
  const reading: MapTable[] = [];
  const writing: MapTable[] = [];
  const skipped: string[] = [];
  tables.forEach((table, at) => {
    if (isLocal(table.source)) writing.push({ ...table, source: localCharset });
    else if (isLocal(table.target)) reading.push({ ...table, target: localCharset });
    else if (table.target === "ASCII") reading.push(table);
    else skipped.push(sources[at].path);
  });
  return {
    read: encodeMapFile({ localCharset, tables: sortedBy("source", reading) }),
    write: encodeMapFile({ localCharset, tables: sortedBy("target", writing) }),
    readCount: reading.length,
    writeCount: writing.length,
    skipped,
    extension: EXTENSIONS[usualName(charset)] ?? "dat",
  };
}
