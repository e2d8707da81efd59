// Finding the mailer and the tossers on this machine, and writing their command lines.

import { isAbsolute, joinPath } from "../../../bases/io/paths.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { homeFolder, type Host } from "../../host.ts";

/** Debian puts binkd into /usr/sbin, which is not on a user's PATH. */
const SYSTEM_FOLDERS = ["/usr/local/sbin", "/usr/sbin"];
const HOME_FOLDERS = ["bin", "fido/bin", "ftn/bin"];

export function isFile({ files }: Host, path: string): boolean {
  return unlessFileError(() => files.info(path))?.isFolder === false;
}

/** The whole path of a program, which also works under cron with its short PATH. */
export function findProgram(host: Host, name: string): string | undefined {
  const isWindows = host.os === "windows";
  return [
    ...(host.env("PATH") ?? "").split(isWindows ? ";" : ":").filter(isAbsolute),
    ...HOME_FOLDERS.map((folder) => joinPath(homeFolder(host), folder)),
    ...SYSTEM_FOLDERS.map((folder) => (host.systemRoot ?? "") + folder),
  ].map((folder) => joinPath(folder, isWindows ? `${name}.exe` : name))
    .find((path) => !/["\p{Cc}]/u.test(path) && isFile(host, path));
}

/** Double quotes also keep a `;` from starting a comment in the configuration. */
export function shellWord(word: string, os: string): string {
  if (/^[\w/.:@+-]+$/.test(word)) return word;
  return `"${os === "windows" ? word : word.replace(/[$`\\"]/g, "\\$&")}"`;
}

export function commandLineOf(words: readonly string[], os: string): string {
  return words.map((word) => shellWord(word, os)).join(" ");
}
