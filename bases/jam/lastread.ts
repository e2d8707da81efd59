import { pooledBytes } from "../io/bytes.ts";
import type { DataFile } from "../io/file_system.ts";
import { jamCrc, LASTREAD } from "./records.ts";

interface LastreadSlot {
  readonly position: number;
  readonly record?: ReturnType<typeof LASTREAD.decode>;
}

/** The user's record, or else the place for a new one. */
export function findLastread(file: DataFile, name: Uint8Array): LastreadSlot {
  const size = file.size();
  const bytes = file.read(0, size, pooledBytes(size));
  const nameCrc = jamCrc(name);
  let position = 0;
  for (; position + LASTREAD.size <= bytes.length; position += LASTREAD.size) {
    const record = LASTREAD.decode(bytes, position);
    if (record.nameCrc === nameCrc) return { position, record };
  }
  return { position };
}

export function storeLastread(file: DataFile, name: Uint8Array, lastRead: number): void {
  const { position, record } = findLastread(file, name);
  const nameCrc = jamCrc(name);
  const highestRead = Math.max(record?.highestRead ?? 0, lastRead);
  const userId = record?.userId ?? nameCrc;
  file.write(position, LASTREAD.encode({ nameCrc, userId, lastRead, highestRead }));
}
