// Reads a dictionary's two files. Hunspell itself takes any bytes, and then knows no word.

import { FileError } from "../../../bases/io/errors.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";

export interface DictionaryFiles {
  readonly affixes: Uint8Array;
  readonly words: Uint8Array;
  /** For the files, and for the words that go to Hunspell and come from it. */
  readonly decoder: TextDecoder;
}

/** The number in the first line is an estimate, which small dictionaries take lightly. */
const MIN_TRUSTED_COUNT = 1000;

function readText(files: FileSystem, path: string): Uint8Array {
  const bytes = readWhole(files, path);
  if (!bytes) throw new FileError(path, "There is no such file");
  if (bytes.includes(0)) throw new FileError(path, "The dictionary is damaged: it is not text");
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

function checkCount(words: Uint8Array, path: string): void {
  const promised = parseInt(new TextDecoder().decode(words.subarray(0, 40)));
  if (!(promised > 0)) {
    throw new FileError(path, "The dictionary is damaged: line 1 is not the number of words");
  }
  let count = 0;
  for (let at = 0; (at = words.indexOf(0x0a, at) + 1) > 0 && at < words.length;) count++;
  if (count === 0 || (promised > MIN_TRUSTED_COUNT && count < promised / 2)) {
    throw new FileError(path, `The dictionary is damaged: it has ${count} of ${promised} words`);
  }
}

/** Throws a `FileError` if a file is missing or damaged. */
export function readDictionary(files: FileSystem, path: string): DictionaryFiles {
  const affixes = readText(files, `${path}.aff`);
  const words = readText(files, `${path}.dic`);
  checkCount(words, `${path}.dic`);
  return { affixes, words, decoder: decoderOf(affixes, `${path}.aff`) };
}
