import { filesOfBase } from "./base_files.ts";
import { FORMATS } from "./formats.ts";
import { localFiles } from "./io/local_files.ts";
import type { BaseLocation, BaseOptions, MessageBase } from "./message_base.ts";

/** Opens a message area, by default on the local disk. No file is touched until it is used. */
export function openBase(options: BaseLocation & Partial<BaseOptions>): MessageBase {
  // The library's callers need not be type-checked.
  if (!Object.hasOwn(FORMATS, options.format)) {
    const names = Object.keys(FORMATS).join(", ");
    throw new TypeError(`Unknown format "${options.format}": expected one of ${names}`);
  }
  const files = filesOfBase(options.files ?? localFiles, options);
  return new FORMATS[options.format].Driver({ ...options, files });
}
