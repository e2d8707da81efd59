import { FileError } from "../../bases/io/errors.ts";
import { unlessFileError } from "../../bases/unless_file_error.ts";
import { withLock } from "../../bases/io/locking.ts";
import type { RenewableFile, StateFolder } from "./state_folder.ts";

interface Cached<T> {
  readonly version?: string;
  readonly stored: T;
  content?: T;
}

/** One of msged's own files that several processes read and change. */
export class StateFile<T extends object> {
  #cached?: Cached<T>;

  /** `update` brings what is stored up to date in memory. The next change stores the result. */
  constructor(
    private readonly state: StateFolder,
    private readonly file: RenewableFile<T>,
    private readonly empty: T,
    private readonly update: (stored: T) => T = (stored) => stored,
  ) {}

  /** As it was last read or written. */
  get content(): T {
    const cached = this.#cached ?? this.#load();
    return cached.content ??= this.update(cached.stored);
  }

  /** Like `content`, but before `update`. */
  get stored(): T {
    return (this.#cached ?? this.#load()).stored;
  }

  /** A file that cannot be read is a warning, and counts as empty. */
  read(): T {
    this.#load();
    return this.content;
  }

  /** Reads the file again if another process has changed it. */
  refresh(): void {
    const isChanged = unlessFileError(() => this.#version() !== this.#cached?.version);
    if (isChanged) this.#load();
  }

  /** Edits what the file holds now, under a lock. Returning the same object writes nothing. */
  async change(edit: (content: T) => T): Promise<void> {
    const { state, file } = this;
    const path = state.lockFile(file.name.replace(/json$/, "lock"));
    await withLock(state.files, { path, position: 0 }, () => {
      const before = this.update(state.readOrSetAside(file) ?? this.empty);
      const content = edit(before);
      if (content !== before) state.write(file.name, content, file.format);
      this.#cached = { version: this.#version(), stored: content, content };
    });
  }

  #load(): Cached<T> {
    let version;
    let stored = this.empty;
    try {
      version = this.#version();
      stored = this.state.readOrSetAside(this.file) ?? stored;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.state.warn(error.message);
    }
    return this.#cached = { version, stored };
  }

  #version(): string | undefined {
    return this.state.files.info(this.state.pathOf(this.file.name))?.version;
  }
}
