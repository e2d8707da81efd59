// Finds the set-up of another editor that msged can run from, for `init` to offer.

import { spellAsOnDisk } from "../../bases/adaptive_case.ts";
import { folderOf, joinPath, resolvePath } from "../../bases/io/paths.ts";
import { unlessFileError } from "../../bases/unless_file_error.ts";
import type { Host } from "../host.ts";
import { expandHome } from "./locator.ts";

export interface EditorSetup {
  readonly program: string;
  readonly path: string;
  /** A configuration that runs from that set-up, and follows its later changes. */
  readonly configText: string;
}

/** The third is the folder that is compiled into GoldED+ unless a packager names another. */
const GOLDED_FOLDERS = ["~/fido/etc", "~/ftn/etc", "~/.golded", "."];

/** The files that GoldED+ tries, in its order. */
function goldedPaths(host: Host): string[] {
  const whole = (path: string): string => resolvePath(host.workingFolder, expandHome(path, host));
  const names = [
    host.os === "windows" ? "gedw32.cfg" : "golded.conf",
    "golded.cfg",
    "gedw32.cfg",
    "geddos.cfg",
    "ged2.cfg",
  ];
  const inFolder = (folder: string): string[] => names.map((name) => joinPath(whole(folder), name));
  const named = [host.env("GOLDED"), host.env("GED")].flatMap((path) => path || []);
  return [
    ...named.flatMap((path) => [whole(path), ...inFolder(path)]),
    ...GOLDED_FOLDERS.flatMap(inFolder),
  ];
}

function existingFile({ files }: Host, wanted: string): string | undefined {
  const path = spellAsOnDisk(files, wanted);
  return files.info(path)?.isFolder === false ? path : undefined;
}

export function findEditorSetup(host: Host): EditorSetup | undefined {
  const path = goldedPaths(host).values().map((path) =>
    unlessFileError(() => existingFile(host, path))
  ).find(Boolean);
  if (!path) return undefined;
  const quoted = (text: string): string => `"${text.replaceAll("%", "%%")}"`;
  const configText = `; msged runs from your GoldED+ set-up, and changes none of its files.
; "msged check" shows what it understands of it.

GOLDPATH ${quoted(folderOf(path))}
INCLUDE ${quoted(path)}

; Keywords of msged's own go after "APP msged".
APP msged Switch Conversations On
`;
  return { program: "GoldED+", path, configText };
}
