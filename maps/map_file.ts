// The readmaps and writmaps files, which hold recoding tables to and from one local charset.

import { concatBytes, fromByteString, toByteString, untilNul, viewOf } from "../bases/io/bytes.ts";
import { FileError } from "../bases/io/errors.ts";
import { type Field, Layout, repeated, u16, u32, u8 } from "../bases/io/record.ts";

export const TABLE_ENTRIES = 128;
export const LONGEST_NAME = 8;

export interface MapTable {
  /** Level 1 recodes bytes 0 to 127, level 2 bytes 128 to 255. */
  readonly level: number;
  readonly source: string;
  readonly target: string;
  /** Two bytes for each of the 128 entries. */
  readonly pairs: readonly number[];
}

export interface MapFile {
  readonly localCharset: string;
  readonly tables: readonly MapTable[];
}

/** Unlike a C string, a name may fill its field. */
function name(offset: number): Field<string> {
  const bytes = repeated(u8(offset), LONGEST_NAME);
  return {
    offset,
    size: bytes.size,
    read: (view, at) => toByteString(untilNul(new Uint8Array(bytes.read(view, at)))),
    write: (view, at, text) => bytes.write(view, at, [...fromByteString(text)]),
  };
}

const HEADER = new Layout(12, { byteOrder: u32(0), localCharset: name(4) });
const TABLE = new Layout(288, {
  revision: u16(4),
  level: u16(6),
  source: name(16),
  target: name(24),
  pairs: repeated(u8(32), 2 * TABLE_ENTRIES),
});

const LITTLE_ENDIAN = 1;
const BIG_ENDIAN = 1 << 24;
const REVISION = 1;

export function isCharsetName(text: string): boolean {
  return /^[!-~]+$/.test(text) && text.length <= LONGEST_NAME;
}

/** Reads a map file of either byte order. */
export function parseMapFile(bytes: Uint8Array, path: string): MapFile {
  function refuse(reason: string): never {
    throw new FileError(path, `Not a charset map: ${reason}`);
  }
  if (bytes.length % TABLE.size !== HEADER.size) {
    refuse(`its ${bytes.length} bytes are not ${HEADER.size} plus ${TABLE.size} for each table`);
  }
  const { byteOrder, localCharset } = HEADER.decode(bytes);
  if (byteOrder !== LITTLE_ENDIAN && byteOrder !== BIG_ENDIAN) {
    refuse("it does not start with a byte order mark");
  }
  if (!isCharsetName(localCharset)) refuse("its header names no local charset");
  const tables: MapTable[] = [];
  for (let at = HEADER.size; at < bytes.length; at += TABLE.size) {
    const [revision, level] = [TABLE.fields.revision, TABLE.fields.level]
      .map(({ offset }) => viewOf(bytes).getUint16(at + offset, byteOrder === LITTLE_ENDIAN));
    const { source, target, pairs } = TABLE.decode(bytes, at);
    const place = `the table at byte ${at}`;
    if (revision > REVISION) refuse(`${place} has the unknown revision ${revision}`);
    if (level !== 1 && level !== 2) refuse(`${place} has level ${level}, not 1 or 2`);
    if (!isCharsetName(source) || !isCharsetName(target)) refuse(`${place} has a bad charset name`);
    tables.push({ level, source, target, pairs });
  }
  return { localCharset, tables };
}

export function encodeMapFile({ localCharset, tables }: MapFile): Uint8Array {
  return concatBytes([
    HEADER.encode({ byteOrder: LITTLE_ENDIAN, localCharset }),
    ...tables.map((table) => TABLE.encode({ ...table, revision: REVISION })),
  ]);
}

/** What a table makes of a byte; undefined if the byte is in the half that it leaves alone. */
export function recodeByte({ level, pairs }: MapTable, byte: number): number[] | undefined {
  const entry = byte - (level - 1) * TABLE_ENTRIES;
  if (entry < 0 || entry >= TABLE_ENTRIES) return undefined;
  const pair = pairs.slice(2 * entry, 2 * entry + 2);
  if (pair[0] > 1 && pair[0] <= 0x20) return [];
  return pair.slice(pair[0] <= 1 ? 1 : 0).filter((output) => output !== 0);
}
