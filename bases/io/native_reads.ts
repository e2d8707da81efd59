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
  access: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  __errno_location: { parameters: [], result: "pointer" },
} as const;
/** Binding a symbol takes up to half a millisecond, so these wait until they are needed. */
const RARE_SYMBOLS = {
  statx: { parameters: ["i32", "buffer", "i32", "u32", "buffer"], result: "i32" },
  strerror: { parameters: ["i32"], result: "pointer" },
} as const;

const O_CLOEXEC = 0x80000;
const O_NONBLOCK = 0x800;
const O_NOCTTY = 0x100;
const O_NOFOLLOW = Deno.build.arch === "aarch64" ? 0x8000 : 0x20000;
const AT_FDCWD = -100;
const STATX_TYPE = 1;
/** The type, the time of the last change, the inode and the size. */
const STATX_INFO = STATX_TYPE | 0x40 | 0x100 | 0x200;
const PLAIN_FILE = 0o100000;
const FOLDER = 0o040000;
const F_OK = 0;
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
const STATUS = {
  size: 256,
  modeAt: 28,
  inodeAt: 32,
  sizeAt: 40,
  secondsAt: 112,
  nanosecondsAt: 120,
  majorAt: 128,
  minorAt: 132,
};
const NULL_DEVICE = { mode: 0o020000, major: 1, minor: 3 };

/** A longer read is first cut to what the file has, since its length may come from damage. */
export const TRUSTED_LENGTH = 1024 * 1024;

/** A short run asks about fewer files than it takes to win back the binding of `statx`. */
export const INFOS_BEFORE_STATX = 200;

class CLibrary {
  readonly calls = Deno.dlopen("libc.so.6", SYMBOLS).symbols;
  readonly #errno = new Int32Array(
    Deno.UnsafePointerView.getArrayBuffer(this.calls.__errno_location() as Deno.PointerObject, 4),
  );
  readonly #path = new Uint8Array(PATH_MAX);
  readonly #encoder = new TextEncoder();
  readonly #status = new Uint8Array(STATUS.size);
  readonly #statusView = new DataView(this.#status.buffer);
  #infoCount = 0;
  #hasStatx?: boolean;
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

  /** Returns "unknown" for all that is unusual, which is left to Deno. */
  info(path: string): FileInfo | undefined | "unknown" {
    if (!this.#encode(path)) return "unknown";
    const usesStatx = ++this.#infoCount > INFOS_BEFORE_STATX &&
      (this.#hasStatx ??= unlessFailing(() => this.#rareCalls) !== undefined);
    const result = usesStatx
      ? this.#rareCalls.statx(AT_FDCWD, this.#path, 0, STATX_INFO, this.#status)
      : this.calls.access(this.#path, F_OK);
    if (result < 0) return this.errno === ENOENT ? undefined : "unknown";
    if (!usesStatx || /^\/(?:dev|proc|sys)\b/.test(path)) return "unknown";
    const status = this.#statusView;
    const type = status.getUint16(STATUS.modeAt, true) & 0o170000;
    const numberAt = (at: number): number =>
      status.getUint32(at, true) + status.getUint32(at + 4, true) * 2 ** 32;
    const [inode, seconds] = [numberAt(STATUS.inodeAt), numberAt(STATUS.secondsAt)];
    const isUsual = (status.getUint32(0, true) & STATX_INFO) === STATX_INFO &&
      (type === PLAIN_FILE || type === FOLDER) && Number.isSafeInteger(inode + seconds);
    if (!isUsual) return "unknown";
    const modified = seconds * 1000 +
      Math.floor(status.getUint32(STATUS.nanosecondsAt, true) / 1e6);
    return fileInfoOf(String(inode), numberAt(STATUS.sizeAt), modified, type === FOLDER);
  }

  /** Throws for a pipe, a socket, and any device but /dev/null. */
  refuseSpecial(path: string): void {
    const bytes = new Uint8Array(STATUS.size);
    const { statx } = this.#rareCalls;
    if (!this.#encode(path) || statx(AT_FDCWD, this.#path, 0, STATX_TYPE, bytes) < 0) return;
    const status = new DataView(bytes.buffer);
    const mode = status.getUint16(STATUS.modeAt, true) & 0o170000;
    const isNull = mode === NULL_DEVICE.mode &&
      status.getUint32(STATUS.majorAt, true) === NULL_DEVICE.major &&
      status.getUint32(STATUS.minorAt, true) === NULL_DEVICE.minor;
    if (!isNull) refuseSpecialMode(path, mode);
  }

  /** Throws the error of the last call, or a clearer one if the file is a special one. */
  fail(path: string): never {
    // Binding the call can change `errno`.
    const { errno } = this;
    const text = this.#rareCalls.strerror(errno) as Deno.PointerObject;
    const error = new FileError(path, Deno.UnsafePointerView.getCString(text));
    this.refuseSpecial(path);
    throw error;
  }

  get #rareCalls(): Deno.DynamicLibrary<typeof RARE_SYMBOLS>["symbols"] {
    return (this.#rare ??= Deno.dlopen("libc.so.6", RARE_SYMBOLS)).symbols;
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
      const info = libc ? libc.info(path) : "unknown";
      return info === "unknown" ? portable.info(path) : info;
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
