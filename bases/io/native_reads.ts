// This file reads through Linux's C library. Deno's own calls take three times as long: they
// resolve each path to check its permission, and throw an exception for each missing file.

import { FileError, refuseSpecialMode, unlessFailing } from "./errors.ts";
import { fileInfoOf } from "./file_info.ts";
import type { DataFile, FileInfo, FileSystem } from "./file_system.ts";

type Reads = Pick<FileSystem, "openToRead" | "list" | "info">;

const SYMBOLS = {
  open: { parameters: ["buffer", "i32"], result: "i32" },
  // No length comes near 2 GB, and a 64-bit result would be a BigInt on the heap.
  pread: { parameters: ["i32", "buffer", "usize", "i64"], result: "i32" },
  getdents64: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  lseek: { parameters: ["i32", "i64", "i32"], result: "i64" },
  statx: { parameters: ["i32", "buffer", "i32", "u32", "buffer"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  __errno_location: { parameters: [], result: "pointer" },
} as const;
/** Binding a symbol takes up to half a millisecond, so this one waits until it is needed. */
const RARE_SYMBOLS = { strerror: { parameters: ["i32"], result: "pointer" } } as const;

const O_CLOEXEC = 0x80000;
const O_NONBLOCK = 0x800;
const O_NOCTTY = 0x100;
const O_NOFOLLOW = Deno.build.arch === "aarch64" ? 0x8000 : 0x20000;
const AT_FDCWD = -100;
/** The mask of `statx` for the type, the time of the last change, the inode and the size. */
const STATX_WANTED = 0x341;
const SEEK_END = 2;
const ENOENT = 2;
const EINTR = 4;
const ELOOP = 40;
const MAX_READ = 1 << 30;
const PATH_MAX = 4096;
const SLASH = 0x2f;
/** These are offsets in `struct linux_dirent64`, which is the same on every processor. */
const ENTRY = { lengthAt: 16, nameAt: 19 };
/** These are offsets in `struct statx`, which is also the same everywhere. */
const STATUS = { size: 256, modeAt: 28, inodeAt: 32, sizeAt: 40, timeAt: 112, deviceAt: 128 };
/** Deno refuses these paths, and `portable` words that refusal. */
const GUARDED_PATH = /^\/(?:dev|proc|sys)\b/;
const FILE_MODE = 0o100000;
const FOLDER_MODE = 0o040000;
const NULL_DEVICE = { mode: 0o020000, major: 1, minor: 3 };

/** A longer read is first cut to what the file has, since its length may come from damage. */
export const TRUSTED_LENGTH = 1024 * 1024;

class CLibrary {
  readonly calls = Deno.dlopen("libc.so.6", SYMBOLS).symbols;
  readonly #errno = new Int32Array(
    Deno.UnsafePointerView.getArrayBuffer(this.calls.__errno_location() as Deno.PointerObject, 4),
  );
  readonly #path = new Uint8Array(PATH_MAX);
  readonly #statusBytes = new Uint8Array(STATUS.size);
  readonly #status = new DataView(this.#statusBytes.buffer);
  readonly #encoder = new TextEncoder();
  #rare?: Deno.DynamicLibrary<typeof RARE_SYMBOLS>;

  get errno(): number {
    return this.#errno[0];
  }

  /** Returns the descriptor, or what kept the file from opening. It never waits for a pipe. */
  open(path: string, flags = 0): number | "missing" | "link" | "failed" {
    if (!this.#encode(path)) return "failed";
    const descriptor = this.calls.open(this.#path, O_CLOEXEC | O_NONBLOCK | O_NOCTTY | flags);
    if (descriptor >= 0) return descriptor;
    return this.errno === ENOENT ? "missing" : this.errno === ELOOP ? "link" : "failed";
  }

  /**
   * Checks the file's type only below /dev and behind a link, where devices are. Checking every
   * file would slow the counting of areas, and other special files fail at their first use.
   */
  openFile(path: string): ReturnType<CLibrary["open"]> {
    const opened = path.startsWith("/dev/") ? "link" : this.open(path, O_NOFOLLOW);
    if (opened !== "link") return opened;
    this.refuseSpecial(path);
    return this.open(path);
  }

  /** Gives the same values as Deno's `stat`, since versions are stored. */
  info(path: string): FileInfo | "missing" | "failed" {
    if (!this.#encode(path)) return "failed";
    if (!this.#loadStatus()) return this.errno === ENOENT ? "missing" : "failed";
    const status = this.#status;
    const long = (at: number): number =>
      status.getUint32(at, true) + status.getUint32(at + 4, true) * 2 ** 32;
    const inode = long(STATUS.inodeAt);
    const time = long(STATUS.timeAt) * 1000 +
      Math.floor(status.getUint32(STATUS.timeAt + 8, true) / 1e6);
    const isWhole = (status.getUint32(0, true) & STATX_WANTED) === STATX_WANTED;
    const isExact = isWhole && Number.isSafeInteger(inode) && Number.isSafeInteger(time);
    const isUsual = this.#type === FILE_MODE || this.#type === FOLDER_MODE;
    if (!isExact || !isUsual || GUARDED_PATH.test(path)) return "failed";
    return fileInfoOf(String(inode), long(STATUS.sizeAt), time, this.#type === FOLDER_MODE);
  }

  /** Throws for a pipe, a socket, and any device but /dev/null. */
  refuseSpecial(path: string): void {
    if (!this.#encode(path) || !this.#loadStatus()) return;
    const isNull = this.#type === NULL_DEVICE.mode &&
      this.#status.getUint32(STATUS.deviceAt, true) === NULL_DEVICE.major &&
      this.#status.getUint32(STATUS.deviceAt + 4, true) === NULL_DEVICE.minor;
    if (!isNull) refuseSpecialMode(path, this.#type);
  }

  /** Throws the error of the last call, or a clearer one if the file is a special one. */
  fail(path: string): never {
    // Binding the call can change `errno`.
    const { errno } = this;
    this.#rare ??= Deno.dlopen("libc.so.6", RARE_SYMBOLS);
    const text = this.#rare.symbols.strerror(errno) as Deno.PointerObject;
    const error = new FileError(path, Deno.UnsafePointerView.getCString(text));
    this.refuseSpecial(path);
    throw error;
  }

  /** Asks about the path that was encoded last. */
  #loadStatus(): boolean {
    return this.calls.statx(AT_FDCWD, this.#path, 0, STATX_WANTED, this.#statusBytes) === 0;
  }

  get #type(): number {
    return this.#status.getUint16(STATUS.modeAt, true) & 0o170000;
  }

  #encode(path: string): boolean {
    const { written } = this.#encoder.encodeInto(path, this.#path);
    // The last character that fits may be four bytes long.
    if (written >= PATH_MAX - 4 || path.includes("\0")) return false;
    this.#path[written] = 0;
    return true;
  }
}

class NativeFile implements DataFile {
  constructor(readonly path: string, private descriptor: number, private readonly libc: CLibrary) {}

  size(): number {
    const size = Number(this.libc.calls.lseek(this.descriptor, 0n, SEEK_END));
    if (size < 0) this.libc.fail(this.path);
    // A device such as /dev/zero claims to be empty.
    if (size === 0) this.libc.refuseSpecial(this.path);
    return size;
  }

  read(position: number, length: number, buffer?: Uint8Array): Uint8Array {
    if (length > TRUSTED_LENGTH) length = Math.min(length, Math.max(0, this.size() - position));
    const bytes = buffer?.subarray(0, length) ?? new Uint8Array(length);
    let done = 0;
    while (done < bytes.length) {
      const count = this.libc.calls.pread(
        this.descriptor,
        (done > 0 ? bytes.subarray(done) : bytes) as Uint8Array<ArrayBuffer>,
        BigInt(Math.min(bytes.length - done, MAX_READ)),
        BigInt(position + done),
      );
      if (count === 0) return bytes.subarray(0, done);
      if (count > 0) done += count;
      else if (this.libc.errno !== EINTR) this.libc.fail(this.path);
    }
    return bytes;
  }

  write(): never {
    throw new FileError(this.path, "The file is open only for reading");
  }

  truncate(): never {
    return this.write();
  }

  flush(): void {}

  close(): void {
    if (this.descriptor >= 0) this.libc.calls.close(this.descriptor);
    // The number may soon belong to another file.
    this.descriptor = -1;
  }
}

/** Adds the names in a batch of entries, which it overwrites. Returns false if one is not ASCII. */
function addNames(entries: Uint8Array, length: number, names: string[]): boolean {
  // Cutting one string apart takes a fraction of the time of making each name by itself.
  let end = 0;
  for (let at = 0; at < length;) {
    let from = at + ENTRY.nameAt;
    at += entries[at + ENTRY.lengthAt] | entries[at + ENTRY.lengthAt + 1] << 8;
    for (; entries[from] !== 0; from++) if ((entries[end++] = entries[from]) > 0x7f) return false;
    entries[end++] = SLASH;
  }
  for (const name of new TextDecoder().decode(entries.subarray(0, end - 1)).split("/")) {
    if (name.length > 2 || (name !== "." && name !== "..")) names.push(name);
  }
  return true;
}

function loadLibrary(): CLibrary | undefined {
  if (Deno.build.os !== "linux") return undefined;
  // A script that may read only some paths must not get past that limit through us.
  const isGranted = (name: "ffi" | "read"): boolean => {
    const { state, partial } = Deno.permissions.querySync({ name });
    return state === "granted" && !partial;
  };
  // Loading fails if the C library is older than 2.30.
  return unlessFailing(() => isGranted("ffi") && isGranted("read") ? new CLibrary() : undefined);
}

/**
 * Does what `portable` does, faster where it can. Anything unusual is left to `portable`, so that
 * failures are worded alike everywhere.
 */
export function withNativeReads(portable: Reads): Reads {
  let loaded: { libc?: CLibrary } | undefined;
  let entries: Uint8Array<ArrayBuffer> | undefined;

  function namesIn(descriptor: number, { calls }: CLibrary): string[] | undefined {
    const names: string[] = [];
    entries ??= new Uint8Array(32 * 1024);
    for (;;) {
      const length = calls.getdents64(descriptor, entries, BigInt(entries.length));
      if (length === 0) return names;
      if (length < 0 || !addNames(entries, length, names)) return undefined;
    }
  }

  return {
    openToRead(path) {
      const { libc } = loaded ??= { libc: loadLibrary() };
      const opened = libc?.openFile(path);
      if (libc && typeof opened === "number") return new NativeFile(path, opened, libc);
      return opened === "missing" ? undefined : portable.openToRead(path);
    },
    info(path) {
      const { libc } = loaded ??= { libc: loadLibrary() };
      const info = libc?.info(path) ?? "failed";
      return info === "missing" ? undefined : info === "failed" ? portable.info(path) : info;
    },
    list(folder) {
      const { libc } = loaded ??= { libc: loadLibrary() };
      // The trailing slash makes the call fail for anything but a folder.
      const opened = folder === "" ? undefined : libc?.open(`${folder}/`);
      if (!libc || typeof opened !== "number") return portable.list(folder);
      const names = namesIn(opened, libc);
      libc.calls.close(opened);
      return names ?? portable.list(folder);
    },
  };
}
