import { StateFile } from "../state_file.ts";
import type { RenewableFile, StateFolder } from "../state_folder.ts";

interface StoredWords {
  readonly words: string[];
}

const FILE: RenewableFile<StoredWords> = {
  name: "words.json",
  title: "Your list of words",
  isSound: ({ words }) => Array.isArray(words) && words.every((word) => typeof word === "string"),
};

/** The words that the user added. The file is read for each use: another msged may change it. */
export class OwnWords {
  readonly #file: StateFile<StoredWords>;

  constructor(state: StateFolder) {
    this.#file = new StateFile(state, FILE, { words: [] });
  }

  /** A file that cannot be read is a warning, and counts as empty. */
  all(): string[] {
    return this.#file.read().words;
  }

  add(word: string): Promise<void> {
    return this.#file.change(({ words }) => ({ words: [...new Set([...words, word])].sort() }));
  }

  remove(word: string): Promise<void> {
    return this.#file.change(({ words }) => ({ words: words.filter((known) => known !== word) }));
  }
}
