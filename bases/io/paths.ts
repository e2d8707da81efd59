// `node:path` is avoided, because it adds a third to the start-up time. These functions join with
// forward slashes, which Windows accepts too.

/** Matches the root of a path: `\\server\share\`, `C:\` or `/`. */
const ROOT = /^\\\\[^\\/]+[\\/][^\\/]+(?:[\\/]|$)|^(?:[a-z]:)?[\\/]/i;
const UNTIDY = /\\|(?:^|\/)\.\.?(?:\/|$)|\/(?:\/|$)/;

/** Whether the path is absolute on Unix or on Windows, whichever system this is. */
export function isAbsolute(path: string): boolean {
  return ROOT.test(path);
}

export function joinPath(folder: string, name: string): string {
  return /[\\/]$/.test(folder) ? folder + name : `${folder}/${name}`;
}

function lastSeparator(path: string): number {
  return Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\"));
}

function rootOf(path: string): string {
  return ROOT.exec(path)?.[0] ?? "";
}

/** Returns `.` for a bare name. The folder of a root is that root. */
export function folderOf(path: string): string {
  const at = lastSeparator(path);
  return at < 0 ? "." : path.slice(0, Math.max(at, rootOf(path).length));
}

export function fileNameOf(path: string): string {
  return path.slice(lastSeparator(path) + 1);
}

/** Spells a share as `\\server`, and drops the prefix `\\?\`, after which `/` is no separator. */
function plainWindowsPath(path: string): string {
  return path.replace(/^[\\/]{2}[?.][\\/](?=[a-z]:)/i, "")
    .replace(/^[\\/]{2}(?:[?.][\\/]UNC[\\/])?(?![\\/])/i, "\\\\");
}

/** `\fido` is on the drive or share of `folder`. `D:fido` is relative, if `folder` is on D:. */
function joinOnWindows(folder: string, path: string): string {
  if (/^[\\/](?![\\/])/.test(path)) return rootOf(folder).replace(/[\\/]$/, "") + path;
  if (isAbsolute(path)) return path;
  const [, drive, rest] = /^([a-z]:)?(.*)/is.exec(path) ?? [];
  const isOtherDrive = drive && drive.toLowerCase() !== folder.slice(0, 2).toLowerCase();
  // `D:.` is the current folder of that drive, which only Windows knows.
  return joinPath(isOtherDrive ? `${drive}.` : folder, rest);
}

/**
 * Resolves `path` against `folder`, and removes `.`, `..` and a trailing slash. It does not look at
 * the disk. `os` is a value of `Deno.build.os`.
 */
export function resolvePath(folder: string, path: string, os: string = Deno.build.os): string {
  if (os === "windows") {
    return tidy(joinOnWindows(plainWindowsPath(folder), plainWindowsPath(path)));
  }
  return tidy(isAbsolute(path) ? path : joinPath(folder, path));
}

function tidy(path: string): string {
  if (!UNTIDY.test(path)) return path;
  const root = rootOf(path);
  const parts: string[] = [];
  for (const part of path.slice(root.length).split(/[\\/]/)) {
    if (part === "." || part === "") continue;
    const isAtTop = parts.length === 0 || /^(?:\.\.|[a-z]:\.)$/i.test(parts[parts.length - 1]);
    if (part === ".." && !isAtTop) parts.pop();
    else if (part !== ".." || root === "") parts.push(part);
  }
  const isShare = root.startsWith("\\\\");
  const start = isShare ? `\\\\${root.slice(2).split(/[\\/]/, 2).join("/")}/` : root;
  return start + parts.join("/") || ".";
}
