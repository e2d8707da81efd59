// Where people and packages keep the files of a FidoNet system.

import { joinPath } from "../../../bases/io/paths.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { homeFolder, type Host } from "../../host.ts";
import { sameText } from "../../text/wording.ts";
import { isFile } from "./programs.ts";

const NAMES = ["fido", "ftn", "husky"];

function systemFolders(host: Host, parents: readonly string[], names: string[]): string[] {
  return parents.flatMap((parent) =>
    names.map((name) => `${host.systemRoot ?? ""}${parent}/${name}`)
  );
}

function homeFolders(host: Host): string[] {
  return NAMES.map((name) => joinPath(homeFolder(host), name));
}

/** The folders that may have the configuration of `program`, the user's own first. */
export function configFolders(host: Host, program: string): string[] {
  const below = ["etc", "config", program, `etc/${program}`];
  return [
    host.workingFolder,
    ...homeFolders(host).flatMap((root) => [root, ...below.map((name) => joinPath(root, name))]),
    ...systemFolders(host, ["/etc", "/usr/local/etc"], [...NAMES, program]),
    ...systemFolders(host, ["", "/usr/local"], ["etc"]),
  ];
}

/** The folders that may have nodelists. `near` are those of a tosser's configuration. */
export function nodelistFolders(host: Host, near: readonly string[]): string[] {
  return [...near, ...homeFolders(host), ...systemFolders(host, ["/var/spool", "/var/lib"], NAMES)]
    .flatMap((root) => ["nodelist", "nodelists", "nl"].map((name) => joinPath(root, name)));
}

/** The files of these names, in any letter case, folder by folder. */
export function filesNamed(
  host: Host,
  folders: readonly string[],
  wanted: readonly string[],
): string[] {
  return [...new Set(folders)].flatMap((folder) => {
    const names = unlessFileError(() => host.files.list(folder)) ?? [];
    return wanted.flatMap((one) => names.filter((name) => sameText(name, one)))
      .map((name) => joinPath(folder, name)).filter((path) => isFile(host, path));
  });
}
