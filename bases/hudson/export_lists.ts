// Two files list the header records that await export. A tosser skips a listed message without an
// export flag, but never finds an unlisted one. So we list a record early, and remove it late.

import { concatBytes } from "../io/bytes.ts";
import { type FileSystem, SHARED_MODE } from "../io/file_system.ts";
import { joinPath } from "../io/paths.ts";
import { readWhole, writeWhole } from "../io/whole_files.ts";
import { EXPORT_RECORD, Flag } from "./records.ts";

export const EXPORT_LISTS = [
  { name: "echomail.bbs", flag: Flag.echoToExport },
  { name: "netmail.bbs", flag: Flag.netmailToExport },
] as const;

export function readExportList(files: FileSystem, path: string): Set<number> {
  return new Set(EXPORT_RECORD.decodeAll(readWhole(files, path)).map(({ record }) => record));
}

export function writeExportList(files: FileSystem, path: string, records: Iterable<number>): void {
  const sorted = [...records].sort((a, b) => a - b);
  const bytes = concatBytes(sorted.map((record) => EXPORT_RECORD.encode({ record })));
  if (bytes.length > 0) writeWhole(files, path, bytes, SHARED_MODE);
  else files.remove(path);
}

/** The two lists in one folder. */
export class ExportLists {
  constructor(private readonly files: FileSystem, private readonly folder: string) {}

  /** Puts a header record on the lists that its flags ask for. */
  add(record: number, flags: number): void {
    for (const { name } of EXPORT_LISTS.filter(({ flag }) => flags & flag)) {
      const path = joinPath(this.folder, name);
      const records = readExportList(this.files, path);
      if (!records.has(record)) writeExportList(this.files, path, records.add(record));
    }
  }

  /** Takes a header record off the lists that its flags do not ask for, or else off both. */
  drop(record: number, flags = 0): void {
    for (const { name } of EXPORT_LISTS.filter(({ flag }) => !(flags & flag))) {
      const path = joinPath(this.folder, name);
      const records = readExportList(this.files, path);
      if (records.delete(record)) writeExportList(this.files, path, records);
    }
  }
}
