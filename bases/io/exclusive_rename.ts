// FAT and some shares have no hard links, so they need a rename that never replaces a file.

import { cString } from "./byte_lock.ts";
import { unlessFailing } from "./errors.ts";
import { kernel32, waitUntil, widePath } from "./windows_files.ts";

type Rename = (from: string, to: string) => boolean;

function linuxRename(from: string, to: string): boolean {
  const [AT_FDCWD, RENAME_NOREPLACE] = [-100, 1];
  const libc = Deno.dlopen("libc.so.6", {
    renameat2: { parameters: ["i32", "buffer", "i32", "buffer", "u32"], result: "i32" },
  });
  const { renameat2 } = libc.symbols;
  const result = renameat2(AT_FDCWD, cString(from), AT_FDCWD, cString(to), RENAME_NOREPLACE);
  libc.close();
  return result === 0;
}

function macRename(from: string, to: string): boolean {
  const RENAME_EXCL = 4;
  const libc = Deno.dlopen("/usr/lib/libSystem.B.dylib", {
    renamex_np: { parameters: ["buffer", "buffer", "u32"], result: "i32" },
  });
  const result = libc.symbols.renamex_np(cString(from), cString(to), RENAME_EXCL);
  libc.close();
  return result === 0;
}

function exists(path: string): boolean {
  return unlessFailing(() => Deno.lstatSync(path)) !== undefined;
}

function windowsRename(from: string, to: string): boolean {
  const WRITE_THROUGH = 8;
  let isMoved = false;
  // A virus scanner often has a new file open for a moment.
  waitUntil(() => {
    isMoved = kernel32().MoveFileExW(widePath(from), widePath(to), WRITE_THROUGH) !== 0;
    return isMoved || exists(to) || !exists(from);
  });
  return isMoved;
}

const PLATFORMS: Partial<Record<typeof Deno.build.os, Rename>> = {
  linux: linuxRename,
  darwin: macRename,
  windows: windowsRename,
};

/** Moves a file. It returns false if the new name is taken, or if the system has no such call. */
export function renameExclusively(from: string, to: string): boolean {
  // The call throws if FFI is not allowed, or the C library is too old.
  return unlessFailing(() => PLATFORMS[Deno.build.os]?.(from, to)) ?? false;
}
