// Tossers lock one byte with fcntl or LockFile. Deno's own `FsFile.lock` is flock, which they do
// not see, so these calls go straight to the operating system.

import { reasonOf } from "./errors.ts";
import { Layout, u16, u32 } from "./record.ts";
import { INVALID_HANDLE, kernel32, openHandle, SHARING_VIOLATION } from "./windows_files.ts";

/** Returns the release, or undefined if another process holds the byte. */
type TryLock = (path: string, position: number) => (() => void) | undefined;

const O_RDWR = 2;
const EACCES = 13;

export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

function cannotLock(call: string, cause: string): Error {
  return new Error(`Cannot lock the file, so nothing was written (${call}: ${cause})`);
}

/** What differs between the C libraries. */
export interface LockingLibrary {
  readonly path: string;
  readonly errnoFunction: string;
  readonly O_CLOEXEC: number;
  readonly EAGAIN: number;
}

const LINUX_LIBRARY: LockingLibrary = {
  path: "libc.so.6",
  errnoFunction: "__errno_location",
  O_CLOEXEC: 0x80000,
  EAGAIN: 11,
};

const MAC_LIBRARY: LockingLibrary = {
  path: "/usr/lib/libSystem.B.dylib",
  errnoFunction: "__error",
  O_CLOEXEC: 0x1000000,
  EAGAIN: 35,
};

/** Opens the file for `lock`, which returns what the C function named `call` does. */
function posixLock(
  { path: library, errnoFunction, O_CLOEXEC, EAGAIN }: LockingLibrary,
  call: string,
  lock: (descriptor: number, position: number) => number,
): TryLock {
  const { symbols: libc } = Deno.dlopen(library, {
    open: { parameters: ["buffer", "i32"], result: "i32" },
    close: { parameters: ["i32"], result: "i32" },
    strerror: { parameters: ["i32"], result: "pointer" },
    errno: { name: errnoFunction, parameters: [], result: "pointer" },
  });
  const errno = new Deno.UnsafePointerView(libc.errno() as Deno.PointerObject);
  const textOf = (code: number): string =>
    Deno.UnsafePointerView.getCString(libc.strerror(code) as Deno.PointerObject);
  return (path, position) => {
    const descriptor = libc.open(cString(path), O_RDWR | O_CLOEXEC);
    if (descriptor < 0) throw cannotLock("open", textOf(errno.getInt32()));
    if (lock(descriptor, position) === 0) return () => libc.close(descriptor);
    const code = errno.getInt32();
    libc.close(descriptor);
    if (code === EAGAIN || code === EACCES) return undefined;
    throw cannotLock(call, textOf(code));
  };
}

/** `struct flock` on 64-bit Linux; the upper halves of start and length stay zero. */
const FLOCK = new Layout(32, { type: u16(0), start: u32(8), length: u32(16) });

// A lock on the open file description survives the closing of other descriptors of the file.
function linuxLock(): TryLock {
  const [F_OFD_SETLK, F_WRLCK] = [37, 1];
  const { symbols: libc } = Deno.dlopen(LINUX_LIBRARY.path, {
    fcntl: { parameters: ["i32", "i32", "buffer"], result: "i32" },
  });
  return posixLock(LINUX_LIBRARY, "fcntl", (descriptor, start) => {
    const request = new Uint8Array(FLOCK.encode({ type: F_WRLCK, start, length: 1 }));
    return libc.fcntl(descriptor, F_OFD_SETLK, request);
  });
}

/**
 * fcntl is variadic, which FFI cannot call on Apple silicon; lockf takes the same lock. It belongs
 * to the whole process, and needs `guardProcessLocks` around it.
 */
export function lockfLock(library: LockingLibrary): TryLock {
  const [F_TLOCK, SEEK_SET] = [2, 0];
  const { symbols: libc } = Deno.dlopen(library.path, {
    lseek: { parameters: ["i32", "i64", "i32"], result: "i64" },
    lockf: { parameters: ["i32", "i32", "i64"], result: "i32" },
  });
  return posixLock(library, "lockf", (descriptor, position) => {
    libc.lseek(descriptor, BigInt(position), SEEK_SET);
    return libc.lockf(descriptor, F_TLOCK, 1n);
  });
}

// The lock is mandatory and bars our other handles too, so drivers never touch the locked byte.
function windowsLock(): TryLock {
  const [GENERIC_READ, INVALID_FUNCTION, NOT_SUPPORTED] = [0x80000000, 1, 50];
  const kernel = kernel32();
  return (path, position) => {
    const handle = openHandle(path, GENERIC_READ);
    if (handle === INVALID_HANDLE) {
      const code = kernel.GetLastError();
      // A program that opens the file for itself alone holds the base as much as by the lock.
      if (code === SHARING_VIOLATION) return undefined;
      throw cannotLock("CreateFileW", `error ${code}`);
    }
    if (kernel.LockFile(handle, position, 0, 1, 0)) {
      return () => {
        kernel.UnlockFile(handle, position, 0, 1, 0);
        kernel.CloseHandle(handle);
      };
    }
    const code = kernel.GetLastError();
    kernel.CloseHandle(handle);
    // The runtime can overwrite the code between the two calls, so any other one counts as busy.
    if (code !== INVALID_FUNCTION && code !== NOT_SUPPORTED) return undefined;
    throw cannotLock("LockFile", `error ${code}`);
  };
}

const PLATFORMS: Partial<Record<typeof Deno.build.os, () => TryLock>> = {
  linux: linuxLock,
  darwin: () => lockfLock(MAC_LIBRARY),
  windows: windowsLock,
};

let loaded: TryLock | undefined;

function load(): TryLock {
  try {
    const open = PLATFORMS[Deno.build.os];
    if (!open) throw new Error(`No lock call is known for ${Deno.build.os}`);
    return open();
  } catch (error) {
    throw new Error(`Locking is unavailable, so nothing was written (${reasonOf(error)})`);
  }
}

/** Takes the exclusive lock on one byte that hpt, CrashMail and GoldED+ take. */
export function tryByteLock(path: string, position: number): (() => void) | undefined {
  loaded ??= load();
  return loaded(path, position);
}
