import { FileError } from "../../bases/io/errors.ts";
import { withLock } from "../../bases/io/locking.ts";
import type { RenewableFile, StateFolder } from "./state_folder.ts";

/** One of msged's own files that several processes read and change. */
export class StateFile<T extends object> {
  #cached?: { readonly version?: string; readonly content: T };

  constructor(
    private readonly state: StateFolder,
    private readonly file: RenewableFile<T>,
    private readonly empty: T,
  ) {}

  /** As it was last read or written. */
  get content(): T {
    return this.#cached?.content ?? this.read();
  }

  /** A file that cannot be read is a warning, and counts as empty. */
  read(): T {
    let version;
    let content = this.empty;
    try {
      version = this.#version();
      content = this.state.readOrSetAside(this.file) ?? content;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.state.warn(error.message);
    }
    this.#cached = { version, content };
    return content;
  }

  /** Reads the file again if another process has changed it. */
  refresh(): void {
    try {
      if (this.#version() !== this.#cached?.version) this.read();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  }

  /** Edits what the file holds now, under a lock. Returning the same object writes nothing. */
  async change(edit: (content: T) => T): Promise<void> {
    const { state, file } = this;
    const path = state.lockFile(file.name.replace(/json$/, "lock"));
    await withLock(state.files, { path, position: 0 }, () => {
      const before = state.readOrSetAside(file) ?? this.empty;
      const content = edit(before);
      if (content !== before) state.write(file.name, content, file.format);
      this.#cached = { version: this.#version(), content };
    });
  }

  #version(): string | undefined {
    return this.state.files.info(this.state.pathOf(this.file.name))?.version;
  }
}
