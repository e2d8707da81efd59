import { tryByteLock } from "./byte_lock.ts";
import { FileError, reasonOf, refuseSpecialMode } from "./errors.ts";
import { renameExclusively } from "./exclusive_rename.ts";
import { fileInfoOf } from "./file_info.ts";
import { type DataFile, type FileInfo, type FileSystem, SHARED_MODE } from "./file_system.ts";
import { inheritGroupRights, isForGroup } from "./group_rights.ts";
import { TRUSTED_LENGTH, withNativeReads } from "./native_reads.ts";
import { folderOf } from "./paths.ts";
import { guardProcessLocks } from "./process_locks.ts";
import { realPath } from "./real_path.ts";
import {
  ACCESS_DENIED,
  exactFileId,
  hasErrorCode,
  IS_WINDOWS,
  refuseWindowsDevice,
  retryWhileInUse,
  SHARING_VIOLATION,
  waitUntil,
} from "./windows_files.ts";

const GUARDED_BY_DENO = "msged cannot use files below /dev, /proc or /sys, " +
  "because Deno opens those only for programs that may use the network";

function asFileError(path: string, error: unknown): FileError {
  if (error instanceof FileError) return error;
  if (!IS_WINDOWS && reasonOf(error).startsWith("Requires all access")) {
    return new FileError(path, GUARDED_BY_DENO, { cause: error });
  }
  const isInUse = IS_WINDOWS && hasErrorCode(error, SHARING_VIOLATION);
  if (isInUse) return new FileError(path, "Another program has it open", { cause: error });
  const reason = reasonOf(error).replace(/\.? \(os error \d+\).*/s, "");
  return new FileError(path, reason, { cause: error });
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw asFileError(path, error);
  }
}

function unlessMissing<T>(path: string, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw asFileError(path, error);
  }
}

/** /dev/null is allowed, because people name it on purpose to get an empty file. */
function isNullDevice(stat: Deno.FileInfo): boolean {
  return stat.isCharDevice === true && stat.rdev === Deno.statSync("/dev/null").rdev;
}

/** Throws for a pipe or a device. This comes before opening, since Deno would wait for a pipe. */
function refuseSpecial(path: string): void {
  if (IS_WINDOWS) return refuseWindowsDevice(path);
  // Unlike `stat`, `lstat` does not make Deno resolve the whole path to check its permission.
  const own = Deno.lstatSync(path);
  const stat = own.isSymlink ? Deno.statSync(path) : own;
  if (!isNullDevice(stat)) refuseSpecialMode(path, stat.mode ?? 0);
}

class LocalFile implements DataFile {
  readonly #file: Deno.FsFile;
  #hasUnflushed = false;
  /** The descriptor's position in the file, if that is known. */
  #position: number | undefined = 0;

  constructor(readonly path: string, options: Deno.OpenOptions) {
    this.#file = retryWhileInUse(() => Deno.openSync(path, options));
  }

  size(): number {
    return this.#position = attempt(this.path, () => {
      const size = this.#file.seekSync(0, Deno.SeekMode.End);
      // On Windows a folder opens like an empty file.
      if (IS_WINDOWS && size === 0 && this.#file.statSync().isDirectory) {
        throw new Error("Is a folder, not a file");
      }
      return size;
    });
  }

  read(position: number, length: number, buffer?: Uint8Array): Uint8Array {
    if (length > TRUSTED_LENGTH) length = Math.min(length, Math.max(0, this.size() - position));
    const bytes = buffer?.subarray(0, length) ?? new Uint8Array(length);
    let done = 0;
    try {
      this.#seek(position);
      while (done < length) {
        const count = this.#file.readSync(done > 0 ? bytes.subarray(done) : bytes);
        if (!count) break;
        done += count;
      }
    } catch (error) {
      throw asFileError(this.path, error);
    }
    this.#position = position + done;
    return done < length ? bytes.subarray(0, done) : bytes;
  }

  write(position: number, bytes: Uint8Array): void {
    this.#hasUnflushed = true;
    attempt(this.path, () => {
      this.#seek(position);
      for (let done = 0; done < bytes.length;) done += this.#file.writeSync(bytes.subarray(done));
    });
  }

  truncate(size: number): void {
    this.#hasUnflushed = true;
    attempt(this.path, () => this.#file.truncateSync(size));
  }

  flush(): void {
    if (this.#hasUnflushed) attempt(this.path, () => this.#file.syncDataSync());
    this.#hasUnflushed = false;
  }

  close(): void {
    this.#file.close();
  }

  #seek(position: number): void {
    const isThere = position === this.#position;
    this.#position = undefined;
    if (!isThere) this.#file.seekSync(position, Deno.SeekMode.Start);
  }
}

function info(path: string): FileInfo | undefined {
  // Windows tells about a file only by opening it.
  if (IS_WINDOWS) attempt(path, () => refuseWindowsDevice(path));
  const stat = unlessMissing(path, () => Deno.statSync(path));
  if (!stat) return undefined;
  const isRounded = IS_WINDOWS && !Number.isSafeInteger(stat.ino);
  const fileId = String(
    (isRounded ? exactFileId(path) : undefined) ?? stat.ino ?? stat.birthtime?.getTime(),
  );
  return fileInfoOf(fileId, stat.size, stat.mtime?.getTime() ?? 0, stat.isDirectory);
}

