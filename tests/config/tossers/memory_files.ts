import { FileError } from "../../../bases/io/errors.ts";
import { fileNameOf, folderOf } from "../../../bases/io/paths.ts";

export const MODIFIED = Date.UTC(2027, 0, 10);

/**
 * A file system without any way to write, from `{ path: text or bytes }`. `times` gives some files
 * a modification time; `calls` lists the paths that were touched.
 */
export function memoryFiles(contents, times = {}) {
  const stored = new Map(
    Object.entries(contents).map(([path, content]) => [
      path,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    ]),
  );
  const isFolder = (path) => path === "/" || stored.keys().some((at) => at.startsWith(`${path}/`));
  const calls = [];
  return {
    calls,
    openToRead(path) {
      calls.push(path);
      const bytes = stored.get(path);
      if (!bytes && isFolder(path)) throw new FileError(path, "Is a directory");
      return bytes && {
        path,
        size: () => bytes.length,
        read(position, length) {
          // A real file system allocates all that is asked for.
          if (length > bytes.length + 1024) throw new RangeError(`Read of ${length} from ${path}`);
          return bytes.slice(position, position + length);
        },
        close() {},
      };
    },
    info(path) {
      calls.push(path);
      const size = stored.get(path)?.length;
      if (size === undefined && !isFolder(path)) return undefined;
      return { size, isFolder: size === undefined, modified: times[path] ?? MODIFIED, version: "" };
    },
    list(folder) {
      calls.push(folder);
      const names = new Set();
      for (let path of stored.keys()) {
        for (; path !== "/"; path = folderOf(path)) {
          if (folderOf(path) === folder) names.add(fileNameOf(path));
        }
      }
      return [...names];
    },
  };
}
