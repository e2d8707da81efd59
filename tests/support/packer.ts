// A packer that does what Husky's sqpack does, one step at a time, on the files in memory.

import { isUnsent } from "../../bases/ftn/attributes.ts";
import { openBase } from "../../bases/open_base.ts";
import { memoryFiles } from "../bases/memory_files.ts";

/** The files in the order of the swap, the locked one, and where a pointer is. */
const LAYOUTS = {
  squish: { swapped: ["sqd", "sqi"], locked: "sqd", pointers: "sql", size: 4, offsets: [0] },
  jam: {
    swapped: ["jdt", "jdx", "jhr"],
    locked: "jhr",
    pointers: "jlr",
    size: 16,
    offsets: [8, 12],
  },
};

function readAll(location) {
  const base = openBase(location);
  const messages = Array.from(base.ids(), (id) => base.read(id));
  base.close();
  return messages;
}

function put(files, path, bytes) {
  const file = files.openToWrite(path);
  file.truncate(0);
  file.write(0, bytes);
  file.close();
}

/** The files of a base that holds these messages, numbered from 1. */
async function rebuilt(location, messages) {
  const files = memoryFiles();
  const base = openBase({ ...location, files });
  await base.create();
  for (const message of messages) await base.append({ ...message, replyTo: 0 });
  return files.contents();
}

/** Reads the pointers now, and returns the step that writes them in the new numbering. */
function correctPointers(files, path, { size, offsets, width = 4 }) {
  const bytes = files.contents()[path]?.slice();
  return (keptIds) => {
    if (!bytes) return;
    const view = new DataView(bytes.buffer);
    for (let record = 0; record + size <= bytes.length; record += size) {
      for (const at of offsets.map((offset) => record + offset)) {
        const old = view[`getUint${width * 8}`](at, true);
        view[`setUint${width * 8}`](at, keptIds.filter((id) => id <= old).length, true);
      }
    }
    put(files, path, bytes);
  };
}

async function* packByCopy(location, isKept) {
  const { files, path, format } = location;
  const layout = LAYOUTS[format];
  const copyOf = (extension) => `${path}_tmp.${extension}`;
  const kept = readAll(location).filter(isKept);
  for (const extension of layout.swapped) {
    put(files, copyOf(extension), new Uint8Array());
    files.touch(copyOf(extension));
  }
  yield "created";
  // sqpack goes on even if it does not get the lock.
  const release = files.tryLock(`${path}.${layout.locked}`, 0);
  const writePointers = correctPointers(files, `${path}.${layout.pointers}`, layout);
  yield "locked";
  const contents = await rebuilt(location, kept);
  for (const extension of layout.swapped) {
    put(files, copyOf(extension), contents[`${path}.${extension}`]);
    files.touch(copyOf(extension));
  }
  yield "copied";
  writePointers(kept.map(({ id }) => id));
  yield "corrected";
  release?.();
  for (const extension of layout.swapped) {
    yield extension === layout.swapped[0] ? "unlocked" : "renamed";
    files.remove(`${path}.${extension}`);
    yield "removed";
    files.replace(copyOf(extension), `${path}.${extension}`);
    files.touch(`${path}.${extension}`, 0);
  }
}

async function* packFolder(location, isKept, correctsPointers) {
  const { files, path } = location;
  const pathOf = (id) => `${path}/${id}.msg`;
  const writePointers = correctPointers(files, `${path}/lastread`, {
    size: 2,
    offsets: [0],
    width: 2,
  });
  const kept = [];
  for (const { id } of readAll(location)) {
    const message = readAll(location).find((now) => now.id === id);
    if (message && !isKept(message)) {
      files.remove(pathOf(id));
      yield "removed";
    } else kept.push(id);
  }
  for (const [at, id] of kept.entries()) {
    if (id === at + 1 || !files.info(pathOf(id))) continue;
    files.replace(pathOf(id), pathOf(at + 1));
    yield "renamed";
  }
  if (correctsPointers) writePointers(kept);
}

/** sqpack has no Hudson. This works in place under the lock, on a base of one board. */
async function* packHudson(location, isKept) {
  const { files, path } = location;
  const release = files.tryLock(`${path}/msginfo.bbs`, 407);
  const kept = readAll(location).filter(isKept);
  const layout = { size: 400, offsets: [0], width: 2 };
  const writePointers = correctPointers(files, `${path}/lastread.bbs`, layout);
  yield "locked";
  const contents = await rebuilt(location, kept);
  files.remove(`${path}/echomail.bbs`);
  for (const [name, bytes] of Object.entries(contents)) put(files, name, bytes);
  writePointers(kept.map(({ id }) => id));
  yield "corrected";
  release();
}

/**
 * Purges the messages that `isPurged` picks, unless they are unsent, and renumbers the rest. It
 * yields the name of each step that it has done. `location` is as for `openBase`.
 */
export function packSteps(location, isPurged, { correctsPointers = true } = {}) {
  const isKept = (message) => isUnsent(message.attributes) || !isPurged(message);
  if (location.format === "msg") return packFolder(location, isKept, correctsPointers);
  return (location.format === "hudson" ? packHudson : packByCopy)(location, isKept);
}

export async function finish(steps) {
  for await (const _ of steps);
}

/** Runs steps up to and including the first of this name. */
export async function runTo(steps, name) {
  while ((await steps.next()).value !== name);
}
