// Built from the published offsets, on purpose without the layouts that the readers use.

import { CP437 } from "../../../maps/charsets.ts";

/** Each value is text, or an array of bytes. */
export function record(size, values) {
  const bytes = new Uint8Array(size);
  for (const [offset, value] of Object.entries(values)) {
    bytes.set(typeof value === "string" ? CP437.encode(value) : value, Number(offset));
  }
  return bytes;
}

export const words = (...values) => values.flatMap((value) => [value & 0xff, value >> 8]);
const joined = (parts) => Uint8Array.from(parts.flatMap((part) => [...part]));

export function fastEchoArea(tag, storage, more = {}) {
  const { board = 0x4000, aka = 0, group = 0, type = 0, origin = 0, path = "", text = "" } = more;
  const flags = storage | type << 4 | origin << 8;
  return { 0: tag, 52: words(board), 60: [aka, group], 62: words(flags), 82: path, 138: text };
}

export function fastEchoConfig(areas, { revision = 6, areaSize = 190 } = {}) {
  const extension = (type, size, values) => [...words(type, size, 0), ...record(size, values)];
  const extensions = joined([
    extension(99, 5, {}),
    extension(7, 126, { 0: words(2, 999, 1, 0), 8: "fidonet", 42: words(21, 1, 100, 7) }),
    extension(8, 124, { 0: "First origin", 62: "Café origin" }),
    extension(12, 72, { 36: "Local talk" }),
  ]);
  const fixed = record(4644, {
    0: words(revision),
    6: words(2, areas.length),
    12: "C:\\MAIL\\NET\\",
    68: "C:\\MAIL\\HMB\\",
    4630: words(areaSize),
    4638: words(30, extensions.length, 0),
  });
  const nodes = new Uint8Array(2 * 30).fill(0x55);
  return joined([fixed, extensions, nodes, ...areas.map((area) => record(areaSize, area))]);
}

export function gechoSetup(values = {}, size = 5762) {
  return record(size, {
    0: words(2),
    612: "C:\\MAIL\\HMB",
    665: "C:\\MAIL\\NET",
    1221: "First origin",
    [1221 + 19 * 61]: "Last origin",
    3860: [1, 20],
    5067: words(2, 999, 1, 0, 21, 1, 100, 7),
    5499: "C:\\MAIL\\JAM\\",
    ...values,
  });
}

export function gechoArea(tag, format, more = {}) {
  const { text = "", path = "", own = "", number = 0, options = 0 } = more;
  const { origin = 0, aka = 0, type = 0 } = more;
  return {
    0: tag,
    51: text,
    112: path,
    163: own,
    224: words(number),
    227: [...words(options), origin, aka],
    241: [type, format],
  };
}

export function gechoAreaFile(areas, { areaSize = 250, connections = 3 } = {}) {
  const header = record(8, { 0: words(8, areaSize, connections) });
  return joined([header, ...areas.map((area) => record(areaSize + 9 * connections, area))]);
}
