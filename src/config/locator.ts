import { baseExists } from "../../bases/base_files.ts";
import { FORMATS } from "../../bases/formats.ts";
import { NO_BYTES } from "../../bases/io/bytes.ts";
import type { BaseFormat } from "../../bases/message_base.ts";
import { adaptiveCase } from "../../bases/adaptive_case.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { folderOf, isAbsolute, joinPath, resolvePath } from "../../bases/io/paths.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import { unlessFileError } from "../../bases/unless_file_error.ts";
import { UTF8 } from "../../maps/charset.ts";
import { homeFolder, type Host } from "../host.ts";
import { filesOf } from "../nodelist/directory.ts";
import type { Switches } from "./switches.ts";

/** What a path names. Only a plain `file` must match in letter case. */
export type PathTarget = BaseFormat | "file" | "dosFile" | "folder" | "nodelist";

function homeFromPasswd(user: string, { files }: Host): string | undefined {
  const accounts = UTF8.decode(unlessFileError(() => readWhole(files, "/etc/passwd")) ?? NO_BYTES);
  return accounts.split("\n").find((line) => line.startsWith(`${user}:`))?.split(":")[5];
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
  readonly #anyCaseFiles: FileSystem;

  constructor(
    private readonly host: Host,
    private readonly switches: Switches,
    private readonly mainFile: string,
  ) {
    this.#anyCaseFiles = adaptiveCase(host.files);
  }

  get files(): FileSystem {
    return this.switches.AdaptiveCase ? this.#anyCaseFiles : this.host.files;
  }

  mount(unix: string, dos: string): void {
    this.#mounts.push({ unix: expandHome(unix, this.host), dos: withSlashes(dos).toLowerCase() });
    // Longest first, so that a folder's mount wins over its drive's.
    this.#mounts.sort((a, b) => b.dos.length - a.dos.length);
  }

  takeMountsOf(other: Locator): void {
    this.#mounts.push(...other.#mounts);
  }

  /** Converts a name to lower case if the LowerCase switch is on. */
  applyLowerCase(written: string): string {
    return this.switches.LowerCase ? written.toLowerCase() : written;
  }

  /**
   * A relative path starts at the folder of `file`, unless what it names exists only from the
   * folder of the main file or from the working folder. It names one of `targets`, or else a file.
   */
  locate(written: string, file: string, ...targets: PathTarget[]): string {
    const path = this.#mounted(expandHome(this.applyLowerCase(written), this.host));
    const { os, workingFolder } = this.host;
    // On Windows, `\fido` still lacks its drive.
    if (os !== "windows" && isAbsolute(path)) return resolvePath("", path, os);
    const own = [file, this.mainFile].map((one) => resolvePath(folderOf(one), path, os));
    const places = [...new Set([...own, resolvePath(workingFolder, path, os)])];
    if (places.length === 1) return places[0];
    const isThere = (place: string): boolean =>
      (targets.length > 0 ? targets : ["file" as const])
        .some((target) => unlessFileError(() => this.#exists(place, target, own.includes(place))));
    return places.find(isThere) ?? places[0];
  }

  #mounted(path: string): string {
    if (this.host.os === "windows") return path;
    if (this.#mounts.length === 0) return withSlashes(path) || "/";
    const slashed = `${withSlashes(path)}/`;
    const mount = this.#mounts.find(({ dos }) => slashed.toLowerCase().startsWith(`${dos}/`));
    return mount ? mount.unix + slashed.slice(mount.dos.length) : slashed;
  }

  #exists(path: string, target: PathTarget, isBesideConfig: boolean): boolean {
    const files = this.#anyCaseFiles;
    if (target === "file") return this.files.info(path)?.isFolder === false;
    if (target === "folder") return files.info(path)?.isFolder === true;
    if (target === "dosFile") return files.info(path)?.isFolder === false;
    if (target === "nodelist") return filesOf({ kind: "raw", path }, files).length > 0;
    if (!baseExists(files, { format: target, path })) return false;
    // Any folder passes for an empty *.MSG area, so a stranger must show mail or a lastread file.
    const names = FORMATS[target].messageFiles?.usualNames;
    return !names || isBesideConfig || files.list(path).some((name) => names.test(name));
  }
}
