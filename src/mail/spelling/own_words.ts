import { FileError } from "../../../bases/io/errors.ts";
import { withLock } from "../../../bases/io/locking.ts";
import type { StateFolder } from "../state_folder.ts";
import type { WarningListener } from "../warning_channel.ts";

const FILE = "words.json";
const LOCK_FILE = "words.lock";

/** The words that the user added. The file is read for each use: another msged may change it. */
export class OwnWords {
  constructor(private readonly state: StateFolder, private readonly warn: WarningListener) {}

  /** A file that cannot be read is a warning, and counts as empty. */
  all(): string[] {
    try {
      return this.#read();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.warn(error.message);
      return [];
    }
  }

  add(word: string): Promise<void> {
    return this.#change((words) => [...new Set([...words, word])].sort());
  }

  remove(word: string): Promise<void> {
    return this.#change((words) => words.filter((known) => known !== word));
  }

  #change(edit: (words: string[]) => string[]): Promise<void> {
    const { state } = this;
    const lock = { path: state.lockFile(LOCK_FILE), position: 0 };
    return withLock(state.files, lock, () => state.write(FILE, { words: edit(this.#read()) }));
  }

  #read(): string[] {
    return this.state.readList(
      FILE,
      "words",
      (word) => typeof word === "string",
      (kept) =>
        this.warn(`Your list of words is damaged, so a new one begins; the old one is ${kept}`),
    );
  }
}
