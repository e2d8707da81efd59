import type { FileSystem } from "../bases/io/file_system.ts";
import { localFiles } from "../bases/io/local_files.ts";
import { joinPath } from "../bases/io/paths.ts";
import type { WallTime } from "../bases/ftn/wall_time.ts";

/** Everything that the program takes from the machine it runs on. Tests pass their own. */
export interface Host {
  /** As in `Deno.build.os`. */
  readonly os: string;
  readonly files: FileSystem;
  readonly workingFolder: string;
  /** Put before the system's own folders, such as `/usr/share`, to keep a test out of them. */
  readonly systemRoot?: string;
  env(name: string): string | undefined;
  /** Whether a worker would have a processor to itself. It sees the local host, not this object. */
  hasSpareCore?(): boolean;
  /** The user's language, as `ru-RU`, on a system that has no `LANG`. */
  language?(): string;
  /** The system's name, release and processor, as `Linux/6.1.0 (x86_64)`. */
  describeSystem(): string;
  /** Milliseconds since 1970. */
  now(): number;
  /** Minutes that local time is ahead of UTC. */
  utcOffset(): number;
  /** From 0 up to, but not including, 1. */
  random(): number;
}

export function localHost(): Host {
  const { os, arch } = Deno.build;
  return {
    os,
    files: localFiles,
    workingFolder: Deno.cwd(),
    env: (name) => /^[^=\0]+$/.test(name) ? Deno.env.get(name) : undefined,
    hasSpareCore: () => navigator.hardwareConcurrency > 1,
    language: os === "windows" ? () => navigator.language : undefined,
    describeSystem: () => `${os[0].toUpperCase()}${os.slice(1)}/${Deno.osRelease()} (${arch})`,
    now: Date.now,
    utcOffset: () => -new Date().getTimezoneOffset(),
    random: Math.random,
  };
}

export function wallClock(host: Host): WallTime {
  return Math.floor(host.now() / 1000) + host.utcOffset() * 60;
}

export function homeFolder(host: Host): string {
  return host.env("HOME") || host.env("USERPROFILE") || host.workingFolder;
}

/** Where drafts, the trash and the other things that msged remembers are kept. */
export function stateFolder(host: Host): string {
  const home = homeFolder(host);
  const platformFolder = host.os === "windows"
    ? host.env("LOCALAPPDATA") || joinPath(home, "AppData/Local")
    : joinPath(home, host.os === "darwin" ? "Library/Application Support" : ".local/state");
  return joinPath(host.env("XDG_STATE_HOME") || platformFolder, "msged");
}

/** A path as the host's other programs expect it. */
export function nativePath({ os }: Pick<Host, "os">, path: string): string {
  return os === "windows" ? path.replaceAll("/", "\\") : path;
}
