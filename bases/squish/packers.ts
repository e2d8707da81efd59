import type { FileSystem } from "../io/file_system.ts";
import { type Opener, PackWatch } from "../driver/packing.ts";
import { headerAt, readIndex } from "./index_file.ts";
import { HAS_ID, NO_ID, readBaseHeader } from "./records.ts";

export function watchSquishPackers(files: FileSystem, path: string): PackWatch {
  const [dataPath, indexPath] = [`${path}.sqd`, `${path}.sqi`];
  const copies = (data: string, index: string): Map<string, string> =>
    new Map([[dataPath, path + data], [indexPath, path + index]]);
  const isWholeCopy = (open: Opener): boolean => {
    const [data, indexFile] = [open(dataPath), open(indexPath)];
    const header = readBaseHeader(data);
    if (!data || !indexFile || !header) return false;
    const { ids, places } = readIndex(indexFile, NO_ID);
    if (ids.length !== header.count || header.endFrame > data.size()) return false;
    if (ids.length === 0) return true;
    const last = places.at(-1) === header.lastFrame ? headerAt(data, header.lastFrame) : undefined;
    return last !== undefined && (last.id === ids.at(-1) || !(last.attributes & HAS_ID));
  };
  const sqpack = { copies: copies("_tmp.sqd", "_tmp.sqi") };
  const hptutil = { copies: copies(".tmd", ".tmi"), removesAllFirst: true };
  return new PackWatch(files, [sqpack, hptutil], isWholeCopy);
}
