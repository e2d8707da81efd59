import { FileError } from "../../bases/io/errors.ts";
import { fileNameOf, folderOf } from "../../bases/io/paths.ts";

let clock = 0;

/**
 * A file system in memory. Its locks are as strict as those of Windows, where nobody can read or
 * write a locked byte, even one beyond the end of the file, and it knows which bytes were never flushed. With `isWindows` it reports
 * strict sharing, and removing a file that is open fails the test.
 */
export function memoryFiles(contents = {}, { isWindows = false } = {}) {
  const node = (bytes) => ({ bytes, flushed: bytes, version: ++clock, id: String(clock) });
  const nodes = new Map(Object.entries(contents).map(([path, bytes]) => [path, node(bytes)]));
  const locks = new Map();
  const inside = (folder) => [...nodes.keys()].filter((path) => folderOf(path) === folder);

  function handle(path, isWritable) {
    const file = nodes.get(path);
    let isOpen = true;
    files.openCount++;
    file.openCount = (file.openCount ?? 0) + 1;
    const touch = (position, length) => {
      if (!isOpen) throw new Error(`${path} was used after closing`);
      const locked = locks.get(file);
      if (locked >= position && locked < position + length) {
        throw new FileError(path, "Locked byte");
      }
    };
    const resize = (size) => {
      if (!isWritable) throw new Error(`${path} was opened for reading`);
      const bytes = new Uint8Array(size);
      bytes.set(file.bytes.subarray(0, size));
      Object.assign(file, { bytes, version: ++clock });
    };
    return {
      path,
      size: () => file.bytes.length,
      read(position, length) {
        touch(position, length);
        return file.bytes.slice(position, position + length);
      },
      write(position, bytes) {
        touch(position, bytes.length);
        if (bytes.length === 0) return;
        resize(Math.max(file.bytes.length, position + bytes.length));
        file.bytes.set(bytes, position);
      },
      truncate: resize,
      flush: () => void (file.flushed = file.bytes),
      close() {
        touch(0, 0);
        isOpen = false;
        files.openCount--;
        file.openCount--;
      },
    };
  }

  function replace(from, to) {
    nodes.set(to, nodes.get(from));
    nodes.delete(from);
  }

  function remove(path) {
    if (isWindows && nodes.get(path)?.openCount) throw new Error(`${path} was removed while open`);
    nodes.delete(path);
  }

  const files = {
    strictSharing: isWindows ? { waitUntil() {} } : undefined,
    openCount: 0,
    openToRead: (path) => nodes.has(path) ? handle(path, false) : undefined,
    openToWrite(path) {
      if (!nodes.has(path)) nodes.set(path, node(new Uint8Array()));
      return handle(path, true);
    },
    info(path) {
      const file = nodes.get(path);
      const version = String(file?.version ?? inside(path).map((own) => own + nodes.get(own).id));
      if (!file && !version) return undefined;
      const { bytes = [], modified = 0, id: fileId = path } = file ?? {};
      return { size: bytes.length, isFolder: !file, modified, version, fileId };
    },
    realPath: (path) => path,
    list: (folder) => inside(folder).map(fileNameOf),
    makeFolder() {},
    remove,
    replace,
    moveIfFree: (from, to) => !nodes.has(to) && (replace(from, to), true),
    tryLock(path, position) {
      const file = nodes.get(path);
      if (!file) throw new FileError(path, "No such file");
      if (locks.has(file)) return undefined;
      locks.set(file, position);
      return () => void locks.delete(file);
    },

    /** Sets a file's time, which is otherwise long ago. */
    touch: (path, modified = Date.now()) => Object.assign(nodes.get(path), { modified }),

    /** Every file's bytes by path. They must not be changed. */
    contents: () => Object.fromEntries([...nodes].map(([path, { bytes }]) => [path, bytes])),

    /** Replaces a file by what `edit` makes of a copy: it may change that, or return other bytes. */
    edit(path, edit) {
      const bytes = nodes.get(path).bytes.slice();
      const result = edit(bytes, new DataView(bytes.buffer));
      Object.assign(nodes.get(path), node(result instanceof Uint8Array ? result : bytes), {
        id: nodes.get(path).id,
      });
    },

    /** The contents that a power cut could leave, in which some files lose their unflushed writes. */
    afterPowerCuts() {
      let outcomes = [files.contents()];
      for (const [path, { bytes, flushed }] of nodes) {
        if (bytes === flushed) continue;
        outcomes = outcomes.flatMap((outcome) => [outcome, { ...outcome, [path]: flushed }]);
      }
      return outcomes.slice(1);
    },
  };
  return files;
}