/** A new name survives a power cut only once its folder is on the disk. */
function flushFolderOf(path: string): void {
  try {
    using folder = Deno.openSync(folderOf(path), IS_WINDOWS ? { write: true } : { read: true });
    folder.syncSync();
  } catch (error) {
    // Some file systems cannot flush a folder at all. A disk that fails is another matter.
    const { code } = error as { code?: string };
    if (code === "EIO" || code === "ENOSPC") throw asFileError(folderOf(path), error);
  }
}

/** Windows calls it "access denied" both when the target is open and when it is read-only. */
function rename(from: string, to: string): void {
  const isWritableFile = (): boolean => {
    const stat = unlessMissing(to, () => Deno.statSync(to));
    return stat !== undefined && stat.isFile && ((stat.mode ?? 0) & 0o200) !== 0;
  };
  retryWhileInUse(
    () => Deno.renameSync(from, to),
    (error) =>
      hasErrorCode(error, SHARING_VIOLATION) ||
      (hasErrorCode(error, ACCESS_DENIED) && isWritableFile()),
  );
}

function remove(path: string): void {
  unlessMissing(path, () => retryWhileInUse(() => Deno.removeSync(path)));
}

function replace(from: string, to: string): void {
  unlessMissing(to, () => refuseSpecial(to));
  const old = unlessMissing(to, () => Deno.statSync(to));
  if (old && !IS_WINDOWS && isNullDevice(old)) return remove(from);
  if (old && old.uid !== null && old.mode !== null) {
    try {
      Deno.chmodSync(from, old.mode & 0o7777);
      Deno.chownSync(from, Deno.uid() === 0 ? old.uid : null, old.gid);
    } catch {
      // FAT has no owners, and a user cannot give a file to a group they are not in.
    }
    // The old owner may be the tosser, which now needs the group's rights.
    if (unlessMissing(from, () => Deno.statSync(from))?.uid !== old.uid) {
      inheritGroupRights(from, SHARED_MODE);
    }
  }
  attempt(to, () => rename(from, to));
  flushFolderOf(to);
}

function moveByLink(from: string, to: string): boolean {
  try {
    Deno.linkSync(from, to);
  } catch {
    return false;
  }
  remove(from);
  return true;
}

/** This is the last resort, since `to` is empty for a moment. Only this way reports a failure. */
function moveOverPlaceholder(from: string, to: string): boolean {
  try {
    Deno.openSync(to, { write: true, createNew: true }).close();
  } catch (error) {
    if (error instanceof Deno.errors.AlreadyExists) return false;
    throw asFileError(to, error);
  }
  try {
    rename(from, to);
    return true;
  } catch (error) {
    remove(to);
    throw asFileError(to, error);
  }
}

function moveIfFree(from: string, to: string): boolean {
  const isMoved = (!IS_WINDOWS && moveByLink(from, to)) || renameExclusively(from, to) ||
    moveOverPlaceholder(from, to);
  if (isMoved) flushFolderOf(to);
  return isMoved;
}

function makeFolder(path: string, mode?: number): void {
  if (!IS_WINDOWS && /^[a-z]:/i.test(path)) {
    throw new FileError(path, "This system has no drive letters; map the drive with MountDir");
  }
  const missing = [];
  for (let at = path; at !== folderOf(at) && !info(at); at = folderOf(at)) missing.unshift(at);
  attempt(path, () => Deno.mkdirSync(path, { recursive: true, mode }));
  if (mode === undefined) { for (const folder of missing) inheritGroupRights(folder, 0o777); }
}

function openToRead(path: string): DataFile | undefined {
  return unlessMissing(path, () => {
    refuseSpecial(path);
    return new LocalFile(path, { read: true });
  });
}

function tryLock(path: string, position: number): (() => void) | undefined {
  unlessMissing(path, () => refuseSpecial(path));
  return attempt(path, () => tryByteLock(path, position));
}

function openToWrite(path: string, mode?: number): DataFile {
  unlessMissing(path, () => refuseSpecial(path));
  const isNewAndShared = mode !== undefined && isForGroup(mode) && !info(path);
  const options = { read: true, write: true, create: true, mode };
  const file = attempt(path, () => new LocalFile(path, options));
  if (isNewAndShared) inheritGroupRights(path, mode);
  return file;
}

/** Reads with Deno's own calls, which work on every system. */
export const portableFiles: FileSystem = {
  strictSharing: IS_WINDOWS ? { waitUntil } : undefined,
  openToRead,
  openToWrite,
  info,
  realPath: (path) => realPath(path),
  list: (folder) =>
    unlessMissing(folder, () => Array.from(Deno.readDirSync(folder), ({ name }) => name)) ?? [],
  makeFolder,
  remove,
  replace,
  moveIfFree,
  tryLock,
};

/** The files of this machine. */
export const localFiles: FileSystem = Deno.build.os === "darwin"
  ? guardProcessLocks(portableFiles)
  : { ...portableFiles, ...withNativeReads(portableFiles) };
