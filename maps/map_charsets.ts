// Charsets that only a user's map files describe.

import { ASCII_TABLE, type Charset, tableCharset } from "./charset.ts";
import { builtInCharset } from "./charsets.ts";
import { controlGlyph } from "./control_glyphs.ts";
import { type MapFile, type MapTable, recodeByte } from "./map_file.ts";

/** What each of the 256 bytes stands for. */
type Characters = readonly string[];

const UNKNOWN = "\ufffd";
const ASCII_ONLY: Characters = [...ASCII_TABLE, ...UNKNOWN.repeat(128)];
const QUESTION_MARK = 0x3f;

/** The characters of a table's source, given those of its target. */
function charactersThrough(table: MapTable, target: Characters): Characters {
  return target.map((unchanged, byte) => {
    const output = recodeByte(table, byte);
    if (!output) return unchanged;
    // A table that turns a letter into a control code means the PC's glyph, as 0x15 for §.
    const isLetter = controlGlyph(byte) === undefined;
    return output.map((code) => isLetter && controlGlyph(code) || target[code]).join("");
  });
}

/** The local charset's characters. If it is not built in, they are inferred from the write map. */
function localCharacters(name: string, write: MapFile | undefined): Characters {
  const known = builtInCharset(name)?.table;
  if (known) return known;
  let best = ASCII_ONLY;
  for (const table of write?.tables ?? []) {
    const target = table.source === name ? builtInCharset(table.target)?.table : undefined;
    const characters = target ? charactersThrough(table, target) : best;
    if (new Set(characters).size > new Set(best).size) best = characters;
  }
  return best;
}

/** For a charset with only a write table: infers its characters by inverting that table. */
function charactersByInverting(table: MapTable, source: Characters): Characters {
  const characters = [...ASCII_ONLY];
  source.forEach((character, byte) => {
    const output = recodeByte(table, byte);
    if (output?.length === 1 && characters[output[0]] === UNKNOWN) {
      characters[output[0]] = character;
    }
  });
  return characters;
}

/** The bytes for each character: as the write table says, or else the reverse of decoding. */
function spellings(
  characters: Characters,
  table: MapTable | undefined,
  local: Characters,
): Map<string, readonly number[]> {
  const found = new Map<string, readonly number[]>();
  characters.forEach((character, byte) => {
    if (!found.has(character) || character === ASCII_TABLE[byte]) found.set(character, [byte]);
  });
  local.forEach((character, byte) => {
    const output = table && recodeByte(table, byte);
    const isLost = output?.every((code) => code === QUESTION_MARK) ||
      output?.some((code) => controlGlyph(code));
    if (output && !isLost && local.indexOf(character) === byte) found.set(character, output);
  });
  found.delete(UNKNOWN);
  return found;
}

function encodeWith(
  spellings: ReadonlyMap<string, readonly number[]>,
  text: string,
): Uint8Array | undefined {
  const bytes: number[] = [];
  for (const character of text) {
    const spelling = spellings.get(character);
    if (!spelling) return undefined;
    bytes.push(...spelling);
  }
  return new Uint8Array(bytes);
}

/**
 * The charsets that the maps describe and that are not built in. A character that the write map
 * would drop or turn into `?` counts as one that the charset lacks.
 */
export function charsetsOfMaps(read: MapFile | undefined, write: MapFile | undefined): Charset[] {
  const readLocal = read ? localCharacters(read.localCharset, write) : ASCII_ONLY;
  const writeLocal = write ? localCharacters(write.localCharset, write) : ASCII_ONLY;
  const writers = write?.tables.filter(({ source }) => source === write.localCharset) ?? [];
  const charsets = new Map<string, Charset>();

  function add(name: string, level: number, characters: Characters): void {
    if (charsets.has(name) || builtInCharset(name)) return;
    const bytes = spellings(characters, writers.find(({ target }) => target === name), writeLocal);
    const encode = (text: string) => encodeWith(bytes, text);
    charsets.set(name, { ...tableCharset(name, level, characters), encode });
  }

  // The first description of a name wins, so the more exact ones come first.
  if (write) add(write.localCharset, 2, writeLocal);
  for (const target of [read?.localCharset, "ASCII"]) {
    for (const table of read?.tables.filter((table) => table.target === target) ?? []) {
      add(table.source, table.level, charactersThrough(table, readLocal));
    }
  }
  for (const table of writers) {
    add(table.target, table.level, charactersByInverting(table, writeLocal));
  }
  return [...charsets.values()];
}
