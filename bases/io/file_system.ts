/** The permissions for a new file that a tosser or another editor writes to as well. */
export const SHARED_MODE = 0o666;

/** An open file, addressed by position. Failures are thrown as `FileError`. */
export interface DataFile {
  readonly path: string;
  size(): number;
  /** Returns fewer bytes than asked for only at the end of the file. May use `buffer` for them. */
  read(position: number, length: number, buffer?: Uint8Array): Uint8Array;
  write(position: number, bytes: Uint8Array): void;
  truncate(size: number): void;
  /** Returns once everything written so far is on the disk. */
  flush(): void;
  close(): void;
}

export interface FileInfo {
  readonly size: number;
  readonly isFolder: boolean;
  /** Milliseconds since 1970. */
  readonly modified: number;
  /** This differs between two calls of `info` if the file may have changed in between. */
  readonly version: string;
  /** This changes when another file takes the name. */
  readonly fileId: string;
}

/**
 * The rules of Windows. Nobody can read a locked byte. A file that is removed while it is open may
 * keep its name until it is closed, so that a packer cannot put its copy in place.
 */
export interface StrictSharing {
  /** Blocks until `isOver`, for at most as long as a write waits for a lock. */
  waitUntil(isOver: () => boolean): void;
}

/**
 * Every file access goes through this, so that tests can watch it and make it fail. A pipe, a
 * socket or a device other than the null device causes a `FileError` when it is opened or first
 * used.
 */
export interface FileSystem {
  /** This is set on systems where open files and held locks get in the way of other programs. */
  readonly strictSharing?: StrictSharing;
  /** Returns undefined if there is no such file. */
  openToRead(path: string): DataFile | undefined;
  /**
   * Opens for reading and writing; a missing file is created with the permissions of `mode`. If
   * those let the group write, it gets its folder's group and group rights despite the umask.
   */
  openToWrite(path: string, mode?: number): DataFile;
  info(path: string): FileInfo | undefined;
  /** The path with every symbolic link followed. The file need not exist. */
  realPath(path: string): string;
  /** Returns the names in a folder, in no order. A missing folder has none. */
  list(folder: string): string[];
  /** Without `mode`, each new folder gets the group and group rights of the one above. */
  makeFolder(path: string, mode?: number): void;
  /** Does nothing if the file is missing. */
  remove(path: string): void;
  /** Moves a file over another, whose owner and permissions it takes. */
  replace(from: string, to: string): void;
  /** Moves a file unless the new name is taken, and tells whether it did. */
  moveIfFree(from: string, to: string): boolean;
  /** Locks one byte as the tossers do, and returns the unlock function; undefined means busy. */
  tryLock(path: string, position: number): (() => void) | undefined;
  /** `adaptiveCase` adds this. It returns the path as it is on disk, or as it would be created. */
  pathOnDisk?(path: string): string;
  /** `adaptiveCase` adds this. It returns the paths that differ from `path` at most in case. */
  spellings?(path: string): string[];
}
