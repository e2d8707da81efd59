import { unlessFileError } from "../../bases/unless_file_error.ts";
import { FileError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { folderOf, joinPath } from "../../bases/io/paths.ts";
import { readWhole, writeWhole } from "../../bases/io/whole_files.ts";
import { encodeUtf8, UTF8 } from "../../maps/charset.ts";
import type { WarningListener } from "./warning_channel.ts";

const MAX_FILE_BYTES = 256 * 1024 * 1024;

/** The current version of one kind of file, and how to read the earlier ones. */
export interface StateFormat<T> {
  readonly version: number;
  /** Migrates the content of a version 1 file, which may not match the type `T`. */
  fromVersion1?(content: T): T;
}

/** A file that is set aside and started afresh if it is damaged. */
export interface RenewableFile<T> {
  readonly name: string;
  /** What a warning calls it, such as "The address book". */
  readonly title: string;
  readonly format?: StateFormat<T>;
  isSound?(content: Partial<Record<keyof T, unknown>>): boolean;
}

const FIRST_VERSION = { version: 1 };

/** A file that is not what any version of msged writes. */
class DamagedStateError extends FileError {
  constructor(path: string) {
    super(path, "The file is damaged");
  }
}

/** msged's own files: JSON with a version, readable by the user alone, replaced atomically. */
export class StateFolder {
  constructor(readonly files: FileSystem, readonly path: string, readonly warn: WarningListener) {}

  pathOf(name: string): string {
    return joinPath(this.path, name);
  }

  /** Returns undefined if the file is missing. */
  read<T>(name: string, format: StateFormat<T> = FIRST_VERSION): T | undefined {
    const path = this.pathOf(name);
    const content = this.#parse(path) as T & { version?: number } | undefined;
    if (content === undefined) return undefined;
    if (!Number.isInteger(content?.version)) throw new DamagedStateError(path);
    if (content.version === format.version) return content;
    if (content.version === 1 && format.fromVersion1) return format.fromVersion1(content);
    throw new FileError(path, `Its format version is ${content.version}, not ${format.version}`);
  }

  /** The content of a subfolder's files, of any version. Their own readers report what is wrong. */
  *glanceAtAll(folder: string): Generator<Record<string, unknown>> {
    for (const name of unlessFileError(() => this.list(folder)) ?? []) {
      yield Object(unlessFileError(() => this.#parse(this.pathOf(name))));
    }
  }

  /**
   * Like `read`, but a damaged file is renamed and reported, and then counts as missing. Throws if
   * the file is unusable and still in place, so that nothing is written over it.
   */
  readOrSetAside<T extends object>(file: RenewableFile<T>): T | undefined {
    const { name, title, format, isSound = () => true } = file;
    try {
      const content = this.read(name, format);
      if (content && !isSound(content)) throw new DamagedStateError(this.pathOf(name));
      return content;
    } catch (error) {
      const kept = error instanceof DamagedStateError && this.#setAside(name);
      if (!kept) throw error;
      this.warn(`${title} is damaged, so a new one begins; the old one is ${kept}`);
    }
  }

  write(name: string, content: object, { version } = FIRST_VERSION): void {
    const path = this.pathOf(name);
    this.files.makeFolder(folderOf(path), 0o700);
    const json = JSON.stringify({ version, ...content });
    writeWhole(this.files, path, encodeUtf8(`${json}\n`), 0o600);
  }

  #parse(path: string): unknown {
    const bytes = readWhole(this.files, path, MAX_FILE_BYTES);
    try {
      return bytes && JSON.parse(UTF8.decode(bytes));
    } catch {
      throw new DamagedStateError(path);
    }
  }

  /** Renames a damaged file, and returns its new path; undefined if it cannot be renamed. */
  #setAside(name: string): string | undefined {
    for (let number = 1;; number++) {
      const kept = this.pathOf(`${name}.damaged-${number}`);
      const isMoved = unlessFileError(() => this.files.moveIfFree(this.pathOf(name), kept));
      if (isMoved !== false) return isMoved && kept;
    }
  }

  remove(name: string): void {
    this.files.remove(this.pathOf(name));
  }

  /** The JSON files of a subfolder, sorted, as names that `read` takes. */
  list(folder: string): string[] {
    return this.files.list(this.pathOf(folder)).filter((name) => name.endsWith(".json")).sort()
      .map((name) => joinPath(folder, name));
  }

  sizeOf(name: string): number {
    return this.files.info(this.pathOf(name))?.size ?? 0;
  }

  /** Returns the lock file's path, for `withLock` or `tryLock`. */
  lockFile(name: string): string {
    const path = this.pathOf(name);
    this.files.makeFolder(folderOf(path), 0o700);
    this.files.openToWrite(path, 0o600).close();
    return path;
  }
}
