// This file supplies what Deno's file calls lack on Windows.

import { SpecialFileError } from "./errors.ts";
import { DEFAULT_LOCK_TIMEOUT_MS, retryDelayMs } from "./locking.ts";

export const IS_WINDOWS: boolean = Deno.build.os === "windows";

export const [ACCESS_DENIED, SHARING_VIOLATION] = [5, 32];
export const INVALID_HANDLE = -1n;
const [SHARE_ALL, OPEN_EXISTING, ALLOW_FOLDERS] = [7, 3, 0x2000000];
/** From this length on, Windows takes a path only with the prefix `\\?\`. */
const LONG_PATH = 248;

const SYMBOLS = {
  CreateFileW: {
    parameters: ["buffer", "u32", "u32", "pointer", "u32", "u32", "pointer"],
    result: "isize",
  },
  LockFile: { parameters: ["isize", "u32", "u32", "u32", "u32"], result: "i32" },
  UnlockFile: { parameters: ["isize", "u32", "u32", "u32", "u32"], result: "i32" },
  GetFileInformationByHandle: { parameters: ["isize", "buffer"], result: "i32" },
  MoveFileExW: { parameters: ["buffer", "buffer", "u32"], result: "i32" },
  GetFullPathNameW: { parameters: ["buffer", "u32", "buffer", "pointer"], result: "u32" },
  CloseHandle: { parameters: ["isize"], result: "i32" },
  GetLastError: { parameters: [], result: "u32" },
} as const;

let library: Deno.DynamicLibrary<typeof SYMBOLS> | undefined;

/** Throws without the permission for FFI. */
export function kernel32(): Deno.DynamicLibrary<typeof SYMBOLS>["symbols"] {
  return (library ??= Deno.dlopen("kernel32.dll", SYMBOLS)).symbols;
}

/** Encodes a resolved path for the Windows calls whose names end in W. */
export function widePath(path: string): Uint16Array<ArrayBuffer> {
  let native = path.replaceAll("/", "\\");
  if (native.length >= LONG_PATH) {
    native = native.replace(/^\\\\(?![?.]\\)/, "\\\\?\\UNC\\").replace(/^(?=[a-z]:\\)/i, "\\\\?\\");
  }
  return Uint16Array.from(`${native}\0`.split(""), (unit) => unit.charCodeAt(0));
}

export function openHandle(path: string, access: number): bigint {
  return kernel32()
    .CreateFileW(widePath(path), access, SHARE_ALL, null, OPEN_EXISTING, ALLOW_FOLDERS, null);
}

const PIPE = /^[\\/]{2}[^\\/]+[\\/]pipe[\\/]/i;
const DEVICE = /^[\\/]{2}[.?][\\/](?!nul[\\/]?$)[^\\/]+[\\/]?$/i;
/** Whether `aux.sqd` is a device too depends on the release of Windows. */
const RESERVED_NAME = /(?:^|[\\/:])(?:con|conin\$|conout\$|prn|aux|com\d|lpt\d)(?:[ .:][^\\/]*)?$/i;

function fullPath(path: string): string {
  const units = new Uint16Array(LONG_PATH);
  const length = kernel32().GetFullPathNameW(widePath(path), units.length, units, null);
  return length < units.length ? String.fromCharCode(...units.subarray(0, length)) : path;
}

/** Throws for a pipe, and for any device but `NUL`. It goes by the name, and opens nothing. */
export function refuseWindowsDevice(path: string): void {
  if (PIPE.test(path)) throw new SpecialFileError(path, "pipe");
  const meant = RESERVED_NAME.test(path) ? fullPath(path) : path;
  if (DEVICE.test(meant)) throw new SpecialFileError(path, "device");
}

/** Reads all 64 bits of a file's id, if it can. `Deno.stat` keeps only 53 of them. */
export function exactFileId(path: string): bigint | undefined {
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return undefined;
  const handle = openHandle(path, 0);
  if (handle === INVALID_HANDLE) return undefined;
  const words = new Uint32Array(13);
  const isRead = kernel32().GetFileInformationByHandle(handle, words);
  kernel32().CloseHandle(handle);
  return isRead ? BigInt(words[11]) << 32n | BigInt(words[12]) : undefined;
}

/** Blocks until `isOver`, for at most as long as a write waits for a lock. */
export function waitUntil(isOver: () => boolean): void {
  const deadline = performance.now() + DEFAULT_LOCK_TIMEOUT_MS;
  for (let attempt = 0; !isOver() && performance.now() < deadline; attempt++) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retryDelayMs(attempt));
  }
}

export function hasErrorCode(error: unknown, code: number): boolean {
  return error instanceof Error && error.message.includes(`(os error ${code})`);
}

/** Runs `action`. On Windows it is retried, until a timeout, while `isInUse` accepts its error. */
export function retryWhileInUse<T>(
  action: () => T,
  isInUse = (error: unknown): boolean => hasErrorCode(error, SHARING_VIOLATION),
): T {
  if (!IS_WINDOWS) return action();
  const results: T[] = [];
  waitUntil(() => {
    try {
      results.push(action());
    } catch (error) {
      if (!isInUse(error)) throw error;
    }
    return results.length > 0;
  });
  return results.length > 0 ? results[0] : action();
}
