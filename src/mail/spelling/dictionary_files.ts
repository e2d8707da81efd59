// Reads and checks a dictionary's two files. Hunspell accepts damaged ones, and then knows no word.

import { toByteString } from "../../../bases/io/bytes.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import {
  addedLetters,
  countWords,
  isBinary,
  isMisencoded,
  LINE_FEED,
  missingRules,
} from "./dictionary_damage.ts";

export interface DictionaryFiles {
  readonly affixes: Uint8Array;
  readonly words: Uint8Array;
  /** The charset of the files, which also applies to words passed to and from Hunspell. */
  readonly decoder: TextDecoder;
  /** Signs that a part is missing. The rest is still of use. */
  readonly doubts: readonly FileError[];
}

/** With less than these shares of its promised words, a list is unusable or incomplete. */
const [USABLE_SHARE, WHOLE_SHARE] = [0.5, 0.9];
/** The word count in the first line is an estimate, and below this it is often far off. */
const MIN_TRUSTED_COUNT = 1000;

function damage(path: string, cause: string): FileError {
  return new FileError(path, `The dictionary is damaged: ${cause}`);
}

function readText(files: FileSystem, path: string): Uint8Array {
  const bytes = readWhole(files, path);
  if (!bytes) throw new FileError(path, "There is no such file");
  if (isBinary(bytes)) throw damage(path, "it is not text");
  return bytes;
}

function decoderOf(affixes: Uint8Array, path: string): TextDecoder {
  const [, name = "ISO8859-1"] = /^SET[ \t]+(\S+)/m.exec(new TextDecoder().decode(affixes)) ?? [];
  try {
    return new TextDecoder(name.replace(/^microsoft-/i, "").replace(/^TIS620.*/i, "tis-620"));
  } catch {
    throw new FileError(path, `Unknown charset "${name.slice(0, 40)}" after SET`);
  }
}

/** Throws if most words are missing. */
function doubtsAboutCount(words: Uint8Array, path: string): FileError[] {
  const { count, promised } = countWords(words);
  const share = promised > MIN_TRUSTED_COUNT ? count / promised : 1;
  if (!(promised > 0)) throw damage(path, "line 1 is not the number of words");
  const error = damage(path, `it has ${count} of ${promised} words`);
  if (count === 0 || share < USABLE_SHARE) throw error;
  return share < WHOLE_SHARE || (count < promised && words.at(-1) !== LINE_FEED) ? [error] : [];
}

/** Throws a `FileError` if a file is missing, or too damaged to use. */
export function readDictionary(files: FileSystem, path: string): DictionaryFiles {
  const [affixPath, wordPath] = [`${path}.aff`, `${path}.dic`];
  const affixes = readText(files, affixPath);
  const words = readText(files, wordPath);
  const doubts = doubtsAboutCount(words, wordPath);
  const decoder = decoderOf(affixes, affixPath);
  const rules = toByteString(affixes);
  const cause = `it is not in the charset that SET names or implies, ${decoder.encoding}`;
  if (isMisencoded(words, decoder)) throw damage(wordPath, cause);
  if (isMisencoded(addedLetters(rules), decoder)) throw damage(affixPath, cause);
  const missing = missingRules(rules, words);
  if (missing) doubts.push(damage(affixPath, missing));
  return { affixes, words, decoder, doubts };
}
