import { adaptiveCase } from "../../bases/io/adaptive_case.ts";
import { FileError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { folderOf, isAbsolute, joinPath, resolvePath } from "../../bases/io/paths.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import { UTF8 } from "../../maps/charset.ts";
import { homeFolder, type Host } from "../host.ts";
import type { Switches } from "./switches.ts";

function homeFromPasswd(user: string, { files }: Host): string | undefined {
  try {
    const accounts = UTF8.decode(readWhole(files, "/etc/passwd") ?? new Uint8Array());
    return accounts.split("\n").find((line) => line.startsWith(`${user}:`))?.split(":")[5];
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** Replaces a leading `~` or `~user`. An unknown user's home is assumed to be next to ours. */
export function expandHome(path: string, host: Host): string {
  if (!path.startsWith("~")) return path;
  return path.replace(/^~([\w.-]*)(?=[\\/]|$)/, (_, user: string) => {
    const home = homeFolder(host);
    if (user === "" || user === host.env("USER")) return home;
    return homeFromPasswd(user, host) ||
      joinPath(folderOf(home) === "/" ? "/home" : folderOf(home), user);
  });
}

function withSlashes(path: string): string {
  const slashed = path.replaceAll("\\", "/");
  return slashed.endsWith("/") ? slashed.replace(/(?<!\/)\/+$/, "") : slashed;
}

/** Turns the paths written in configuration files into paths on this machine. */
export class Locator {
  readonly #mounts: { unix: string; dos: string }[] = [];

  constructor(
    private readonly host: Host,
    private readonly switches: Switches,
    private readonly mainFile: string,
  ) {}

  get files(): FileSystem {
    return this.switches.AdaptiveCase ? adaptiveCase(this.host.files) : this.host.files;
  }

  mount(unix: string, dos: string): void {
    this.#mounts.push({ unix: expandHome(unix, this.host), dos: withSlashes(dos).toLowerCase() });
    // Longest first, so that a folder's mount wins over its drive's.
    this.#mounts.sort((a, b) => b.dos.length - a.dos.length);
  }

  /** Converts a name to lower case if the LowerCase switch is on. */
  applyLowerCase(written: string): string {
    return this.switches.LowerCase ? written.toLowerCase() : written;
  }

  /**
   * A relative path starts at the folder of `file`. If nothing is there, the main file's folder
   * and the working folder are tried.
   */
  locate(written: string, file: string): string {
    const path = this.#mounted(expandHome(this.applyLowerCase(written), this.host));
    if (isAbsolute(path)) return resolvePath("", path);
    const folders = [folderOf(file), folderOf(this.mainFile), this.host.workingFolder];
    const [usual, ...others] = new Set(folders.map((folder) => resolvePath(folder, path)));
    if (others.length === 0 || this.#exists(usual)) return usual;
    return others.find((other) => this.#exists(other)) ?? usual;
  }

  #mounted(path: string): string {
    if (this.host.os === "windows") return path;
    if (this.#mounts.length === 0) return withSlashes(path) || "/";
    const slashed = `${withSlashes(path)}/`;
    const mount = this.#mounts.find(({ dos }) => slashed.toLowerCase().startsWith(`${dos}/`));
    return mount ? mount.unix + slashed.slice(mount.dos.length) : slashed;
  }

  // Squish and JAM bases are named without their extension.
  #exists(path: string): boolean {
    return ["", ".sqd", ".jhr"].some((extension) => {
      try {
        return this.files.info(path + extension) !== undefined;
      } catch {
        return false;
      }
    });
  }
}
