// `node:path` would add a third to the start-up time. Windows accepts forward slashes too.

const ROOT = /^(?:[a-z]:)?[\\/]/i;
const UNTIDY = /\\|(?:^|\/)\.\.?(?:\/|$)|\/(?:\/|$)/;

/** Absolute on Unix or on Windows. */
export function isAbsolute(path: string): boolean {
  return ROOT.test(path);
}

export function joinPath(folder: string, name: string): string {
  return /[\\/]$/.test(folder) ? folder + name : `${folder}/${name}`;
}

function lastSeparator(path: string): number {
  return Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\"));
}

export function folderOf(path: string): string {
  const at = lastSeparator(path);
  if (at < 0) return ".";
  return path.slice(0, Math.max(at, ROOT.exec(path)?.[0].length ?? 0));
}

export function fileNameOf(path: string): string {
  return path.slice(lastSeparator(path) + 1);
}

/** Takes `path` from `folder` unless it is absolute; drops `.`, `..` and a trailing slash. */
export function resolvePath(folder: string, path: string): string {
  const whole = isAbsolute(path) ? path : joinPath(folder, path);
  if (!UNTIDY.test(whole)) return whole;
  const root = /^\\\\/.exec(whole)?.[0] ?? ROOT.exec(whole)?.[0] ?? "";
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return root + parts.join("/") || ".";
}
