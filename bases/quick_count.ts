import type { QuickCount } from "./driver/quick_reading.ts";
import { FORMATS } from "./formats.ts";
import type { FileSystem } from "./io/file_system.ts";
import { closing } from "./io/whole_files.ts";
import type { BaseLocation, LastreadUser } from "./message_base.ts";
import { unlessFileError } from "./unless_file_error.ts";

export type { QuickCount };

/**
 * Returns what the driver would count, or undefined if only the driver can tell, as when a file is
 * unreadable or the pointer lies past the end. If the pointer is `stampedPointer`, one more read
 * gives the count a stamp.
 */
export function quickCount(
  files: FileSystem,
  { format, path }: BaseLocation,
  user: LastreadUser,
  stampedPointer?: number,
): QuickCount | undefined {
  const { quickCount: count, pathsOf } = FORMATS[format];
  return count && unlessFileError(() => {
    const headers = files.openToRead(pathsOf(path)[0]);
    return headers && closing(headers, () => count({ files, path, user, headers, stampedPointer }));
  });
}
