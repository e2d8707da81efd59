import type { FileSystem } from "../io/file_system.ts";
import { type Opener, PackWatch } from "../driver/packing.ts";
import { messageHeaderAt } from "./header_scan.ts";
import { countUsedRecords, lastPlace } from "./index_file.ts";
import { readBaseHeader } from "./records.ts";

export function watchJamPackers(files: FileSystem, path: string): PackWatch {
  const copies = (endings: Record<string, string>): Map<string, string> =>
    new Map(Object.entries(endings).map(([own, copy]) => [`${path}.${own}`, path + copy]));
  const isWholeCopy = (open: Opener): boolean => {
    const [headers, indexFile, text] = ["jhr", "jdx", "jdt"].map((own) => open(`${path}.${own}`));
    const header = readBaseHeader(headers);
    if (!headers || !indexFile || !text || !header) return false;
    if (countUsedRecords(indexFile) !== header.activeCount) return false;
    const place = lastPlace(indexFile);
    if (place === undefined) return true;
    const last = messageHeaderAt(headers, place);
    return last !== undefined && last.textOffset + last.textLength <= text.size();
  };
  const sqpack = { copies: copies({ jdt: "_tmp.jdt", jdx: "_tmp.jdx", jhr: "_tmp.jhr" }) };
  const hptutil = {
    copies: copies({ jhr: ".tmh", jdx: ".tmi", jdt: ".tmt" }),
    removesAllFirst: true,
  };
  const crashmaint = {
    copies: copies({ jhr: ".cmtemp.jhr", jdt: ".cmtemp.jdt", jdx: ".cmtemp.jdx" }),
  };
  return new PackWatch(files, [sqpack, hptutil, crashmaint], isWholeCopy);
}
