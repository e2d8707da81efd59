import { DamageError, FileError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import { counted } from "../text/wording.ts";
import type { NodeEntry, NodeListing } from "./node_entry.ts";

/** About ten times the nodelist of FidoNet at its largest. Holds for unpacked sizes too. */
export const LIST_SIZE_LIMIT = 32 * 1024 * 1024;

export function readListFile(files: FileSystem, path: string): Uint8Array {
  const bytes = readWhole(files, path, LIST_SIZE_LIMIT);
  if (!bytes) throw new FileError(path, "No such file");
  return bytes;
}

/** Turns a `FileError` into a listing without entries, and throws anything else again. */
export function unreadable(error: unknown): NodeListing {
  if (!(error instanceof FileError)) throw error;
  return { entries: [], problem: error.message, isDamaged: true };
}

/**
 * Goes through a text list. For each line that is not blank or a comment, `readLine` gives an
 * entry, nothing, or the reason why the line is bad. All bad lines share one report.
 */
export function readTextList(
  path: string,
  text: string,
  readLine: (line: string) => NodeEntry | string | undefined,
): NodeListing {
  if (text.includes("\0")) throw new DamageError(path, "Is not a text file");
  const entries: NodeEntry[] = [];
  let firstProblem = "";
  let badLines = 0;
  let number = 0;
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    number++;
    const line = text.slice(start, end).trim();
    const result = line === "" || line[0] === ";" ? undefined : readLine(line);
    if (typeof result === "object") entries.push(result);
    else if (result && badLines++ === 0) firstProblem = `${path}:${number}: ${result}`;
  }
  if (badLines > 0) {
    return {
      entries,
      problem: `${firstProblem}; ${counted(badLines, "bad line")} left out`,
      isDamaged: true,
    };
  }
  if (entries.length === 0) return { entries, problem: `${path}: Has no entries`, isDamaged: true };
  // A transfer that broke off, or is still going on, ends within a line.
  return { entries, isDamaged: !text.endsWith("\n") };
}
