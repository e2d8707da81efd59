// Lastread and high-water files hold plain numbers at fixed positions, and have no lock.

import { pooledBytes, viewOf } from "./bytes.ts";
import { type FileSystem, SHARED_MODE } from "./file_system.ts";
import { type Field, Layout } from "./record.ts";
import { closing } from "./whole_files.ts";

/** A missing or short file reads as 0. */
export function readPointer(files: FileSystem, path: string, field: Field<number>): number {
  const file = files.openToRead(path);
  const bytes = file &&
    closing(file, () => file.read(field.offset, field.size, pooledBytes(field.size)));
  return bytes?.length === field.size ? field.read(viewOf(bytes), -field.offset) : 0;
}

/** Leaves the other pointers alone, and extends the file with zeros to at least `minimumSize`. */
export function writePointer(
  files: FileSystem,
  path: string,
  field: Field<number>,
  value: number,
  minimumSize = 0,
): void {
  const pointer = new Layout(field.offset + field.size, { value: field });
  closing(files.openToWrite(path, SHARED_MODE), (file) => {
    if (file.size() < minimumSize) file.truncate(minimumSize);
    pointer.update(file, 0, { value });
  });
}
